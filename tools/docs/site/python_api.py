"""The page of a public module, from its docstrings."""

import enum
import importlib
import inspect

import frostprop


def _entry(name: str, member: object) -> str:
    if not inspect.isclass(member):
        return f".. autofunction:: {name}\n"
    if issubclass(member, BaseException):
        return f".. autoexception:: {name}\n   :show-inheritance:\n"
    bases = [base for base in member.__mro__[1:] if base.__module__.startswith("frostprop")]
    if any("._" not in base.__module__ for base in bases):
        return f".. autoclass:: {name}\n   :members:\n   :show-inheritance:\n"
    options = "   :inherited-members:\n" if bases else ""  # from a compiled base
    if hasattr(member, "_fields") and "Attributes\n" in (member.__doc__ or ""):
        options += f"   :exclude-members: {', '.join(member._fields)}\n"
    return f".. autoclass:: {name}\n   :members:\n{options}"


def page(name: str) -> str:
    """In reStructuredText: the functions in `__all__`, and then the classes and the errors."""
    module = importlib.import_module(name)
    groups: dict[str, list[str]] = {"Functions": [], "Classes": [], "Errors and warnings": []}
    # The names that the module's own docstring uses matter most, and come first.
    for key in sorted(module.__all__, key=lambda key: key not in (module.__doc__ or "")):
        member = getattr(module, key)
        if not callable(member) or isinstance(member, enum.EnumType):
            continue
        heading = "Functions"
        if inspect.isclass(member):
            heading = "Errors and warnings" if issubclass(member, BaseException) else "Classes"
        if module is not frostprop and member is getattr(frostprop, key, None):
            groups[heading].append(f"``{key}`` is `frostprop.{key}` itself.\n")
        else:
            groups[heading].append(_entry(key, member))
    parts = [f"{name}\n{'=' * len(name)}\n", f".. automodule:: {name}\n"]
    for heading, entries in groups.items():
        parts += [f"{heading}\n{'-' * len(heading)}\n", *entries] if entries else []
    return "\n".join(parts)
