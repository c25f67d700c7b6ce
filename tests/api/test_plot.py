"""The diagrams: what is on the axes, read back as states."""

import frostprop
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI as coolprop
from frostprop import Fluid, PropsSI, plot
from frostprop._display import keys
from frostprop.plot import _curves, _diagrams, _scales, _windows
from helium4_data import ATM, PRINTED
from matplotlib import pyplot
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from round_trips import THOROUGH, size
from tables import read_table

MODELS = sorted({Fluid(name).name for name in frostprop.fluids()})


def axes():
    return Figure(figsize=plot._SIZE).add_subplot()


def drawn(ax, family):
    return [line.get_xydata() for line in ax.lines if line.get_gid() == family]


def labels(ax):
    return {text.get_text().strip() for text in ax.texts}


def shares(ax, xy):
    """From 0 to 1 across the axes."""
    return ax.transLimits.transform(ax.transScale.transform(np.reshape(xy, (-1, 2))))


def distance(ax, xy, lines):
    """From a point to the nearest of some lines, as a share of the axes."""
    nearest = []
    for line in lines:
        start, step = shares(ax, line[:-1]), np.diff(shares(ax, line), axis=0)
        offset = shares(ax, xy) - start
        along = np.clip((offset * step).sum(1) / ((step * step).sum(1) + 1e-300), 0, 1)
        nearest.append(np.nanmin(np.hypot(*(offset - along[:, None] * step).T)))
    return min(nearest)


def assert_sound(window, line):
    """No gap, no leap, and no end but at an edge of the window, the range or the dome."""
    fluid, curve = window.fluid, line.curve
    T, p, Q = (_curves.column(curve, key) for key in "TPQ")
    found = np.isfinite(T)
    steps = np.hypot(*np.diff(window._seen(curve)) / window._extent)
    across_dome = (Q[1:] >= 0) & (Q[:-1] >= 0) & np.isclose(T[1:], T[:-1], 1e-12, 0)
    seam = (fluid.name == "Gibbons::Helium3") & ((T[1:] > 20) != (T[:-1] > 20))
    assert not (steps[~across_dome] > np.where(seam, 0.02, 0.0101)[~across_dome]).any(), line.text

    ends = found & ~(np.append(False, found[:-1]) & np.append(found[1:], False))
    for t, pressure, quality in zip(T[ends], p[ends], Q[ends], strict=True):
        around_T, around_p = t * np.array([[0.999], [1.001]]), pressure * np.array([0.999, 1.001])
        around = window.only_inside(_curves.solve(fluid, "T", around_T, "P", around_p - [1e-9, 0]))
        may_end_on_dome = line.family in ("Q", "saturation", "lambda") or window.axes[0] == "T"
        boils = _curves.column(_curves.solve(fluid, "T", t, "Q", 0), "P")
        on_dome = may_end_on_dome and (quality >= 0 or np.isclose(boils, pressure, 1e-3))
        assert np.isnan(around).any() or on_dome, (line.family, line.text, t, pressure)


def kind_in_turn(model):
    return list(_windows.AXES)[MODELS.index(model) % 4]


@pytest.mark.parametrize(
    ("model", "kind"),
    [
        (model, kind)
        for model in MODELS
        for kind in size(model, _windows.AXES, [kind_in_turn(model)])
    ],
)
def test_every_diagram_of_every_model(model, kind, monkeypatch):
    """Drawing is slow, so only the main models draw, one kind each. The rest stop at the lines."""
    seen, draw = [], _diagrams.draw
    monkeypatch.setattr(_diagrams, "draw", lambda *arguments: seen.extend(arguments))
    plot.diagram(model, kind, units=list(_scales.SYSTEMS)[MODELS.index(model) % 4], ax=object())
    window, scales = seen[2], seen[4]
    lines = _diagrams._lines(window, kind, scales)
    named = [line for line in lines if line.family in scales]
    for line in lines:
        assert_sound(window, line)
    for family, curve, text in named:
        values = _curves.column(curve, family)
        for value in (np.nanmin(values), np.nanmax(values)):
            shown = float(scales[family].shown(value))
            written = float(text.split()[0].replace("\N{MINUS SIGN}", "-"))
            written *= {"kPa": 1e-3, "Pa": 1e-6}.get(text.split()[1], 1)
            assert shown == pytest.approx(written, rel=5e-4, abs=1e-6)
    assert len(named) >= 3
    families = {line.family for line in lines}
    assert ("saturation" in families) != _curves.is_restricted(window.fluid)
    assert ("lambda" in families) == (window.fluid.name == "Helium")
    if kind == "phase":
        assert ("melting" in families) == _curves.melts(window.fluid)
    if kind == kind_in_turn(model) and model in THOROUGH:
        draw(ax := axes(), *seen[1:])
        assert len(ax.lines) >= len(lines)
        assert len(labels(ax) & {line.text for line in named}) >= 0.7 * len(named)


