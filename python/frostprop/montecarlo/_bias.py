"""An equation's own uncertainty, as an input."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NoReturn

from .. import _core, _uncertainty, _values
from .._fluid import Fluid
from ._checks import Array, positive, shown

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

_USAGE = "an EquationBias gives its factor at a state, by name, as in D * bias(T=T, P=P)"


class EquationBias:
    """An input that stands for the error of one output of a fluid's equation.

    An equation errs the same way each time it is called, so each sample draws one standard normal
    z for all its calls. The model receives a function that takes a state, as `Fluid.state` does,
    and returns the factor ``1 + z * fluid.uncertainty(output, **state) / coverage``. If the state
    has several axes, the samples lie along the last.

    Parameters
    ----------
    fluid : str or Fluid
    output : str
        A key, such as ``"D"``.
    coverage : float
        How many standard deviations the source's figure stands for. Few sources say, so there is
        no default: ``frostprop fluids NAME`` prints what each one means.

    Examples
    --------
    >>> from frostprop import PropsSI, montecarlo
    >>> def model(bias):
    ...     return {"D": PropsSI("D", "T", 300, "P", 1e6, "Nitrogen") * bias(T=300, P=1e6)}
    >>> bias = montecarlo.EquationBias("Nitrogen", "D", coverage=2)
    >>> result = montecarlo.run(model, {"bias": bias}, samples=10**5, seed=1)
    >>> round(result.std["D"] / result.mean["D"], 6)
    5e-05
    """

    def __init__(self, fluid: str | Fluid, output: str, *, coverage: float) -> None:
        self._fluid = fluid if isinstance(fluid, Fluid) else Fluid(fluid)
        self._output, self._coverage = output, positive("coverage", coverage)
        if not isinstance(output, str):
            raise TypeError(f"the output must be one key, a str, not {shown(output)}")
        recorded = {
            _core.quantity_of(key)
            for statement in _uncertainty.statements(self._fluid.name)
            for region in statement.get("regions", ())
            for key in region["of"]
        }
        if _core.quantity_of(output) not in recorded:
            others = f", only for {', '.join(sorted(recorded))}" if recorded else ""
            raise ValueError(
                f"{self._fluid.name} has no uncertainty on record for {output!r}{others}. To "
                "assume one, multiply by an input such as norm(1, 0.001)"
            )

    def __getstate__(self) -> dict[str, Any]:
        return {"fluid": self._fluid, "output": self._output, "coverage": self._coverage}

    def __setstate__(self, stored: dict[str, Any]) -> None:
        EquationBias.__init__(self, **stored)

    def __repr__(self) -> str:
        return f"EquationBias({self._fluid.name!r}, {self._output!r}, coverage={self._coverage:g})"


class Factor:
    """What the model receives for an `EquationBias`: a function of the state."""

    def __init__(self, bias: EquationBias, z: Array) -> None:
        self._bias, self._z = bias, z

    def __call__(self, *unnamed: object, **inputs: ArrayLike) -> Array:
        if unnamed:
            raise TypeError(_USAGE)
        bare = {key: _values.plain(value, key) for key, value in inputs.items()}
        # A state with no answer is counted by the call that this factor multiplies.
        state = self._bias._fluid.state(phase=None, errors="ignore", extrapolate=False, **bare)
        figure: Array = _uncertainty.checked(state, self._bias._output, None)
        return 1 + self._z * (figure / self._bias._coverage)

    def __mul__(self, other: object) -> NoReturn:
        raise TypeError(_USAGE)

    __rmul__ = __add__ = __radd__ = __mul__

    def __repr__(self) -> str:
        return "<function of a state>"
