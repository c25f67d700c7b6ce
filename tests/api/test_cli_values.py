"""Values as people type them. The sizes of units are those of NIST SP 811."""

import contextlib
import re

import pytest
from frostprop import _core
from frostprop._cli import inputs
from frostprop._display import keys, units
from hypothesis import given, settings
from hypothesis import strategies as st

PSI, BTU_PER_LB, LB_PER_FT3 = 6894.757, 2326.0, 16.01846
ALIKE = {
    ("T", 298.15): "T=25C; T=25 °C; t = 25c; T=25℃; T=25ºC; T=25degC; T=25 degrees Celsius; "
    "T=25,0C; T=+25.C; T=77F; T=77 deg F; T=77°f; T=536.67R; T=298.15; T=298,15 k; "
    "T=20reaumur; Temperature=298150mK; T=2.9815E2 Kelvin; T=25\N{NO-BREAK SPACE}C,",
    ("T", 233.15): "T=-40C; T=-40F; T=\N{MINUS SIGN}40 °C; T=\N{EN DASH}40C",
    ("P", 1e5): "P=100 kPa; p=100KPA; P=1bar; P=1 BARA; P=0,1MPa; P=0,100Mpa; P=.1MPA; P=1e5; "
    "P=1000mbar; P=1000 hPa; P=100 000; P=100'000 pa; P=100,000.0; P=100.000,0; P=10 N/cm²",
    ("P", 101325): "P=1 atm; P=1ATM; P=760 torr; P=760 Torr; P=760mmHg; P=760 mm hg",
    ("P", 2e6): "P=2,000,000; P=2.000.000 Pa; P=2_000_000; P=20 bar(a); P=20 bar abs; P=2MPaA",
    ("P", 14.7 * PSI): "P=14.7psia; P=14.7 PSI; P=14,7 lbf/in^2",
    ("D", 1e3): "D=1g/cc; rho=1 g/cm³; density=1kg/L; D=1000 kg m-3; d=1000kg/m**3",
    ("D", LB_PER_FT3): "D=1 lb/ft3; D=1 lbm/ft^3",
    ("Dmolar", 2e4): "D=20mol/L; dmolar=20 kmol/m3; DMOLAR=2e4",
    ("H", BTU_PER_LB): "H=1Btu/lb; h=1 BTU/LBM; H=2.326 kJ/kg; H=2.326 J/g; H=2.326 KJ/KG",
    ("S", 1.8 * BTU_PER_LB): "S=1 Btu/lb°F; S=1 Btu/(lb R); S=1 Btu/lbm-R; S=4.1868kJ/kgK; "
    "s=4.1868 kj/kg-k; S=4.1868 kJ/(kg·°C); S=4.1868 J/g/K; S=4186.8 J kg⁻¹ K⁻¹",
    ("Hmolar", 8e3): "H=8000J/gmol; H=8000 J/GMOL; H=8kJ/gmole; H=8 kJ/g-mol; H=8000kJ/kgmol; "
    "H=8000 kJ/kg-mole; H=8000 kJ/(kg mol); H=8 J/mgmol; H=8 kJ gmol-1",
    ("Hmolar", 2.326): "H=1Btu/lbmol; H=1Btu/lb-mol; H=1 BTU/LB MOLE; H=1 Btu/lbm-mol",
    ("Smolar", 4.1868): "S=1Btu/lbmolR; S=1 Btu/lb-mol-°F; S=4.1868 J/gmolK; S=4.1868 kJ/kgmol K; "
    "S=4.1868 J/mole deg. K; S=4.1868 J/mol-deg-C",
    ("Dmolar", 1e3): "D=1gmol/L; D=1 kgmol/m3; D=1 kg-mol/m3; D=0.001 mol/ML",
    ("D", 500): "D=0.5 g/ML; D=0.5 gm/cc; D=500 MG/ML; D=0.5 Mg/m3",
    ("H", 3.6e6): "H=1 MWh/t; H=1 MWH/T; H=3.6 GJ/tonne; H=3.6 kJ/gm",
    ("P", 98066.5): "P=1kg/cm2; P=1 KG/CM2; P=1 kgf/cm²; P=1 kg/cm^2 abs; P=1kg/cm²(a); P=1ata",
    ("P", PSI): "P=1 lb/in2; P=144 lb/ft2; P=1e-6 MPSI",
    ("P", 202650): "P=2 atm abs; P=2 atm (abs); P=2atma; P=1520 torr abs; P=1520 mm Hg absolute; "
    "P=0.20265 MN/M2; P=0.20265 N/Mm2; P=1520000 Mtorr; P=2026.5 MBAR",
    ("T", 0.5): "T=500mK; T=500MK",
    ("Q", 0.5): "Q=.5; q=0,5; x=50%; quality=50 %",
    ("T|liquid", 300): "t|Liquid=300",
}


