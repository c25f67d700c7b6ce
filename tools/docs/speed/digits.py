"""Times and ratios as they are printed. A shared machine repeats two digits at best."""

_UNITS = [("s", 1.0), ("ms", 1e-3), ("µs", 1e-6), ("ns", 1e-9)]


def rounded(value: float) -> str:
    """To two digits: 0.27, 5.0, 1,500."""
    value = float(f"{value:.2g}")
    return f"{value:,.0f}" if value >= 10 else f"{value:#.2g}"


def duration(seconds: float) -> str:
    seconds = float(f"{seconds:.2g}")
    unit, size = next((each for each in _UNITS if seconds >= each[1]), _UNITS[-1])
    return f"{rounded(seconds / size)} {unit}"


def span(low: str, high: str) -> str:
    return low if low == high else f"{low} to {high}"
