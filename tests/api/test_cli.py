"""The frostprop command, against printed tables and CoolProp."""

import csv
import io
import json
import re
import shlex
import subprocess
import sys

import frostprop
import numpy as np
import pytest
from CoolProp.CoolProp import HAPropsSI
from CoolProp.CoolProp import PropsSI as coolprop
from frostprop import _cli, _embedding
from numpy.testing import assert_allclose
from tables import read_table

CRITICAL_HELIUM = frostprop.PropsSI(["Tcrit", "rhocrit"], "Helium")


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(line, status=0):
        """What the command prints, and what it complains of."""
        try:
            assert _cli.main(shlex.split(line)) == status
        except SystemExit as ended:
            assert ended.code == status
        return capsys.readouterr()

    return run


def columns(text):
    heads, *rows = csv.reader(io.StringIO(text))
    return {
        head: cells if head == "Phase" else np.array([float(cell or "nan") for cell in cells])
        for head, cells in zip(heads, zip(*rows, strict=True), strict=True)
    }


def assert_printed(ours, printed, shown, tolerances, rtol=0):
    """`shown` maps our headings to the paper's, the temperature first. Returns the rows met."""
    (our_T, their_T), *others = shown.items()
    _, mine, theirs = np.intersect1d(ours[our_T], printed[their_T], return_indices=True)
    for (head, name), tolerance in zip(others, tolerances, strict=True):
        assert np.isfinite(ours[head]).all()
        found, cells = ours[head][mine], printed[name][theirs]
        assert not (abs(found - cells) > np.maximum(tolerance, rtol * abs(cells))).any(), head
    return len(mine)


def kaysers_headings(T, P, D, volume, H, S, A):
    """Pairs of our unit and the name of that unit in the data."""
    return {
        f"T [{T[0]}]": f"t_{T[1]}",
        f"P [{P[0]}]": f"p_{P[1]}",
        f"D_liquid [{D[0]}]": f"rho_liq_{D[1]}",
        f"volume_vapour [{volume[0]}]": f"v_vap_{volume[1]}",
        "cp/cv_vapour": "cp_over_cv_vap",
    } | {
        f"{key}_{phase} [{unit[0]}]": f"{name}_{phase[:3]}_{unit[1]}"
        for key, name, unit in (("H", "h", H), ("S", "s", S), ("C", "cp", S), ("A", "w", A))
        for phase in ("liquid", "vapour")
    }


def test_kaysers_saturation_table(run):
    """Each cell within 0.55 of its last printed digit; h within 0.66, and v within 0.77."""
    line = "table MBWR::R32 T=-130C:75C:5 --saturation --units engineering --csv"
    ours = columns(run(f"{line} --columns T,P:MPa,D,volume,H,S,C,cp/cv,A").out)
    shown = kaysers_headings(
        ("degC", "degC"),
        ("MPa", "MPa"),
        ("kg/m3", "kg_per_m3"),
        ("m3/kg", "m3_per_kg"),
        ("kJ/kg", "kJ_per_kg"),
        ("kJ/(kg K)", "kJ_per_kg_K"),
        ("m/s", "m_per_s"),
    )
    digits = np.array([1e-5, 0.1, 1.4e-5, 1e-3, 0.012, 0.012, 1e-4, 1e-4, 1e-3, 1e-3, 1, 1])
    printed = read_table("kayser/saturation.csv", fluid="R32")
    assert assert_printed(ours, printed, shown, 0.55 * digits) == 34


