cimport cython
cimport kernel
cimport rules
from cpython.long cimport PyLong_AsSsize_t, PyLong_Check


@cython.final
cdef class Output:
    cdef rules.fp_cp_output output
    cdef bytes name  # `output` points into it


cdef inline long checked_parameter(Py_ssize_t number) except -1:
    if not 0 <= number <= rules.FP_I_undefined_parameter:
        raise TypeError(f"{number} is not the number of a parameter")
    return number


cdef inline Py_ssize_t number_of(object member) except? -1:
    """A whole number. Cython's own conversion is slow for the member of an enum."""
    return PyLong_AsSsize_t(member) if PyLong_Check(member) else <Py_ssize_t>member


cdef inline int checked_pair(Py_ssize_t number) except -1:
    if number and not (number == <int>number and rules.fp_cp_pair_at(number)):
        raise TypeError(f"{number} is not the number of an input pair")
    return number


cdef int fail(const rules.fp_cp_cause *cause) except -1
cdef int checked_phase(Py_ssize_t number) except -1
cpdef bint is_constant(Py_ssize_t number) except -1
cpdef tuple pair_keys(Py_ssize_t number)
cdef tuple described(const kernel.fp_mixing *pair)
cpdef int mixing_place(object parameter) except -1
cdef Output output_of(object name)
