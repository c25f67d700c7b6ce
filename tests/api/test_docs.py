"""Every example in the README, the manual and the docstrings runs, and prints what it says."""

import doctest
import importlib
import inspect
import pkgutil
import re
import shlex
from itertools import takewhile
from pathlib import Path

import frostprop
import pytest
from frostprop import _cli

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
MODULES = [found.name for found in pkgutil.walk_packages(frostprop.__path__, "frostprop.")]
OPTIONS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page):
    text = page.read_text(encoding="utf-8").replace("```", "\n")  # a fence ends an output
    test = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner(optionflags=OPTIONS).run(test).failed == 0


def commands(page):
    """Each `frostprop ...` in a fence; after a prompt, `$ `, with the output below it."""
    blocks = re.findall(r"^```\w*\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)
    pattern = r"^(?:\$ frostprop (.*)\n((?:(?!\$ ).*\n)*)|frostprop ([a-z-].*))"
    return [
        pytest.param(found[1] or found[3], found[2], id=f"{page.name}: {found[1] or found[3]}")
        for block in blocks
        for found in re.finditer(pattern, block, re.M)
    ]


@pytest.mark.parametrize(("line", "output"), [each for page in PAGES for each in commands(page)])
def test_command(line, output, capsys):
    words = takewhile(lambda word: word not in ("|", ">"), shlex.split(line, comments=True))
    try:
        status = _cli.main(list(words))
    except SystemExit as ended:
        status = ended.code
    printed = "".join(capsys.readouterr())
    assert bool(status) == (output or "").startswith("frostprop: error"), printed
    assert output is None or doctest.OutputChecker().check_output(output, printed, OPTIONS), printed


@pytest.mark.parametrize("name", ["frostprop", *(m for m in MODULES if "__main__" not in m)])
def test_docstrings(name):
    module = importlib.import_module(name)
    assert doctest.testmod(module, extraglobs=vars(frostprop), optionflags=OPTIONS).failed == 0


@pytest.mark.parametrize("owner", [frostprop.Fluid, frostprop.State])
def test_docstrings_of_methods(owner):
    """A public class goes by the package's name, which hides its methods from testmod."""
    for test in doctest.DocTestFinder().find(owner, module=False, globs=dict(vars(frostprop))):
        assert doctest.DocTestRunner(optionflags=OPTIONS).run(test).failed == 0


def docstrings(owner):
    """Those of a module or a class, and of all that it defines, compiled or not."""
    yield owner.__doc__
    for name, member in vars(owner).items():
        is_ours = str(getattr(member, "__module__", "")).startswith("frostprop")
        if inspect.isclass(member) and is_ours and not name.startswith("__"):
            yield from docstrings(member)
        elif is_ours or inspect.isdatadescriptor(member) or inspect.ismethoddescriptor(member):
            yield member.__doc__


@pytest.mark.parametrize("name", ["frostprop", *(m for m in MODULES if "__main__" not in m)])
def test_no_docstring_cites_a_file_that_is_not_installed(name):
    text = "\n".join(filter(None, docstrings(importlib.import_module(name))))
    folders = "benchmarks|csrc|data|docs|examples|fluids|src|tests|tools"
    assert re.findall(rf"\b(?:{folders})/\S*|\S+\.md\b|README", text) == []
