"""Inputs as people type them: T=25C, P=100 kPa, T=-40C:60C:5, P=1bar:100bar:x10, T=80 T=90."""

from __future__ import annotations

import math
import re
from argparse import Namespace
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .. import _core
from .._display import keys, units

MOST_ROWS = 10_000_000
KEYS = (*"TPDHSUQ", "Qmass")
_DASHES = str.maketrans(dict.fromkeys("\u2010\u2011\u2012\u2013\u2212", "-"))
_VALUE = re.compile(r"([-+]?)([0-9.,]*[0-9](?:[ '_][0-9]{3}[0-9.,]*)*\.?)([eE][-+]?[0-9]+)?(.*)")
_GROUPED = re.compile(r"([1-9]\d{0,2}([,. '_])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?")
_ORDER = "the order is FIRST:LAST:STEP"
_LOGARITHMIC = re.compile(r"(?i)(.*:.*): ?(?:[x*\u00d7](.*)|(.*)/ ?dec(?:ade)?) ?")
_LONGEST = 10_000  # characters, which is room for a list that a shell has expanded


def _decimal(digits: str) -> str:
    """Digits with a decimal point or comma, and perhaps in thousands, as Python writes them."""
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        whole, part = digits.replace(",", ""), digits.replace(",", ".")
        raise ValueError(f"{digits} is ambiguous: write {whole} or {part}")
    if re.fullmatch(r"\d*[.,]?\d*", digits):
        return digits.replace(",", ".")
    grouped = _GROUPED.fullmatch(digits)
    if not grouped:
        raise ValueError(f"{digits!r:.60} is not a number")
    return f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"


def _split(text: str) -> tuple[float, str]:
    """A number, and the text of its unit."""
    found = _VALUE.fullmatch(text.strip())
    if not found:
        raise ValueError("a value starts with a number, as in 25C or 1.5e5")
    sign, digits, exponent, unit = found.groups("")
    number = float(sign + _decimal(digits) + exponent)
    if not math.isfinite(number):
        raise ValueError("the number is too large")
    return number, unit.strip()


def _times_ten_to(first: float, powers: Any) -> Any:
    """To 13 digits, so that 1 doubled three times is 8."""
    with np.errstate(all="ignore"):  # a place beyond the range is computed, but not used
        values = first * np.float64(10) ** powers
        scale = 10 ** (12 - np.floor(np.log10(values)))
        return np.where(np.isfinite(scale), np.round(values * scale) / scale, values)


@dataclass(frozen=True)
class Input:
    """A key and its values in SI: one value, the two ends of a span, or a range with a step.

    `doubt` says how the text was read, if in a table it could be meant in another way. The step
    of a logarithmic range is in decades.
    """

    key: str
    ends: tuple[float, ...]
    step: float | None = None
    doubt: str = ""
    logarithmic: bool = False

    @property
    def count(self) -> int:
        """Both ends are included, so the last step may be short."""
        if self.step is None:
            return len(self.ends)
        first, last = map(math.log10, self.ends) if self.logarithmic else self.ends
        steps = min((last - first) / self.step, 1e300)
        return max(math.ceil(steps - 1e-6), steps > 0) + 1

    def at(self, index: Any) -> Any:
        """The values at some places of the range."""
        gone = index * (self.step or 0.0)
        stepped = _times_ten_to(self.ends[0], gone) if self.logarithmic else self.ends[0] + gone
        return np.where(index == self.count - 1, self.ends[-1], stepped)


@dataclass(frozen=True)
class Series:
    """The values of a key that may be given several times, in the order typed."""

    key: str
    parts: tuple[Input, ...]

    @property
    def count(self) -> int:
        return sum(part.count for part in self.parts)

    def at(self, index: Any) -> Any:
        """The values at some places of the series."""
        found: Any = np.nan
        start = 0
        for part in self.parts:
            found = np.where(index >= start, part.at(index - start), found)
            start += part.count
        return found

    def samples(self) -> list[float]:
        """The first two and last two values of each part, which show how fine the series is."""
        return [
            float(part.at(index))
            for part in self.parts
            for index in {0, 1, part.count - 2, part.count - 1}
            if 0 <= index < part.count
        ]


