"""Further input columns: a model whose composition differs from state to state."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from . import _arrays, _questions
from ._errors import collector
from ._names import Model

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._errors import _Errors

# A mixture's tables cost about as much as some hundreds of states that are solved without them.
_FEW_STATES = 128
_SAMPLE = 255  # rows that decide a nominal composition
_GOLDEN = (math.sqrt(5) - 1) / 2  # steps of this share fall in with no period of a grid
# A nominal fraction is within 1.6 % of its median: so near that it costs few steps, and so coarse
# that samples of one gas mostly share their tables.
_LOG_STEP = 1 / 32
_TRACE = 1e-6  # the nominal fraction of a component that most rows lack


class Varying(NamedTuple):
    """A model, and further inputs that are broadcast with the two of each call.

    A Fluid holds this in the place of its Model, so whatever needs one composition refuses it.
    """

    model: Model
    names: tuple[str, ...]
    """Of the columns, for messages."""
    values: tuple[Any, ...]
    """Pure numbers. They may have labels or units."""
    by_mass: bool = False
    is_nominal: bool = False
    """Whether a mixture's model has a typical composition. If not, each call finds one."""

    @property
    def name(self) -> str:
        """That of the model, less a mixture's fractions."""
        first, *others = self.components
        bare = (component.partition("::")[2] for component in others)
        return "&".join([first, *bare]) if others else self.model.name

    @property
    def members(self) -> tuple[str, ...]:
        return self.model.members

    @property
    def components(self) -> tuple[str, ...]:
        return self.model.components

    def columns(self) -> list[Any]:
        """The values, without their units."""
        from ._values import in_si

        return list(map(partial(in_si, unit="dimensionless"), self.values, self.names))

    def copy(self) -> Varying:
        """With values that no later change to the caller's arrays can reach."""
        columns = self.columns()
        copies = (each.copy() if hasattr(each, "shape") else np.array(each) for each in columns)
        return self._replace(values=tuple(copies))

    def solve(
        self,
        output: str | Sequence[str],
        name1: str,
        value1: Any,
        name2: str,
        value2: Any,
        errors: _Errors,
        extrapolate: bool,
        out: NDArray[np.float64] | None,
    ) -> Any:
        """As `PropsSI`."""
        from . import _labelled
        from ._values import in_si

        keys = tuple(output) if isinstance(output, list | tuple | np.ndarray) else None
        task = partial(
            _solve, self._replace(values=()), output if keys is None else keys, (name1, name2),
            errors, extrapolate, out,
        )  # fmt: skip
        values = in_si(value1, name1), in_si(value2, name2), *self.columns()
        return _labelled.call(task, output, keys, values, out)

    def reader(self) -> Callable[..., Any]:
        """`_questions.read` without its first argument. It needs the bare `columns`, by keyword."""
        return partial(_read, self._replace(values=()))

    def for_rows(self, columns: Sequence[NDArray[Any]], states: int) -> tuple[Model, bool]:
        """The model that is to solve these rows, and whether it is to take them one at a time."""
        if len(self.components) == 1:
            return self.model, False
        # A Monte Carlo run makes many calls, and its bits must not depend on their order.
        singly = states < _FEW_STATES and collector.get() is None
        ratios = None if self.is_nominal else _typical(columns)
        return self.model if ratios is None else _nominal(self.name, ratios, self.by_mass), singly


def with_fractions(model: Model, fractions: Any) -> Varying:
    """What the option `fractions` of PropsSI asks for."""
    names = fraction_names(model.components)
    if len(names) == 1:
        raise ValueError(
            f"fractions= needs a mixture, with two fractions above 0; not {model.name}"
        )
    is_array = type(fractions) is np.ndarray and fractions.ndim > 0
    if not (is_array or isinstance(fractions, list | tuple)):
        raise TypeError(
            "fractions must be a list, a tuple or an array, with an entry for each component, not "
            f"{type(fractions).__name__}. Mixture takes fractions by name"
        )
    if len(fractions) != len(names):
        raise ValueError(
            f"fractions has {len(fractions)} entries, and {model.name} has {len(names)} components"
        )
    return Varying(model, names, tuple(fractions), is_nominal=True)


def number_or_column(value: Any, name: str) -> Any:
    """A float if it is one number. Else a plain array, or a labelled one, without a unit."""
    if type(value) is float:
        return value
    from . import _labelled, _values

    value = _values.in_si(value, name, "dimensionless")
    if _labelled.is_labelled(value):
        return value
    array = _arrays.real_array(value, name)
    return array if array.shape else float(array)


def fraction_names(components: Sequence[str]) -> tuple[str, ...]:
    return tuple(f"the fraction of {name.rpartition('::')[2]}" for name in components)


def _size(arrays: Sequence[NDArray[Any]]) -> int:
    try:
        return math.prod(np.broadcast_shapes(*(array.shape for array in arrays)))
    except ValueError:  # the call itself names the shapes that clash
        return 0


def _typical(columns: Sequence[NDArray[Any]]) -> tuple[float, ...] | None:
    """Rounded medians of the fractions, as ratios to the largest; None if no row tells them."""
    size = _size(columns)
    if not size:
        return None
    places = np.arange(min(size, _SAMPLE))
    if size > _SAMPLE:
        places = (places * _GOLDEN % 1 * size).astype(np.intp)
    with np.errstate(all="ignore"):
        rows = np.array([column.flat[places] for column in np.broadcast_arrays(*columns)], float)
        rows = rows[:, (rows >= 0).all(axis=0) & (np.abs(rows.sum(axis=0) - 1) < 0.01)]
        if not rows.size:
            return None
        medians = np.maximum(np.sort(rows)[:, rows.shape[1] // 2], _TRACE)
        steps = np.rint(np.log(medians / medians.max()) / _LOG_STEP)
        ratios = np.exp(steps * _LOG_STEP)
        for k in np.flatnonzero(medians == _TRACE).tolist():
            if not np.fmax.reduce(columns[k], axis=None) > 0:
                ratios[k] = 0
    return tuple(ratios.tolist()) if np.count_nonzero(ratios) > 1 else None


@lru_cache(maxsize=16)  # which keeps their tables for the next call
def _nominal(name: str, ratios: tuple[float, ...], by_mass: bool) -> Model:
    return Model(name, fractions=[ratio / sum(ratios) for ratio in ratios], by_mass=by_mass)


def _solve(
    varying: Varying,
    output: str | Sequence[str],
    keys: tuple[str, str],
    errors: _Errors,
    extrapolate: bool,
    out: NDArray[np.float64] | None,
    *values: Any,
) -> Any:
    """`Varying.solve` on values without labels. Dask pickles it with the other arguments."""
    names = keys + varying.names
    arrays = tuple(map(_arrays.real_array, values, names))
    model, singly = varying.for_rows(arrays[2:], _size(arrays))
    return _questions.solve_with_columns(
        model, output, names, arrays, errors, extrapolate, out, varying.by_mass, singly
    )


def _read(varying: Varying, solved: NDArray[Any], *options: Any, columns: Sequence[Any]) -> Any:
    arrays = tuple(map(_arrays.real_array, columns, varying.names))
    model, singly = varying.for_rows(arrays, math.prod(solved.shape[:-1]))
    return _questions.read(
        model, solved, *options, columns=arrays, by_mass=varying.by_mass, singly=singly,
        name=varying.name,
    )  # fmt: skip
