"""Solved states, and the names of their phases."""

from __future__ import annotations

from functools import partial
from operator import index, itemgetter
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, TypeAlias

import numpy as np

from . import _core
from ._single_state import SolvedStates
from ._varying import Varying

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from numpy.typing import ArrayLike, NDArray

    from ._fluid import Fluid

Errors: TypeAlias = Literal["raise", "warn", "ignore"] | None
Root: TypeAlias = Literal["first", "last"] | None

# By the code that the key Phase gives.
PHASES = (
    "liquid",
    "supercritical",
    "supercritical_gas",
    "supercritical_liquid",
    "critical_point",
    "gas",
    "twophase",
    "unknown",
    "not_imposed",
    "superfluid",
    "threephase",
)
# The phases that can coexist, by the prefix of their keys.
_PREFIXES = ("liquid.", "liquid2.", "liquid3.", "vapor.")


def _phase_names(codes: Any) -> Any:
    if isinstance(codes, float):
        return PHASES[int(codes)] if codes >= 0 else "unknown"
    if type(codes) is not np.ndarray:
        from . import _labelled

        return _labelled.named(_labelled.apply(_phase_names, None, codes), "Phase")
    return np.array(PHASES)[np.nan_to_num(codes, nan=PHASES.index("unknown")).astype(np.intp)]


def PhaseSI(
    name1: str,
    value1: ArrayLike,
    name2: str,
    value2: ArrayLike,
    fluid: str | Fluid,
    /,
    *,
    errors: Errors = None,
    extrapolate: bool = False,
    root: Root = None,
) -> Any:
    """Name the phase of a state: a str, or an array of them.

    The arguments and errors are those of `PropsSI`. A state with no answer is ``"unknown"``.

    Examples
    --------
    >>> PhaseSI("T", 4.2, "P", 2e5, "Helium")
    'liquid'
    """
    if root is not None:
        name1 = _core.with_root(name1, root)
    codes = _core.PropsSI(
        "Phase", name1, value1, name2, value2, fluid, errors=errors, extrapolate=extrapolate
    )
    return _phase_names(codes)


def packed(array: NDArray[Any]) -> bytes:
    """For a pickle, which then opens with any version of numpy."""
    return np.asarray(array, "<f8").tobytes()


def unpacked(data: bytes, shape: Sequence[int]) -> NDArray[np.float64]:
    return np.frombuffer(data, "<f8").reshape(shape)


def _read_columns(
    fluid: Fluid, output: str | Sequence[str], errors: Errors, two_phase: bool, *columns: Any
) -> Any:
    return _core.read(fluid._model, np.stack(columns, axis=-1), output, errors, two_phase)


def _read_further_columns(
    read: Callable[..., Any], members: int, options: tuple[Any, ...], *columns: Any
) -> Any:
    return read(np.stack(columns[:members], axis=-1), *options, columns=columns[members:])


def _one_where(is_wanted: Callable[[Any], Any], values: Any) -> Any:
    return np.where(is_wanted(values), 1.0, np.nan)


def _output(key: str, meaning: str) -> Any:
    return property(itemgetter(key), doc=f"{meaning}. Its key is ``{key}``.")


