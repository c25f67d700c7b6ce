"""The record's results as Markdown."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from .digits import duration, rounded
from .record import Map, Ratio, Record

_MOST_COLUMNS = 4  # of figures, which is what a narrow page holds
_USUAL_PEER = "CoolProp"


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = (
        "| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |"
        for row in [headings, ["---"] * len(headings), *rows]
    )
    return "\n".join(lines).replace("|  |", "| |").replace("|  |", "| |")


def _cell(ratio: Ratio | None) -> str:
    if ratio is None:
        return ""
    return f"{duration(ratio.our_seconds)}, {rounded(ratio.value)}x" + " †" * ratio.missed


def _grids(rows: dict[str, dict[str, Ratio]]) -> Iterator[str]:
    """Calls that ran on several fluids: a row for each call, unless the fluids are more."""
    fluids = list(dict.fromkeys(fluid for row in rows.values() for fluid in row))
    if len(rows) <= _MOST_COLUMNS < len(fluids):
        lines = ([fluid, *(_cell(row.get(fluid)) for row in rows.values())] for fluid in fluids)
        yield table(["fluid", *rows], lines)
        return
    width = -(-len(fluids) // -(-len(fluids) // _MOST_COLUMNS))
    for part in (fluids[k : k + width] for k in range(0, len(fluids), width)):
        lines = ([call, *(_cell(row.get(fluid)) for fluid in part)] for call, row in rows.items())
        yield table(["call", *part], (line for line in lines if any(line[1:])))


def _list(ratios: list[Ratio]) -> str:
    remarks = any(ratio.remark for ratio in ratios)
    rows = (
        [r.call, duration(r.our_seconds), r.peer, f"{rounded(r.value)}x" + " †" * r.missed]
        + [r.remark] * remarks
        for r in ratios
    )
    return table(["call", "our time", "peer", "times as fast", *["note"] * remarks], rows)


def ratios(record: Record, topic: str) -> Iterator[str]:
    """A call's first word is its fluid. Calls that differ only in that make a row of a grid."""
    own = [ratio for ratio in record.ratios if ratio.topic == topic]
    rows: dict[str, dict[str, Ratio]] = defaultdict(dict)
    for ratio in own:
        fluid, _, call = ratio.call.partition(" ")
        if call:
            rows[call + f"; beside {ratio.peer}" * (ratio.peer != _USUAL_PEER)][fluid] = ratio
    shared = {call: row for call, row in rows.items() if len(row) > 1}
    yield from _grids(shared) if shared else ()
    if alone := [r for r in own if not any(r in row.values() for row in shared.values())]:
        yield _list(alone)


def figures(record: Record, topic: str) -> Iterator[str]:
    """Rows with the same headings make a table, and the sentences a list."""
    rows, sentences = defaultdict(list), []
    for content in (figure.content for figure in record.figures if figure.topic == topic):
        if isinstance(content, str):
            sentences.append(f"- {content[0].upper()}{content[1:].rstrip('.')}.")
        else:
            rows[tuple(content)].append(list(content.values()))
    yield from (table(headings, cells) for headings, cells in rows.items())
    if sentences:
        yield "\n".join(sentences)


def misses(record: Record) -> str:
    rows = [
        [r.call, r.peer, f"{r.value:,.{2 * (r.value < 10)}f}x", f"{round(r.target or 0, 2):,g}x"]
        for r in record.ratios
        if r.missed
    ]
    if not rows:
        return "Every ratio on this page meets its target."
    lead = "These ratios miss their targets, and have a dagger (†) in the tables below:"
    return f"{lead}\n\n{table(['call', 'peer', 'times as fast', 'target'], rows)}"


def _pairs(pairs: list[str], of: dict[str, float]) -> str:
    if len(pairs) == len(of) > 2:
        return "all"
    if len(of) - len(pairs) < len(pairs) / 2:
        return "all but " + " ".join(pair for pair in of if pair not in pairs)
    return " ".join(pairs)


def slow_cells(maps: list[Map], limit: float) -> str:
    """For each region, the pairs that take over `limit` times the ordinary (P, H)."""
    rows, counts = [], []
    for found in maps:
        slow_count = 0
        for region, cells in found.cells.items():
            if slow := [pair for pair, multiple in cells.items() if multiple > limit]:
                worst = max(slow, key=cells.__getitem__)
                taken = duration(cells[worst] * found.ordinary_seconds)
                slowest = f"{worst}: {rounded(cells[worst])}x, {taken}"
                rows.append([found.fluid * (not slow_count), region, _pairs(slow, cells), slowest])
                slow_count += len(slow)
        count = sum(map(len, found.cells.values()))
        counts.append(f"{slow_count or 'none'} of {count} for {found.fluid}")
    summary = f"Cells above {limit:g}: {'; '.join(counts)}."
    headings = ["fluid", "region", "pairs", "the slowest"]
    return f"{summary}\n\n{table(headings, rows)}" if rows else summary
