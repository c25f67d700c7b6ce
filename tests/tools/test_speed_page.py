"""The speed page and the README say what the recorded run measured."""

import pytest
from PIL import Image

from tools.docs.speed import digits, pages, tables
from tools.docs.speed.record import Map, Ratio, Record

REMAKE = "python -m tools.docs.speed"


def test_the_texts_are_those_of_the_record():
    for path, text in pages.texts(Record.read()).items():
        assert path.read_text(encoding="utf-8") == text, REMAKE


@pytest.mark.parametrize("path", pages.PICTURES, ids=lambda path: path.name)
def test_the_pictures_were_drawn_from_the_record(path):
    with Image.open(path) as picture:
        assert picture.info["Source"] == pages.stamp(), REMAKE


def test_a_new_benchmark_a_miss_and_a_failure_appear_on_the_page():
    record = Record.read()
    record.topics["new"] = "Something new"
    record.ratios += [Ratio("new", f"{f} spin", "CoolProp", 2e-8, 1e-7, 9, "") for f in "AB"]
    record.failed.append("test_other.py::test_wrong")
    page = pages.texts(record)[pages.PAGE]
    assert "## Something new\n\n| call | A | B |" in page
    assert "| spin | 20 ns, 5.0x † | 20 ns, 5.0x † |" in page
    assert "| A spin | CoolProp | 5.00x | 9x |" in page
    assert "`test_other.py::test_wrong`" in page


def test_the_slow_cells_are_named():
    cells = {"gas": {"TP": 1.0, "TH": 12.0, "TU": 9.0}, "solid": {"TP": 10.0}}
    text = tables.slow_cells([Map("X", 1e-7, 10, ["TP", "TH", "TU"], cells)], 10)
    assert "1 of 4 for X" in text
    assert text.endswith("| X | gas | TH | TH: 12x, 1.2 µs |")


@pytest.mark.parametrize(
    ("seconds", "text"),
    [(9.97e-7, "1.0 µs"), (4.56e-7, "460 ns"), (8.1e-10, "0.81 ns"), (74, "74 s")],
)
def test_durations(seconds, text):
    assert digits.duration(seconds) == text
