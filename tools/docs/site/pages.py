"""Lay out the site's source.

The pages are plain Markdown that reads on GitHub, so they hold none of Sphinx's directives. They
are copied to the places that they have in the repository, starting from the README and following
its links. A link to an example, a module or a header leads to a page that is made from that file.
"""

from __future__ import annotations

import posixpath
import re
import shutil
from collections.abc import Iterable
from pathlib import Path

from . import c_header, examples, python_api

ROOT = Path(__file__).resolve().parents[3]
_LINK = re.compile(r'(?:(?<=\]\()|(?<=src="))(?!http)[\w./-]+(?=[#)"])')
_FENCE = re.compile(r"(^```.*?^```)", re.MULTILINE | re.DOTALL)
# The pages that head a branch of the sidebar, and the folder of the pages in that branch.
_BRANCHES = {"docs/examples.md": "examples", "docs/python-api.md": "api", "docs/c-api.md": "c"}


def _page_for(path: str) -> str:
    """Where the site has a file of the repository."""
    if path == "README.md":
        return "index.md"
    if re.fullmatch(r"examples/\w+\.\w+", path):
        return f"examples/{Path(path).stem}.md"
    if re.fullmatch(r"csrc/include/\w+\.h", path):
        return f"c/{Path(path).stem}.md"
    if module := re.fullmatch(r"python/(frostprop(?:/[A-Za-z]+)?)(?:/__init__)?\.py", path):
        return f"api/{module[1].replace('/', '.')}.rst"
    return "LICENSE.md" if path == "LICENSE" else path


def _with_site_links(path: str) -> tuple[str, list[str]]:
    """A page's text, and the files of the repository that it links to."""
    folder, targets = posixpath.dirname(path), []

    def relinked(link: re.Match[str]) -> str:
        targets.append(posixpath.normpath(posixpath.join(folder, link[0])))
        return posixpath.relpath(_page_for(targets[-1]), folder or ".")

    parts = _FENCE.split((ROOT / path).read_text(encoding="utf-8"))
    parts[::2] = [_LINK.sub(relinked, prose) for prose in parts[::2]]
    return "".join(parts), targets


def _toctree(pages: Iterable[str], caption: str = "") -> str:
    options = [":hidden:", *([f":caption: {caption}"] if caption else [])]
    entries = (f"/{page}" for page in dict.fromkeys(pages))
    return "\n".join(["", "```{toctree}", *options, "", *entries, "```", ""])


def contents() -> dict[str, list[str]]:
    """The pages of the sidebar by their heading, as the README's section "Manual" lists them."""
    manual = (ROOT / "README.md").read_text(encoding="utf-8").partition("\n## Manual\n")[2]
    parts = re.findall(r"^### (.*)\n\n((?:\|.*\n)+)", manual, re.MULTILINE)
    return {heading: _LINK.findall(table) for heading, table in parts}


def stage(source: Path, cache: Path) -> None:
    """Write every page and picture to `source`. `cache` keeps what the examples print."""
    sidebar = contents()
    listed = {"README.md", *(page for pages in sidebar.values() for page in pages)}
    made = examples.pages(ROOT, cache)
    pending = ["README.md", *(f"docs/{path.name}" for path in ROOT.glob("docs/*.md")), *made]
    for path in pending:
        page = source / _page_for(path)
        if page.exists():
            continue
        page.parent.mkdir(parents=True, exist_ok=True)
        if path in made:
            text = made[path]
        elif page.suffix == ".rst":
            text = python_api.page(page.stem)
        elif path.endswith(".h"):
            text = c_header.page(ROOT / path)
        elif path == "LICENSE":
            text = "---\norphan: true\n---\n# " + (ROOT / path).read_text(encoding="utf-8")
        elif path.endswith(".md"):
            text, targets = _with_site_links(path)
            pending += targets
            if path == "README.md":
                text += "".join(_toctree(pages, heading) for heading, pages in sidebar.items())
            elif path in _BRANCHES:
                linked = map(_page_for, targets)
                text += _toctree(k for k in linked if k.startswith(f"{_BRANCHES[path]}/"))
            elif path not in listed and not path.startswith("docs/"):
                text = "---\norphan: true\n---\n" + text
        else:
            shutil.copy(ROOT / path, page)
            continue
        page.write_text(text, encoding="utf-8")
