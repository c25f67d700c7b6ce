"""A State of one point, which is solved and read in C; its attributes; its table in a notebook."""

import pickle
from xml.etree import ElementTree

import dask.array
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from frostprop import Fluid, Mixture, PropsSI, State, StateError, StateWarning, _core

KEYS = ["H", "C", "S", "L", "d(D)/d(P)|H", "V", "A", "PIP", "Hmolar", "d(d(P)/d(D)|T)/d(T)|D", "G"]
KEYS += ["d(L)/d(P)|Q", "d(H)/d(P)|sigma", "d(V)/d(T)|P", "equilibrium_sound_speed", "d(G)/d(P)|H"]


@pytest.mark.parametrize("second", [{"T": (310.0, 400.0)}, {"Q": (0.0, 0.3, 1.0)}], ids=str)
def test_a_read_does_not_depend_on_the_reads_before_it(second):
    fluids = [Fluid("R32"), Fluid("R32", reference="ASHRAE"), Fluid("CO2"), Fluid("Air")]
    [(name, values)] = second.items()
    states = [(fluid, value) for value in values for fluid in fluids]
    wanted = {
        (k, key): PropsSI(key, name, value, "P", 3e6, fluid, errors="ignore")
        for k, (fluid, value) in enumerate(states)
        for key in KEYS
    }
    solved = [fluid.state(P=3e6, errors="ignore", **{name: value}) for fluid, value in states]
    reads = list(wanted)
    shuffled = [reads[k] for k in np.random.default_rng(0).permutation(len(reads))]
    for k, key in (*reads, *reversed(reads), *shuffled):
        assert repr(solved[k][key]) == repr(wanted[k, key]), key


def test_an_imposed_dome_is_not_taken_for_the_phase_that_was_read_before():
    water, key = Fluid("Water"), "d(D)/d(H)|P"
    liquid, boiling = water.state(P=1e5, Q=0), water.state(P=1e5, Q=0, phase="twophase")
    v, h = np.diff(
        [[1 / end.density, end.enthalpy] for end in (liquid, water.state(P=1e5, Q=1))], axis=0
    )[0]
    for _ in range(2):
        assert liquid[key] == pytest.approx(-liquid.density * liquid.expansivity / liquid.cp)
        assert boiling[key] == pytest.approx(-(liquid.density**2) * v / h)


@pytest.mark.parametrize("again", range(2))  # the second call has met its names before
def test_options_and_bad_calls(again):
    fluid = Fluid("R32")
    assert fluid.state(T=500, P=1e5, extrapolate=True).temperature == 500
    with pytest.raises(StateError, match="extrapolate"):
        fluid.state(T=500, P=1e5)
    with pytest.raises(StateError, match="two-phase"):
        _ = fluid.state(T=280, Q=0.5).cp
    with pytest.warns(StateWarning):
        assert np.isnan(fluid.state(T=280, Q=0.5, errors="warn").cp)
    assert np.isnan(fluid.state(T=np.nan, P=1e5).enthalpy)
    with pytest.raises(ValueError, match="errors must be"):
        fluid.state(T=300, P=1e5, errors="no")
    with pytest.raises(TypeError, match="two inputs"):
        fluid.state(T=300, P=1e5, D=2)
    with pytest.raises(TypeError, match="two inputs"):
        fluid.state(T=300, errors="ignore")
    with pytest.raises(ValueError, match="chosen on an input"):
        fluid.state(T=300, P=1e5)["H|liquid"]


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_every_protocol_of_pickle_takes_a_state(protocol):
    state = Fluid("R32").state(T=280, Q=0.5).vapor
    assert pickle.loads(pickle.dumps(state, protocol)).cp == state.cp


def test_dir_lists_every_key_and_attribute():
    state = Fluid("R32").state(T=300, P=1e5)
    assert {*_core.key_names(), "density", "liquid", "phase", "composition"} <= set(dir(state))
    assert (state.T, state.Hmolar) == (300, PropsSI("Hmolar", "T", 300, "P", 1e5, "R32"))
    assert not hasattr(state, "hmolar")
    assert "cp" in dir(State)


