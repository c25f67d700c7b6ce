"""The machine and the software of a run, for its record."""

import datetime
import os
import platform
import re
import subprocess
from importlib import metadata
from pathlib import Path

import frostprop

WIDTHS = {"scalar": "one lane", "128": "128 bits", "avx2": "AVX2", "avx512": "AVX-512"}
PACKAGES = ["numpy", "CoolProp", "seuif97", "pyaga8", "tespy", "fluprodia", "jax", "casadi"]


def processor() -> str:
    """A virtual machine may hide the model's name, so its family and number are given too."""
    path = Path("/proc/cpuinfo")
    text = path.read_text() if path.exists() else ""
    about = dict(re.findall(r"^(model name|cpu family|model)\s*: (.*)", text, re.MULTILINE))
    if len(about) < 3:
        return platform.processor() or platform.machine()
    return f"{about['model name']} (family {about['cpu family']}, model {about['model']})"


def setting() -> dict[str, str]:
    compiler = subprocess.check_output([os.environ.get("CC", "cc").split()[0], "--version"])
    installed = {each.name.lower(): each.version for each in metadata.distributions()}
    versions = {"frostprop": frostprop.__version__, "Python": platform.python_version()}
    versions |= {name: installed[name.lower()] for name in PACKAGES if name.lower() in installed}
    return {
        "date": datetime.date.today().isoformat(),
        "processor": processor(),
        "cores": str(os.cpu_count()),
        "vectors": WIDTHS[frostprop.simd_path()],
        "system": f"{platform.system()} on {platform.machine()}",
        "compiler": compiler.decode().splitlines()[0],
        "versions": ", ".join(f"{name} {version}" for name, version in versions.items()),
    }
