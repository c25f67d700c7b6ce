"""What the manual lists is what the library has."""

import itertools
import re
from pathlib import Path

import frostprop
import numpy as np
import pytest
from frostprop import Fluid, PropsSI, _core
from frostprop._display import keys, units
from frostprop._state import PHASES

from tools.build.library import declared
from tools.docs import fluid_table
from tools.docs.accuracy import page
from tools.docs.site import c_header, pages

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]


def rows(name, width):
    lines = (ROOT / "docs" / name).read_text(encoding="utf-8").splitlines()
    cells = ([cell.strip() for cell in line.split("|")[1:-1]] for line in lines)
    return [row for row in cells if len(row) == width]


KEYS = [
    (re.findall(r"`(\w+)`", by_mass), molar.strip("`"), unit, meaning)
    for by_mass, molar, unit, meaning in rows("keys.md", 4)
    if re.fullmatch(r"`\w+`(, `\w+`)*", by_mass)
]


def test_every_key_is_listed_once_beside_its_synonyms():
    listed = [[*by_mass, *molar.split()] for by_mass, molar, *_ in KEYS]
    assert sorted(itertools.chain(*listed)) == sorted(_core.key_names())
    for synonyms in listed:
        assert {_core.quantity_of(key) for key in synonyms} == {synonyms[0]}


def test_the_units_and_daggers_of_the_keys():
    helium = Fluid("Helium")
    for (key, *_), _, unit, meaning in KEYS:
        if key in keys.SI_UNITS:
            assert units.powers(unit) == units.powers(keys.unit_of(key)), key
        for fluid, T in ((helium, 2.0), ("R32", 300.0)):
            liquid, two_phase = PropsSI(key, "T", T, "Q", [0, 0.5], fluid, errors="ignore")
            assert np.isnan(liquid) or np.isnan(two_phase) == ("†" in meaning), key


def test_the_codes_of_the_phases():
    listed = {int(code): name for code, name, _ in rows("keys.md", 3) if code.isdigit()}
    assert listed == {k: f"`{name}`" for k, name in enumerate(PHASES) if k not in (7, 8)}


def test_the_table_of_input_pairs():
    (_, *seconds), _, *table = rows("getting-started.md", 6)
    listed = {
        frozenset((row[0], key))
        for row in table
        for key, yes in zip(seconds, row[1:], strict=True)
        if yes
    }
    for first, second in itertools.combinations("TPDHSUQ", 2):
        try:
            PropsSI("T", first, np.nan, second, np.nan, "R32")
        except ValueError:
            assert {first, second} not in listed
        else:
            assert {first, second} in listed


def test_the_accuracy_page_is_current():
    assert page.PAGE.read_text(encoding="utf-8") == page.text(), "python -m tools.docs.accuracy"


def test_the_table_of_fluids_is_current_and_complete():
    text = fluid_table.PAGE.read_text(encoding="utf-8")
    assert text == fluid_table.text(), "python -m tools.docs.fluid_table"
    listed = {Fluid(name).name for name in re.findall(r"^\| `(?!INCOMP)(.*?)`", text, re.M)}
    assert listed >= {Fluid(name).name for name in frostprop.fluids()}


def test_the_readme_lists_every_page_once():
    listed = [ROOT / path for paths in pages.contents().values() for path in paths]
    assert sorted(listed) == sorted(PAGES[1:])


def test_the_gallery_shows_every_example():
    shown = re.findall(r"\.png\)\]\(\.\./(.*?)\)", (ROOT / "docs/examples.md").read_text("utf-8"))
    assert sorted(ROOT / path for path in shown) == sorted(ROOT.glob("examples/*.*"))


@pytest.mark.parametrize("header", sorted(ROOT.glob("csrc/include/*.h")), ids=lambda k: k.name)
def test_the_c_reference_has_every_function_and_status(header):
    text = c_header.page(header)
    assert re.findall(r"\{c:function\} .*?(\w+)\(", text) == declared(header)
    statuses = re.findall(r"(FROSTPROP_\w+) = (\d+)", header.read_text(encoding="utf-8"))
    assert re.findall(r"^\| `(\w+)` \| (\d+) \| \w", text, re.M) == statuses


def test_the_citation_is_of_this_version():
    assert f"\nversion: {frostprop.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_hit(path):
    text = re.sub(r"```.*?```", "", path.read_text(encoding="utf-8"), flags=re.DOTALL)
    for file, anchor in re.findall(r'(?:\]\(|src=")(?!http)([\w./-]*)#?([\w-]*)[)"]', text):
        target = path.parent / file if file else path
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
            assert anchor in slugs, f"{file}#{anchor}"