def table(state):
    """Its caption, and its rows by their headings."""
    root = ElementTree.fromstring(state._repr_html_())
    rows = [[cell.text or "" for cell in row] for row in root.iter("tr")]
    assert {element.tag for element in root.iter()} <= {
        *("table", "caption", "thead", "tbody", "tr", "th", "td")
    }
    assert len(set(map(len, rows))) == 1
    return root.findtext("caption"), {row[0]: row[1:] for row in reversed(rows)}


def test_the_table_of_one_phase():
    caption, rows = table(Fluid("Water").state(T=300, D=996.556))
    assert caption == "State of HEOS::Water, liquid"
    assert rows["pressure"] == ["99241.8", "Pa"]  # IAPWS R6-95(2018), Table 7
    assert rows["speed_of_sound"] == ["1501.52", "m/s"]
    assert not {"quality", "phase_fraction", "surface_tension"} & set(rows)


def test_the_table_of_two_phases():
    state = Fluid("Water").state(T=450, Q=0.25)
    _, rows = table(state)
    assert rows[""] == ["whole", "liquid", "vapor", "unit"]
    assert rows["density"][1:] == ["890.341", "4.812", "kg/m³"]  # IAPWS R6-95(2018), Table 8
    assert rows["phase_fraction"][1:3] == ["0.75", "0.25"]
    assert rows["cp"][0] == ""
    caption, rows = table(state.vapor)
    assert (caption, rows["density"][0]) == ("State of the vapor of HEOS::Water", "4.812")


def test_the_table_of_a_mixture():
    caption, rows = table(Mixture({"Methane": 0.9, "Ethane": 0.1}).state(P=1.2e5, Q=0.1))
    assert "Methane[0.9]&Ethane[0.1]" in caption
    whole, liquid, vapor = map(float, rows["Ethane"][:3])
    assert whole == 0.1 == pytest.approx(0.9 * liquid + 0.1 * vapor, rel=1e-5)


def test_the_table_of_an_array_shows_its_ends():
    T = np.arange(300.0, 324.0).reshape(4, 6)
    T[0, 1] = 1
    caption, rows = table(Fluid("R32").state(T=T, P=1e5, errors="ignore"))
    assert caption.endswith("shape (4, 6)")
    assert (rows["0, 0"][0], rows["3, 5"][0], rows["3, 5"][-1]) == ("300", "323", "gas")
    assert rows["0, 1"] == [""] * 7 + ["unknown"]
    assert "…" in rows
    assert "2, 0" not in rows
    assert set(table(Fluid("R32").state(T=[], P=1e5))[1]) == {""}


def test_labels_are_shown_and_escaped():
    label = "<b>a & b</b>"
    _, rows = table(Fluid("R32").state(T=pd.Series([300, 310], [label, "c"]), P=1e5))
    assert rows[label][0] == "300"


def test_the_table_of_compositions_in_arrays():
    x = xr.DataArray([0.1, 0.2], dims="gas")
    T = xr.DataArray([300.0, 310.0, 320.0], dims="day")
    _, rows = table(Mixture({"Methane": 1 - x, "Ethane": x}).state(T=T, P=1e5))
    assert (rows["2, 1"][0], rows["2, 1"][-2], rows["2, 0"][-2]) == ("320", "0.2", "0.1")
    _, rows = table(Fluid("Hydrogen", ortho_fraction=[0.1, 0.7]).state(T=30, P=1e5))
    assert float(rows["0"][4]) < float(rows["1"][4])  # orthohydrogen has the more enthalpy


@pytest.mark.parametrize(
    ("name", "T"),
    [("INCOMP::MEG-30%", 300), ("IF97::Water", 300), ("Helium", 1.8), ("Petersen::Helium", 900)],
)
def test_every_kind_of_model_has_a_table(name, T):
    assert table(Fluid(name).state(T=T, P=2e5))[1]["temperature"] == [str(T), "K"]
    assert table(Fluid(name).state(T=np.ma.array([T, T], mask=[1, 0]), P=2e5))[1]["1"][0] == str(T)


def test_a_lazy_state_is_not_computed_for_a_table():
    assert Fluid("R32").state(T=dask.array.full(3, 300.0), P=1e5)._repr_html_() is None