def test_kaysers_saturation_table_in_inch_pound_units(run):
    line = "table MBWR::R32 T=-100F:170F:10 --saturation --units ip --reference ASHRAE --csv"
    ours = columns(run(f"{line} --columns T,P,D,volume,H,S,C,cp/cv,A").out)
    for head in ours:
        ours[head] *= 4.1868 / 4.184 if "Btu" in head else 1  # his is the thermochemical Btu
    shown = kaysers_headings(
        ("degF", "degF"),
        ("psia", "psia"),
        ("lb/ft3", "lb_per_ft3"),
        ("ft3/lb", "ft3_per_lb"),
        ("Btu/lb", "Btu_per_lb"),
        ("Btu/(lb degR)", "Btu_per_lb_R"),
        ("ft/s", "ft_per_s"),
    )
    digits = np.array([1e-3, 0.01, 1e-4, 1e-4, 1e-3, 1e-3, 1e-5, 1e-5, 1e-4, 1e-4, 1, 1])
    printed = read_table("kayser/saturation_ip.csv")
    # Toward the critical point cp diverges, and its last digit is less than 3e-5 of it.
    assert assert_printed(ours, printed, shown, digits, rtol=3e-5) == 28


def test_webers_isobar(run):
    """The model is a fit: the tolerances are the smallest of his own uncertainties.

    He states none for the last two columns.
    """
    line = "table Weber::ParaHydrogen T=16:300:1 P=50bar --csv"
    wanted = "T,volume:cm3/g,U:J/g,H:J/g,S:J/gK,cv:J/gK,cp:J/gK,A,d(P)/d(T)|D:bar/K"
    ours = columns(run(f"{line} --columns '{wanted},d(P)/d(D)|T:bar cm3/g'").out)
    printed = read_table("parahydrogen/table6_isobars.csv", P_bar="50.0")
    ours = [column[printed["T_K"].astype(int) - 16] for column in ours.values()]
    assert len(ours[0]) == 50
    for found, (name, rtol, atol) in zip(
        ours,
        [
            ("T_K", 0, 0),
            ("v_cm3_g", 1e-3, 0),
            ("u_J_g", 0, 5),
            ("h_J_g", 0, 5),
            ("s_J_gK", 0, 0.025),
            ("cv_J_gK", 0.01, 0),
            ("cp_J_gK", 0.01, 0),
            ("w_m_s", 0.005, 0),
            ("dPdT_bar_K", 0.015, 0.005),
            ("dPdrho_bar_cm3_g", 0.01, 0),
        ],
        strict=True,
    ):
        assert_allclose(found, printed[name], rtol, atol, err_msg=name)


def test_json_is_si_under_the_keys_of_propssi(run):
    found = json.loads(run("state nitrogen --json t=25C --units ip p=1 atm").out)
    about = [found.pop(name) for name in ("fluid", "reference", "phase", "source")]
    assert about[:3] == ["HEOS::Nitrogen", "default", "supercritical_gas"]
    for key in ("T", "P", "Q", "D", "Dmolar", "H", "Smolar", "C", "A", "viscosity", "Bvirial"):
        assert found[key] == pytest.approx(coolprop(key, "T", 298.15, "P", 101325, "N2"), rel=1e-4)
    assert "surface_tension" not in found
    assert list(found.values()) == list(frostprop.PropsSI([*found], "T", 298.15, "P", 101325, "N2"))


@pytest.mark.parametrize("name", frostprop.fluids())
def test_every_model_answers_each_command(run, name):
    low, high, _ = frostprop.Fluid(name).limits
    T = 0.5 * (low + high)
    text = run(f"state {name} T={T!r} P=2bar").out
    density = frostprop.PropsSI("D", "T", T, "P", 2e5, name)
    assert f"{density:.6g} kg/m3" in text
    assert "nan" not in text.split()
    assert f"{density:.6g}" in run(f"table {name} T={T!r} P=2bar:3bar:1").out.split()
    assert frostprop.Fluid(name).source[:20] in run(f"fluids {name}").out


def test_a_grid_keeps_its_inputs_where_it_has_no_answer(run):
    out, err = run("table R32 T=400:500:50 P=1bar:2bar:1 --csv")
    found = columns(out)
    assert list(found["T [K]"]) == [400, 400, 450, 450, 500, 500]
    assert list(found["P [Pa]"]) == [1e5, 2e5] * 3
    assert list(np.isnan(found["D [kg/m3]"])) == [False] * 2 + [True] * 4
    assert found["Phase"][1:3] == ("supercritical_gas", "")
    assert "4 of 6 rows have empty cells. The first is row 3" in err
    assert "--extrapolate" in err
    assert not run("table R32 T=400:500:50 P=1bar:2bar:1 --extrapolate").err


