"""Set up frostprop in .venv beside this file, and run something in it.

python run.py demo          # solve a million states, and print the speed
python run.py test [...]    # the tests; further arguments go to pytest
python run.py bench [...]   # the benchmarks, likewise
python run.py docs          # the manual, as a web site in build/site
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
PYTHON = ROOT / ".venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# What each job installs, and then runs.
JOBS = {
    "demo": (".[plot]", ["examples/million_states.py"]),
    "test": (".[test]", ["-m", "pytest", "-q", "-n", "auto"]),
    "bench": (".[test]", ["-m", "pytest", "-q", "--benchmark-quiet", "benchmarks"]),
    "docs": (".[docs]", ["-m", "tools.docs.site"]),
}


def python(*arguments: str) -> int:
    """Run the environment's Python, with its commands on the path."""
    path = os.pathsep.join([str(PYTHON.parent), os.environ.get("PATH", "")])
    return subprocess.call([PYTHON, *arguments], cwd=ROOT, env={**os.environ, "PATH": path})


def main(job: str = "", *arguments: str) -> int | str | None:
    if job not in JOBS:
        return __doc__
    if sys.version_info < (3, 11):  # noqa: UP036 (it is for those who have an older one)
        return f"frostprop needs Python 3.11 or later, and this is {sys.version.split()[0]}"
    package, command = JOBS[job]
    if not PYTHON.exists():
        venv.create(ROOT / ".venv", with_pip=True)
    print("Building frostprop into .venv. The first time takes a few minutes.", flush=True)
    install = ["-m", "pip", "install", "-q", "--disable-pip-version-check", package]
    return python(*install) or python(*command, *arguments)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
