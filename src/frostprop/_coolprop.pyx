"""The binding of CoolProp's rules in C. frostprop.CoolProp is built on it."""

cimport cython
cimport kernel
cimport numpy as cnp
cimport rules

from frostprop._arrays cimport Outputs, as_double
from frostprop._errors cimport RAISE, check_call, raise_or_warn, status_text
from frostprop._names cimport MOST_CACHED_NAMES, Model, c_name, key_of
from frostprop._questions cimport solve_arrays

from functools import wraps

cnp.import_array()

cdef object ABSENT = object()

VERSION = rules.FP_CP_VERSION.decode()
UNDEFINED_PARAMETER = rules.FP_I_undefined_parameter  # the number after the last


cdef int fail(const rules.fp_cp_cause *cause) except -1:
    """Raise the cause: a StateError if it concerns a state, and else a ValueError."""
    message = (<const char *>cause.text).decode("utf-8", "replace")
    if cause.status == kernel.FROSTPROP_NO_MEMORY:
        raise MemoryError(message)
    if cause.status < kernel.FROSTPROP_BAD_ARGUMENT:
        raise_or_warn(RAISE, message, {status_text(cause.status): 1})
    raise ValueError(message)


# Numbers


cdef int checked_phase(Py_ssize_t number) except -1:
    if not 0 <= number < rules.FP_CP_PHASES:
        raise TypeError(f"{number} is not the number of a phase")
    return number


def parameter_number(key):
    """The number of the parameter that a key names, or -1."""
    return rules.fp_cp_parameter_named(c_name(key, "key"))


def parameter_keys(Py_ssize_t number):
    """A parameter's keys, the usual one first. There are none if it stands for no quantity."""
    cdef const rules.fp_cp_parameter *found = rules.fp_cp_parameter_at(checked_parameter(number))
    return [found.name.decode(), *found.aliases.decode().split()] if found else []


cpdef bint is_constant(Py_ssize_t number) except -1:
    """Whether the parameter is a constant of a fluid."""
    cdef const rules.fp_cp_parameter *found = rules.fp_cp_parameter_at(checked_parameter(number))
    return found != NULL and found.rule >= rules.FP_CP_CONSTANT


def pair_number(name):
    """The number of a pair such as "PT_INPUTS", or -1."""
    return rules.fp_cp_pair_named(c_name(name, "pair's name"))


cpdef tuple pair_keys(Py_ssize_t number):
    """The two keys of a pair; empty for INPUT_PAIR_INVALID."""
    cdef const int *pair = rules.fp_cp_pair_at(checked_pair(number))
    if pair:
        first, second = rules.fp_cp_parameter_at(pair[0]), rules.fp_cp_parameter_at(pair[1])
        return first.name.decode(), second.name.decode()
    return ()


def phase_number(name):
    """The number of a phase such as "iphase_gas", or -1."""
    return rules.fp_cp_phase_named(c_name(name, "phase's name"))


# Fluids


# By the name alone for the backend "?", and else by both. A mixture's name is looked up each time,
# since the caller may have changed its pairs.
cdef dict known_fluids = {}


cdef Model own_model(object backend, object name):
    """The model that CoolProp's names pick, on its own reference state."""
    cdef const kernel.frostprop_fluid *fluid = NULL
    cdef rules.fp_cp_cause cause
    if not (isinstance(backend, str) and isinstance(name, str)):
        c_name(name, "fluid's name"), c_name(backend, "backend's name")  # one of them raises
    names = name if backend == "?" else (backend, name)
    model = known_fluids.get(names)
    if model is None:
        if not rules.fp_cp_find_fluid(c_name(backend, ""), c_name(name, ""), &fluid, NULL, &cause):
            fail(&cause)
        try:
            model = Model(kernel.fp_fluid_name(fluid).decode())
        finally:
            kernel.frostprop_release_fluid(fluid)
        if len(known_fluids) < MOST_CACHED_NAMES and len(model.fractions) == 1:
            known_fluids[names] = model
    return <Model>model


def model_of(fluid, backend="?"):
    """The model that CoolProp's names pick, on the reference state that is set for it."""
    cdef Model model = own_model(backend, fluid)
    cdef kernel.frostprop_query query = rules.fp_cp_query(model.query.fluid)
    if query.enthalpy_offset or query.entropy_offset:
        return Model(model.name, query.enthalpy_offset, query.entropy_offset)
    return model


def split_backend(str name not None):
    """The backend and the fluid in a name."""
    cdef const char *backend = NULL
    cdef size_t length = 0
    cdef bytes text = name.encode()
    cdef const char *start = text
    cdef const char *fluid = rules.fp_cp_split_backend(start, &backend, &length)
    return backend[:length].decode(), text[fluid - start:].decode()


def substance(Model model not None):
    """The fluid's name, without the model's prefix."""
    return rules.fp_cp_substance(model.query.fluid).decode()


