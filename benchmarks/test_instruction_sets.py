"""The time per state at each vector width, and the share of the core's peak arithmetic rate."""

import json
import os
import platform
import subprocess
import sys
import time
from pathlib import Path

import frostprop
import numpy as np
import pytest
from frostprop import Fluid, PropsSI, _embedding
from machine import WIDTHS as NAMES
from workload import workload

ROOT = Path(__file__).parent.parent
WIDTHS = list(NAMES)
MODELS = ["MBWR::R32", "R32", "Helium"]
CALLS = ["PT", "PH"]
COUNT = 200_000


def need(width):
    if WIDTHS.index(width) > WIDTHS.index(frostprop.simd_path()):
        pytest.skip(f"this processor has no {width}")


def measure(path):
    """Seconds per state of each call, in this process."""
    frostprop.set_num_threads(1)
    stored, times = np.load(path), {}
    for name in stored:
        model, pair = name.split()
        (x, y, expected), call = stored[name], f"{model} ({', '.join(pair)})"
        for _ in range(5):
            start = time.process_time()
            found = PropsSI("D", pair[0], x, pair[1], y, model)
            times[call] = min(times.get(call, np.inf), (time.process_time() - start) / COUNT)
        assert np.abs(found / expected - 1).max() < 1e-7
    return times


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    path = tmp_path_factory.mktemp("widths") / "states.npz"
    columns = {
        f"{model} {pair}": [workload(model, pair)[key][:COUNT].copy() for key in pair + "D"]
        for model in MODELS
        for pair in CALLS
    }
    np.savez(path, **columns)
    return path


@pytest.mark.parametrize("width", WIDTHS)
def test_width(width, stored, figure):
    need(width)
    command = [sys.executable, __file__, stored]
    times = json.loads(subprocess.check_output(command, env=os.environ | {"FROSTPROP_SIMD": width}))
    figure({"width": NAMES[width]} | {call: f"{1e9 * t:.0f} ns" for call, t in times.items()})


@pytest.mark.skipif((sys.platform, platform.machine()) != ("linux", "x86_64"), reason="see peak.c")
@pytest.mark.parametrize(
    ("width", "lanes", "flag"), [("avx2", 4, "avx2"), ("avx512", 8, "avx512f")]
)
def test_share_of_the_peak(width, lanes, flag, tmp_path, figure):
    need(width)
    program, library = tmp_path / "peak", Path(_embedding.library())
    flags = ["-O2", "-Icsrc", "-Icsrc/include", "-fno-math-errno", "-fno-trapping-math"]
    flags += ["-Wall", "-Wextra", "-Werror", f"-DFP_WIDTH={lanes}", f"-m{flag}", "-mfma"]
    command = [
        "cc",
        *flags,
        "benchmarks/peak.c",
        library,
        f"-Wl,-rpath,{library.parent}",
        "-lm",
        "-o",
        program,
    ]
    subprocess.run(command, cwd=ROOT, check=True)
    names = [Fluid(model).name for model in MODELS]
    for line in subprocess.check_output([program, *names], text=True).splitlines():
        name, *numbers = line.split()
        operations, ns, peak, p = map(float, numbers)
        T, D = PropsSI(["Tcrit", "rhocrit"], name) * [1.1, 0.1]
        assert p == pytest.approx(PropsSI("P", "T", T, "D", D, name), rel=1e-12)
        figure(
            {
                "equation": name,
                "width": NAMES[width],
                "instructions": f"{operations:,.0f}",
                "time for a vector": f"{ns:.0f} ns",
                "share of the peak": f"{100 * operations * peak / ns:.0f} %",
            }
        )


if __name__ == "__main__":
    print(json.dumps(measure(sys.argv[1])))
