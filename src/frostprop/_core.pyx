"""PropsSI, and the names that the Python package takes from the modules below this one.

Pickles name `Model` and `on_bare_values` as members of this module, so both must stay here.
"""

cimport kernel

from frostprop._arrays cimport Outputs, as_double, is_bare
from frostprop._names cimport Model as CModel
from frostprop._names cimport c_name, key_of, known_models, model_of
from frostprop._questions cimport check_keys, report_state, solve_arrays

from functools import partial

import numpy as np

from ._arrays import num_threads, real_array, set_num_threads, simd_path  # no-cython-lint
from ._errors import StateError, StateWarning, check_errors, collector, report  # no-cython-lint
from ._names import Model, key_names, model_names, quantity_of, with_root  # no-cython-lint
from ._questions import read  # no-cython-lint
from ._varying import Varying, with_fractions


cdef object ABSENT = object()
cdef object VARYING = Varying


cdef double constant_of(CModel model, object name) except? -1:
    cdef double value
    cdef kernel.frostprop_key key = key_of(name)
    if not kernel.fp_key_is_constant(key):
        raise ValueError(f"{name!r} is no constant of a fluid: it needs two inputs")
    if kernel.frostprop_constant(model.query.fluid, key, &value):
        raise ValueError(f"{model.name} has no value of {name!r}")
    return value


cdef object constants(object output, object fluid):
    cdef kernel.frostprop_key key
    if (
        isinstance(fluid, str)
        and fluid not in known_models
        and not kernel.frostprop_find_key(c_name(fluid, "key"), &key)
        and kernel.fp_key_is_constant(key)
    ):
        output, fluid = fluid, output  # CoolProp takes them in either order
    cdef CModel model = model_of(fluid)
    if isinstance(output, (list, tuple)):
        return np.array([constant_of(model, name) for name in output])
    return constant_of(model, output)


def on_bare_values(output, name1, name2, fluid, errors, bint extrapolate, out, value1, value2):
    """PropsSI on values without labels or units. Dask pickles it with the other arguments."""
    cdef CModel model = model_of(fluid)
    cdef kernel.frostprop_query query = model.query
    query.input1, query.input2, query.extrapolate = key_of(name1), key_of(name2), extrapolate
    return solve_arrays(&query, Outputs(output), name1, value1, name2, value2, errors, out)


def PropsSI(
    output, name1, value1=ABSENT, name2=ABSENT, value2=ABSENT, fluid=ABSENT, /, *, errors=None,
    bint extrapolate=False, root=None, out=None, fractions=None,
):
    """Compute properties of a fluid from two others, in SI units and with CoolProp's keys.

    ``PropsSI(output, name1, value1, name2, value2, fluid)`` solves states, and
    ``PropsSI(output, fluid)`` gives a constant such as ``"Tcrit"``.

    Parameters
    ----------
    output : str or sequence of str
        What to compute. Several keys cost one solve, and make the last axis of the result.
    name1, name2 : str
        The inputs: two of T, P, D, H, S, U and Q, or their molar twins. A suffix such as
        ``"T|liquid"`` imposes a phase, and reaches metastable states.
    value1, value2 : float or array_like
        Their values, broadcast together. The result keeps the labels of pandas and xarray, the
        mask of a masked array, and the laziness of Dask. A pint quantity is converted to SI.
    fluid : str or Fluid
        One of `fluids`, a bare name, an alias or a CAS number. Or a mixture: ``"R454B.mix"``,
        ``"R32[0.7]&R125[0.3]"`` by mole, or a `Mixture`, whose fractions may be arrays.
    errors : {"raise", "warn", "ignore"}, optional
        What a state with no answer does. By default scalars raise and arrays warn. Unless it
        raises it is NaN, and the other states are untouched. NaN in gives NaN out, silently.
    extrapolate : bool
        Allow states above the model's highest temperature or pressure.
    root : {"first", "last"}, optional
        Which to give where several states have these inputs, in the order of rising T and then
        rising P. By default such inputs have no answer, and the error lists the states.
    out : numpy.ndarray, optional
        An array of float64, in the shape of the result, to fill and return.
    fractions : sequence of float or array_like, optional
        Mole fractions, one entry for each component of `fluid`, which are broadcast with the
        inputs. The fluid's own fractions then only make states near them faster. This is for
        numba, which cannot make a `Mixture`.

    Returns
    -------
    float or numpy.ndarray, or the type of a labelled input

    Raises
    ------
    StateError
        If a state has no answer, as `errors` says.
    ValueError
        If a fluid, key or input pair is unknown, or the shapes clash.

    Examples
    --------
    >>> round(PropsSI("D", "T", 4.2, "P", 101325, "Helium"), 2)
    125.28
    >>> PropsSI(["T", "D"], "P", [1e5, 1e6], "H", 3e5, "R32").shape
    (2, 2)
    """
    if fluid is ABSENT:
        if value1 is not ABSENT:
            raise TypeError("PropsSI takes six arguments, or two for a constant")
        if out is not None or root is not None or fractions is not None:
            option = "out" if out is not None else "fractions" if root is None else "root"
            raise TypeError(f"{option}= is for states, not for constants")
        return constants(output, name1)

    held = fluid if type(fluid) is str else getattr(fluid, "_model", fluid)
    if fractions is not None:
        held = with_fractions(model_of(held), fractions)
    if type(held) is VARYING:
        name1 = name1 if root is None else with_root(name1, root)
        return held.solve(output, name1, value1, name2, value2, errors, extrapolate, out)
    cdef CModel model = model_of(held)
    cdef kernel.frostprop_query query = model.query
    cdef kernel.frostprop_key key = 0
    cdef double value
    cdef bint one_output = type(output) is str and out is None
    cdef int status
    if one_output:
        key = key_of(output)
        if kernel.fp_key_is_constant(key) and name1 == "" == name2:
            return constant_of(model, output)
    if root is not None:
        name1 = with_root(name1, root)
    query.input1, query.input2, query.extrapolate = key_of(name1), key_of(name2), extrapolate
    cdef double first = 0, second = 0
    if one_output and as_double(value1, &first) and as_double(value2, &second):
        status = kernel.frostprop_state(&query, first, second, 1, &key, &value)
        if status or errors is not None:
            report_state(&query, first, second, 1, &key, status, errors, name1, name2)
        return value
    cdef Outputs outputs = Outputs(output)
    if is_bare(value1) and is_bare(value2):
        return solve_arrays(&query, outputs, name1, value1, name2, value2, errors, out)

    from . import _labelled, _values

    check_keys(&query, outputs, name1, name2)
    keys = outputs.names if outputs.axis else None
    function = partial(
        on_bare_values, output if keys is None else keys, name1, name2, fluid, errors, extrapolate,
        out,
    )
    values = _values.in_si(value1, name1), _values.in_si(value2, name2)
    return _labelled.call(function, output, keys, values, out)
