"""Remakes the gallery's pictures, by running the examples: python -m tools.docs.gallery [NAME ...]

The examples in C, Fortran and Cython need their compilers.
"""

import io
import os
import runpy
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import frostprop
import matplotlib.pyplot as plt
import numpy as np
from frostprop import montecarlo, plot
from matplotlib.axes import Axes

from .pictures import DOCS, keep

EXAMPLES = DOCS.parent / "examples"
# By the example's name. Each takes the axes, and the names that the example defines.
DRAWINGS: dict[str, Callable[[Axes, Any], None]] = {}


def _drawing(function: Callable[[Axes, Any], None]) -> Callable[[Axes, Any], None]:
    DRAWINGS[function.__name__] = function
    return function


def _config(*options: str) -> str:
    command = [sys.executable, "-m", "frostprop", "config", *options]
    return subprocess.check_output(command, text=True).strip()


def _table_from(*compiler: str | Path) -> Any:
    """Build a program, and read the CSV that it prints."""
    with tempfile.TemporaryDirectory() as folder:
        flags = shlex.split(_config("--cflags", "--libs"))
        subprocess.run([*compiler, *flags, "-o", "program"], cwd=folder, check=True)
        printed = subprocess.check_output([Path(folder, "program")], text=True)
    return np.genfromtxt(io.StringIO(printed), delimiter=",", names=True)


def _histogram(ax: Axes, result: Any, output: str, label: str) -> None:
    ax.hist(result.draws[output], 50, density=True)
    ax.axvspan(*result.shortest_interval(0.95)[output], alpha=0.15, label="95 % of the samples")
    ax.set(xlabel=label, ylabel="Probability density")


@_drawing
def air_source_heat_pump(ax: Axes, example: Any) -> None:
    cycle = example.size_cycle()
    throttled = example.PROPANE.state(P=cycle.suction.P, H=cycle.liquid.H)
    states = [cycle.suction, cycle.discharge, cycle.liquid, throttled]
    plot.diagram("Propane", "ph", cycle=states, units="engineering", ax=ax, T=(230, 400))


@_drawing
def co2_cycle_optimum(ax: Axes, example: Any) -> None:
    high, middle = (np.linspace(low, top, 80) for low, top in example.BOUNDS)
    cop = example.cop(frostprop.PropsSI, high, middle[:, np.newaxis])
    filled = ax.contourf(high, middle, cop, np.linspace(1.9, 2.4, 11), extend="min")
    plt.colorbar(filled, ax=ax, label="COP")
    ax.plot(*example.by_grid()[:2], "k*", markersize=12, label="the optimum")
    ax.set(xlabel="Gas cooler, bar", ylabel="Receiver, bar")


@_drawing
def dilution_refrigerator(ax: Axes, example: Any) -> None:
    T = np.geomspace(0.0055, 0.1, 30)
    ax.loglog(1e3 * T, [1e6 * example.cooling_power(each) for each in T], label="this exchanger")
    perfect = example.dilution.cooling_power(T, example.FLOW)
    ax.loglog(1e3 * T, 1e6 * perfect, "--", label="a perfect one, and no heat leak")
    ax.set(xlabel="Mixing chamber, mK", ylabel="Cooling power, µW")


@_drawing
def gas_meter(ax: Axes, example: Any) -> None:
    draws = example.monte_carlo(3000).draws
    ax.plot(draws["density"], draws["sound_speed"], ".", markersize=2)
    ax.set(xlabel="Density, kg/m³", ylabel="Speed of sound, m/s")


@_drawing
def helium_bath(ax: Axes, _: Any) -> None:
    module = Path(frostprop.get_include(), "frostprop.f90")
    table = _table_from("gfortran", module, EXAMPLES / "helium_bath.f90")
    ax.plot(table["time_s"] / 60, table["T_K"], label="the bath")
    ax.axhline(2.1768, linestyle="--", color="C1", label="the lambda point")
    ax.set(xlabel="Time, min", ylabel="Temperature, K")


@_drawing
def hydrogen_boil_off(ax: Axes, example: Any) -> None:
    days = np.linspace(0, 30, 121)
    for x in (0.05, 0.25, 0.5, 0.75):
        ax.plot(days, 100 * example.history(x, days)[1], label=f"{x:.0%} ortho")
    ax.set(xlabel="Days after filling", ylabel="Liquid left, %", ylim=(0, 105))


@_drawing
def joule_thomson_cooler(ax: Axes, example: Any) -> None:
    for p in example.HIGH, example.LOW:
        curve = example.cooling_curve(p)
        ax.plot(curve.Hmolar / 1e3, curve.temperature, label=f"{p / 1e5:g} bar")
    ax.set(xlabel="Enthalpy, kJ/mol", ylabel="Temperature, K")


@_drawing
def lng_weathering(ax: Axes, example: Any) -> None:
    states = [day.state for day in example.weather(30)]
    ax.semilogy([100 * k.vapor.composition["Nitrogen"] for k in states], label="in the boil-off")
    ax.semilogy([100 * k.liquid.composition["Nitrogen"] for k in states], label="in the liquid")
    ax.set(xlabel="Day", ylabel="Nitrogen, mole %")