def test_a_repeated_key_is_a_list(run):
    out, err = run("table N2 T=90 P=10bar T=80 T=-100C:0C:50 P=1atm --csv")
    found = columns(out)
    T, P = np.repeat([90, 80, 173.15, 223.15, 273.15], 2), np.tile([1e6, 101325], 5)
    assert_allclose([found["T [K]"], found["P [Pa]"]], [T, P], rtol=1e-12)
    assert_allclose(found["D [kg/m3]"], coolprop("D", "T", T, "P", P, "N2"), rtol=1e-8)
    assert not err
    found = columns(run("table N2 T=80 T=90 --saturation --csv").out)
    assert_allclose(found["P [Pa]"], coolprop("P", "T", [80, 90], "Q", 0, "N2"), rtol=1e-8)
    assert "The first is row 2" in run("table N2 T=80 T=8 T=90 P=1bar").err


@pytest.mark.parametrize(
    ("typed", "values", "warning"),
    [
        ("T=80,90", [80.9], "'T=80,90' is read as T=80.9. For a list, repeat the key: T=80 T=90"),
        ("T=20,30C", [293.45], "as T=20.3C. For a list, repeat the key: T=20C T=30C"),
        ("T=1 200", [1200], "as T=1200. For a list, repeat the key: T=1 T=200"),
        ("T=80,90:90:10", [80.9, 90], "as T=80.9:90:10. For a list, repeat the key: T=80 T=90:90"),
        ("T=250:75:100", [250, 150, 75], "is read as from 250 to 75 in steps of 100"),
        ("T=80,05", [80.05], ""),
        ("T=80,5:81,5:0,5", [80.5, 81, 81.5], ""),
        ("T=80,T=90", [80, 90], ""),
    ],
)
def test_a_table_says_how_it_read_a_doubtful_value(run, typed, values, warning):
    out, err = run(f"table N2 {typed} P=1,000,000 --csv")
    assert list(columns(out)["T [K]"]) == values
    assert warning in err
    assert err.count("frostprop: warning: ") == bool(warning)


def test_the_reading_comes_before_the_error_that_it_causes(run):
    assert "is read as T=100200300." in run("table N2 T=100,200,300 P=1bar", 1).err


def test_root_chooses_among_several_answers(run):
    """He II's density has a minimum in T, so a colder state has the density of 1.25 K."""
    D = frostprop.PropsSI("D", "T", 1.25, "P", 1e4, "Helium")
    given = f"Helium P|superfluid=1e4 D={D!r}"
    assert "Choose with --root" in run(f"state {given}", 1).err
    first, last = (
        json.loads(run(f"state {given} --root {root} --json").out)["T"]
        for root in ("first", "LAST")
    )
    assert last == pytest.approx(1.25, rel=1e-8)
    assert first < last - 0.01
    assert frostprop.PropsSI("D", "T", first, "P", 1e4, "Helium") == pytest.approx(D, rel=1e-12)
    assert "+/-" in run(f"state {given} --root last").out
    for root, T in (("first", first), ("last", last)):
        found = columns(run(f"table {given} --root {root} --csv").out)
        assert found["T [K]"] == pytest.approx(T, rel=1e-10)


@pytest.mark.parametrize(
    ("phase", "given"),
    [
        ("superfluid", "T{}=1.8 P=1bar"),
        ("liquid", "T{}=3 P=1bar"),
        ("gas", "T{}=4 P=0.1bar"),
        ("twophase", "T{}=4 Q=0.5"),
        ("supercritical", "T{}=10 P=10bar"),
        ("supercritical_gas", "T{}=10 P=1bar"),
        ("supercritical_liquid", "T{}=4 P=10bar"),
        ("critical_point", "T{{}}={!r} D={!r}".format(*map(float, CRITICAL_HELIUM))),
    ],
)
def test_every_phase_that_is_shown_can_be_imposed(run, phase, given):
    free = run(f"state Helium {given.format('')}").out
    assert free.startswith(f"Helium: {phase}\n")
    assert run(f"state Helium {given.format('|' + phase)} --root first").out == free


