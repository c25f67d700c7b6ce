"""A table as text, CSV or JSON. Its values come in chunks, each an array for every column."""

from __future__ import annotations

import json
import math
import textwrap
from collections.abc import Iterable
from typing import Any, NamedTuple

from .._display import keys
from .._fluid import Fluid
from .._state import _phase_names

_CSV_DIGITS = 12
_BESIDE_DIGITS = len("-.e-05")  # the most characters that a number has besides its digits
_HEADING_WIDTH = 10  # beyond which a heading's words go on another line

Chunks = Iterable[list[Any]]


class Head(NamedTuple):
    column: keys.Column
    suffix: str  # for a saturated phase
    digits: int  # in text

    @property
    def name(self) -> str:
        """What scripts know the column by."""
        return self.column.key + self.suffix

    @property
    def lines(self) -> list[str]:
        """Its words, over its unit."""
        words = textwrap.wrap(
            keys.name_of(self.column.key),
            _HEADING_WIDTH,
            break_long_words=False,
            break_on_hyphens=False,
        )
        return [*self.suffix.replace("_", " ").split(), *words, self.column.unit.text]


def cells(column: keys.Column, values: Any, digits: int) -> list[str]:
    if column.key == "Phase":
        return [name.replace("unknown", "") for name in _phase_names(values).tolist()]
    style = f".{digits}g"
    return [format(x, style) if x == x else "" for x in values.tolist()]


def about(fluid: Fluid) -> dict[str, str]:
    """How a JSON object starts."""
    return {"fluid": fluid.name, "reference": fluid.reference, "source": fluid.source}


def _print_rows(layout: str, columns: list[list[str]]) -> None:
    print("\n".join(layout.format(*row).rstrip() for row in zip(*columns, strict=True)))


def print_text(fluid: Fluid, heads: list[Head], chunks: Chunks, is_long: bool) -> None:
    """Numbers stand to the right, and words to the left. A long table has room for any number."""
    height, layout = max(len(head.lines) for head in heads), ""
    headings = [[""] * (height - len(head.lines)) + head.lines for head in heads]
    for chunk in chunks:
        texts = [
            cells(head.column, values, head.digits)
            for head, values in zip(heads, chunk, strict=True)
        ]
        if not layout:
            for head, heading, column in zip(heads, headings, texts, strict=True):
                width = max((head.digits + _BESIDE_DIGITS) * is_long, *map(len, heading + column))
                layout += f"{{:{'<' if head.column.key == 'Phase' else '>'}{width}}}  "
            print(keys.heading(fluid))
            _print_rows(layout, headings)
        _print_rows(layout, texts)


def print_csv(heads: list[Head], chunks: Chunks) -> None:
    units = [head.column.unit.text for head in heads]
    print(",".join(h.name + f" [{u}]" * bool(u) for h, u in zip(heads, units, strict=True)))
    for chunk in chunks:
        texts = [
            cells(head.column, values, _CSV_DIGITS)
            for head, values in zip(heads, chunk, strict=True)
        ]
        _print_rows(",".join(["{}"] * len(heads)), texts)


def json_values(column: keys.Column, values: Any) -> list[str | float | None]:
    """A cell with no answer is null."""
    if column.key == "Phase":
        return [name or None for name in cells(column, values, 0)]
    return [x if math.isfinite(x) else None for x in values.tolist()]


def print_json(fluid: Fluid, heads: list[Head], chunks: Chunks) -> None:
    """One object, with a row on each line."""
    units = {head.name: head.column.unit.text for head in heads}
    print("{")
    for name, value in {**about(fluid), "units": units}.items():
        print(f'  "{name}": {json.dumps(value)},')
    names, before = [head.name for head in heads], '  "rows": ['
    for chunk in chunks:
        columns = map(json_values, (head.column for head in heads), chunk)
        rows = (dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True))
        print(before, ",\n    ".join(map(json.dumps, rows)), sep="\n    ", end="")
        before = ","
    print("\n  ]\n}")