def by_key(given: Sequence[Input]) -> list[Series]:
    """Join the inputs that share a key."""
    return [
        Series(key, tuple(one for one in given if one.key == key))
        for key in dict.fromkeys(one.key for one in given)
    ]


def check_root(given: Sequence[Input], root: str | None) -> None:
    """A key may choose a root too, as D|first does, but not together with --root."""
    for one in given if root else ():
        if {"first", "last"} & set(one.key.split("|")):
            raise ValueError(f"--root and {one.key} both choose a root: leave one out")


def with_root(key: str, root: str | None) -> str:
    """The key that chooses the first or the last of several answers."""
    return f"{key}|{root}" if root else key


def _is_whole(steps: float) -> bool:
    return 0.5 < steps < 1e15 and abs(steps - round(steps)) < 1e-6


def _check_order(text: str, ours: Input, theirs: Input, step_is_bare: bool) -> str:
    """Refuse a range that is as likely to be FIRST:STEP:LAST, which `theirs` reads it as.

    Returns a warning if that reading is less likely, but still plausible. `step_is_bare` says that
    only the first two numbers have a unit, which marks them as the ends.
    """
    if not (ours.step and theirs.step and abs(theirs.step) < abs(ours.step)):
        return ""
    our_steps = abs((ours.ends[1] - ours.ends[0]) / ours.step)
    their_steps = (theirs.ends[1] - theirs.ends[0]) / theirs.step
    first, second, third = (part.strip() for part in text.split(":"))
    if their_steps > 1 - 1e-6:
        fits = _is_whole(their_steps) or not _is_whole(our_steps)
        if our_steps < 1 - 1e-6 or (fits and not step_is_bare):
            raise ValueError(
                f"this looks like MATLAB's FIRST:STEP:LAST, but {_ORDER}. If {third} is the last "
                "value, put it second; if it is the step, give a unit to the two ends alone"
                if our_steps >= 1 - 1e-6
                else f"the step is longer than the range: {_ORDER}"
            )
    # MATLAB has no step against its sign, but here a falling range may have a positive one.
    plausible = _is_whole(their_steps if theirs.step < 0 else abs(their_steps))
    if plausible and not _is_whole(our_steps):
        return f"from {first} to {second} in steps of {third}, since {_ORDER}"
    return ""


def _as_list(name: str, text: str) -> str:
    """How to write the list that a text could be, such as 80,90 or 100 200, if it could be one."""
    items = re.split(r" ?[,;] ?|(?<=\d) (?=[-+]?\d)", text)
    if len(items) < 2 or not all(
        re.match(r"[-+]?(?!0\d)\.?\d", item) and item.count(":") in (0, 2) for item in items
    ):
        return ""
    parts = [_VALUE.fullmatch(item) for item in items]
    if ":" not in text and all(parts) and not any(part and part[4] for part in parts[:-1]):
        unit = parts[-1][4].strip() if parts[-1] else ""  # 80,90K has one unit for all
        items = [item + unit for item in items[:-1]] + items[-1:]
    example = " ".join(f"{name}={item}" for item in items[:3]) + " ..." * (len(items) > 3)
    return f"For a list, repeat the key: {example:.120}"


def _parts(text: str) -> list[tuple[float, str]]:
    parts = [_split(part) for part in text.translate(_DASHES).split(":")]
    if len(parts) > 3:
        raise ValueError("a range is FIRST:LAST:STEP")
    return parts


def _read(name: str, text: str) -> Input:
    name, bar, phase = name.partition("|")
    key = keys.spelled(name)
    if key.startswith(("volume", "cp/cv")) or _core.quantity_of(key) not in KEYS:
        raise ValueError("the inputs are T, P, D, H, S, U and Q, by mass or by mole")
    key = keys.key_for(key + bar + phase.lower(), _parts(text.partition(":")[0])[0][1])
    _core.quantity_of(key)  # which refuses an unknown phase
    return values(key, keys.unit_of(key), text)


