"""The excitation spectrum of He II, and its integrals: Brooks and Donnelly (1977).

>>> from dataclasses import replace
>>> from frostprop import landau
>>> spectrum = landau.spectrum(T=1.8, P=1e5)
>>> round(spectrum.integrals(1.8).entropy)
546
>>> replace(spectrum, gap=[7.5, 8.5]).integrals(1.8).normal_density.round(1)
array([68.3, 39.3])
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from . import _core, _extras, _labelled, _values

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from ._state import Errors

__all__ = ["Integrals", "Spectrum", "spectrum"]

_MODEL = "Landau::Helium"
_ANGSTROM = 1e-10
_POWERS = (1, 3, 4, 5, 6, 7, 8)
_CHUNK = 16384
# Over these the quadrature is tested. The first six are the kernel's inputs, in its order.
_RANGES = {
    "T": (0.1, 2.5, "K"),
    "gap": (4, 12, "K"),
    "mass": (0.08, 0.3, "atoms"),
    "wavenumber": (1.7e10, 2.3e10, "1/m"),
    "maxon_energy": (8, 20, "K"),
    "sound_speed": (150, 450, "m/s"),
    "density": (100, 250, "kg/m3"),
    "q": (0, 3e10, "1/m"),
}
_PINT_UNITS = {"atoms": "dimensionless", "kg/m3": "kg/m**3"}  # where pint spells them otherwise
_OUTSIDE = "an input is outside its range"
_MISSHAPEN = "the polynomial does not rise to one maxon, fall to one roton and rise again"
# The rows of what the kernel finds:
_INTEGRALS, _JOINT, _COEFFICIENTS = slice(0, 4), 4, slice(5, 12)


class Integrals(NamedTuple):
    """What a spectrum gives at a temperature; each a float or an array."""

    entropy: Any  #: J/(kg K)
    normal_density: Any  #: kg/m3
    phonon_density: Any  #: excitations below the maxon's wave number, 1/m3
    roton_density: Any  #: those above it, 1/m3


@dataclass(frozen=True, eq=False, kw_only=True)
class Spectrum:
    """A phonon branch, a maxon at 1.122e10/m and a roton minimum, joined by one polynomial.

    The fields broadcast with each other and with the methods' arguments. Energies are divided by
    Boltzmann's constant. A spectrum outside the ranges below, or one whose polynomial has other
    turning points, has no answer; ``errors`` is as in `PropsSI`. A pint quantity is converted to
    the unit below, and a result is masked where any input is.

    Attributes
    ----------
    gap : float or array_like
        The energy at the roton minimum, 4 to 12 K
    mass : float or array_like
        A roton's mass, as a multiple of the atom's, 0.08 to 0.3
    wavenumber : float or array_like
        The roton's momentum over hbar, 1.7e10 to 2.3e10/m
    maxon_energy : float or array_like
        The energy at the maximum between phonons and rotons, 8 to 20 K
    sound_speed : float or array_like
        The speed of the phonons, 150 to 450 m/s
    density : float or array_like
        100 to 250 kg/m3; it serves only to give the entropy by mass
    """

    gap: ArrayLike
    mass: ArrayLike
    wavenumber: ArrayLike
    maxon_energy: ArrayLike
    sound_speed: ArrayLike
    density: ArrayLike

    def integrals(self, T: ArrayLike, *, errors: Errors = None) -> Integrals:
        """Fill the spectrum at a temperature from 0.1 to 2.5 K. The quadrature is good to 1e-8."""
        given, found, mask = self._solve(errors, _INTEGRALS, T=T)
        found[0] /= given["density"]
        return Integrals(*(_result(row, mask) for row in found))

    def energy(self, q: ArrayLike, *, errors: Errors = None) -> Any:
        """The energy [K] of an excitation whose wave number is `q`, from 0 to 3e10/m."""
        given, found, mask = self._solve(errors, slice(_JOINT, None), q=q)
        joint, a1, *rest = found
        x = given["q"] * _ANGSTROM
        held = np.minimum(x, joint)  # from there on it is a line
        energy = a1 * x + sum(a * held**n for a, n in zip(rest, _POWERS[1:], strict=True))
        return _result(energy, mask)

    def coefficients(self, *, errors: Errors = None) -> dict[int, Any]:
        """The polynomial's coefficients [K m^n], by the power n of the wave number."""
        _, found, mask = self._solve(errors, _COEFFICIENTS)
        return {n: _result(a * _ANGSTROM**n, mask) for n, a in zip(_POWERS, found, strict=True)}

    def _solve(
        self, errors: Errors, rows: slice, **arguments: ArrayLike
    ) -> tuple[dict[str, NDArray[Any]], NDArray[np.float64], Any]:
        """The inputs, broadcast; some rows of the kernel's outputs; and their mask, or None."""
        inputs = {"T": 1.0, **vars(self), **arguments}
        mask = None
        for key, value in inputs.items():
            if type(value) is not float:
                inputs[key], mask = _unwrapped(value, key, mask)
        arrays = np.broadcast_arrays(
            *(_core.real_array(value, key) for key, value in inputs.items())
        )
        given, shape = dict(zip(inputs, arrays, strict=True)), arrays[0].shape
        found = np.empty((len(range(_COEFFICIENTS.stop)[rows]), arrays[0].size))
        low, high = np.array([_RANGES[key][:2] for key in given]).T[..., None]
        causes = {_OUTSIDE: 0, _MISSHAPEN: 0}
        first = None
        for start in range(0, found.shape[1], _CHUNK):
            chunk = np.array([array.flat[start : start + _CHUNK] for array in arrays], np.float64)
            inside = ((chunk >= low) & (chunk <= high)).all(axis=0)
            result = _extras.spectra(_MODEL, np.where(inside, chunk[:6], np.nan))
            found[:, start : start + _CHUNK] = result[rows]
            failed = np.isnan(result[0]) & ~np.isnan(chunk).any(axis=0)
            causes[_OUTSIDE] += int((failed & ~inside).sum())
            causes[_MISSHAPEN] += int((failed & inside).sum())
            if first is None and failed.any():
                first = start + int(failed.argmax())
        if first is None:
            _core.check_errors(errors)
        else:
            causes = {cause: count for cause, count in causes.items() if count}
            _core.report(errors, not shape, _explain(given, first, causes), causes)
        return given, found.reshape(len(found), *shape), mask