@pytest.mark.parametrize(("meant", "spellings"), ALIKE.items())
def test_spellings(meant, spellings):
    for typed in spellings.split("; "):
        [found] = inputs.read(typed.split(" "))  # as a shell cuts it
        assert (found.key, *found.ends) == (meant[0], pytest.approx(meant[1], rel=3e-7)), typed


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("P=1,000kPa", "1,000 is ambiguous: write 1000 or 1.000"),
        ("P=101,325", "ambiguous"),
        ("P=1mpa", "can mean megapascal or millipascal"),
        ("P=30psig", "gauge pressure"),
        ("P=2 bar(g)", "bar(g) is a gauge pressure: add the ambient pressure, and write bar"),
        ("P=200 kPa gauge", "gauge pressure"),
        ("T=3bar", "is for a pressure, not for a temperature"),
        ("Dmolar=1kg/m3", "is for a density, not for a molar density"),
        ("T=1kg/cm2", "is for a pressure, not for a temperature"),
        ("P=1kg/cm2g", "gauge pressure"),
        ("P=1 atm gauge", "gauge pressure"),
        ("P=1mn/m2", "mind its capitals"),
        ("H=1mwh/t", "mind its capitals"),
        ("D=1MG/M3", "mind its capitals"),
        ("D=1.25kg/Nm3", "normal or standard conditions"),
        ("D=1.25kg/nm³", "normal or standard conditions"),
        ("D=1.25g/NL", "normal or standard conditions"),
        ("H=1Cal/g", "cal or kcal"),
        ("H=1J/gr", "g or grain"),
        ("H=1kJ/MT", "tonne, short_ton"),
        ("H=1kJ/ton", "tonne, short_ton"),
        ("H=1MBtu/lb", "kBtu"),
        ("H=1Btu/Mlb", "klb"),
        ("H=1 kJ/kg deg", "unit 'kJ/kg deg'"),
        ("P=1 bar %", "unit 'bar %'"),
        ("T=25 C K/K", "not for a temperature"),
        ("Q=1rad", "not for a pure number"),
        ("P=1dB", "unit 'dB'"),
        ("P=1furlongs_of_fog", "unknown unit"),
        ("P=10^5", "cannot read"),
        ("P=10⁵", "cannot read"),
        ("P=9**9**9", "cannot read"),
        ("P=1/2 bar", "cannot read"),
        ("T=25 30", "cannot read"),
        ("T=1.2.3", "not a number"),
        ("P=1,00,0", "not a number"),
        ("T=nan", "starts with a number"),
        ("T=", "starts with a number"),
        ("P=1e999", "too large"),
        ("P=1e308bar", "too large"),
        ("300", "KEY=VALUE"),
        ("V=1", "the inputs are"),
        ("Tmp=1", "unknown key"),
        ("T|solid=1", "A phase is imposed"),
        ("P=1:10bar:1", "both ends"),
        ("T=-40:60:5C", "both ends"),
        ("P=1bar:2MPa:1", "step needs its own"),
        ("T=1:2:0", "does not lead"),
        ("T=1:2:-1", "does not lead"),
        ("T=4:1:20", "the order is FIRST:LAST:STEP"),
        ("T=10:10:100", "the order is FIRST:LAST:STEP"),
        ("T=-40C:5C:60C", "the order is FIRST:LAST:STEP"),
        ("T=-50C:10C:50C", "MATLAB's FIRST:STEP:LAST, but the order is FIRST:LAST:STEP"),
        ("T=-50C:15C:50C", "MATLAB's"),
        ("T=-50C:10C:20C", "MATLAB's"),
        ("H=-5e4:1e4:5e4", "MATLAB's"),
        ("T=300:-10:200", "MATLAB's"),
        ("T=50C:-10C:-50C", "MATLAB's"),
        ("T=0C:5K:50C", "MATLAB's"),
        ("P=1bar:100kPa:5bar", "the order is FIRST:LAST:STEP"),
        ("T=-50C:10:50C", "the order is FIRST:LAST:STEP"),
        ("T=-50C:10C:-10C", "the order is FIRST:LAST:STEP"),
        ("T=-50C:10C:0C", "the order is FIRST:LAST:STEP"),
        ("T=1:2:3:4", "FIRST:LAST:STEP"),
    ],
)
def test_refusals(typed, cause):
    with pytest.raises(ValueError, match=re.escape(cause)):
        inputs.read([typed])


