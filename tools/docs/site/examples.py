"""A page for each example: its picture, its source, and what it prints."""

import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from os import cpu_count
from pathlib import Path

import frostprop

from tools.build.cache import remembered

_LANGUAGES = {".py": "python", ".c": "c", ".f90": "fortran", ".pyx": "cython"}


def _printed(example: Path, cache: Path) -> str:
    """It runs again only if it has changed, or the package has."""
    package = Path(frostprop.__file__).parent
    newest = max(k.stat().st_mtime for k in package.rglob("*.*") if k.suffix != ".pyc")
    command = [sys.executable, str(example)]
    run = partial(subprocess.check_output, command, cwd=cache, encoding="utf-8")
    inputs = [example.read_bytes(), str(newest).encode()]
    return str(remembered(cache / f"{example.stem}.json", inputs, run))


def _page(root: Path, cache: Path, example: Path) -> str:
    gallery = (root / "docs/examples.md").read_text(encoding="utf-8")
    link = re.escape(f"../examples/{example.name}")
    row = re.search(
        rf"\[!(\[.*\])\((.*?)\)\]\({link}\) \| \*\*\[(.*?)\]\({link}\)\*\* (.*) \|", gallery
    )
    if not row:
        raise ValueError(f"docs/examples.md has no row for {example.name}")
    caption, picture, title, summary = row.groups()
    summary = re.sub(r"\]\((?=\w)", "](../docs/", summary)
    parts = [f"# {title}", summary, f"!{caption}(../docs/{picture})"]
    if example.suffix == ".py":
        session = f"$ python examples/{example.name}\n{_printed(example, cache)}"
        parts += ["## What it prints", f"```console\n{session}```"]
    source = f"```{_LANGUAGES[example.suffix]}\n{example.read_text(encoding='utf-8')}```"
    parts += ["## The program", f"This is `examples/{example.name}`.", source]
    return "\n\n".join(parts) + "\n"


def pages(root: Path, cache: Path) -> dict[str, str]:
    """In Markdown, by the example's path in the repository."""
    cache.mkdir(parents=True, exist_ok=True)
    found = [path for path in sorted(root.glob("examples/*")) if path.suffix in _LANGUAGES]
    with ThreadPoolExecutor(cpu_count()) as pool:
        texts = pool.map(partial(_page, root, cache), found)
        return {f"examples/{path.name}": text for path, text in zip(found, texts, strict=True)}