def test_airs_isotherms_fall_from_its_bubble_line_to_its_dew_line():
    ax = plot.diagram("Air", "ph", ax=axes())
    bubble, dew = (coolprop(["H", "P"], "T", 80, "Q", Q, "Air") for Q in (0, 1))
    assert bubble[1] > 1.3 * dew[1]
    for end in (bubble, dew):
        assert distance(ax, end, drawn(ax, "T")) < 1e-4
        assert distance(ax, end, drawn(ax, "saturation")) < 1e-4
    ax = plot.diagram("Air", "phase", ax=axes())
    assert max(distance(ax, [80, p], drawn(ax, "saturation")) for _, p in (bubble, dew)) < 1e-4


def test_waters_melting_line_falls_to_the_triple_point_of_ice_iii():
    """IAPWS R14-08(2011): ice Ih, ice III and the liquid meet at 251.165 K and 208.566 MPa."""
    ax = plot.diagram("Water", "phase", ax=axes())
    for corner in ([273.16, 611.657], [251.165, 208.566e6], [273.31, 632.4e6]):
        assert distance(ax, corner, drawn(ax, "melting")) < 2e-3
    assert {"solid", "liquid", "gas", "triple point"} <= labels(ax)


def test_carbon_dioxide_has_only_gas_at_one_atmosphere():
    ax = plot.diagram("CO2", "phase", ax=axes())
    assert ax.get_ylim()[0] < ATM
    ax = plot.diagram("CO2", "ph", P=(ATM, 1e7), ax=axes())
    lowest = min(np.nanmin(line[:, 1]) for line in drawn(ax, "saturation") + drawn(ax, "Q"))
    assert lowest == pytest.approx(517950, rel=1e-3)
    assert distance(ax, [coolprop("H", "T", 250, "P", ATM, "CO2"), ATM], drawn(ax, "T")) < 1e-3


@pytest.mark.parametrize(
    ("name", "kind"),
    [("R236EA", "hs"), ("R161", "hs"), ("R410A", "hs"), ("MD4M", "ph"), ("n-Propane", "phase")],
)
def test_awkward_fluids(name, kind):
    """The range ends below the critical point, or the dome spans ten decades of pressure."""
    ax = plot.diagram(name, kind, ax=axes())
    T = 0.9 * PropsSI("Tcrit", name)
    dew = coolprop(list(_windows.AXES[kind]), "T", T, "Q", 1, name)
    assert (abs(shares(ax, dew) - 0.5) < 0.5).all()
    assert distance(ax, dew, drawn(ax, "saturation")) < 1e-3
    assert bool(drawn(ax, "point")) == (name not in ("R236EA", "R161"))


def test_the_mollier_chart_passes_through_gibbons_and_nathans_table():
    """Their printed s stands 0.6 J/(g K) above their own equation, and h up to 8 J/g."""
    ax = plot.diagram("Helium3", "hs", P=(ATM, 100 * ATM), ax=axes())
    assert {"4 K", "10 K", "20 K", "1 MPa", "10 kg/m³"} <= labels(ax)
    for isobar, p in zip(np.array(drawn(ax, "P"), object)[[0, -1]], ("1", "100"), strict=True):
        rows = read_table("helium3/appendix2.csv", p_atm=p, origin="equation_3")
        for s, h in zip(rows["s_J_per_g_K"] - 0.6, rows["h_J_per_g"], strict=True):
            assert distance(ax, [1e3 * s, 1e3 * h], [isobar]) < 8e3 / np.ptp(ax.get_ylim())