class State(SolvedStates):
    """A solved state, or an array of them, from `Fluid.state`.

    Each property is computed when it is asked for, without solving again. Any key of `PropsSI`
    works as ``state["Hmolar"]``, and one that is a word as ``state.Hmolar``. It has the labels
    that the inputs had. In a notebook it prints as a table.
    """

    __slots__ = ()

    def __init__(self, fluid: Fluid, solved: Any, errors: Errors, two_phase: bool = False) -> None:
        if type(solved) is not np.ndarray:
            from . import _labelled

            solved = _labelled.split(solved, fluid._model.members)
        self._hold(fluid, solved, errors, two_phase, "")

    def _read(self, output: str | Sequence[str], errors: Errors) -> Any:
        model, solved = self._fluid._model, self._solved
        keys = tuple(output) if isinstance(output, list | tuple | np.ndarray) else None
        asked = self._prefixed(output) if keys is None else tuple(map(self._prefixed, keys))
        options = asked, errors, self._two_phase
        if type(solved) is not tuple:
            if type(model) is Varying:
                return model.reader()(solved, *options, columns=model.values)
            return _core.read(model, solved, *options)
        from . import _labelled

        if type(model) is Varying:
            read = partial(_read_further_columns, model.reader(), len(solved), options)
            solved += model.values
        else:
            read = partial(_read_columns, self._fluid, *options)
        return _labelled.named(_labelled.apply(read, keys, *solved), output)

    def _prefixed(self, key: Any) -> Any:
        return self._prefix + key if isinstance(key, str) else key

    def _by_component(self, key: str, if_absent: float) -> dict[str, Any]:
        from . import _labelled

        model = self._fluid._model
        # A key with no finite value for an absent component is not asked, as it would be refused.
        has_zeros = np.isinf(if_absent) and type(model) is _core.Model
        zeros = [k for k, x in enumerate(model.fractions) if not x] if has_zeros else []
        keys = tuple(
            f"{'mole_fraction' if k in zeros else key}[{k}]" for k in range(len(model.components))
        )
        found = self[keys]
        is_scalar = type(found) is np.ndarray and found.ndim == 1
        columns = found.tolist() if is_scalar else _labelled.split(found, keys)
        columns = [each + if_absent if k in zeros else each for k, each in enumerate(columns)]
        absent = columns[0] * 0 + if_absent if len(keys) == 1 else None
        values = self._fluid._by_component(columns, absent)
        for name, value in values.items():
            _labelled.named(value, name)
        return values

    def _phase(self, prefix: str, only: Any = None) -> State:
        """One phase of these states. They have no answer wherever `only` is NaN, and not 1."""
        if self._prefix:
            raise ValueError(f"this is the {self._prefix[:-1]} of a state, and has no phases in it")
        solved = self._solved
        if only is not None and type(solved) is tuple:
            solved = tuple(column * only for column in solved)
        elif only is not None:
            solved = solved * only[..., np.newaxis]
        phase = State.__new__(State)
        phase._hold(self._fluid, solved, self._errors, self._two_phase, prefix)
        return phase

    if TYPE_CHECKING:  # the keys that are words, which the end of this file adds

        def __getattr__(self, name: str) -> Any: ...

    def __reduce_ex__(self, protocol: SupportsIndex) -> Any:
        # The two oldest protocols would pickle the compiled base on its own.
        return super().__reduce_ex__(max(index(protocol), 2))

    def __getstate__(self) -> dict[str, Any]:
        stored: dict[str, Any] = {"fluid": self._fluid, "errors": self._errors}
        if self._two_phase:
            stored["two_phase"] = True
        if self._prefix:
            stored["prefix"] = self._prefix
        if type(self._solved) is tuple:
            return stored | {"columns": self._solved}
        return stored | {"shape": self.shape, "TDPQ": packed(self._solved)}

    def __setstate__(self, stored: dict[str, Any]) -> None:
        fluid, solved = stored["fluid"], stored.get("columns")
        if solved is None:  # "TDPQ" holds the model's members, whatever they are
            solved = unpacked(stored["TDPQ"], (*stored["shape"], len(fluid._model.members)))
        self._hold(
            fluid,
            solved,
            stored["errors"],
            stored.get("two_phase", False),
            stored.get("prefix", ""),
        )

    def _subject(self) -> str:
        return (f"the {self._prefix[:-1]} of " if self._prefix else "") + self._fluid.name

    def _repr_html_(self) -> str | None:
        from ._state_table import html_table

        return html_table(self, f"State of {self._subject()}")

    def __repr__(self) -> str:
        subject = self._subject()
        if self.shape or type(self._solved) is tuple:
            return f"<State of {subject}, shape {self.shape}>"
        T, D, P, Q = self._read(("T", "D", "P", "Q"), "ignore")
        where = f"T={T:.6g} K, P={P:.6g} Pa, D={D:.6g} kg/m3"
        if not self._prefix:
            where += (f", Q={Q:.6g}" if Q >= 0 else "") + f", {self.phase}"
        return f"<State of {subject}: {where}>"

    __iter__ = None  # or Python would iterate by asking for the keys 0, 1, ...

    @property
    def shape(self) -> tuple[int, ...]:
        """That of the inputs, broadcast together."""
        solved = self._solved
        return tuple(solved[0].shape if type(solved) is tuple else solved.shape[:-1])

    @property
    def phase(self) -> Any:
        """The name of the phase, as `PhaseSI` gives it."""
        return _phase_names(self["Phase"])

    @property
    def liquid(self) -> State:
        """The liquid of a saturated or two-phase state; of two liquids, the denser."""
        return self._phase("liquid.")

    @property
    def liquid2(self) -> State:
        """The second densest of several liquids."""
        return self._phase("liquid2.")

    @property
    def liquid3(self) -> State:
        """The lightest of three liquids."""
        return self._phase("liquid3.")

    @property
    def vapor(self) -> State:
        """The vapour of a saturated or two-phase state."""
        return self._phase("vapor.")

    @property
    def phases(self) -> tuple[State, ...]:
        """The phases, densest first. A state in one phase has only itself.

        Weighted by `phase_fraction`, their molar properties add up to those of the whole. An array
        has each phase that any of its states has, with NaN in the others; its states of one phase
        come first, as a phase of their own. A lazy array is computed to find them.
        """
        if self._prefix:
            return (self,)
        from . import _labelled, _values

        keys = ("phase_count", *(f"{prefix}phase_fraction" for prefix in _PREFIXES))
        count, *shares = _labelled.split(self._read(keys, "ignore"), keys)
        marks = {"": _labelled.apply(partial(_one_where, partial(np.equal, 1)), None, count)}
        for prefix, share in zip(_PREFIXES, shares, strict=True):
            marks[prefix] = _labelled.apply(partial(_one_where, np.isfinite), None, share)
        return tuple(
            self._phase(prefix, only)
            for prefix, only in marks.items()
            if np.any(_values.plain(only, "phase_count") == 1)
        )

    @property
    def composition(self) -> dict[str, Any]:
        """The mole fraction of each component, by any of its names."""
        return self._by_component("mole_fraction", 0)

    @property
    def composition_by_mass(self) -> dict[str, Any]:
        """The mass fraction of each component."""
        return self._by_component("mass_fraction", 0)

    @property
    def fugacities(self) -> dict[str, Any]:
        """That of each component, in Pa. Phases in equilibrium share them."""
        return self._by_component("fugacity", 0)

    @property
    def chemical_potentials(self) -> dict[str, Any]:
        """That of each component, in J/mol. Phases in equilibrium share them."""
        return self._by_component("chemical_potential", -np.inf)

    temperature = _output("T", "Temperature, K")
    pressure = _output("P", "Pressure, Pa")
    density = _output("D", "Density, kg/m3")
    quality = _output("Q", "The vapour's share, by mole in a mixture, or -1 outside the dome")
    phase_fraction = _output("phase_fraction", "A phase's share of the moles of the whole")
    glide = _output("glide", "The dew less the bubble temperature at this pressure, K")
    enthalpy = _output("H", "Enthalpy, J/kg")
    entropy = _output("S", "Entropy, J/(kg K)")
    internal_energy = _output("U", "Internal energy, J/kg")
    gibbs_energy = _output("G", "Gibbs energy, J/kg")
    helmholtz_energy = _output("Helmholtzmass", "Helmholtz energy, J/kg")
    cp = _output("C", "Isobaric heat capacity, J/(kg K)")
    cv = _output("O", "Isochoric heat capacity, J/(kg K)")
    cp0 = _output("Cp0mass", "The ideal gas's isobaric heat capacity, J/(kg K)")
    speed_of_sound = _output("A", "Speed of sound, m/s")
    compressibility_factor = _output("Z", "Compressibility factor, p/(rho R T)")
    compressibility = _output("isothermal_compressibility", "Isothermal compressibility, 1/Pa")
    expansivity = _output("isobaric_expansion_coefficient", "Isobaric expansivity, 1/K")
    joule_thomson = _output("joule_thomson", "Joule-Thomson coefficient, K/Pa")
    viscosity = _output("V", "Dynamic viscosity, Pa s")
    conductivity = _output("L", "Thermal conductivity, W/(m K)")
    prandtl = _output("Prandtl", "Prandtl number")
    surface_tension = _output("I", "Surface tension, N/m")


def _add_keys() -> None:
    """Make each key that is a word an attribute, which `dir` then lists."""
    for key in {*_core.key_names()} - {*dir(State)}:
        setattr(State, key, property(itemgetter(key), doc=""))


_add_keys()
