cimport kernel

from frostprop._arrays cimport Outputs


cdef check_keys(const kernel.frostprop_query *query, Outputs outputs, object name1, object name2)
cdef int report_state(
    const kernel.frostprop_query *query, double first, double second, size_t count,
    const kernel.frostprop_key *keys, int status, object errors, object name1, object name2,
) except -1
cdef object solve_arrays(
    const kernel.frostprop_query *query, Outputs outputs, object name1, object value1,
    object name2, object value2, object errors, object out,
)
