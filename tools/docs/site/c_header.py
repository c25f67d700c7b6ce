"""The page of a public header, from its comments.

A comment belongs to the declarations that follow it, up to the next blank line or comment. One that
stands alone is a paragraph of the page.
"""

import re
import textwrap
from pathlib import Path

_COMMENT = r"/\*(?:(?!\*/).)*\*/"
_GROUP = re.compile(
    rf"^({_COMMENT}\n)?((?:(?:[a-z][^;{{]*(?:\{{.*?^\}}[^;]*)?;|#define [^\n]*)\n)*)", re.M | re.S
)


def _prose(comment: str) -> str:
    """Markdown, in which indented lines are C, and the library's names are links."""
    lines = re.sub(
        r"^ *\* ?", "", comment.strip().removeprefix("/*").removesuffix("*/"), flags=re.M
    )
    paragraphs = []
    for paragraph in lines.strip().split("\n\n"):
        if paragraph.startswith("    "):
            paragraphs.append(f"```c\n{textwrap.dedent(paragraph)}\n```")
        else:
            code = re.sub(
                r'`[^`]*`|"[^"]*"|\w+\[[^]]*\]', lambda k: f"`{k[0].strip('`')}`", paragraph
            )
            paragraphs.append(
                re.sub(
                    r"(?<![\w`])(frostprop_\w+|FROSTPROP_\w+)(?![\w`.]\w)", r"{c:expr}`\1`", code
                )
            )
    return "\n\n".join(paragraphs)


def _directive(kind: str, signatures: list[str], text: str) -> str:
    """MyST takes one signature to a directive, so the text goes under the last of them."""
    *others, last = signatures
    heads = [f"```{{c:{kind}}} {signature}\n```\n" for signature in others]
    return "\n".join([*heads, f"````{{c:{kind}}} {last}\n{text}\n````\n"])


def _enumerators(body: str) -> str:
    """A table for each run of them that a comment heads."""
    lines: list[str] = []
    for name, value, meaning, heading in re.findall(
        rf"(\w+) = (\d+),? *({_COMMENT})?|({_COMMENT})", body
    ):
        if heading or not lines:
            lines += ["", _prose(heading), "", "| name | value | meaning |", "|---|---|---|"]
        if name:
            lines.append(f"| `{name}` | {value} | {_prose(meaning)} |")
    return "\n".join(lines)


def _entry(comment: str, code: str) -> str:
    text = _prose(comment)
    if enum := re.match(r"enum (\w+) \{(.*)\}", code, re.S):
        return _directive("enum", [enum[1]], f"{text}\n{_enumerators(enum[2])}")
    if struct := re.match(r"typedef struct \{.*\} (\w+);", code, re.S):
        return _directive("type", [struct[1]], f"{text}\n\n```c\n{code}```")
    if code.startswith("typedef"):
        return _directive("type", re.findall(r"(\w+);", code), text)
    if code.startswith("#define"):
        return _directive("macro", re.findall(r"#define (\w+)", code), text)
    functions = [" ".join(each.split()) for each in code.split(";")[:-1]]
    return _directive("function", functions, text) if functions else f"{text}\n"


def page(header: Path) -> str:
    """In MyST's Markdown, with an entry of Sphinx's C domain for each declaration."""
    text = re.sub(
        r"^#ifdef __cplusplus\n.*\n|^#define \w+_H\n",
        "",
        header.read_text(encoding="utf-8"),
        flags=re.M,
    )
    entries = [_entry(comment, code) for comment, code in _GROUP.findall(text) if comment or code]
    return "\n".join([f"# {header.name}\n", *entries])
