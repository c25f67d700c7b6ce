"""The compiled base of `State`: one state is solved and read without numpy."""

cimport kernel
cimport numpy as cnp
from cpython.mem cimport PyMem_Malloc
from cpython.object cimport PyObject, PyTypeObject
from libc.string cimport memcpy, memset

from frostprop._arrays cimport as_double
from frostprop._names cimport Model, fluid_keys, key_of, model_of, place_of

from functools import wraps

import numpy as np

cnp.import_array()

# What has been worked out about the state that was read last. The GIL guards it.
cdef void *memo = PyMem_Malloc(kernel.fp_memo_size())
if not memo:
    raise MemoryError
memset(memo, 0, kernel.fp_memo_size())

cdef kernel.frostprop_key IN_DOME = key_of("T|twophase")
cdef tuple EMPTY = ()
cdef size_t MEMBERS = 0  # every kind of model has the same
cdef kernel.frostprop_key member_keys[kernel.FP_MOST_STATE_MEMBERS]
while kernel.fp_state_member(NULL, MEMBERS):
    member_keys[MEMBERS] = key_of(kernel.fp_state_member(NULL, MEMBERS).decode())
    MEMBERS += 1


cdef class SolvedStates:
    """What a State holds. The subclass supplies `_read`, for all that is not done here."""

    cdef readonly object _fluid, _errors
    cdef readonly bint _two_phase  # whether that phase was imposed
    cdef readonly str _prefix  # if it is one phase of the solved states, the prefix of its keys
    cdef object solved  # None while `row` alone holds the state
    cdef Model model  # of a single state with one composition; else None
    cdef double row[kernel.FP_MOST_STATE_MEMBERS]

    def _hold(self, fluid, solved, errors, bint two_phase, str prefix not None):
        self._fluid, self.solved, self._errors = fluid, solved, errors
        self._two_phase, self._prefix, self.model = two_phase, prefix, None
        if type(solved) is cnp.ndarray and solved.shape == (MEMBERS,):
            model = fluid._model
            if type(model) is Model:
                for k in range(MEMBERS):
                    self.row[k] = solved[k]
                self.model = model

    @property
    def _solved(self):
        """An array with the model's members along its last axis, or a tuple of labelled columns."""
        if self.solved is None and self.model is not None:
            self.solved = np.empty(MEMBERS)
            memcpy(cnp.PyArray_DATA(self.solved), self.row, MEMBERS * sizeof(double))
        return self.solved

    def __getitem__(self, output):
        cdef kernel.frostprop_query query
        cdef kernel.frostprop_key key
        cdef double value = 0
        cdef size_t k
        if self.model is not None and type(output) is str:
            key = key_of(self._prefix + output if self._prefix else output)
            for k in range(MEMBERS):
                if key == member_keys[k] and self.row[k] == self.row[k]:
                    return self.row[k]
            query = self.model.query
            query.input1 = IN_DOME if self._two_phase else 0
            if not kernel.fp_read_state(&query, self.row, memo, key, &value):
                return value
        return self._read(output, self._errors)


cdef SolvedStates solved_at_once(type kind, object fluid, dict inputs):
    """The state, if the inputs are two numbers under known keys and have an answer; else None."""
    model = fluid._model
    if type(model) is not Model:
        return None
    cdef kernel.frostprop_query query = (<Model>model).query
    cdef kernel.frostprop_key keys[2]
    cdef double values[2]
    cdef int count = 0
    errors = None
    for name, value in inputs.items():
        if count < 2 and as_double(value, &values[count]) and is_plain_key(name):
            keys[count] = key_of(name)
            count += 1
        elif name == "errors" and type(value) is str and value in ("raise", "warn", "ignore"):
            errors = value
        elif name == "extrapolate" and type(value) is bool:
            query.extrapolate = value
        else:
            return None
    if count < 2:
        return None
    query.input1, query.input2 = keys[0], keys[1]
    cdef SolvedStates state = (<PyTypeObject *>kind).tp_new(kind, <PyObject *>EMPTY, NULL)
    if kernel.frostprop_state(&query, values[0], values[1], MEMBERS, member_keys, state.row):
        return None
    state._fluid, state.model, state._errors, state._prefix = fluid, <Model>model, errors, ""
    return state


cdef inline bint is_plain_key(object name) except -1:
    """Whether it was a key in an earlier call, and imposes no phase."""
    return (
        (fluid_keys.recent_name[place_of(name)] == <PyObject *>name or name in fluid_keys.known)
        and "|" not in <str>name
    )


def opens_by_name(method):
    """A decorator for `Fluid.__init__`, which then needs no Python frame for a name alone."""

    def __init__(fluid, name, **options):
        if options or type(name) is not str:
            return method(fluid, name, **options)
        fluid._model, fluid._reference = model_of(name), "default"

    return wraps(method)(__init__)


def solves_at_once(type kind not None):
    """A decorator for `Fluid.state`, which then solves one state in C and gives a `kind` of it.

    The method still gets arrays, phases, roots, new names, and every call that fails.
    """
    if not issubclass(kind, SolvedStates):
        raise TypeError(f"{kind.__name__} cannot hold a state")

    def decorate(method):
        def state(fluid, /, **inputs):
            found = solved_at_once(kind, fluid, inputs)
            return method(fluid, **inputs) if found is None else found

        return wraps(method)(state)

    return decorate