def test_a_column_follows_its_unit(run):
    found = columns(run("table N2 T=300 P=1e5 --columns D:mol/L,V:mPas --csv").out)
    for head, key, size in (("Dmolar [mol/L]", "Dmolar", 1e3), ("V [mPas]", "V", 1e-3)):
        assert found[head] * size == pytest.approx(coolprop(key, "T", 300, "P", 1e5, "N2"))


@pytest.mark.parametrize(
    ("unit", "size"), [("J/gmol", 1), ("kJ/kgmol", 1), ("Btu/lbmol", 2.326), ("Btu/lb-mol", 2.326)]
)
def test_the_moles_of_engineers(run, unit, size):
    line = f"table N2 H={8000 / size}{unit} P=1bar --columns T,U:{unit} --csv"
    T, U = columns(run(line).out).values()
    assert_allclose([*T, *U * size], coolprop(["T", "Umolar"], "Hmolar", 8e3, "P", 1e5, "N2"), 1e-6)


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("T=126.1921:126.1923:0.0001", ["126.1921", "126.1922", "126.1923"]),
        ("T=126.1921 T=200 --units engineering", ["-146.9579", "-73.15"]),
        ("T=70F:70.0002F:0.0001", ["294.261111", "294.261167", "294.261222"]),
        ("T=70F:80F:10", ["294.261", "299.817"]),
    ],
)
def test_the_inputs_of_a_table_keep_their_digits(run, typed, shown):
    assert run(f"table N2 P=1bar {typed} --columns T").out.split()[3:] == shown


def test_the_inputs_of_a_state_keep_their_digits(run):
    assert {"126.1921", "3395801"} <= set(run("state N2 T=126.1921 P=33.95801bar").out.split())


