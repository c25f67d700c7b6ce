"""Diagrams of a fluid, on matplotlib's axes: ``pip install "frostprop[plot]"``.

>>> from frostprop import plot
>>> ax = plot.diagram("R134a", "ph", units="engineering")
>>> ax.get_ylabel()
'Pressure, bar'
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Literal

import numpy as np

try:
    import matplotlib  # noqa: F401
except ImportError as error:
    raise ImportError('plots need matplotlib: pip install "frostprop[plot]"') from error

from .._catalog import catalog
from .._core import Model, real_array
from .._display import keys
from .._fluid import Fluid
from .._state import State
from .._values import in_si
from . import _curves, _diagrams, _mixtures, _properties, _scales, _windows

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from numpy.typing import ArrayLike

__all__ = ["curves", "diagram", "dilution", "psychrometric", "spectrum", "txy"]

_SIZE = (8.0, 5.6)  # inches


def _new_axes() -> Axes:
    from matplotlib import pyplot

    ax: Axes = pyplot.figure(figsize=_SIZE, layout="constrained").add_subplot()
    return ax


def _choice(name: str, value: object, choices: Mapping[str, object]) -> str:
    if not isinstance(value, str) or value.lower() not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r:.60}")
    return value.lower()


def _axis_scales(xscale: object, yscale: object) -> list[str | None]:
    return [
        None if value is None else _choice(name, value, dict.fromkeys(["linear", "log"]))
        for name, value in (("xscale", xscale), ("yscale", yscale))
    ]


def _one_fluid(fluid: str | Fluid) -> Fluid:
    model = fluid if isinstance(fluid, Fluid) else Fluid(fluid)
    if not isinstance(model._model, Model):
        raise ValueError("a diagram is of one composition, not of arrays of fractions")
    return model


def _rows(name: str, given: State | Sequence[State] | None, fluid: Fluid) -> _curves.Curve:
    """The user's states that have an answer."""
    rows = [np.empty((0, len(_curves.KEYS)))]
    for state in given if isinstance(given, Sequence) else [] if given is None else [given]:
        if not isinstance(state, State):
            raise TypeError(f"{name} takes what Fluid.state returns, not {type(state).__name__}")
        if state._fluid != fluid:
            raise ValueError(f"{name} has a state of {state._fluid}, and the diagram is of {fluid}")
        rows.append(np.stack([np.ravel(np.asarray(state[key])) for key in _curves.KEYS], axis=-1))
    found = np.concatenate(rows)
    answered = np.isfinite(found[:, 0])
    if name == "cycle" and not (answered.all() and len(found) <= _diagrams.MOST_CORNERS):
        most = _diagrams.MOST_CORNERS
        raise ValueError(f"a cycle has at most {most} states, and each needs an answer")
    return found[answered]