def _unwrapped(value: Any, key: str, mask: Any) -> tuple[Any, Any]:
    """An input as plain numbers in its unit, and the mask with the input's own added."""
    unit = _RANGES[key][2]
    value = _values.unlabelled(_values.in_si(value, key, _PINT_UNITS.get(unit, unit)))
    if not _values.is_masked(value):
        return value, mask
    own = np.ma.getmask(value)
    return _values.unmasked(value), own if mask is None else mask | own


def _result(values: Any, mask: Any = None) -> Any:
    """A masked array if there is a mask; or else an array, or a float."""
    if mask is not None:
        return np.ma.MaskedArray(values, np.broadcast_to(mask, np.shape(values)).copy())
    return float(values) if isinstance(values, float) else values


def _explain(given: dict[str, NDArray[Any]], first: int, causes: dict[str, int]) -> str:
    values = {key: array.flat[first] for key, array in given.items()}
    listed = ", ".join(f"{key} = {value:g}" for key, value in values.items() if key not in "Tq")
    message = f"{_MISSHAPEN}, with {listed}"
    for key, value in values.items():
        low, high, unit = _RANGES[key]
        if not low <= value <= high:
            message = f"{key} = {value:.12g} is outside its range, {low:g} to {high:g} {unit}"
    shape = given["T"].shape
    if not shape:
        return f"Landau spectrum: {message}"
    index = ", ".join(map(str, np.unravel_index(first, shape)))
    count = f"{sum(causes.values())} of {given['T'].size} spectra"
    return f"No answer for {count}. The first is at [{index}]: {message}"


def spectrum(T: ArrayLike, P: ArrayLike, *, errors: Errors = None) -> Spectrum:
    """The spectrum of ``Landau::Helium`` at T [K] and P [Pa], with the paper's thermal gap."""
    keys = ["roton_gap", "roton_mass", "roton_wavenumber", "maxon_energy", "phonon_speed"]
    keys += ["normal_density", "superfluid_density"]
    values = _core.PropsSI(keys, "T", T, "P", P, _MODEL, errors=errors)
    if type(values) is np.ndarray:
        fields: Any = np.moveaxis(values, -1, 0)
    else:
        computed = values.compute() if _values.is_lazy(values) else values  # once for all fields
        fields = [_values.unlabelled(field) for field in _labelled.split(computed, tuple(keys))]
        fields = [field if _values.is_masked(field) else field[()] for field in fields]
    gap, mass, wavenumber, maxon, speed, normal, rest = map(_result, fields)
    return Spectrum(
        gap=gap,
        mass=mass,
        wavenumber=wavenumber,
        maxon_energy=maxon,
        sound_speed=speed,
        density=normal + rest,
    )