@pytest.mark.parametrize(("curve", "atm"), [(0, 0), (1, 10), (2, 25)])
def test_the_spectrum_has_brooks_and_donnellys_maxon_and_roton(curve, atm):
    q, energy = drawn(plot.spectrum(ax=axes()), "spectrum")[curve].T
    cells = PRINTED[(PRINTED["T_K"] == 1.1) & (PRINTED["P_atm"] == atm)]
    printed = dict(zip(cells["quantity"], cells["value"], strict=True))
    beyond = q > 1.2e10
    ours = {
        "eps_maxon": energy[~beyond].max(),
        "gap": energy[beyond].min(),
        "q0": q[beyond][energy[beyond].argmin()] / 1e10,
    }
    legible = ours.keys() & printed.keys()
    assert len(legible) >= 2
    for name in legible:
        assert ours[name] == pytest.approx(printed[name], abs=0.003)


def test_a_spectrum_keeps_the_pressures_that_its_temperature_allows():
    assert len(drawn(plot.spectrum(2.0, ax=axes()), "spectrum")) == 2
    assert len(drawn(plot.spectrum([1.0, 1.5], 1e5, ax=axes()), "spectrum")) == 2


@pytest.mark.parametrize("kind", ["ph", "phase"])
def test_the_liquid_has_isochores(kind):
    ax = plot.diagram("R134a", kind, ax=axes())
    liquid = Fluid("R134a").state(D=1200, P=1e7)
    assert distance(ax, liquid[list(_windows.AXES[kind])], drawn(ax, "D")) < 1e-3
    assert "1200 kg/m³" in labels(ax)


def test_heliums_lines_meet_at_the_lambda_points():
    ax = plot.diagram("Helium", "phase", ax=axes())
    [line] = drawn(ax, "lambda")
    assert_allclose(line[[0, -1]], [[2.1768, 5042], [1.7673, 29.74 * ATM]], rtol=1e-3)
    assert distance(ax, line[0], drawn(ax, "saturation")) < 1e-3
    assert distance(ax, line[-1], drawn(ax, "melting")) < 1e-3
    assert {"He I", "He II", "solid", "gas", "λ line", "melting line"} <= labels(ax)


def test_a_cycle_follows_what_its_states_share_and_widens_the_view():
    fluid = Fluid("R134a", reference="ASHRAE")
    suction = fluid.state(T=190, Q=1)
    liquid = fluid.state(T=310, Q=0)
    cycle = [suction, fluid.state(P=liquid.P, S=suction.S), liquid]
    cycle.append(fluid.state(P=suction.P, H=liquid.H))
    marks = fluid.state(T=[300, 450, np.nan], P=1e5)
    ax = plot.diagram(fluid, "ts", cycle=cycle, states=marks, units="ip", ax=axes())
    [path], [corners], [dots] = (drawn(ax, name) for name in ("cycle", "corners", "states"))
    assert_allclose(corners, [state[["S", "T"]] for state in cycle])
    assert_allclose(dots, marks[["S", "T"]][:2])
    for key, value in (("Q", 1), ("Q", 0.5), ("T", 315)):
        assert distance(ax, fluid.state(P=liquid.P, **{key: value})[["S", "T"]], [path]) < 2e-3
    assert distance(ax, fluid.state(P=1e5, H=liquid.H)[["S", "T"]], [path]) < 2e-3
    assert (abs(shares(ax, np.vstack([path, dots])) - 0.5) < 0.5).all()
    assert {"1", "2", "3", "4"} <= labels(ax)


@pytest.mark.parametrize(
    ("units", "T", "P", "ends"),
    [
        ("engineering", (5, 20), (1e5, 1e6), {"-268.15 °C", "-253.15 °C"}),
        ("ip", (5, 20), (1e5, 1e6), {"-450.67 °F", "-423.67 °F", "14.5 psia"}),
        ("si", (300.01, 300.02), (101325, 101330), {"300.01 K", "300.02 K", "0.101325 MPa"}),
    ],
)
def test_labels_keep_their_digits(units, T, P, ends):
    scales = _scales.SYSTEMS[units]
    window = _curves.Window(Fluid("Helium"), T, P, _windows.AXES["hs"], log_P=P[1] > 5 * P[0])
    texts = [line.text for line in _diagrams._lines(window, "hs", scales) if line.text]
    assert ends <= {text.replace("\N{MINUS SIGN}", "-") for text in texts}
    assert len(set(texts)) == len(texts)