def diagram(
    fluid: str | Fluid,
    kind: Literal["ph", "ts", "hs", "phase"],
    *,
    T: tuple[float, float] | None = None,
    P: tuple[float, float] | None = None,
    units: Literal["si", "engineering", "ip", "cryogenic"] = "si",
    states: State | Sequence[State] | None = None,
    cycle: State | Sequence[State] | None = None,
    xscale: Literal["linear", "log"] | None = None,
    yscale: Literal["linear", "log"] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the dome, labelled isolines, and the lambda and melting lines.

    Parameters
    ----------
    fluid : str or Fluid
        A model that has no dome gets isolines alone. Its phase diagram is that of its substance,
        with the model's range shaded. That of a mixture shows its envelope.
    kind : {"ph", "ts", "hs", "phase"}
        The vertical axis and then the horizontal one; ``"phase"`` is P against T.
    T, P : (low, high), optional
        The states to cover, in K and Pa, as far as the model goes. By default, the dome and its
        surroundings, with `states` and `cycle`.
    units : {"si", "engineering", "ip", "cryogenic"}
        Those of the ticks and labels. The data on the axes are always in SI, so
        ``ax.plot(state.H, state.P)`` lands in the right place.
    states : State or sequence of State, optional
        To mark with dots.
    cycle : State or sequence of State, optional
        To number and join, the last to the first. Where two neighbours share P, H, T or D, the
        line between them keeps it; otherwise S changes evenly with ln P.
    xscale, yscale : {"linear", "log"}, optional
        By default an axis of T or P is logarithmic if its span is wide. Those of H and S are
        linear. Choose here and not on the axes afterwards, since the labels are placed once.
    ax : matplotlib.axes.Axes, optional
        By default, those of a new figure.

    Returns
    -------
    matplotlib.axes.Axes
    """
    shape = _choice("kind", kind, _windows.AXES)
    scales = _scales.SYSTEMS[_choice("units", units, _scales.SYSTEMS)]
    axes = dict(zip(_windows.AXES[shape], _axis_scales(xscale, yscale), strict=True))
    model = drawn = _one_fluid(fluid)
    if model.name.startswith("INCOMP::"):
        raise ValueError(f"{model.name} is incompressible and has no dome, so it has no diagram")
    marks, corners = _rows("states", states, model), _rows("cycle", cycle, model)
    to_cover = [marks, corners]
    if shape == "phase" and _curves.is_restricted(model):
        drawn = Fluid(catalog()[model.name]["name"])
        to_cover.append(_curves.solve(drawn, "T", model.limits[:2], "P", model.limits.p_max))
    given = {"T": in_si(T, "T"), "P": in_si(P, "P")}
    window = _windows.choose(drawn, shape, given, scales, np.concatenate(to_cover), axes)
    ax = ax or _new_axes()
    _diagrams.draw(ax, model, window, shape, scales, marks, corners)
    return ax


def curves(
    fluid: str | Fluid,
    key: str,
    against: Literal["T", "P"],
    span: tuple[float, float],
    at: Mapping[str, ArrayLike],
    *,
    units: Literal["si", "engineering", "ip", "cryogenic"] = "si",
    xscale: Literal["linear", "log"] | None = None,
    yscale: Literal["linear", "log"] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw any property against T or P, with a curve for each value of a second input.

    A jump, as where an isobar boils, is dotted. A curve has a gap where the inputs have no single
    state, or the property has no value.

    Parameters
    ----------
    fluid : str or Fluid
        Any fluid, mixture or brine.
    key : str
        An output of `PropsSI`, or ``"volume"`` or ``"cp/cv"``. The unit of its axis may follow a
        colon, as in ``"viscosity:cP"``.
    against : {"T", "P"}
        The horizontal axis.
    span : (low, high)
        Its ends, in K or Pa.
    at : dict
        One other input and up to ten values of it, in SI. ``{"P": [1e5, 1e6]}`` gives two isobars,
        and ``{"Q": [0, 1]}`` the saturated liquid and vapour.
    units, ax
        As in `diagram`. The data on the axes are always in SI.
    xscale, yscale : {"linear", "log"}, optional
        By default an axis is logarithmic if its values are positive and span a factor of 50.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> from frostprop import plot
    >>> ax = plot.curves("CO2", "C", "T", (280, 350), {"P": [75e5, 90e5]}, units="engineering")
    >>> ax.get_ylabel()
    'cp, kJ/(kg K)'
    """
    system = _choice("units", units, _scales.SYSTEMS)
    if against not in ("T", "P"):
        raise ValueError(f"against must be T or P, not {against!r:.60}")
    if not isinstance(key, str):
        raise TypeError(f"key must be a str, not {type(key).__name__}")
    if not isinstance(at, Mapping) or len(at) != 1:
        raise ValueError(f"at takes one input and its values, as {{'Q': [0, 1]}}, not {at!r:.60}")
    [(held, given)], most = at.items(), _properties.MOST_CURVES
    values = np.ravel(real_array(in_si(given, held), held))
    if not 0 < len(values) <= most:
        raise ValueError(f"a plot takes 1 to {most} values of {held}, not {len(values)}")
    column = keys.column_of(key, system)
    if column.key.rpartition(".")[2] == "Phase":
        raise ValueError("the phase is no number: the phase diagram shows it")
    ends = _windows.span(against, in_si(span, against), keys.unit_of(against))
    wanted = _properties.Curves(_one_fluid(fluid), column, against, ends, held, values.tolist())
    scales = _properties.scales_of(wanted, system, has_own_unit=":" in key)
    make_axes = _new_axes if ax is None else lambda: ax
    return _properties.draw(make_axes, wanted, scales, *_axis_scales(xscale, yscale))


def txy(
    mixture: str | Fluid,
    P: ArrayLike = 101325.0,
    *,
    units: Literal["si", "engineering", "ip", "cryogenic"] = "si",
    ax: Axes | None = None,
) -> Axes:
    """Draw the bubble and dew temperatures of two components against their mole fractions.

    Only liquid with vapour is drawn. Where the liquid would split in two, a line crosses straight.

    Parameters
    ----------
    mixture : str or Fluid
        The components, as in ``"R32&R1234yf"``, or any mixture of them.
    P : float or array_like
        Up to six pressures, in Pa.
    units, ax
        As in `diagram`. The data on the axes are the first component's fraction, and T in K.

    Returns
    -------
    matplotlib.axes.Axes
    """
    scales = _scales.SYSTEMS[_choice("units", units, _scales.SYSTEMS)]
    fluid = _mixtures.binary(mixture)
    model, components = fluid.name.partition("::")[0], fluid.components
    pressures, most = np.ravel(real_array(in_si(P, "P"), "P")), _mixtures.MOST_ISOBARS
    if not 0 < len(pressures) <= most:
        raise ValueError(f"a T-x-y diagram takes 1 to {most} pressures, not {len(pressures)}")
    isobars = {p: _mixtures.lenses(model, components, p) for p in pressures.tolist()}
    for p, regions in isobars.items():
        if not regions:
            raise ValueError(f"{' and '.join(components)} have no liquid with vapour at {p:g} Pa")
    ax = ax or _new_axes()
    _mixtures.draw_txy(ax, model, components, isobars, scales)
    return ax


def psychrometric(
    *,
    P: float = 101325.0,
    T: tuple[float, float] | None = None,
    W: tuple[float, float] | None = None,
    units: Literal["si", "engineering", "ip", "cryogenic"] = "si",
    states: Mapping[str, ArrayLike] | Sequence[Mapping[str, ArrayLike]] | None = None,
    process: Mapping[str, ArrayLike] | Sequence[Mapping[str, ArrayLike]] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the psychrometric chart of `HAPropsSI`: the humidity ratio against the dry bulb.

    Parameters
    ----------
    P : float
        The chart's pressure, in Pa.
    T, W : (low, high), optional
        The air to cover, in K and kg per kg of dry air. By default, 0 to 50 °C as in ASHRAE's
        chart 1, with `states` and `process`.
    units : {"si", "engineering", "ip", "cryogenic"}
        Those of the ticks and labels. The data on the axes are always T and W in SI. No choice
        moves the zero of enthalpy, which inch-pound charts have at 0 °F and this one at 32 °F.
    states : dict or sequence of dict, optional
        To mark with dots. Each has two inputs of `HAPropsSI`, as ``{"T": 298.15, "R": 0.5}`` does.
        Their values may be arrays.
    process : dict or sequence of dict, optional
        Such states, to number and join in order. Between two, H changes evenly with W.
    ax : matplotlib.axes.Axes, optional
        By default, those of a new figure.

    Returns
    -------
    matplotlib.axes.Axes
    """
    from . import _psychrometric

    scales = _scales.of_humid_air(_choice("units", units, _scales.SYSTEMS))
    p = _psychrometric.pressure(in_si(P, "P"))
    marks = _psychrometric.rows("states", states, p)
    corners = _psychrometric.rows("process", process, p)
    chart = _psychrometric.choose(p, in_si(T, "T"), W, scales, np.concatenate([marks, corners]))
    ax = ax or _new_axes()
    _psychrometric.draw(ax, chart, scales, marks, corners)
    return ax


def spectrum(T: ArrayLike = 1.1, P: ArrayLike | None = None, *, ax: Axes | None = None) -> Axes:
    """Draw the excitation spectrum of He II, after Brooks and Donnelly (1977).

    Parameters
    ----------
    T, P : float or array_like
        In K and Pa; they broadcast, to at most ten curves. By default P is 0, 10 and 25 atm, as
        far as ``Landau::Helium`` goes at T.
    ax : matplotlib.axes.Axes, optional
        By default, those of a new figure. Their data are the wave number in 1/m, and the energy
        over Boltzmann's constant in K.

    Returns
    -------
    matplotlib.axes.Axes
    """
    from . import _spectrum

    curves = _spectrum.curves(in_si(T, "T"), in_si(P, "P"))
    ax = ax or _new_axes()
    _spectrum.draw(ax, curves)
    return ax


def dilution(P: ArrayLike = (0.0, 10e5), *, ax: Axes | None = None) -> Axes:
    """Draw the phase diagram of liquid helium-3 and helium-4, from `frostprop.dilution`.

    Parameters
    ----------
    P : float or array_like
        At most ten pressures, from 0 to 10 bar, in Pa.
    ax : matplotlib.axes.Axes, optional
        By default, those of a new figure. Their data are the mole fraction of helium-3, and T in K.

    Returns
    -------
    matplotlib.axes.Axes
    """
    from . import _dilution

    curves = _dilution.curves(in_si(P, "P"))
    ax = ax or _new_axes()
    _dilution.draw(ax, curves)
    return ax