def _logarithmic(span: Input, factor: str | None, per_decade: str) -> Input:
    """From what stands after the x, or else before /decade."""
    number, unit = _split(per_decade if factor is None else factor)
    if len(span.ends) != 2 or span.step or unit or number <= 0 or (factor and number == 1):
        raise ValueError(
            "a logarithmic range ends in a factor or a count, as in 1bar:100bar:x2 or "
            "1bar:100bar:5/decade"
        )
    first, last = span.ends
    if min(first, last) <= 0:
        raise ValueError("both ends of a logarithmic range must be above zero in SI")
    step = 1 / number if factor is None else math.log10(number)
    if step < 0 < last - first or step == math.inf:
        raise ValueError("the factor does not lead from the first value to the last")
    return Input(span.key, span.ends, math.copysign(step, last - first), logarithmic=True)


def values(key: str, si: str, text: str) -> Input:
    """Read a value, a span or a range, of a key whose SI unit is `si`."""
    if pieces := _LOGARITHMIC.fullmatch(text):
        return _logarithmic(values(key, si, pieces[1]), pieces[2], pieces[3])
    parts = _parts(text)
    named = [bool(unit) for _, unit in parts]
    if named == [True, False, True]:
        raise ValueError(f"{_ORDER}, and both ends need their unit, since a bare number is SI")
    if any(named) and not all(named[:2]):
        raise ValueError("give both ends of FIRST:LAST:STEP their unit, since a bare number is SI")
    found = [units.unit(unit, si) for _, unit in parts]
    ends = tuple(found[k].to_si(parts[k][0]) for k in range(min(len(parts), 2)))
    if not all(map(math.isfinite, ends)):
        raise ValueError("the number is too large")
    if len(parts) < 3:
        return Input(key, ends)
    if not named[2] and found[0].size != found[1].size:
        raise ValueError("the ends differ in their units, so the step needs its own")
    step = parts[2][0] * found[2 if named[2] else 0].size
    if not 0 < abs(step) < math.inf or step < 0 < ends[1] - ends[0]:
        raise ValueError(f"the step does not lead from the first value to the last: {_ORDER}")
    ours = Input(key, ends, math.copysign(step, ends[1] - ends[0]))
    last = found[2 if named[2] else 0].to_si(parts[2][0])
    theirs = Input(key, (ends[0], last), parts[1][0] * found[1].size)
    return replace(ours, doubt=_check_order(text, ours, theirs, named[0] and not named[2]))


def _read_for_table(name: str, text: str) -> Input:
    """Where the text could also be a list, its doubt or its error says how to write one."""
    advice = _as_list(name, text.translate(_DASHES))
    try:
        one = _read(name, text)
    except ValueError as error:
        raise ValueError(f"{error}. {advice}" if advice else str(error)) from None
    doubt = one.doubt
    if advice and not one.logarithmic:
        parts = map(_split, text.translate(_DASHES).split(":"))
        numbers = ":".join(f"{number:.15g}{unit}" for number, unit in parts)
        doubt = f"{name}={numbers}{', ' * bool(doubt)}{doubt}. {advice}"
    return replace(one, doubt=doubt and f"{name + '=' + text!r:.80} is read as {doubt}")


def columns(typed: Sequence[str], options: Namespace) -> list[keys.Column]:
    """Read the items of --columns. JSON is always SI."""
    found = []
    for item in typed:
        try:
            if options.json and ":" in item:
                raise ValueError("--json is always SI, so leave the unit out")
            found.append(keys.column_of(item, "si" if options.json else options.units))
        except ValueError as error:
            raise ValueError(f"column {item!r:.60}: {error}") from None
    return found


def read(words: Sequence[str], for_table: bool = False) -> list[Input]:
    """Read the inputs of a fluid."""
    return each(words, _read_for_table if for_table else _read)


def each(words: Sequence[str], read_one: Callable[[str, str], Input]) -> list[Input]:
    """Read KEY=VALUE ..., however the shell has cut it at blanks."""
    line = " ".join(" ".join(words).split())
    if len(line) > _LONGEST:
        raise ValueError(f"the inputs are too long: {line!r:.60}...")
    before, *pieces = re.split(r"(?:^|[ ,;]+)([^\W\d][\w|]*) ?= ?", line)
    if before:
        raise ValueError(f"an input is written KEY=VALUE, as in T=25C, not {before!r:.60}")
    inputs = []
    for name, text in zip(pieces[::2], pieces[1::2], strict=True):
        try:
            inputs.append(read_one(name, text.rstrip(",;")))
        except ValueError as error:
            raise ValueError(f"{name + '=' + text!r:.80}: {error}") from None
    return inputs
