"""Remakes the manual's diagrams, by running its examples: python -m tools.docs.pictures [PAGE]"""

import contextlib
import doctest
import re
import shlex
import sys
import tempfile
from pathlib import Path
from typing import BinaryIO

import numpy as np
from frostprop import _cli
from PIL import Image

DOCS = Path(__file__).resolve().parents[2] / "docs"
_WIDTH = 1100
_COLOURS = 48
_GREYS = np.array([255, 248, 241, 234, 227, 192, 153, 119, 85, 51, 0])  # closest around the grid's


def _with_few_colours(image: Image.Image) -> Image.Image:
    """Reserve colours for the greys. A quantiser would tint them, and turn the grid white."""
    few = image.quantize(_COLOURS, Image.Quantize.MAXCOVERAGE)
    pixels = np.asarray(image)
    is_grey = np.ptp(pixels, axis=-1) < 8
    grey = abs(pixels.mean(axis=-1, keepdims=True) - _GREYS).argmin(axis=-1)
    kept = Image.fromarray(np.where(is_grey, grey, np.asarray(few) + len(_GREYS)).astype(np.uint8))
    kept.putpalette([*_GREYS.repeat(3).tolist(), *(few.getpalette() or [])[: 3 * _COLOURS]])
    return kept


def keep(picture: Path | BinaryIO, name: str) -> None:
    """Put a small copy in docs/images."""
    image = Image.open(picture).convert("RGB")
    image.thumbnail((_WIDTH, 10 * _WIDTH), Image.Resampling.LANCZOS)
    _with_few_colours(image).save(DOCS / "images" / name, optimize=True)


def remake(page: str) -> None:
    """Run a page's examples, and keep the pictures that it shows."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for line in re.findall(r"^frostprop (plot .*)", page, re.MULTILINE):
            _cli.main(shlex.split(line, comments=True))
        names: dict[str, object] = {}
        for example in doctest.DocTestParser().get_examples(page.replace("```", "\n")):
            if not example.exc_msg:
                exec(example.source, names)
        for name in re.findall(r"images/([\w.-]+)", page):
            keep(Path(name), name)


if __name__ == "__main__":
    for name in sys.argv[1:] or ("command-line.md", "tutorial.md"):
        remake((DOCS / name).read_text(encoding="utf-8"))
