"""The size of a relief valve whose flow chokes in two phases, by homogeneous equilibrium.

Heat enters a vessel that stays at its relieving pressure, and what it displaces must pass the
valve. The phases move together and stay in equilibrium, so the nozzle follows one isentrope. A real
valve is chosen by the code that applies, with its maker's discharge coefficient.
"""

import math

import numpy as np
from frostprop import Fluid
from scipy.optimize import brentq, minimize_scalar

BACK_PRESSURE = 101325.0  # Pa
DISCHARGE_COEFFICIENT = 0.85


def throat(fluid, vessel, back_pressure=BACK_PRESSURE):
    """The state in the throat, and the mass flux there [kg/(m2 s)]."""

    def expand(p):
        state = fluid.state(P=p, S=vessel.entropy)
        return state, np.sqrt(2 * np.maximum(vessel.enthalpy - state.enthalpy, 0))

    def above_sound(p):
        state, speed = expand(p)
        return speed - state.equilibrium_sound_speed

    # The flow chokes where it first reaches the speed of sound. That speed drops abruptly where
    # the isentrope enters the dome, so the sign may change at a jump, which a bracket finds too.
    pressures = np.linspace(vessel.pressure, back_pressure, 200)
    sonic = np.flatnonzero(above_sound(pressures) > 0)
    p = brentq(above_sound, *pressures[[sonic[0], sonic[0] - 1]]) if sonic.size else back_pressure
    state, speed = expand(p)
    return state, state.density * speed


def size(fluid, vessel, heat):
    """For heat [W] into a vessel whose content, as it is, reaches the valve."""
    flow = heat / vessel.pseudo_latent_heat
    state, flux = throat(fluid, vessel)
    area = flow / (DISCHARGE_COEFFICIENT * flux)
    return {
        "vessel, K": vessel.temperature,
        "flow, kg/s": flow,
        "throat, bar": state.pressure / 1e5,
        "void fraction": state.void_fraction if state.phase == "twophase" else math.nan,
        "flux, kg/m2s": flux,
        "bore, mm": 2e3 * math.sqrt(area / math.pi),
    }


def worst_moment(fluid, p, heat, T_range):
    """Above the critical pressure the content warms as it vents. Find where it needs most area."""
    found = minimize_scalar(
        lambda T: -size(fluid, fluid.state(P=p, T=T), heat)["bore, mm"],
        bounds=T_range,
        method="bounded",
    )
    return fluid.state(P=p, T=found.x)


PROPANE, HELIUM = Fluid("Propane"), Fluid("Helium")
FIRE, LOST_VACUUM = 500e3, 6e3  # W
CASES = {
    "propane, vapour": (PROPANE, PROPANE.state(P=20e5, Q=1, phase="twophase"), FIRE),
    "propane, froth": (PROPANE, PROPANE.state(P=20e5, Q=0.05), FIRE),
    "propane, liquid": (PROPANE, PROPANE.state(P=20e5, Q=0, phase="twophase"), FIRE),
    "helium, supercritical": (HELIUM, worst_moment(HELIUM, 3e5, LOST_VACUUM, (5, 10)), LOST_VACUUM),
}

if __name__ == "__main__":
    rows = {name: size(*case) for name, case in CASES.items()}
    print(" " * 21, *(f"{heading:>13}" for heading in rows["propane, vapour"]))
    for name, row in rows.items():
        print(f"{name:21}", *(f"{x:13.4g}" for x in row.values()))
