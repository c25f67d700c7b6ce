cimport cython
cimport kernel
from cpython.object cimport PyObject


cdef enum:
    MOST_CACHED_NAMES = 4096
    RECENT_NAMES = 64

ctypedef int (*KeyFinder)(const char *name, kernel.frostprop_key *key) noexcept nogil


@cython.final
cdef class Keys:
    cdef KeyFinder find
    cdef object unknown
    cdef dict known
    cdef PyObject *recent_name[RECENT_NAMES]  # each is a reference
    cdef kernel.frostprop_key recent_key[RECENT_NAMES]

    cdef kernel.frostprop_key look_up(self, object name) except -1


cdef dict known_models
cdef Keys fluid_keys


@cython.final
cdef class Model:
    cdef kernel.frostprop_query query
    cdef readonly tuple members


cdef bytes c_name(object name, str kind)
cdef Keys keys_by(KeyFinder find, object unknown)
cpdef str with_root(object name, object root)
cpdef Model model_of(object fluid)


cdef inline size_t place_of(object name) noexcept:
    """Among the recent names. Objects lie 16 bytes apart, or a multiple of that."""
    return (<size_t><PyObject *>name >> 4 ^ <size_t><PyObject *>name >> 10) % RECENT_NAMES


cdef inline kernel.frostprop_key key_in(Keys keys, object name) except -1:
    """The kernel's number for a name. A loop passes the same objects, which need no hashing."""
    cdef size_t place = place_of(name)
    if keys.recent_name[place] == <PyObject *>name:
        return keys.recent_key[place]
    return keys.look_up(name)


cdef inline kernel.frostprop_key key_of(object name) except -1:
    return key_in(fluid_keys, name)