def test_a_label_that_is_not_round_is_told_from_its_neighbours():
    psia, fahrenheit = _scales.SYSTEMS["ip"]["P"], _scales.SYSTEMS["ip"]["T"]
    assert psia.label(101325, [101326]) == "14.69595 psia"
    assert fahrenheit.label(0.01 / 7) == "\N{MINUS SIGN}459.66743 °F"


def test_spectra_of_close_states_each_have_a_curve():
    legend = plot.spectrum([1.1001, 1.1002], ATM, ax=axes()).get_legend()
    assert [text.get_text() for text in legend.texts] == ["1.1001 K, 1 atm", "1.1002 K, 1 atm"]


def test_ticks_are_round_in_the_unit_shown_and_data_are_si():
    ax = plot.diagram("R32", "phase", T=(233.15, 373.15), P=(1e5, 1e7), units="ip", ax=axes())
    for axis, text, si in ((ax.xaxis, "100", 310.92778), (ax.yaxis, "100", 689475.7)):
        ticks = {
            label.get_text(): at
            for label, at in zip(axis.get_ticklabels(), axis.get_ticklocs(), strict=True)
        }
        assert ticks[text] == pytest.approx(si)
    boiling = [273.15, PropsSI("P", "T", 273.15, "Q", 0, "R32")]
    assert distance(ax, boiling, drawn(ax, "saturation")) < 1e-4


@pytest.mark.parametrize("system", ["engineering", "ip"])
def test_units_are_those_of_the_command_line(system):
    for key, scale in _scales.SYSTEMS[system].items():
        assert scale[1:] == pytest.approx(keys.Column.of(key, system).unit[1:], rel=1e-12)


