"""Fills in the templates page.md and readme.md, whose slots are written {{kind words | words}}."""

import hashlib
import re
from pathlib import Path

from . import charts, tables
from .digits import duration, rounded, span
from .record import PATH, ROOT, Ratio, Record

PAGE, README = ROOT / "docs" / "speed.md", ROOT / "README.md"
PICTURES = [ROOT / "docs" / "images" / name for name in ("speed.png", "speed-map.png")]
_SLOT = re.compile(r"\{\{(\w+) ?(.*?)\}\}")
_IN_README = re.compile(r"(<!-- speed: .*? -->\n).*?(<!-- speed: end -->)", re.DOTALL)


class _Slots:
    """Each method fills the slots of its name."""

    def __init__(self, record: Record, template: str) -> None:
        self._record = record
        self._placed = {"map", *re.findall(r"\{\{results (\w+)\}\}", template)}

    def _matching(self, call: str, peers: tuple[str, ...]) -> list[Ratio]:
        """A star in the call stands for any word, so for a fluid without a prefix."""
        pattern, peers = re.escape(call).replace(r"\*", r"\w+"), peers or ("CoolProp",)
        found = [
            r for r in self._record.ratios if r.peer in peers and re.fullmatch(pattern, r.call)
        ]
        if not found:
            raise LookupError(f"the record has no {call} beside {' or '.join(peers)}")
        return found

    def time(self, call: str, *peers: str) -> str:
        seconds = [ratio.our_seconds for ratio in self._matching(call, peers)]
        return span(duration(min(seconds)), duration(max(seconds)))

    def ratio(self, call: str, *peers: str) -> str:
        values = [ratio.value for ratio in self._matching(call, peers)]
        return span(rounded(min(values)), rounded(max(values)))

    def cell(self, row: str, heading: str) -> str:
        """Of a figure that is a table's row, by that row's first cell."""
        for cells in (figure.content for figure in self._record.figures):
            if isinstance(cells, dict) and heading in cells and next(iter(cells.values())) == row:
                return cells[heading].removesuffix("x")
        raise LookupError(f"the record has no {heading} for {row}")

    def setting(self, name: str) -> str:
        return self._record.setting[name]

    def results(self, topic: str) -> str:
        parts = [*tables.ratios(self._record, topic), *tables.figures(self._record, topic)]
        return "\n\n".join(parts) or "The record has no results for this."

    def remarks(self, topic: str) -> str:
        """Its figures, if it has any."""
        return "\n\n".join(tables.figures(self._record, topic))

    def others(self) -> str:
        """A section for each benchmark that the template does not place."""
        have = {each.topic for each in self._record.ratios}
        have |= {each.topic for each in self._record.figures}
        parts = []
        for topic, docstring in self._record.topics.items():
            if topic in have - self._placed:
                heading, _, about = docstring.partition("\n")
                parts += [f"## {heading.rstrip('.')}", about.strip(), self.results(topic)]
        return "\n\n".join(parts)

    def slow(self, kind: str) -> str:
        """The cells above the pure fluids' target, of those fluids or of the blends."""
        maps, pure = self._record.maps, kind == "pure"
        limit = max(found.target or 0 for found in maps)
        return tables.slow_cells([found for found in maps if bool(found.target) == pure], limit)

    def misses(self) -> str:
        failed = ", ".join(f"`{name}`" for name in self._record.failed)
        left_out = f"\n\nThese benchmarks failed, and their results are left out: {failed}."
        return tables.misses(self._record) + left_out * bool(failed)


def _filled(name: str, record: Record) -> str:
    template = Path(__file__).with_name(name).read_text(encoding="utf-8")
    slots = _Slots(record, template)

    def fill(slot: re.Match[str]) -> str:
        return str(getattr(slots, slot[1])(*filter(None, slot[2].split(" | "))))

    return re.sub(r"\n{3,}", "\n\n", _SLOT.sub(fill, template)).rstrip() + "\n"


def texts(record: Record) -> dict[Path, str]:
    figures = _filled("readme.md", record)
    readme, places = _IN_README.subn(
        lambda old: old[1] + figures + old[2], README.read_text(encoding="utf-8")
    )
    if places != 1:
        raise LookupError("the README needs <!-- speed: ... --> and <!-- speed: end --> once")
    return {PAGE: _filled("page.md", record), README: readme}


def stamp() -> str:
    """What a picture carries, to show which record it was drawn from."""
    return hashlib.sha256(PATH.read_text(encoding="utf-8").encode()).hexdigest()


def write() -> None:
    record = Record.read()
    for path, text in texts(record).items():
        path.write_text(text, encoding="utf-8")
    figures = [charts.bars(record), charts.pairs_and_regions(record.maps)]
    for path, figure in zip(PICTURES, figures, strict=True):
        figure.savefig(path, metadata={"Source": stamp()})
