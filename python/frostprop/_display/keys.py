"""The keys as the command line and the plots take and show them."""

from __future__ import annotations

import re
from functools import cache
from typing import Any, NamedTuple

from .. import _core, _digits
from .._catalog import blend_name
from .._fluid import Fluid
from . import units

# By its first key, what `state` shows of a quantity: its name and its SI unit.
SHOWN = {
    "T": ("temperature", "K"),
    "P": ("pressure", "Pa"),
    "Q": ("quality", ""),
    "Qmass": ("quality by mass", ""),
    "void_fraction": ("void fraction", ""),
    "glide": ("glide", "K"),
    "D": ("density", "kg/m3"),
    "H": ("enthalpy", "J/kg"),
    "latent_heat": ("latent heat", "J/kg"),
    "S": ("entropy", "J/(kg K)"),
    "U": ("internal energy", "J/kg"),
    "G": ("Gibbs energy", "J/kg"),
    "Helmholtzmass": ("Helmholtz energy", "J/kg"),
    "Z": ("compressibility factor", ""),
    "C": ("cp", "J/(kg K)"),
    "O": ("cv", "J/(kg K)"),
    "Cp0mass": ("cp of the ideal gas", "J/(kg K)"),
    "A": ("speed of sound", "m/s"),
    "equilibrium_sound_speed": ("equilibrium sound speed", "m/s"),
    "isothermal_compressibility": ("isothermal compressibility", "1/Pa"),
    "isobaric_expansion_coefficient": ("isobaric expansivity", "1/K"),
    "isentropic_expansion_coefficient": ("isentropic exponent", ""),
    "joule_thomson": ("Joule-Thomson coefficient", "K/Pa"),
    "fugacity": ("fugacity", "Pa"),
    "viscosity": ("viscosity", "Pa s"),
    "kinematic_viscosity": ("kinematic viscosity", "m2/s"),
    "conductivity": ("thermal conductivity", "W/(m K)"),
    "thermal_diffusivity": ("thermal diffusivity", "m2/s"),
    "Prandtl": ("Prandtl number", ""),
    "surface_tension": ("surface tension", "N/m"),
    "refractive_index": ("refractive index", ""),
    "ortho_fraction": ("ortho fraction", ""),
    "conversion_rate": ("conversion rate", "1/s"),
}
SHOWN_IN_HE_II = {
    "lambda_temperature": ("lambda temperature", "K"),
    "superfluid_fraction": ("superfluid fraction", ""),
    "normal_fraction": ("normal fraction", ""),
    "superfluid_density": ("superfluid density", "kg/m3"),
    "normal_density": ("normal density", "kg/m3"),
    "second_sound": ("second sound", "m/s"),
    "fourth_sound": ("fourth sound", "m/s"),
    "fountain_coefficient": ("fountain coefficient", "Pa/K"),
    "gorter_mellink": ("Gorter-Mellink function", "W3/(m5 K)"),
    "phonon_density": ("phonons", "1/m3"),
    "roton_density": ("rotons", "1/m3"),
    "phonon_speed": ("phonon speed", "m/s"),
    "maxon_energy": ("maxon energy", "K"),
    "roton_gap": ("roton gap", "K"),
    "roton_mass": ("roton mass, in atoms", ""),
    "roton_wavenumber": ("roton wave number", "1/m"),
    "gruneisen": ("Gruneisen constant", ""),
}
_OTHERS = {
    "": """Phase Tau Delta fundamental_derivative_of_gas_dynamics PIP fugacity_coefficient alphar
        dalphar_dtau_constdelta dalphar_ddelta_consttau alpha0 dalpha0_dtau_constdelta
        dalpha0_ddelta_consttau d2alpha0_ddelta2_consttau d3alpha0_ddelta3_consttau
        phase_count phase_fraction mole_fraction mass_fraction""",
    "J/mol": "chemical_potential",
    "J/kg": """Hmass_residual Gmass_residual Hmass_idealgas Umass_idealgas excitation_gibbs
        excitation_enthalpy excitation_helmholtz pseudo_latent_heat""",
    "K": "melting_temperature",
    "J/(kg K)": "Smass_residual Smass_idealgas",
    "m3/mol": "Bvirial acoustic_virial",
    "m6/mol2": "Cvirial",
    "m3/(mol K)": "dBvirial_dT",
    "m6/(mol2 K)": "dCvirial_dT",
}
# Of every quantity of a state, by mass.
SI_UNITS = {key: unit for key, (_, unit) in (SHOWN | SHOWN_IN_HE_II).items()} | {
    key: unit for unit, listed in _OTHERS.items() for key in listed.split()
}
# What the other keys are, where their own words do not say it.
_NAMES = {
    "Phase": "phase",
    "Tau": "reducing temperature over T",
    "Delta": "reduced density",
    "fundamental_derivative_of_gas_dynamics": "fundamental derivative",
    "PIP": "phase identification parameter",
    "alphar": "residual Helmholtz energy over RT",
    "dalphar_dtau_constdelta": "d alphar/d tau",
    "dalphar_ddelta_consttau": "d alphar/d delta",
    "alpha0": "ideal Helmholtz energy over RT",
    "dalpha0_dtau_constdelta": "d alpha0/d tau",
    "dalpha0_ddelta_consttau": "d alpha0/d delta",
    "d2alpha0_ddelta2_consttau": "d2 alpha0/d delta2",
    "d3alpha0_ddelta3_consttau": "d3 alpha0/d delta3",
    "Hmass_residual": "residual enthalpy",
    "Smass_residual": "residual entropy",
    "Gmass_residual": "residual Gibbs energy",
    "Hmass_idealgas": "enthalpy of the ideal gas",
    "Smass_idealgas": "entropy of the ideal gas",
    "Umass_idealgas": "energy of the ideal gas",
    "excitation_gibbs": "excitation Gibbs energy",
    "excitation_helmholtz": "excitation Helmholtz energy",
    "Bvirial": "second virial coefficient",
    "Cvirial": "third virial coefficient",
    "acoustic_virial": "acoustic virial coefficient",
    "dBvirial_dT": "dB/dT",
    "dCvirial_dT": "dC/dT",
} | {key: name for key, (name, _) in (SHOWN | SHOWN_IN_HE_II).items()}
CONSTANTS = {
    "M": ("molar mass", "kg/mol"),
    "gas_constant": ("the model's gas constant", "J/(mol K)"),
    "acentric": ("acentric factor", ""),
    "Tcrit": ("critical temperature", "K"),
    "pcrit": ("critical pressure", "Pa"),
    "rhocrit": ("critical density", "kg/m3"),
    "T_reducing": ("reducing temperature", "K"),
    "p_reducing": ("reducing pressure", "Pa"),
    "rhomass_reducing": ("reducing density", "kg/m3"),
    "Tmin": ("lowest temperature", "K"),
    "ptriple": ("vapour pressure at Tmin", "Pa"),
    "Tmax": ("highest temperature", "K"),
    "pmax": ("highest pressure", "Pa"),
    "T_freeze": ("a brine's freezing point", "K"),
    "fraction_min": ("a brine's lowest fraction", ""),
    "fraction_max": ("a brine's highest fraction", ""),
}
DIGITS = 6  # of a number in text
_ALWAYS_IN_KELVIN = ("maxon_energy", "roton_gap", "glide")
_MOLAR_TWINS = {"D": "Dmolar", "H": "Hmolar", "S": "Smolar", "U": "Umolar"}
# Columns that PropsSI lacks: a key or 1, over a key; and the unit.
_RATIOS = {"volume": (None, "D", "m3/kg"), "cp/cv": ("C", "O", "")}