def listed_fluids():
    """The names that FluidsList gives, in the kernel's order."""
    cdef int index = 0
    names = []
    while kernel.fp_fluid_at(index):
        if rules.fp_cp_is_listed(kernel.fp_fluid_at(index)):
            names.append(rules.fp_cp_substance(kernel.fp_fluid_at(index)).decode())
        index += 1
    return names


def listed_liquids(bint solutions):
    """The names of the incompressible solutions, or of the pure liquids."""
    names = []
    while rules.fp_cp_liquid_at(solutions, len(names)):
        names.append(rules.fp_cp_liquid_at(solutions, len(names)).decode())
    return names


def constant(Model model not None, Py_ssize_t number):
    """A constant of the model, or None if the kernel has no key for it."""
    cdef rules.fp_cp_output output
    cdef rules.fp_cp_cause cause
    cdef double value = 0
    if not rules.fp_cp_output_at(checked_parameter(number), &output, &cause):
        return None
    if not rules.fp_cp_constant(model.query.fluid, &output, &value, &cause):
        fail(&cause)
    return value


def named_offsets(Model model not None, reference):
    """What a reference state such as "IIR" adds to the model's own enthalpy and entropy."""
    cdef rules.fp_cp_cause cause
    cdef double offsets[2]
    name = c_name(reference, "reference state's name")
    if not rules.fp_cp_named_offsets(model.query.fluid, name, offsets, &cause):
        raise ValueError(cause.text.decode())
    return offsets[0], offsets[1]


def offsets_at(Model model not None, double T, double rhomolar, double hmolar, double smolar):
    """The offsets that give the state at T and rhomolar this enthalpy and entropy."""
    cdef rules.fp_cp_cause cause
    cdef double offsets[2]
    if not rules.fp_cp_offsets_at(model.query.fluid, T, rhomolar, hmolar, smolar, offsets, &cause):
        fail(&cause)
    return offsets[0], offsets[1]


def set_offsets(Model model not None, double enthalpy, double entropy):
    """Set the model's reference state, for the whole process."""
    cdef rules.fp_cp_cause cause
    cdef double[2] offsets = [enthalpy, entropy]
    if not rules.fp_cp_set_offsets(model.query.fluid, offsets, &cause):
        fail(&cause)


# Pairs of components. Python sees each as its two fluids, its values, its departure function and
# its source.


cdef tuple described(const kernel.fp_mixing *pair):
    return (
        rules.fp_cp_substance(pair.first).decode(),
        rules.fp_cp_substance(pair.second).decode(),
        [pair.value[k] for k in range(<int>kernel.FP_MIXING_VALUES)],
        pair.departure.decode(),
        pair.source.decode(),
    )


cpdef int mixing_place(object parameter) except -1:
    """The place of "betaT", "gammaT", "betaV", "gammaV" or "Fij" among a pair's values."""
    cdef rules.fp_cp_cause cause
    cdef int place = rules.fp_cp_mixing_parameter(c_name(parameter, "parameter's name"), &cause)
    return place if place >= 0 else fail(&cause)


def listed_pairs():
    """Every pair of the default model, as it is now."""
    cdef kernel.fp_mixing pair
    pairs = []
    while rules.fp_cp_pair_listed(len(pairs), &pair):
        pairs.append(described(&pair))
    return pairs


def find_pair(fluid1, fluid2):
    """The pair of two fluids, which may be on record in the other order."""
    cdef kernel.fp_mixing pair
    cdef rules.fp_cp_cause cause
    first, second = c_name(fluid1, "fluid's name"), c_name(fluid2, "fluid's name")
    if not rules.fp_cp_find_pair(first, second, &pair, &cause):
        fail(&cause)
    return described(&pair)


def store_pair(fluid1, fluid2, rule, dict values not None, departure, bint may_replace):
    """Store a pair for the whole process: a simple rule's, but for any `values`, by place."""
    cdef kernel.fp_mixing pair
    cdef rules.fp_cp_cause cause
    first, second = c_name(fluid1, "fluid's name"), c_name(fluid2, "fluid's name")
    cdef bytes function = c_name(departure, "departure function's name")
    if not rules.fp_cp_simple_pair(first, second, c_name(rule, "rule's name"), &pair, &cause):
        fail(&cause)
    for place in range(<int>kernel.FP_MIXING_VALUES):
        pair.value[place] = values.get(place, pair.value[place])
    pair.departure = function
    if not rules.fp_cp_store_pair(&pair, may_replace, &cause):
        fail(&cause)


# PropsSI


@cython.final
cdef class Output:
    """An output key, resolved."""


@cython.final
cdef class Inputs:
    """Two input keys, resolved."""

    cdef rules.fp_cp_inputs inputs


cdef dict known_outputs = {}
cdef dict known_inputs = {}  # by the first key, and then by the second