@pytest.mark.parametrize(
    ("typed", "values"),
    [
        ("T=-10C:10C:10", [263.15, 273.15, 283.15]),
        ("T=32F:50F:9", [273.15, 278.15, 283.15]),
        ("T=0C:10C:9F", [273.15, 278.15, 283.15]),
        ("T=0.1:0.4:0.1", [0.1, 0.2, 0.3, 0.4]),
        ("T=10:20:4", [10, 14, 18, 20]),
        ("T=10:11:5", [10, 11]),
        ("T=0C:0C:5", [273.15]),
        ("T=-40C:20C:60", [233.15, 293.15]),
        ("T=-50C:10C:50", [223.15, 273.15, 283.15]),
        ("T=-40C:20C:20C", [233.15, 253.15, 273.15, 293.15]),
        ("T=-40C:20C:30C", [233.15, 263.15, 293.15]),
        ("T=300:100:200", [300, 100]),
        ("T=20:10:5", [20, 15, 10]),
        ("T=20:10:-5", [20, 15, 10]),
        ("T=10:10:1", [10]),
        ("P=500kPa:1MPa:2.5bar", [5e5, 7.5e5, 1e6]),
    ],
)
def test_ranges_include_both_ends(typed, values):
    [found] = inputs.read([typed])
    assert [float(found.at(k)) for k in range(found.count)] == pytest.approx(values, rel=1e-14)


@settings(max_examples=300)
@given(st.sampled_from("TPSQ"), st.text("0123456789.,:-e/ (^*°%_KCFmPabrdBJkg³½", max_size=12))
def test_any_text_is_read_or_refused_in_words(key, text):
    with contextlib.suppress(ValueError):
        assert all(abs(end) < float("inf") for end in inputs.read([f"{key}=1{text}"])[0].ends)
    with contextlib.suppress(ValueError):
        assert inputs.read([f"{key}=1{text}"], for_table=True)[0].count > 0


@pytest.mark.parametrize(
    ("key", "system", "text", "size"),
    [
        ("viscosity", "ip", "lb/(ft h)", 4.133789e-4),
        ("conductivity", "ip", "Btu/(h ft degR)", 1.730735),
        ("surface_tension", "ip", "lbf/ft", 14.59390),
        ("kinematic_viscosity", "ip", "ft2/h", 2.58064e-5),
        ("Hmolar", "ip", "Btu/lbmol", 2.326),
        ("joule_thomson", "ip", "degR/psi", 1 / 1.8 / PSI),
        ("viscosity", "engineering", "uPa s", 1e-6),
        ("roton_gap", "engineering", "K", 1),
        ("d(P)/d(T)|sigma", "engineering", "bar/K", 1e5),
        ("d(T)/d(P)|H", "ip", "degR/psia", 1 / 1.8 / PSI),
        ("d(d(H)/d(T)|P)/d(T)|P", "ip", "Btu/(lb degR2)", BTU_PER_LB * 1.8**2),
        ("d(Dmolar)/d(P)|T", "si", "mol/(m3 Pa)", 1),
    ],
)
def test_units_of_outputs(key, system, text, size):
    assert keys.Column.of(key, system).unit == (text, pytest.approx(size, rel=1e-6), 0)


@pytest.mark.parametrize(
    ("key", "text", "size"),
    [
        ("conductivity", "W/cmK", 100),
        ("conductivity", "mW/cmK", 0.1),
        ("conductivity", "W/mmK", 1e3),
        ("conductivity", "MW/MK", 1e-3),
        ("surface_tension", "MN/M", 1e-3),
        ("viscosity", "MP", 1e-4),
        ("phonon_density", "1/nm3", 1e27),
        ("d(P)/d(T)|D", "kg/cm2 K", 98066.5),
        ("d(C)/d(T)|P", "J/gK2", 1e3),
        ("d(H)/d(Dmolar)|T", "kJ L/(kg mol)", 1),  # here kg mol is no kilomole
        ("d(H)/d(Dmolar)|T", "Btu ft3/(lb lb-mol)", BTU_PER_LB / LB_PER_FT3 / 1e3),
    ],
)
def test_units_of_columns(key, text, size):
    assert keys.Column.of(key, "si", text).unit.size == pytest.approx(size, rel=1e-6)


def test_an_si_value_keeps_every_digit():
    assert inputs.read(["P=389.56378856198955"])[0].ends == (389.56378856198955,)


@pytest.mark.parametrize("system", units.SYSTEMS)
def test_every_key_of_a_state_has_a_unit(system):
    names = _core.key_names()
    for key in names[: names.index("M")]:  # the constants follow
        assert keys.Column.of(keys.spelled(key.lower()), system).unit.size > 0
