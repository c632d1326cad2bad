from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport i64
from fzn_sched.scheduling.tasks cimport Tasks


cdef class Rivals:
    cdef Tasks tasks
    cdef bint cumulative
    cdef i64 rate
    cdef int count
    cdef int optionals
    cdef vector[int] rank
    cdef vector[int] task
    cdef vector[int] first
    cdef vector[i64] origin
    cdef vector[i64] energy

    cdef int find(self, bint keep_lone) noexcept
    cdef int drop_if_lone(self, int first, int count) noexcept
