cimport cython
cimport kernel
cimport numpy as cnp
from cpython.float cimport PyFloat_AS_DOUBLE, PyFloat_Check
from cpython.long cimport PyLong_AsLongLongAndOverflow
from libc.stdint cimport uint8_t


@cython.final
cdef class Outputs:
    cdef kernel.frostprop_key *keys
    cdef size_t count
    cdef tuple names
    cdef tuple axis


cdef enum:
    MOST_INPUTS = 23  # two, and the fraction of each component of a mixture


cdef class Question:
    cdef Outputs outputs
    cdef tuple names
    cdef bint is_slow  # its states can take a thousand times as long as a pure fluid's

    cdef int solve_one(self, const double *given, double *values) noexcept
    cdef int solve_many(
        self, size_t states, const double **columns, const Py_ssize_t *strides, size_t count,
        const kernel.frostprop_key *keys, double *values, uint8_t *statuses,
    ) noexcept nogil
    cdef check(self)
    cdef str explain(self, const double *given, int status)


@cython.final
cdef class ArrayCall:
    cdef Question question
    cdef list inputs  # of arrays
    cdef cnp.ndarray rows  # solved states, which take the place of the first input; or None
    cdef cnp.ndarray result
    cdef tuple shape
    cdef Py_ssize_t states, taken, chunk
    cdef Py_ssize_t strides[MOST_INPUTS]
    cdef object buffered  # an iterator that converts the inputs, if they need it
    cdef object error  # what another thread raised
    # The states without an answer: how many by status, and the first.
    cdef dict failures
    cdef Py_ssize_t first_failure
    cdef int first_status

    cdef int compute(
        self, Py_ssize_t start, Py_ssize_t states, const double **columns, const Py_ssize_t *strides
    ) except -1
    cdef int count_failures(
        self, Py_ssize_t start, Py_ssize_t states, const uint8_t *statuses
    ) except -1
    cdef int work(self) except -1
    cdef int run(self) except -1
    cdef dict causes(self)
    cdef str headline(self)


cpdef cnp.ndarray real_array(object value, object key)
cdef ArrayCall run_on_inputs(
    Question question, list inputs, tuple shape, cnp.ndarray result, cnp.ndarray rows
)
cdef int report_answer(Question question, const double *given, int status, object errors) except -1
cdef object answer(Question question, tuple values, object errors, object out)
cdef bint is_bare(object value) except -1


cdef inline bint as_double(object value, double *number) noexcept:
    """Convert a float or an int. Anything else gives False, and must go the way of arrays."""
    if PyFloat_Check(value):
        number[0] = PyFloat_AS_DOUBLE(value)
        return True
    cdef int overflow = 1
    if type(value) is int:
        number[0] = PyLong_AsLongLongAndOverflow(value, &overflow)
    return not overflow
