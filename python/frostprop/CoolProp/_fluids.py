"""CoolProp's names of backends and fluids, their constants, and their reference states."""

from __future__ import annotations

import os
from functools import cache
from typing import Any

from .. import _coolprop, _core, _values
from .._catalog import catalog
from .._coolprop import model_of
from .._shortcuts import remembered
from . import _fallback
from ._config import configuration_keys, get_config_string
from ._keys import key_of, text
from .constants import parameters

_OTHER_SPELLINGS = {
    "CAS_number": "CAS",
    "INCHI": "InChI",
    **dict.fromkeys(("INCHI_Key", "INCHIKEY"), "InChIKey"),
    **dict.fromkeys(("REFPROPName", "REFPROPname"), "REFPROP_name"),
}


def lacking(what: str) -> ValueError:
    """The error for a part of CoolProp that frostprop does not have."""
    return ValueError(f"frostprop has no {what}")


def refusal(what: str) -> Any:
    """A function that programs import, and that raises `lacking` if they call it."""

    def refuse(*arguments: Any, **options: Any) -> Any:
        raise lacking(what)

    refuse.__doc__ = f"Raise ValueError: frostprop has no {what}."
    return refuse


def FluidsList() -> list[str]:
    """The name of each fluid."""
    return sorted(_coolprop.listed_fluids())


@remembered
def extract_backend(name: str, /) -> tuple[str, str]:
    """Split ``"HEOS::R32"`` into backend and fluid. The backend is ``"?"`` if none is named."""
    return _coolprop.split_backend(str(text(name, "a fluid's name")))


def extract_fractions(name: str, /) -> tuple[list[str], list[float]]:
    """Split ``"R32[0.7]&R125[0.3]"`` or ``"MEG-30%"`` into names and fractions."""
    solution, dash, percent = text(name, "a fluid's name").partition("-")
    if dash and percent.endswith("%"):
        return [solution], [float(percent[:-1]) / 100]
    parts = [part.partition("[") for part in text(name, "a fluid's name").split("&")]
    shares = [share for _, bracket, share in parts if bracket]
    if shares and not (len(shares) == len(parts) and all(s.endswith("]") for s in shares)):
        raise ValueError(f"{name!r:.60}: write fractions as in R32[0.7]&R125[0.3]")
    return [fluid for fluid, _, _ in parts], [float(share[:-1]) for share in shares]


@_fallback.by_fluid(0)
def set_reference_state(fluid: str, /, *reference: Any) -> None:
    """Set the zeros of a fluid's enthalpy and entropy, for later calls into this module.

    `reference` is ``"IIR"``, ``"ASHRAE"``, ``"NBP"`` or ``"DEF"``, or else the four numbers
    T, rhomolar, hmolar and smolar. An `AbstractState` keeps the one that it was made with.
    """
    model = model_of(fluid)
    if len(reference) == 4:
        numbers = map(_values.number, reference, ("T", "Dmolar", "Hmolar", "Smolar"))
        offsets = _coolprop.offsets_at(model, *numbers)
    elif len(reference) == 1:
        offsets = _coolprop.named_offsets(model, reference[0])
    else:
        raise ValueError("a reference state is a name, or T, rhomolar, hmolar and smolar")
    _coolprop.set_offsets(model, *offsets)


def set_reference_stateS(fluid: str, reference: str, /) -> None:
    """`set_reference_state`, by a name."""
    set_reference_state(fluid, reference)


def set_reference_stateD(
    fluid: str, T: float, rhomolar: float, hmolar: float, smolar: float, /
) -> None:
    """`set_reference_state`, by four numbers."""
    set_reference_state(fluid, T, rhomolar, hmolar, smolar)


@cache
def _substances() -> dict[str, dict[str, Any]]:
    import tomllib

    with open(os.path.join(os.path.dirname(__file__), "substances.toml"), "rb") as file:
        return tomllib.load(file)


