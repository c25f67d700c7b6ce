"""HAPropsSI. Pickles of lazy calls name `on_bare_values` as a member of this module."""

cimport kernel
from libc.stdint cimport uint8_t

from frostprop._arrays cimport Outputs, Question, answer, as_double, is_bare, report_answer
from frostprop._errors cimport RAISE, explained, policy_of, shown
from frostprop._names cimport Keys, key_in, keys_by

from functools import partial


def unknown_key(str name):
    cdef int index = 0
    quantities = []
    while kernel.fp_humid_air_keys(index):
        quantities.append(kernel.fp_humid_air_keys(index).decode().split())
        index += 1
    meant = [key for keys in quantities for key in keys if key.lower() == name.strip().lower()]
    hint = f" Did you mean {meant[0]!r}?" if meant else ""
    listed = ", ".join([keys[0] for keys in quantities])
    return ValueError(f"unknown key {shown(name)} of humid air.{hint} The keys are {listed}.")


cdef Keys air_keys = keys_by(kernel.frostprop_humid_air_key, unknown_key)


cpdef kernel.frostprop_key key_of(object name) except -1:
    """The kernel's number for a key of humid air."""
    return key_in(air_keys, name)


def in_si(value, name):
    """An input's value without a unit, converted if it had one."""
    from . import _values

    unit = kernel.fp_humid_air_unit(key_of(name)).decode()
    return _values.in_si(value, name, unit or "dimensionless")


def terms(double T, double P, double W):
    """The terms of the model, in the kernel's order."""
    cdef double found[kernel.FP_HUMID_AIR_TERMS]
    kernel.fp_humid_air_terms(T, P, W, found)
    return [found[k] for k in range(<int>kernel.FP_HUMID_AIR_TERMS)]


cdef class OfAir(Question):
    cdef kernel.frostprop_key inputs[3]

    def __cinit__(self, output, tuple names):
        self.outputs, self.names = Outputs(output, key_of), names
        for k in range(3):
            self.inputs[k] = key_of(names[k])

    cdef int solve_one(self, const double *given, double *values) noexcept:
        return kernel.frostprop_humid_air_state(
            self.inputs, given[0], given[1], given[2], self.outputs.count, self.outputs.keys, values
        )

    cdef int solve_many(
        self, size_t states, const double **columns, const Py_ssize_t *strides, size_t count,
        const kernel.frostprop_key *keys, double *values, uint8_t *statuses,
    ) noexcept nogil:
        return kernel.frostprop_humid_air_states(
            self.inputs, states, columns[0], strides[0], columns[1], strides[1], columns[2],
            strides[2], count, keys, values, count, statuses,
        )

    cdef check(self):
        cdef double given[3]
        given[:] = [0, 0, 0]
        status = kernel.frostprop_humid_air_states(
            self.inputs, 0, NULL, 0, NULL, 0, NULL, 0, 0, NULL, NULL, 0, NULL
        )
        if status:
            raise ValueError(self.explain(given, status) + ".")

    cdef str explain(self, const double *given, int status):
        cdef char text[1024]
        cdef int found = kernel.frostprop_humid_air_explain(
            self.inputs, given[0], given[1], given[2], self.outputs.count, self.outputs.keys, text,
            sizeof(text),
        )
        return explained(text, found, status)


def on_bare_values(output, tuple names, errors, out, *values):
    """HAPropsSI on three values without labels or units."""
    if len(names) != 3 or len(values) != 3:
        raise TypeError("humid air has three inputs")
    return answer(OfAir(output, names), values, errors, out)


def HAPropsSI(output, name1, value1, name2, value2, name3, value3, /, *, errors=None, out=None):
    """Compute properties of humid air from three others, in SI units and with CoolProp's keys.

    The model is ASHRAE RP-1485, from 130 to 623.15 K, from 10 Pa to 10 MPa, and up to W = 10.
    Saturation is over ice up to 273.16 K. Water beyond saturation is fog.

    Parameters
    ----------
    output : str or sequence of str
        What to compute. Several keys cost one solve, and make the last axis of the result. T is the
        dry bulb, B the wet bulb and D the dew point. R is the relative humidity, from 0 to 1. The
        water W, and H, U, S, V and C, are per kilogram of dry air; Hha and so on, of the mixture.
    name1, name2, name3 : str
        The inputs, in any order. One is P. Another is T, R, or a water content: W, Y, P_w or D.
    value1, value2, value3 : float or array_like
        Their values, broadcast together. Labels, masks and units are treated as in `PropsSI`.
    errors : {"raise", "warn", "ignore"}, optional
        What a state with no answer does. By default scalars raise and arrays warn. Unless it
        raises it is NaN, and the other states are untouched. NaN in gives NaN out, silently.
    out : numpy.ndarray, optional
        An array of float64, in the shape of the result, to fill and return.

    Returns
    -------
    float or numpy.ndarray, or the type of a labelled input

    Raises
    ------
    StateError
        If a state has no answer, as `errors` says.
    ValueError
        If a key is unknown, the three fix no state, or the shapes clash.

    Examples
    --------
    >>> round(HAPropsSI("B", "T", 298.15, "P", 101325, "R", 0.5), 2)
    291.03
    """
    cdef kernel.frostprop_key inputs[3]
    cdef kernel.frostprop_key key
    cdef double given[3]
    cdef double value
    cdef int status
    if (
        type(output) is str
        and out is None
        and as_double(value1, &given[0])
        and as_double(value2, &given[1])
        and as_double(value3, &given[2])
    ):
        key = key_of(output)
        inputs[:] = [key_of(name1), key_of(name2), key_of(name3)]
        status = kernel.frostprop_humid_air_state(
            inputs, given[0], given[1], given[2], 1, &key, &value
        )
        if status:
            report_answer(OfAir(output, (name1, name2, name3)), given, status, errors)
        elif errors is not None:
            policy_of(errors, RAISE)  # which refuses a bad one
        return value
    names, values = (name1, name2, name3), (value1, value2, value3)
    cdef OfAir question = OfAir(output, names)
    if is_bare(value1) and is_bare(value2) and is_bare(value3):
        return answer(question, values, errors, out)

    from . import _labelled

    question.check()
    keys = question.outputs.names if question.outputs.axis else None
    function = partial(on_bare_values, output if keys is None else keys, names, errors, out)
    return _labelled.call(function, output, keys, tuple(map(in_si, values, names)), out)