def test_it_makes_a_figure_only_if_it_is_given_no_axes():
    pyplot.close("all")
    given = axes()
    assert plot.spectrum(ax=given) is given
    assert not pyplot.get_fignums()
    assert plot.spectrum().figure is pyplot.gcf()
    pyplot.close("all")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"kind": "pv"}, "kind must be one of ph, ts, hs, phase"),
        ({"units": "cgs"}, "units must be one of"),
        ({"T": 300}, "two numbers"),
        ({"T": (300, 300)}, "two different values"),
        ({"P": (1e5, np.nan)}, "two different values"),
        ({"T": (1, 20)}, "outside the range of HEOS::Nitrogen, 63.151 to 2000 K"),
        ({"T": (64, 66), "P": (1e8, 2e8)}, "solid"),
        ({"states": Fluid("Argon").state(T=300, P=1e5)}, "and the diagram is of"),
        ({"states": Fluid("Nitrogen", reference="NBP").state(T=300, P=1e5)}, "NBP"),
        ({"cycle": Fluid("Nitrogen").state(T=[300, np.nan], P=1e5)}, "each needs an answer"),
        ({"states": [(300, 1e5)]}, "what Fluid.state returns"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        plot.diagram("Nitrogen", **{"kind": "ph", **options})
    assert not pyplot.get_fignums()


@pytest.mark.parametrize("kind", ["ph", "phase"])
@pytest.mark.parametrize(
    ("fluid", "T", "P"),
    [
        ("Nitrogen", (0, 1e9), (0, 1e12)),
        ("Nitrogen", (300, 301), (1e5, 1.01e5)),
        ("Nitrogen", (300, 1000), None),
        ("Helium", (0.1, 1), None),
        ("Helium", (5.1, 5.3), (2.2e5, 2.4e5)),
    ],
)
def test_unusual_spans(fluid, T, P, kind):
    ax = plot.diagram(fluid, kind, T=T, P=P, ax=axes())
    assert len(ax.lines) >= 3
    for line in ax.lines:
        assert not (abs(shares(ax, line.get_xydata()) - 0.5) > 0.501).any()


@pytest.mark.parametrize("units", ["cryogenic", "ip"])
def test_a_wide_span_of_T_is_logarithmic_and_keeps_its_labels(units):
    ax = plot.diagram("Helium", "ts", T=(1.5, 300), units=units, ax=axes())
    dome = shares(ax, np.vstack(drawn(ax, "saturation")))
    assert np.nanmax(dome[:, 1]) - np.nanmin(dome[:, 1]) > 0.2
    scale = _scales.SYSTEMS[units]["P"]
    isobars = [text for text in ax.texts if text.get_text().strip().endswith(scale.unit)]
    assert len(isobars) >= len(drawn(ax, "P")) - 1 >= 8
    for text in isobars:  # each stands on the isobar that it names
        at = ax.transData.inverted().transform(text.get_transform().transform(text.get_position()))
        p = PropsSI("P", "S", at[0], "T", at[1], "Helium")
        assert p == pytest.approx(scale.to_si(float(text.get_text().split()[0])), rel=0.03)
    ticks = shares(ax, [(0, T) for T in ax.get_yticks() if 1.5 <= T <= 300])[:, 1]
    assert len(ticks) >= 6
    assert np.diff(ticks).min() > 0.08


def test_the_scales_of_a_diagram_can_be_chosen():
    assert plot.diagram("R32", "ts", yscale="log", ax=axes()).get_yscale() == "log"
    assert plot.diagram("R32", "ph", yscale="linear", ax=axes()).get_yscale() == "linear"
    with pytest.raises(ValueError, match="the axis of S cannot be log"):
        plot.diagram("R32", "ts", xscale="log", ax=axes())
    with pytest.raises(ValueError, match="starts above zero"):
        plot.diagram("R32", "ph", P=(0, 1e6), yscale="log", ax=axes())


def test_a_propertys_curves_reach_their_peaks_and_break_where_they_boil():
    ax = plot.curves("CO2", "cp", "T", (280, 350), {"P": [60e5, 75e5]}, units="ip", ax=axes())
    (boiling, above), [jump] = drawn(ax, "curve"), drawn(ax, "jump")
    assert_allclose(above[::20, 1], coolprop("C", "T", above[::20, 0], "P", 75e5, "CO2"), 1e-4)
    peak = coolprop("C", "T", np.linspace(304.7, 305, 301), "P", 75e5, "CO2").max()
    assert above[:, 1].max() == pytest.approx(peak, rel=0.005)
    saturated = [[coolprop(key, "P", 60e5, "Q", Q, "CO2") for key in "TC"] for Q in (0, 1)]
    assert_allclose(jump, saturated, rtol=1e-5)
    assert np.isnan(boiling[:, 1]).sum() == 1
    assert (ax.get_ylabel(), ax.get_yscale()) == ("cp, Btu/(lb °R)", "log")
    assert [text.get_text() for text in ax.get_legend().texts] == ["870.2 psia", "1088 psia"]


def test_a_saturated_curve_goes_right_up_to_the_ends_of_the_dome():
    ax = plot.curves("Water", "volume:L/kg", "P", (100, 3e7), {"Q": 1}, ax=axes())
    [curve] = drawn(ax, "curve")
    ends = curve[np.isfinite(curve[:, 1])][[0, -1]]
    assert_allclose(ends, [[611.655, 1 / 0.00485458], [22.064e6, 1 / 322]], rtol=0.01)  # IAPWS-95
    assert (ax.get_ylabel(), ax.get_xscale()) == ("Volume, L/kg", "log")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"key": "Phase"}, "no number"),
        ({"key": "Tcrit"}, "a constant"),
        ({"key": "D:bar"}, "for a pressure"),
        ({"against": "H"}, "T or P"),
        ({"span": (300, 300)}, "two different values"),
        ({"at": [1e5]}, "one input and its values"),
        ({"at": {"P": np.arange(11)}}, "1 to 10 values"),
        ({"at": {"T": 300}}, "not an input pair"),
        ({"at": {"P": [1e5, 1e12]}}, "above the model's range"),
        ({"at": {"P": np.nan}}, "at P = nan has no states"),
        ({"key": "surface_tension"}, "only at saturation"),
        ({"key": "joule_thomson", "at": {"P": 5e6}, "yscale": "log"}, "cannot be log"),
        ({"xscale": "logit"}, "linear, log"),
    ],
)
def test_refusals_of_curves_leave_no_figure(options, cause):
    usual = {"key": "D", "against": "T", "span": (250, 350), "at": {"P": 1e5}}
    before = pyplot.get_fignums()
    with pytest.raises(ValueError, match=cause):
        plot.curves("R32", **usual | options)
    assert pyplot.get_fignums() == before


def test_the_label_of_an_isotherm_at_the_limit_has_few_digits():
    celsius, limit = plot._scales.Scale("°C", 1, 273.15), 430.731197822113
    assert celsius.label(limit, [373.15, limit]) == "157.58 °C"
