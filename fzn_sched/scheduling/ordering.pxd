from libcpp.utility cimport pair
from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport i64

ctypedef pair[i64, int] Keyed


cdef class Ordering:
    cdef vector[Keyed] entries
    cdef vector[int] live
    cdef i64 stamp

    cdef int* sort(self, const i64* keys, const char* states, i64 stamp) noexcept
