"""The relief valve of examples/, found again without the outputs that it uses."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI as coolprop
from frostprop import Fluid
from scipy.optimize import minimize_scalar

EXAMPLE = runpy.run_path(str(Path(__file__).parents[2] / "examples/relief_valve.py"))
CASES = EXAMPLE["CASES"]
VESSELS = {name: case[:2] for name, case in CASES.items()}
VESSELS["subcooled: it chokes as it boils"] = (
    Fluid("Propane"),
    Fluid("Propane").state(P=30e5, T=320),
)


@pytest.mark.parametrize("case", VESSELS)
def test_the_sonic_throat_has_the_largest_flux_on_the_isentrope(case):
    fluid, vessel = VESSELS[case]
    name = fluid.components[0]
    h, s = coolprop(["H", "S"], "T", vessel.temperature, "D", vessel.density, name)

    def flux(ratio):
        density, enthalpy = coolprop(["D", "H"], "P", ratio * vessel.pressure, "S", s, name)
        return density * np.sqrt(2 * (h - enthalpy))

    best = minimize_scalar(lambda r: -flux(r), bounds=(0.3, 0.95), options={"xatol": 1e-8})
    state, found = EXAMPLE["throat"](fluid, vessel)
    assert found == pytest.approx(-best.fun, rel=1e-6)
    assert state.pressure == pytest.approx(best.x * vessel.pressure, rel=1e-3)


def test_a_thin_monatomic_gas_follows_the_ideal_nozzle():
    argon = Fluid("Argon")
    vessel = argon.state(P=100, T=500)
    state, flux = EXAMPLE["throat"](argon, vessel, back_pressure=10)
    assert state.pressure == pytest.approx(100 * 0.75**2.5, rel=1e-5)
    assert flux == pytest.approx(0.75**2 * np.sqrt(5 / 3 * 100 * vessel.density), rel=1e-5)
    assert (
        EXAMPLE["throat"](argon, vessel, back_pressure=90)[0].pressure == 90
    )  # which does not choke


def test_the_flow_is_what_the_heat_displaces():
    fluid, vessel, heat = CASES["propane, vapour"]
    (liquid, h_liquid), (vapour, h_vapour) = coolprop(["D", "H"], "P", 20e5, "Q", [0, 1], "Propane")
    boiled = heat / (h_vapour - h_liquid)  # of which some stays, in the room that the liquid leaves
    assert EXAMPLE["size"](fluid, vessel, heat)["flow, kg/s"] == pytest.approx(
        boiled * (1 - vapour / liquid), rel=1e-7
    )
    fluid, vessel, heat = CASES["helium, supercritical"]
    T = vessel.temperature + np.array([-1e-4, 1e-4])
    density, h = coolprop(["D", "H"], "P", 3e5, "T", T, "Helium").T
    lost = np.log(density[0] / density[1]) / (h[1] - h[0])  # kg for each joule
    assert EXAMPLE["size"](fluid, vessel, heat)["flow, kg/s"] == pytest.approx(
        heat * lost, rel=1e-6
    )
