"""The boundary of the two-phase region."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from . import _core
from ._state import State

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._fluid import Fluid

_PURE_POINTS = 100


class Envelope(NamedTuple):
    """The phase envelope, from `Fluid.envelope`. It can be pickled.

    Its points run up the bubble line from its cold end, and back down the dew line. Each line goes
    as far as it is stable and in the model's range. With helium or hydrogen, or with a second
    liquid, the lines may not meet, and one may be missing: draw each by its `quality`.

    Attributes
    ----------
    states : State
        The points, with all their properties, and the first bubble or drop as the other phase.
    critical_point : State or None
        None if the model has none in its range.

    Examples
    --------
    >>> envelope = Fluid("R454B.mix").envelope()
    >>> round(envelope.critical_point.temperature), int(envelope.quality[-1])
    (351, 1)
    """

    states: State
    critical_point: State | None

    @property
    def temperature(self) -> NDArray[np.float64]:
        """The temperature of each point, K."""
        return np.asarray(self.states.temperature)

    @property
    def pressure(self) -> NDArray[np.float64]:
        """The pressure of each point, Pa."""
        return np.asarray(self.states.pressure)

    @property
    def quality(self) -> NDArray[np.float64]:
        """0 on the bubble line, and 1 on the dew line."""
        return np.asarray(self.states.quality)


def _critical_point(fluid: Fluid) -> State | None:
    try:
        T, D, P = _core.PropsSI(["Tcrit", "rhocrit", "pcrit"], fluid)
    except ValueError:
        return None
    if not fluid.limits.T_min <= T <= fluid.limits.T_max:  # that of the substance, not of the model
        return None
    row = {"T": T, "D": D, "P": P, "Q": -1}
    return State(fluid, np.array([row[key] for key in fluid._model.members]), None)


def _saturation_line(fluid: Fluid, critical: State | None, Q: float) -> NDArray[np.float64]:
    """That of a fluid with one component, in steps that shorten toward the critical point."""
    if critical is None:
        raise ValueError(f"{fluid.name} has no critical point in its range, and so no envelope")
    T_min, Tc = fluid.limits.T_min, critical.temperature
    T = T_min + (Tc - T_min) * (1 - np.linspace(1, 0, _PURE_POINTS, endpoint=False) ** 2)
    rows = _core.PropsSI(fluid._model.members, "T", T, "Q", Q, fluid, errors="ignore")
    return np.asarray(rows[np.isfinite(rows).all(axis=1)])


def envelope_of(fluid: Fluid, model: _core.Model) -> Envelope:
    from ._extras import quality_line

    critical = _critical_point(fluid)
    is_mixture = len(model.components) > 1
    bubble, dew = (
        quality_line(model, Q) if is_mixture else _saturation_line(fluid, critical, Q)
        for Q in (0, 1)
    )
    if not len(bubble) + len(dew):
        raise ValueError(
            f"{fluid.name} has no bubble or dew point in its range, and so no envelope"
        )
    return Envelope(State(fluid, np.concatenate([bubble, dew[::-1]]), None), critical)
