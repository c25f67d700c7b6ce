"""``frostprop table``: an isobar, an isotherm, a grid or the saturation line."""

from __future__ import annotations

import math
import sys
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _core
from .._catalog import catalog
from .._display import keys
from .._fluid import Fluid
from . import formats, inputs, messages, mixtures

_COLUMNS = ("T", "P", "D", "H", "S", "C", "O", "A", "Phase")
_OF_BOTH_PHASES = ("surface_tension", "I")
_CHUNK = 1 << 14


@dataclass(frozen=True)
class _Side:
    """The states of a table, or those of one of its saturated phases."""

    fluid: Fluid
    first: inputs.Series
    second: inputs.Series
    extrapolate: bool
    suffix: str = ""
    root: str | None = None

    def solve(self, outputs: list[str], rows: Any, errors: Any = "ignore") -> Any:
        """The second input runs fastest."""
        first, second = self.first, self.second
        slow, fast = divmod(rows, second.count)
        second_key = inputs.with_root(second.key, self.root)
        call = (first.key, first.at(slow), second_key, second.at(fast), self.fluid)
        return _core.PropsSI(outputs, *call, errors=errors, extrapolate=self.extrapolate)

    def values(self, outputs: list[str], rows: Any) -> dict[str, Any]:
        """A row with no answer keeps its inputs."""
        found = dict(zip(outputs, self.solve(outputs, rows).T, strict=True))
        for one, index in zip(
            (self.first, self.second), divmod(rows, self.second.count), strict=True
        ):
            found[one.key.partition("|")[0]] = one.at(index)
        return found

    def samples(self, key: str) -> list[float]:
        """Some values of a key, if it is an input."""
        given = (one for one in (self.first, self.second) if one.key.partition("|")[0] == key)
        return [value for one in given for value in one.samples()]

    def why_not(self, outputs: list[str], row: int) -> str:
        try:
            self.solve(outputs, np.array(row), "raise")
        except _core.StateError as error:
            return str(error)
        return "it lies on the edge of the range"


def _sides(options: Namespace) -> list[_Side]:
    fluid = mixtures.fluid_of(options)
    typed = inputs.read(options.inputs, for_table=True)
    if any(len(one.ends) == 2 and one.step is None for one in typed):
        raise ValueError("a range needs its step, as in T=-40C:60C:5")
    inputs.check_root(typed, options.root)
    given = inputs.by_key(typed)
    if options.saturation and [one.key for one in given] not in (["T"], ["P"]):
        raise ValueError("--saturation takes one input, T or P, as in T=-40C:60C:5")
    if not options.saturation and len(given) != 2:
        listed = ", ".join(one.key for one in given) or "none"
        raise ValueError(
            "a table needs two inputs, as in T=-40C:60C:5 P=1bar, or --saturation; "
            f"it has {listed:.80}"
        )
    count = math.prod(one.count for one in given)
    if count > inputs.MOST_ROWS:
        asked = f"{count:,}" if count < 1e15 else "over 1e15"
        raise ValueError(f"that is {asked} rows, and the most is {inputs.MOST_ROWS:,}")
    if not options.saturation:
        return [_Side(fluid, given[0], given[1], options.extrapolate, root=options.root)]
    return [
        _Side(
            fluid,
            given[0],
            inputs.Series("Q", (inputs.Input("Q", (Q,)),)),
            options.extrapolate,
            suffix,
        )
        for Q, suffix in ((0.0, "_liquid"), (1.0, "_vapour"))
    ]


def _columns(options: Namespace, sides: list[_Side]) -> list[tuple[keys.Column, _Side, str]]:
    """Each with its states, and the suffix of its name."""
    if options.columns is None:
        given = [one.key.partition("|")[0] for one in (sides[0].first, sides[0].second)]
        listed = list(_COLUMNS[:-1] if options.saturation else dict.fromkeys([*given, *_COLUMNS]))
        if sides[0].fluid.name.startswith("INCOMP::"):
            listed = [key for key in listed if key != "A"]  # it has no speed of sound
    else:
        listed = options.columns.split(",")
    # The bubble and dew points of a blend share only the input.
    entry, columns = catalog()[sides[0].fluid.name], []
    glides = "pseudo_pure" in entry or entry.get("family") == "mixture"
    shared = (*_OF_BOTH_PHASES, *([sides[0].first.key] if glides else "TP"))
    for column in inputs.columns(listed, options):
        if column.key in shared:
            columns.append((column, sides[0], ""))
        else:
            columns += [(column, side, side.suffix) for side in sides]
    return columns


def _chunks(count: int) -> Iterator[Any]:
    return (np.arange(start, min(start + _CHUNK, count)) for start in range(0, count, _CHUNK))


def _gaps(side: _Side, outputs: list[str], count: int) -> str:
    """What to say of empty cells. A table with no state at all is an error."""
    states, gaps, first = 0, 0, count
    for rows in _chunks(count):
        missing = np.isnan(side.solve(["T", *outputs], rows))
        states += int((~missing[:, 0]).sum())
        gaps += int(missing.any(axis=1).sum())
        first = int(rows[missing.any(axis=1)].min(initial=first))
    if not gaps:
        return ""
    cause = side.why_not(["T", *outputs], first)
    if not states and side.suffix != "_vapour":
        raise ValueError(cause)
    return f"{gaps} of {count} rows have empty cells. The first is row {first + 1}: {cause}"


def run(options: Namespace) -> None:
    if options.json and (options.csv or options.units != "si"):
        other = "--csv" if options.csv else "--units"
        raise ValueError(f"--json prints JSON in SI units: leave it or {other} out")
    sides = _sides(options)
    columns = _columns(options, sides)
    count = sides[0].first.count * sides[0].second.count
    outputs = list(dict.fromkeys(key for column, _, _ in columns for key in column.needs))
    for one in (*sides[0].first.parts, *sides[0].second.parts):
        if one.doubt:  # before any error that the reading leads to
            messages.report("warning", one.doubt)
    notes = [note for side in sides if (note := _gaps(side, outputs, count))]

    def chunks() -> Iterator[list[Any]]:
        for rows in _chunks(count):
            values = {side: side.values(outputs, rows) for side in sides}
            yield [column.shown(values[side]) for column, side, _ in columns]

    heads = [
        formats.Head(column, suffix, column.digits(side.samples(column.key)))
        for column, side, suffix in columns
    ]
    if options.json:
        formats.print_json(sides[0].fluid, heads, chunks())
    elif options.csv:
        formats.print_csv(heads, chunks())
    else:
        formats.print_text(sides[0].fluid, heads, chunks(), is_long=count > _CHUNK)
    if notes:
        sys.stdout.flush()
        messages.report("warning", notes[0])
