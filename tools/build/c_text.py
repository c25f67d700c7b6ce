"""Write Python values as C initialisers."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterable
from fractions import Fraction

import numpy as np


class Code(str):
    """C text that is written as it stands."""


NULL = Code("NULL")


def literal(value: object) -> str:
    """A number, a string, a list as an array, or a dict as a struct."""
    if isinstance(value, np.ndarray) and value.dtype == np.float64 and np.isfinite(value).all():
        return str(value.tolist()).replace("[", "{").replace("]", "}")  # most of the text, quickly
    if isinstance(value, Code):
        return value
    if isinstance(value, str):
        return json.dumps(value).replace("?", r"\?")
    if isinstance(value, int | np.integer):
        return str(int(value))
    if isinstance(value, float | Fraction):
        number = float(value)
        return repr(number) if math.isfinite(number) else f"{number:F}".replace("INF", "INFINITY")
    if isinstance(value, dict):
        return "{" + ", ".join(f".{key} = {literal(item)}" for key, item in value.items()) + "}"
    if isinstance(value, Iterable):
        return "{" + ", ".join(map(literal, value)) + "}"
    raise TypeError(f"no C literal for {value!r}")


class Definitions:
    """The constants of one model, each named after it."""

    def __init__(self, model_name: str) -> None:
        self.stem = re.sub(r"\W+", "_", model_name).lower()
        self.lines: list[str] = []

    def array(self, kind: str, name: str, items: Iterable[object], shape: str = "") -> Code:
        """Define an array and return a pointer to it.

        An empty one gets a row of zeros: C does not let a loop add even 0 to a null pointer.
        """
        rows = ",\n".join(map(literal, items))
        if not rows:
            self.lines.append(f"static const {kind} {self.stem}_{name}[1]{shape};")
            return Code(f"{self.stem}_{name}")
        aligned = " __attribute__((aligned(64)))" if shape else ""
        self.lines.append(f"static const {kind} {self.stem}_{name}[]{shape}{aligned} = {{{rows}}};")
        return Code(f"{self.stem}_{name}")

    def struct(self, kind: str, name: str, members: dict[str, object]) -> Code:
        """Define a struct and return a pointer to it."""
        self.lines.append(f"static const {kind} {self.stem}_{name} = {literal(members)};")
        return Code(f"&{self.stem}_{name}")