cdef Output output_of(object name):
    cdef rules.fp_cp_cause cause
    cdef Output found = known_outputs.get(name) if type(name) is str else None
    if found is None:
        found = Output()
        found.name = c_name(name, "key")
        if not rules.fp_cp_output_named(found.name, &found.output, &cause):
            key_of(name)  # raises, and suggests a key
            fail(&cause)
        if len(known_outputs) < MOST_CACHED_NAMES:
            known_outputs[str(name)] = found
    return found


cdef Inputs inputs_of(object name1, object name2):
    cdef rules.fp_cp_cause cause
    cdef dict partners = known_inputs.get(name1) if type(name1) is str is type(name2) else None
    cdef Inputs found = None if partners is None else partners.get(name2)
    if found is None:
        found = Inputs()
        first, second = c_name(name1, "key"), c_name(name2, "key")
        if not rules.fp_cp_inputs_named(first, second, &found.inputs, &cause):
            for name in (name1, name2):
                key_of(name.partition("|")[0])  # raises if it is unknown, and suggests a key
            fail(&cause)
        if len(known_inputs) < MOST_CACHED_NAMES:
            partners = known_inputs.setdefault(str(name1), {})
            if len(partners) < MOST_CACHED_NAMES:
                partners[str(name2)] = found
    return found


cdef kernel.frostprop_query query_of(Model model, Inputs given) noexcept:
    cdef kernel.frostprop_query query = model.query
    query.input1, query.input2, query.extrapolate = given.inputs.input1, given.inputs.input2, True
    return query


def evaluate(Model model not None, list keys not None, name1, value1, name2, value2):
    """The outputs of states along a last axis, by CoolProp's rules; NaN where there is none."""
    cdef Inputs given = inputs_of(name1, name2)
    cdef kernel.frostprop_query query = query_of(model, given)
    cdef cnp.ndarray table = solve_arrays(
        &query, Outputs(keys), name1, value1, name2, value2, "ignore", None
    )
    cdef Py_ssize_t k, count = len(keys)
    cdef Output output
    for k in range(count):
        output = output_of(keys[k])
        rules.fp_cp_convert(
            query.fluid, &output.output, given.inputs.phase, cnp.PyArray_SIZE(table) // count,
            <double *>cnp.PyArray_DATA(table) + k, count,
        )
    return table


def evaluate_one(Model model not None, key, name1, double value1, name2, double value2):
    """One output of one state, on the reference state that is set. A failure raises its cause."""
    cdef Inputs given = inputs_of(name1, name2)
    cdef Output output = output_of(key)
    cdef kernel.frostprop_query query = query_of(model, given)
    cdef rules.fp_cp_cause cause
    cdef double value = 0
    if not rules.fp_cp_evaluate(
        query.fluid, &given.inputs, value1, value2, &output.output, &value, &cause
    ):
        check_call(&query, cause.status, name1, name2)
        fail(&cause)
    return value


def shortcut(function):
    """A decorator for PropsSI. A scalar call whose names were seen before goes straight to C.

    The function still gets arrays, constants, new names, and every call that fails.
    """

    def PropsSI(output, name1, value1=ABSENT, name2=ABSENT, value2=ABSENT, fluid=ABSENT, /):
        cdef rules.fp_cp_cause cause
        cdef double first = 0, second = 0, value = 0
        if (
            type(fluid) is type(output) is type(name1) is type(name2) is str
            and as_double(value1, &first) and as_double(value2, &second)
        ):
            model, wanted = known_fluids.get(fluid), known_outputs.get(output)
            partners = known_inputs.get(name1)
            given = None if partners is None else (<dict>partners).get(name2)
            if (
                model is not None and wanted is not None and given is not None
                and (<Output>wanted).output.rule < rules.FP_CP_CONSTANT
                and rules.fp_cp_evaluate(
                    (<Model>model).query.fluid, &(<Inputs>given).inputs, first, second,
                    &(<Output>wanted).output, &value, &cause,
                )
            ):
                return value
        rest = [argument for argument in (value1, name2, value2, fluid) if argument is not ABSENT]
        return function(output, name1, *rest)

    return wraps(function)(PropsSI)


def describe_parameter(long number, str wanted):
    """A parameter's "short" name, "long" description, "units" or "IO"."""
    cdef rules.fp_cp_cause cause
    cdef bytes asked = wanted.replace("\0", "?").encode("ascii", "replace")
    cdef const char *found = rules.fp_cp_describe_parameter(number, asked, &cause)
    if not found:
        fail(&cause)
    return found.decode()


def saturated_air_slope(double T):
    """The slope by T of saturated air's enthalpy at 1 atm [kJ/(kg K)]."""
    cdef rules.fp_cp_cause cause
    cdef double value = 0
    if not rules.fp_cp_saturated_air_slope(T, &value, &cause):
        fail(&cause)
    return value
