"""Print the oldest version of each dependency that pyproject.toml allows, as pip's constraints.

python -m tools.release.floors build    # what builds the package
python -m tools.release.floors run      # what it runs with, extras included
"""

from __future__ import annotations

import argparse
import re
import tomllib
from pathlib import Path

PROJECT = Path(__file__).parents[2] / "pyproject.toml"


def floors(stage: str) -> list[str]:
    """A pin for each requirement. Only the tools of the extra `test` may lack a floor."""
    settings = tomllib.loads(PROJECT.read_text(encoding="utf-8"))
    groups = {"build": settings["build-system"]["requires"]}
    if stage == "run":
        project = settings["project"]
        groups = {"run": project["dependencies"], **project["optional-dependencies"]}
    pins = []
    for group, requirements in groups.items():
        for requirement in requirements:
            if floor := re.match(r"([\w.-]+)(?:\[.*\])?>=([\d.]+)", requirement):
                pins.append(f"{floor[1]}=={floor[2]}")
            elif group != "test" and not requirement.startswith("frostprop["):
                raise ValueError(f"{requirement!r} in {PROJECT.name} has no floor: add >=version")
    return pins


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Print the oldest allowed dependencies.")
    parser.add_argument("stage", choices=["build", "run"])
    print(*floors(parser.parse_args().stage), sep="\n")