@cache
def _spellings() -> dict[str, str]:
    words = {
        name.replace(" ", "_"): key for key, (name, _) in SHOWN.items() if "of the" not in name
    }
    words |= {phase: phase for phase in ("liquid", "liquid2", "liquid3", "vapor")}
    words |= {"rho": "D", "x": "Q", "vapour": "vapor"} | {
        key: key for key in (*_core.key_names(), *_RATIOS)
    }
    return {word.lower(): key for word, key in words.items()}


def spelled(typed: str) -> str:
    """A key in any case, or a quantity's name, as PropsSI spells it."""
    typed = typed.strip()
    if typed.lower() in _spellings():
        return _spellings()[typed.lower()]
    key = re.sub(r"\w+\b(?!\()", lambda word: _spellings().get(word[0].lower(), word[0]), typed)
    _core.quantity_of(key)  # which refuses an unknown key, and suggests one
    return key


def name_of(key: str) -> str:
    """A key in words. A derivative keeps its form."""
    if key in _RATIOS or key.startswith("d("):
        return key
    phase, _, own = key.rpartition(".")
    own, bracket, index = own.partition("[")
    quantity = _core.quantity_of(own)
    name = "molar " * ("molar" in own.lower()) + _NAMES.get(quantity, quantity.replace("_", " "))
    return f"{phase.replace('vapor', 'vapour')} {name} {bracket}{index}".strip()


