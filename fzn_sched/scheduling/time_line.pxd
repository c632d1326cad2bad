from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport i64
from fzn_sched.scheduling.rivals cimport Rivals


cdef class TimeLine:
    cdef Rivals rivals
    cdef vector[i64] filled
    cdef vector[int] parent
    cdef i64 ect

    cdef int clear(self) noexcept
    cdef i64 schedule(self, int rank) noexcept
