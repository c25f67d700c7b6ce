"""Data stay in SI. A scale shows them in other units, and finds round numbers in those."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib import ticker
from matplotlib.axis import Axis

from .. import _digits

_POUND, _FOOT, _BTU_PER_POUND = 0.45359237, 0.3048, 2326.0


class Scale(NamedTuple):
    """A number shown in `unit` is `zero + size * number` in SI."""

    unit: str
    size: float = 1.0
    zero: float = 0.0

    def to_si(self, shown: Any) -> Any:
        return self.zero + self.size * np.asarray(shown)

    def shown(self, si: Any) -> Any:
        return (np.asarray(si) - self.zero) / self.size

    def number(self, si: float, digits: int = 8) -> str:
        rounded = float(f"{round(float(self.shown(si)), 10 if self.zero else 99):.{digits}g}")
        plain = np.format_float_positional(rounded + 0.0, trim="-")
        if len(plain.partition(".")[0]) > 10 or 0 < abs(rounded) < 1e-4:
            plain = np.format_float_scientific(rounded, trim="-", exp_digits=1)
        return plain.replace("-", "\N{MINUS SIGN}")

    def label(self, si: float, family: Sequence[float] = ()) -> str:
        """A value and its unit, with the digits that tell it from the rest of its family."""
        if self.unit == "MPa" and 0 < si < 1e5:
            return (Scale("kPa", 1e3) if si >= 100 else Scale("Pa")).label(si, family)
        # Absolute zero counts as a neighbour, or 0.01 K would be labelled with it.
        shown, *others = (
            round(each, 10 if self.zero else 99) for each in self.shown([si, *family, 0.0]).tolist()
        )
        least = 5 if self.zero and abs(shown) >= 100 else 4  # to keep hundredths of a degree
        return f"{self.number(si, _digits.needed(shown, least, others))} {self.unit}"

    def around(self, low: float, high: float, count: int, log: bool = False) -> Any:
        """About `count` round values, of which the first and last enclose `low` and `high`."""
        if log and self.zero:
            return self._near(Scale("K").around(low, high, count, log))
        low, high = self.shown([low, high])
        if not log:
            return self.to_si(ticker.MaxNLocator(count, steps=[1, 2, 5, 10]).tick_values(low, high))
        decades = math.log10(high / low)
        fine = ([1, 1.5, 2, 3, 4, 5, 7], [1, 2, 5], [1, 3])
        leads = next((each for each in fine if len(each) * decades <= count), [1])
        stride = math.ceil(decades / count)
        powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + stride, stride)
        values = np.array([lead * 10.0**power for power in powers for lead in leads])
        first, last = np.searchsorted(values, [low * (1 + 1e-9), high * (1 - 1e-9)])
        return self.to_si(values[first - 1 : last + 1])

    def _near(self, kelvins: Any) -> Any:
        """Round degrees beside some temperatures. The first and the last move outwards."""
        step = 10 ** np.floor(np.log10(kelvins / self.size / 3))
        steps = self.shown(kelvins) / step
        rounded = np.concatenate([np.floor(steps[:1]), np.round(steps[1:-1]), np.ceil(steps[-1:])])
        return np.unique(self.to_si(rounded * step))


_METRIC = {"D": Scale("kg/m³"), "H": Scale("kJ/kg", 1e3), "S": Scale("kJ/(kg K)", 1e3)}
SYSTEMS = {
    "si": {"T": Scale("K"), "P": Scale("MPa", 1e6), **_METRIC},
    "engineering": {"T": Scale("°C", 1, 273.15), "P": Scale("bar", 1e5), **_METRIC},
    "cryogenic": {"T": Scale("K"), "P": Scale("bar", 1e5), **_METRIC},
    "ip": {
        "T": Scale("°F", 1 / 1.8, 459.67 / 1.8),
        "P": Scale("psia", _POUND * 9.80665 / (_FOOT / 12) ** 2),
        "D": Scale("lb/ft³", _POUND / _FOOT**3),
        "H": Scale("Btu/lb", _BTU_PER_POUND),
        "S": Scale("Btu/(lb °R)", 1.8 * _BTU_PER_POUND),
    },
}


def of_humid_air(system: str) -> dict[str, Scale]:
    """The scales of a psychrometric chart, by the keys of HAPropsSI."""
    scales, inch_pound = SYSTEMS[system], system == "ip"
    return scales | {
        "P": Scale("kPa", 1e3) if system == "si" else scales["P"],
        "B": scales["T"],
        "R": Scale("%", 0.01),
        "W": Scale("lb/lb") if inch_pound else Scale("g/kg", 1e-3),
        "V": Scale("ft³/lb", _FOOT**3 / _POUND) if inch_pound else Scale("m³/kg"),
    }


class _Ticks(ticker.Locator):
    """At round numbers of the unit that is shown."""

    def __init__(self, scale: Scale, log: bool, minor: bool) -> None:
        self._scale, self._log, self._minor = scale, log, minor

    def __call__(self) -> Sequence[float]:
        assert self.axis is not None
        low, high = sorted(self.axis.get_view_interval())
        log = self._log and high > 3 * low > 0
        if not self._minor:
            return list(self._scale.around(low, high, 10, log))
        if log and self._scale.zero:
            return []
        if log:
            minor = ticker.LogLocator(subs="all", numticks=99)
            return list(self._scale.to_si(minor.tick_values(*self._scale.shown([low, high]))))
        first, second, *rest = self._scale.around(low, high, 10)
        return list(np.linspace(first, [second, *rest][-1], 5 * len(rest) + 6))


def dress(axis: Axis, name: str, scale: Scale, log: bool) -> None:
    """Give an axis its title, and its ticks in the scale's unit."""
    axis.set_label_text(f"{name}, {scale.unit}" if scale.unit else name)
    axis.set_major_locator(_Ticks(scale, log, minor=False))
    axis.set_minor_locator(_Ticks(scale, log, minor=True))
    axis.set_major_formatter(ticker.FuncFormatter(lambda si, _: scale.number(si)))
    axis.set_minor_formatter(ticker.NullFormatter())