def unit_of(key: str, system: str = "si") -> str:
    """The unit that a system has for a key."""
    if key in _RATIOS:
        return units.twin(_RATIOS[key][2], system)
    key = re.sub(r"^(liquid[23]?|vapor)\.|\[\d+\]$", "", key)
    if key.startswith("d("):
        over, _, under = key[2:].rpartition(")/d(")
        return units.quotient(unit_of(over, system), unit_of(under.partition(")")[0], system))
    quantity = _core.quantity_of(key.partition("|")[0])
    if quantity not in SI_UNITS:
        raise ValueError(f"{key} is a constant of the fluid: see frostprop fluids NAME")
    si = SI_UNITS[quantity].replace("kg", "mol") if "molar" in key.lower() else SI_UNITS[quantity]
    return si if quantity in _ALWAYS_IN_KELVIN else units.twin(si, system)


class Column(NamedTuple):
    """An output, in the unit that it is shown in."""

    key: str
    unit: units.Unit

    @classmethod
    def of(cls, key: str, system: str, unit: str = "") -> Column:
        return cls(key, units.unit(unit or unit_of(key, system), unit_of(key)))

    @property
    def needs(self) -> list[str]:
        """The keys to ask PropsSI for."""
        return [key for key in _RATIOS.get(self.key, (self.key,))[:2] if key]

    def digits(self, given: list[float]) -> int:
        """Enough to echo the values of an input, and to tell them apart."""
        shown = [float(self.unit.from_si(value)) for value in given]
        return max((_digits.needed(value, DIGITS, shown) for value in shown), default=DIGITS)

    def in_si(self, values: dict[str, Any]) -> Any:
        """From the values of the keys that it needs."""
        if self.key not in _RATIOS:
            return values[self.key]
        over, under, _ = _RATIOS[self.key]
        return (values[over] if over else 1) / values[under]

    def shown(self, values: dict[str, Any]) -> Any:
        """The same, in the column's unit."""
        value = self.in_si(values)
        if self.key in ("H", "S", "Hmass", "Smass", "Hmolar", "Smolar"):
            value = value * (abs(value) > 1e-8) + 0.0  # the rounding of a reference state's zero
        return self.unit.from_si(value)


def key_for(key: str, unit: str) -> str:
    """A key that names no basis is molar if its unit is."""
    name, bar, phase = key.partition("|")
    molar = name in _MOLAR_TWINS and "mol" in unit.lower()
    return _MOLAR_TWINS[name] + bar + phase if molar else key


def column_of(typed: str, system: str) -> Column:
    """Read KEY or KEY:UNIT."""
    name, _, unit = typed.partition(":")
    if name.strip() == "v":
        raise ValueError("v can mean two things: write volume or viscosity")
    return Column.of(key_for(spelled(name), unit), system, unit)


def heading(fluid: Fluid) -> str:
    """The model, and its reference state unless that is its own."""
    name = fluid.name
    if len(fluid.components) > 1 and "{" not in name:
        parts = "&".join(f"{part}[{x:.{DIGITS}g}]" for part, x in fluid.composition.items())
        blend = blend_name(fluid.composition)
        name = f"{name.partition('::')[0]}::{blend + '.mix' if blend else parts}"
    return name if fluid.reference == "default" else f"{name} ({fluid.reference} reference state)"
