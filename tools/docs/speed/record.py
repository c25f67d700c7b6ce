"""What a run of the benchmarks measured, and on what."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Self

ROOT = Path(__file__).resolve().parents[3]
PATH = ROOT / "benchmarks" / "record.json"


@dataclass
class Ratio:
    topic: str  # the benchmark's file is test_TOPIC.py
    call: str
    peer: str
    our_seconds: float  # for one state
    peer_seconds: float
    target: float | None
    remark: str

    @property
    def value(self) -> float:
        """How many times as fast as the peer we are."""
        return self.peer_seconds / self.our_seconds

    @property
    def missed(self) -> bool:
        return self.target is not None and self.value < self.target


@dataclass
class Figure:
    """A result that is no ratio: a sentence, or a table's row with its cells by heading."""

    topic: str
    content: str | dict[str, str]


@dataclass
class Map:
    """By region and input pair, a state's time as a multiple of the fluid's ordinary (P, H)."""

    fluid: str
    ordinary_seconds: float
    target: float | None
    pairs: list[str]
    cells: dict[str, dict[str, float]]


@dataclass
class Record:
    setting: dict[str, str] = field(default_factory=dict)  # the machine, the date and versions
    topics: dict[str, str] = field(default_factory=dict)  # the docstring of each
    ratios: list[Ratio] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    maps: list[Map] = field(default_factory=list)
    failed: list[str] = field(default_factory=list)  # benchmarks, whose results are left out

    @classmethod
    def read(cls, path: Path = PATH) -> Self:
        found = json.loads(path.read_text(encoding="utf-8"))
        for name, kind in (("ratios", Ratio), ("figures", Figure), ("maps", Map)):
            found[name] = [kind(**each) for each in found[name]]
        return cls(**found)

    def write(self, path: Path = PATH) -> None:
        """With four digits, and one result on each line."""
        parts = json.loads(json.dumps(asdict(self)), parse_float=lambda x: float(f"{float(x):.4g}"))
        lines = (
            f'"{name}": ' + json.dumps(part, ensure_ascii=False).replace("}, {", "},\n  {")
            for name, part in parts.items()
        )
        path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
