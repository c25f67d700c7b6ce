"""Sphinx's settings. Nothing here may need the network, in the build or in the browser."""

import re
from typing import Any

import frostprop
from sphinx.application import Sphinx

project = html_title = "frostprop"
release = frostprop.__version__
author = "The frostprop developers"
copyright = f"2026, {author}"

extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx_copybutton"]
myst_enable_extensions = ["html_image"]
myst_heading_anchors = 4
smartquotes_action = "D"  # dashes only
highlight_language = "none"

default_role = "py:obj"
autodoc_typehints = "none"

napoleon_custom_sections = [("Attributes", "params_style")]
napoleon_use_param = napoleon_use_rtype = False  # so that "name1, name2" stay one entry
toc_object_entries_show_parents = "hide"


html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["site.css"]
html_js_files = [(name, {"defer": "defer"}) for name in ("filter.js", "tables.js")]
html_copy_source = False
copybutton_prompt_text = r">>> |\.\.\. |\$ "
copybutton_prompt_is_regexp = True


_MADE_BY_THE_LIBRARY = {"State", "Envelope", "Phase", "Result", "Sensitivity"}


def _tidy_signature(*arguments: Any) -> tuple[str, str] | None:
    """Hide private constructors, and defaults that only mark a missing argument."""
    _, _, name, *_, signature, returns = arguments
    if name.rpartition(".")[2] in _MADE_BY_THE_LIBRARY:
        return "", ""
    return (re.sub(r"<object object[^>]*>", "...", signature), returns) if signature else None


def _drop_stock_text(*arguments: Any) -> None:
    """Python gives each field of a named tuple a docstring that says nothing."""
    lines = arguments[-1]
    if lines and lines[0].startswith("Alias for field number"):
        lines.clear()


def setup(app: Sphinx) -> None:
    app.connect("autodoc-process-docstring", _drop_stock_text)
    app.connect("autodoc-process-signature", _tidy_signature)