def test_a_long_table_has_one_heading_and_every_row(run):
    found = columns(run("table Nitrogen T=100:500:0.01 P=1bar --columns T --csv").out)
    assert_allclose(found["T [K]"], np.linspace(100, 500, 40001), rtol=1e-12)


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("state Nitrogn T=300 P=1bar", 1, "Did you mean 'Nitrogen'?"),
        ("state R32 T=3bar P=1bar", 1, "'T=3bar': the unit 'bar' is for a pressure"),
        ("state R32 T=300", 1, "two inputs"),
        ("state R32 T=300 T=310", 1, "not an input pair"),
        ("state R32 T=300:310:5 P=1bar", 1, "frostprop table takes ranges"),
        ("state R32 T=25 P=1bar", 1, "The range is 136.34 K to 435 K"),
        ("state R32 T=500 P=1bar", 1, "--extrapolate goes above it"),
        ("state Helium T=4 P=1bar --reference IIR", 1, "does not exist"),
        ("state Petersen::Helium H=1 S=1", 1, "not an input pair"),
        ("state R32 T=300 P=1bar --js", 2, "unrecognized"),
        ("state R32 T=300 P=1bar --root both", 2, "invalid choice"),
        ("state R32 T|first=300 P=1bar --root last", 1, "both choose a root"),
        ("table R32 T=200:300:1e-5 P=1bar", 1, "10,000,001 rows"),
        ("table R32 T=200:300:0.01 P=1:1e4:1", 1, "the most is 10,000,000"),
        ("table R32 T=200:300:1e-320 P=1bar", 1, "the most is 10,000,000"),
        ("table R32 T=200,300 P=1bar", 1, "repeat the key: T=200 T=300"),
        ("table R32 T=80,90,100 P=1bar", 1, "repeat the key: T=80 T=90 T=100"),
        ("table R32 T=-5C, 5C P=1bar", 1, "repeat the key: T=-5C T=5C"),
        ("table R32 T=200 T=300", 1, "two inputs"),
        ("table R32 T=300 D=1 D=1mol/L", 1, "it has T, D, Dmolar"),
        ("table R32 T=200:300 P=1bar", 1, "needs its step"),
        ("table R32 T=200:300:5", 1, "or --saturation"),
        ("table R32 T=200:300:5 P=1bar --saturation", 1, "one input"),
        ("table R32 T=400:420:5 --saturation", 1, "no saturation above the critical point"),
        ("table R32 T=300 P=1bar --columns T,V:m3/kg", 1, "column 'V:m3/kg'"),
        ("table R32 T=300 P=1bar --columns t,v,h,s", 1, "write volume or viscosity"),
        ("table R32 T=300 P=1bar --columns T,Tcrit", 1, "a constant"),
        ("table R32 T=300 P=1bar --columns T,=1+1 --csv", 1, "unknown key"),
        ("table R32 T=300 P=1bar --columns 'T|liquid'", 1, "not on an output"),
        ("plot R32 spectrum", 1, "that of He II"),
        ("plot Helium spectrum T=3K", 1, "temperature is above"),
        ("plot R32 ph T=300", 1, "as in T=1K:20K"),
        ("plot R32 ph T=1:20", 1, "outside the range"),
        ("plot R32 ph -o chart.docx", 1, ".png, .pdf or .svg"),
        ("plot R32 p-h -o ''", 1, ".png, .pdf or .svg"),
        ("plot Helium spectrum -o no/such/folder.svg", 1, "no/such/folder.svg"),
        ("plot R32 pv", 2, "invalid choice"),
        ("config", 1, "--cflags"),
        ("plot R32 D T=300 P=1bar", 1, "against a span of T or P"),
        ("plot R32 D T=300:400 P=1bar:2bar", 1, "against a span of T or P"),
        ("plot R32 D T=300:400 P=1:1e30:1", 1, "at most 10 values"),
        ("plot Helium spectrum --yscale log", 1, "leave --xscale and --yscale out"),
        ("table R32 T=300 P=0:1bar:x2", 1, "both ends"),
        ("table R32 T=300 P=0bar:1bar:x2", 1, "above zero"),
        ("table R32 T=300 P=1:9:x1", 1, "a factor or a count"),
        ("table R32 T=300 P=1:9:x", 1, "starts with a number"),
        ("table R32 T=300 P=1:9:0/decade", 1, "a factor or a count"),
        ("table R32 T=300 P=1:9:2:x2", 1, "a factor or a count"),
        ("table R32 T=300 P=1:9:x0.5", 1, "does not lead"),
        ("table R32 T=300 P=1:9:1e300/decade", 1, "rows"),
        ("table R32 T=300 P=1bar --json --csv", 1, "leave it or --csv out"),
        ("table R32 T=300 P=1bar --json --units ip", 1, "leave it or --units out"),
        ("state R32 T=300 P=1bar --json --columns T:C", 1, "always SI"),
        ("stat", 2, "invalid choice"),
    ],
)
def test_refusals(run, line, status, cause):
    out, err = run(line, status)
    assert (out, err[:18]) == ("", "frostprop: error: ")
    assert cause in err


@pytest.mark.parametrize(
    ("line", "status"),
    [("fluids {}", 1), ("state R32 T={}", 1), ("state R32 T=1{}", 1), ("fluids R32 {}", 2)],
)
def test_what_is_echoed_cannot_steer_a_terminal(run, line, status):
    err = run(line.format("'\x1b[2J\x07{0}%s'"), status).err
    assert err.replace("\n", "").isprintable()
    assert "\\x1b[2J\\x07{0}%s" in err


@pytest.mark.parametrize("command", ["", *_cli._EXAMPLES])
def test_help_shows_examples_that_work(run, command):
    examples = run(f"{command} --help").out.partition("examples:\n")[2].splitlines()
    assert examples
    for example in examples if command else []:
        assert not run(example.replace("frostprop", "", 1)).err


def test_a_negative_value_may_stand_apart(run):
    assert run("state R32 T = -40C P= 1 bar").out == run("state R32 T=233.15 P=1e5").out