def _facts(substance: str) -> dict[str, Any]:
    """What CoolProp has on record for a substance."""
    return _substances().get(substance, {})


def constant(model: _core.Model, member: parameters) -> float:
    """A constant of a model: the kernel's, or else one on record for the substance."""
    value = _coolprop.constant(model, member)
    if value is None and not model.name.startswith("INCOMP::"):
        value = _facts(_coolprop.substance(model)).get(key_of(member))
    if value is None:
        raise ValueError(f"{model.name} has no value of {key_of(member)}")
    return float(value)


def joined(names: list[str]) -> str:
    """A list as CoolProp's functions of strings give it."""
    return str(get_config_string(configuration_keys.LIST_STRING_DELIMITER)).join(names)


def _aliases(model: str) -> list[str]:
    entry = catalog()[model]
    return list(_facts(entry["name"]).get("aliases", entry.get("aliases", [])))


def get_aliases(fluid: str, /) -> list[str]:
    """A fluid's other names, as CoolProp lists them."""
    return _aliases(model_of(fluid).name)


def describe(model: str, key: str) -> str:
    """`get_fluid_param_string`, by the name of a model."""
    # The delimiter of a list is a setting, and may change.
    return joined(_aliases(model)) if text(key, "a key") == "aliases" else _described(model, key)


@remembered
def _described(model: str, key: str) -> str:
    entry = catalog()[model]
    is_liquid = model.startswith("INCOMP::")
    facts, transport = {} if is_liquid else _facts(entry["name"]), entry["transport_sources"]
    strings = {
        "name": entry["name"],
        "CAS": catalog()[model if is_liquid else model_of(entry["name"]).name].get("cas", "N/A"),
        "pure": "false" if "pseudo_pure" in entry else "true",
        "ASHRAE34": facts.get("ASHRAE34", "UNKNOWN"),
        **{
            k: facts.get(k, "N/A")
            for k in ("formula", "REFPROP_name", "InChI", "InChIKey", "SMILES", "CHEMSPIDER_ID")
        },
        "BibTeX-EOS": entry["source"],
        "BibTeX-CP0": "",
        "BibTeX-MELTING_LINE": entry.get("melting", {}).get("source", ""),
        **{
            f"BibTeX-{k.upper()}": transport.get(k) or ""
            for k in ("viscosity", "conductivity", "surface_tension")
        },
    }
    strings |= {spelling: strings[usual] for spelling, usual in _OTHER_SPELLINGS.items()}
    if key not in strings:
        known = ", ".join([*strings, "aliases"])
        raise ValueError(f"frostprop has no {key!r:.60} of a fluid; it has {known}")
    return str(strings[key])


def describe_mixture(components: list[str], key: str) -> str:
    """A mixture's only string is ``"pure"``."""
    if text(key, "a key") != "pure":
        names = ", ".join(name.partition("::")[2] for name in components)
        raise ValueError(f"a mixture has no {key!r:.60}: ask for that of {names}")
    return "false"


@_fallback.by_fluid(0)
def get_fluid_param_string(fluid: str, key: str, /) -> str:
    """A fluid's ``"name"``, ``"CAS"``, ``"formula"`` and so on. BibTeX keys give citations."""
    if key == "JSON":
        return str(_fallback.real("JSON of a fluid").get_fluid_param_string(fluid, key))
    model = model_of(fluid)
    if len(model.components) > 1:
        return describe_mixture(list(model.components), key)
    return describe(model.name, key)


def get_BibTeXKey(fluid: str, part: str, /) -> str:
    """The citation for ``"EOS"``, ``"VISCOSITY"``, ``"CONDUCTIVITY"`` and so on."""
    return get_fluid_param_string(fluid, "BibTeX-" + part)


def get_REFPROPname(fluid: str, /) -> str:
    """The fluid's name in REFPROP."""
    return get_fluid_param_string(fluid, "REFPROP_name")