@_drawing
def million_states(ax: Axes, example: Any) -> None:
    h, p, T = (each[:1500] for each in (example.h / 1e3, example.p / 1e5, example.T))
    plt.colorbar(ax.scatter(h, p, 9, T), ax=ax, label="Temperature, K")
    ax.set(xlabel="Enthalpy, kJ/kg", ylabel="Pressure, bar")


@_drawing
def r32_cycle(ax: Axes, example: Any) -> None:
    indices = montecarlo.sensitivity(example.cycle, example.INPUTS, samples=2**14, seed=1)
    shares = dict(sorted(indices.total_order["COP"].items(), key=lambda item: item[1]))
    ax.barh(list(shares), [100 * share for share in shares.values()])
    ax.set(xlabel="Share of the COP's variance, %")


@_drawing
def r32_evaporator(ax: Axes, example: Any) -> None:
    x, _, _, T, _, water = example.simulate().T
    ax.plot(x, water, label="water")
    ax.plot(x, T, label="R32")
    ax.set(xlabel="Distance along the tube, m", ylabel="Temperature, K")


@_drawing
def relief_valve(ax: Axes, example: Any) -> None:
    for name, (fluid, vessel, _) in list(example.CASES.items())[:3]:
        p = np.linspace(0.999 * vessel.pressure, example.BACK_PRESSURE, 200)
        nozzle = fluid.state(P=p, S=vessel.entropy)
        flux = nozzle.density * np.sqrt(2 * (vessel.enthalpy - nozzle.enthalpy))
        [line] = ax.plot(p / 1e5, flux, label=name)
        throat, choked = example.throat(fluid, vessel)
        ax.plot(throat.pressure / 1e5, choked, "o", color=line.get_color())
    ax.set(xlabel="Pressure in the nozzle, bar; a dot marks the throat", ylabel="Flux, kg/(m² s)")


@_drawing
def roton_gap(ax: Axes, example: Any) -> None:
    result = montecarlo.run(example.helium, example.INPUTS, samples=2**14, seed=1)
    _histogram(ax, result, "entropy", "Entropy, J/(kg K)")


@_drawing
def sorption_cooler(ax: Axes, example: Any) -> None:
    T = np.linspace(0.25, 0.8, 30)
    ax.plot(T, [example.hold_time(each) / 3600 for each in T])
    ax.set(xlabel="Temperature, K", ylabel="Hold time, h")


@_drawing
def tank_blowdown(ax: Axes, _: Any) -> None:
    table = _table_from("cc", EXAMPLES / "tank_blowdown.c", "-lm")
    ax.plot(table["time_s"], table["T_K"], label="temperature, K")
    ax.plot(table["time_s"], table["P_Pa"] / 1e5, label="pressure, bar")
    ax.set(xlabel="Time, s")


@_drawing
def tank_mass(ax: Axes, example: Any) -> None:
    result = montecarlo.run(example.tank, example.INPUTS, samples=10**5, seed=1)
    _histogram(ax, result, "mass", "Mass in the tank, kg")


@_drawing
def throttle(ax: Axes, _: Any) -> None:
    inlets = np.linspace(4.3, 8, 75).tolist()
    script = f"import throttle\nfor T in {inlets}: print(*throttle.outlet('Helium', T, 1e6, 1e5))"
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(EXAMPLES / "throttle.pyx", folder)
        flags = {**os.environ, "CFLAGS": _config("--cflags"), "LDFLAGS": _config("--libs")}
        subprocess.run(["cythonize", "-qi", "throttle.pyx"], cwd=folder, env=flags, check=True)
        printed = subprocess.check_output([sys.executable, "-c", script], cwd=folder, text=True)
    _, quality = np.loadtxt(io.StringIO(printed)).T
    ax.plot(inlets, 100 * np.where(quality < 0, 0, 1 - quality))
    ax.set(xlabel="Helium before the valve at 10 bar, K", ylabel="Liquid behind it at 1 bar, %")


@_drawing
def two_kelvin_refrigerator(ax: Axes, example: Any) -> None:
    T = np.linspace(2.2, example.T_SUPPLY, 40)
    ax.plot(T, [example.cold_end(each)["flow, g/s"] for each in T])
    ax.set(xlabel="Temperature before the valve, K", ylabel="Flow for 100 W, g/s")


def main(*names: str) -> None:
    plt.rcParams.update({"axes.grid": True, "grid.color": "0.9", "axes.axisbelow": True})
    for name in names or DRAWINGS:
        script = EXAMPLES / f"{name}.py"
        example = SimpleNamespace(**runpy.run_path(str(script))) if script.exists() else None
        figure, ax = plt.subplots(figsize=(4.8, 3.2), layout="constrained")
        DRAWINGS[name](ax, example)
        if ax.get_legend_handles_labels()[0] and not ax.get_title():
            ax.legend()
        picture = io.BytesIO()
        figure.savefig(picture, dpi=140)
        plt.close(figure)
        keep(picture, f"example-{name}.png")


if __name__ == "__main__":
    main(*sys.argv[1:])