def test_closed_streams(run, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", None)
        assert run("table R32 T=400:450:50 P=1e5 --columns T --csv").out == "T [K]\n400\n450\n"
        assert run("state R32 T=1 P=1", 1).out == ""
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        assert "standard output is closed" in run("fluids", 1).err


def first_words(text):
    return {line.split()[0] for line in text.splitlines()[1:] if line.strip()}


@pytest.mark.parametrize(
    ("text", "found", "not_found"),
    [
        ("xylen", {"m-Xylene", "o-Xylene", "p-Xylene"}, {"Toluene"}),
        ("r-1234", {"R1234yf", "R1234ze(E)", "R1234ze(Z)"}, {"R123"}),
        ("R71", {"Ammonia", "Water"}, set()),
        ("C4H10", {"n-Butane", "IsoButane"}, {"DiethylEther"}),
        ("c4h10", {"n-Butane", "IsoButane"}, {"DiethylEther"}),
        ("CF3-CH2F", {"R134a"}, {"R125"}),
        ("CF3CH=CHF", {"R1234yf", "R1234ze(E)"}, {"R1243zf"}),
        ("7732-18", {"Water"}, {"HeavyWater"}),
        ("32", {"R32", "MBWR::R32"}, {"R123", "INCOMP::Air"}),
        ("glycol", {"PropyleneGlycol", "INCOMP::MEG", "INCOMP::MPG"}, {"INCOMP::T66"}),
        ("incomp::me", {"INCOMP::MEG", "INCOMP::MEG2"}, {"INCOMP::MPG"}),
        ("INCOMP", {"INCOMP::MEG", "INCOMP::T66"}, {"Water"}),
        ("water --long", {"Water", "HeavyWater", "INCOMP::Water"}, set()),
    ],
)
def test_fluids_searches(run, text, found, not_found):
    assert first_words(run(f"fluids {text}").out) & (found | not_found) == found


def test_fluids_lists_every_model_and_describes_an_exact_match(run):
    short = run("fluids").out
    assert len(short.splitlines()) < 50
    for names in (set(short.split()), first_words(run("fluids --long").out)):
        assert {name for name in frostprop.fluids() if not name.startswith("HEOS::")} <= names
    assert {"MEG", "T66"} <= set(short.split())
    described = run("fluids butane").out
    assert described.startswith("HEOS::n-Butane\n")
    assert "Also matching: IsoButane" in described
    assert "Did you mean 'Nitrogen'" in run("fluids Nitrogn", 1).err


def test_air_gives_ashraes_table_at_one_atmosphere(run):
    """ASHRAE Handbook, Fundamentals, chapter 1, Table 2, at 25 degC."""
    found = json.loads(run("air T=25C R=100% --json").out)
    assert found["P"] == 101325
    assert_allclose([found[key] for key in "WVHB"], [0.020173, 0.8716, 76503, 298.15], rtol=1e-4)
    text = " ".join(run("air tdb=77F rh=1 --units engineering").out.split())
    for line in ("dew point 25 degC", "humidity 100 %", "ratio 20.17", "enthalpy 76.50"):
        assert line in text


@pytest.mark.parametrize(
    "inputs",
    ["T=30C B=20C", "T=86F D=10C", "h=50kJ/kg W=8g/kg", "T=-5C W=10grain/lb", "V=0.9m3/kg R=30%"],
)
def test_air_takes_any_pair_in_any_unit(run, inputs):
    found = json.loads(run(f"air {inputs} P=950mbar --json").out)
    del found["M"], found["K"]  # CoolProp takes the vapour's at its boiling point
    for key, value in found.items():
        expected = HAPropsSI(key, "T", found["T"], "W", found["W"], "P", 95e3)
        assert value == pytest.approx(expected, rel=1e-4), key
    if "grain" in inputs:
        assert found["W"] == pytest.approx(10 / 7000)


def test_air_says_when_it_is_fog(run):
    """Saturated air at 20 degC holds 14.761 g/kg, in the same table."""
    assert run("air T=20C W=20g/kg").out.startswith("Fog: saturated air, and 5.24 g of water")
    assert run("air T=20C R=1").out.startswith("Humid air\n")


def test_air_warns_that_inch_pound_tables_have_another_zero(run):
    assert "from 0 degF in inch-pound tables" in run("air H=20Btu/lb R=50%").err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("air T=25C", "two inputs besides P"),
        ("air T=25C P=1bar", "two inputs besides P"),
        ("air T=25C R=50% W=0.01", "two inputs besides P"),
        ("air T=25C Tdb=20C", "given twice"),
        ("air T=25C R=50", "write R=50%"),
        ("air T=25C R=150%", "R = 1.5"),
        ("air T=25 R=50%", "range"),
        ("air T=25C Q=1", "the inputs of humid air are"),
        ("air T=25C W=8bar", "not for a humidity ratio"),
        ("air T=20C:30C R=50%", "single values"),
        ("air W=8g/kg D=10C", "not inputs of humid air"),
        ("plot R32 psychrometric", "ask for Air"),
        ("plot Air psychrometric P=1bar:2bar", "takes T, W and P"),
        ("plot Air psychrometric --reference NBP", "one reference state"),
        ("plot Air psychrometric --state 'T=25C R=50% P=1bar'", "the chart's own P"),
        ("plot Air ph --state 'T=25C R=50%'", "for the psychrometric chart"),
    ],
)
def test_air_refusals(run, line, words):
    out, err = run(line, 1)
    assert words in err
    assert not out


