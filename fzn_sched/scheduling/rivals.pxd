from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport i64
from fzn_sched.scheduling.tasks cimport Tasks


cdef class Rivals:
    cdef Tasks tasks
    cdef bint cumulative
    cdef bint keeps_lone
    cdef i64 stamp
    cdef i64 rate
    cdef int count
    cdef int optionals
    cdef vector[int] rank
    cdef vector[int] task
    cdef vector[int] first
    cdef vector[i64] origin
    cdef vector[i64] energy

    cdef int find(self) noexcept


cdef Rivals rivals_of(Tasks tasks, bint cumulative, bint keeps_lone)