def test_keys_lists_every_key_once_and_searches(run):
    cells = [re.split(r"  +", line) for line in run("keys").out.splitlines()]
    listed = [word for row in cells for word in {row[0], *row[-1].split(", ")}]
    assert set(frostprop._core.key_names()) <= set(listed)
    found = run("keys Speed of sound --units ip").out
    assert re.search(r"^A +speed of sound +ft/s +speed_of_sound$", found, re.M)
    assert "density" not in found
    assert re.findall(r"^(\w+) .* Pa s", run("keys V").out, re.M) == ["viscosity"]
    assert "K/bar" in run("keys 'd(T)/d(P)|H' --units cryogenic").out
    assert "Did you mean 'viscosity'" in run("keys viscosty", 1).err


def test_the_columns_of_a_state(run):
    state, D, cp = "state N2 T=77K P=2bar", *coolprop(["D", "C"], "T", 77, "P", 2e5, "N2")
    printed = run(f"{state} --columns volume:L/kg,cp,Phase,I --units cryogenic")
    volume, heat, phase, tension = (line.split() for line in printed.out.splitlines()[2:-2])
    assert (float(volume[1]), volume[2]) == (pytest.approx(1e3 / D, rel=1e-5), "L/kg")
    assert (float(heat[1]), heat[2]) == (pytest.approx(cp / 1e3, rel=1e-5), "kJ/(kg")
    assert (phase, tension) == (["phase", "liquid"], ["surface", "tension"])
    assert "only at saturation" in printed.err
    found = json.loads(run(f"{state} --columns rho,I --json").out)
    assert list(found.items())[4:] == [("D", pytest.approx(D)), ("I", None)]
    assert "only at saturation" in run(f"{state} --columns I", 1).err


@pytest.mark.parametrize("fluid", ["Helium", "R454B", "'R32[0.5]&R125[0.5]'", "INCOMP::MEG-30%"])
def test_a_state_ends_with_one_line_that_leads_to_every_source(run, fluid):
    *_, blank, last = run(f"state {fluid} T=300 P=1bar").out.splitlines()
    assert (blank, last[:8]) == ("", "Source: ")
    command = last.partition("frostprop fluids ")[2].replace("NAME", fluid)
    source = frostprop.Fluid(fluid.strip("'")).source
    assert source in " ".join(run(f"fluids {command}").out.split())


def test_a_table_in_json(run):
    found = json.loads(run("table N2 T=60:80:10 --saturation --columns T,D,Phase --json").out)
    assert list(found["units"].items())[:2] == [("T", "K"), ("D_liquid", "kg/m3")]
    solid, _, boiling = found["rows"]
    assert solid == dict.fromkeys(found["units"]) | {"T": 60}
    assert boiling["D_vapour"] == pytest.approx(coolprop("D", "T", 80, "Q", 1, "N2"), rel=1e-9)
    assert boiling["Phase_liquid"] == "twophase"
    rows = json.loads(run("table N2 T=300 P=1:20000:1 --columns P --json").out)["rows"]
    assert [row["P"] for row in rows] == list(range(1, 20001))


def test_text_has_words_and_csv_has_keys(run):
    table = "table Helium T=4 P=1bar --columns T,P,O,Hmolar --units cryogenic"
    assert [line.split() for line in run(table).out.splitlines()[1:4]] == [
        ["molar"],
        ["temperature", "pressure", "cv", "enthalpy"],
        ["K", "bar", "kJ/(kg", "K)", "J/mol"],
    ]
    assert run(f"{table} --csv").out.startswith("T [K],P [bar],O [kJ/(kg K)],Hmolar [J/mol]\n4,1,")


@pytest.mark.parametrize(
    ("typed", "values"),
    [
        ("P=1bar:10bar:x2", [1e5, 2e5, 4e5, 8e5, 1e6]),
        ("P=1MPa:1kPa:x10", [1e6, 1e5, 1e4, 1e3]),
        ("P=8:1:x0,5", [8, 4, 2, 1]),
        ("P=1:100:2/decade P=7", [1, 10**0.5, 10, 10**1.5, 100, 7]),
        ("P=5:5:x2", [5]),
        ("T=-173.15C:126.85C:X2", [100, 200, 400]),
    ],
)
def test_logarithmic_ranges(run, typed, values):
    key, other = typed[0], "T=300" if typed[0] == "P" else "P=1bar"
    printed = run(f"table N2 {typed} {other} --columns {key} --json")
    found = [row[key] for row in json.loads(printed.out)["rows"]]
    assert (found, printed.err) == (pytest.approx(values, rel=1e-12), "")


def test_a_plot_of_a_property(run, tmp_path):
    assert (
        run("plot N2 cp/cv P=1bar:90bar T=150:300:50 --xscale linear").out == "Nitrogen-cp-cv.png\n"
    )
    assert (tmp_path / "Nitrogen-cp-cv.png").stat().st_size > 10_000


def test_config(run):
    assert run("config --libs --cflags").out == f"{_embedding.cflags()} {_embedding.libs()}\n"
    assert run("config --cflags").out == f"{_embedding.cflags()}\n"


def test_plot_names_its_file(run, tmp_path):
    assert run("plot landau::helium SPECTRUM").out == "Landau-Helium-spectrum.png\n"
    assert (tmp_path / "Landau-Helium-spectrum.png").read_bytes().startswith(b"\x89PNG")


def python(*arguments, **options):
    return subprocess.Popen(
        [sys.executable, *arguments], stdout=-1, stderr=-1, text=True, **options
    )


def test_si_loads_no_other_package_and_plots_say_what_they_lack():
    script = """
import sys
sys.modules.update(dict.fromkeys(["pint", "matplotlib", "scipy", "pandas"]))
from frostprop._cli import main
assert main("state Helium T=4.2K P=1e5".split()) == 0
sys.exit(main("plot Helium ph".split()))"""
    with python("-c", script) as process:
        out, err = process.communicate()
    assert out.startswith("Helium: liquid")
    assert err == 'frostprop: error: plots need matplotlib: pip install "frostprop[plot]"\n'
    assert process.returncode == 1


@pytest.mark.skipif(sys.platform == "win32", reason="it has no such signal")
def test_a_reader_may_stop_early():
    with python("-m", "frostprop", "table", "R32", "T=300:400:0.001", "P=1e5") as process:
        assert process.stdout.readline() == "HEOS::R32\n"
        process.stdout.close()
        assert process.stderr.read() == ""
    assert process.returncode == 141
