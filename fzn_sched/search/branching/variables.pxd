from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport Lit, Shifted, i64
from fzn_sched.search.loop cimport Brancher


cdef class VariableBrancher(Brancher):
    cdef vector[Shifted] views
    cdef bint in_order
    cdef int done
    cdef Lit pending

    cdef bint is_open(self, int var) noexcept
    cdef int select(self) except -1
    cdef double rank(self, int place) except *
    cdef Lit split(self, int place) except *
    cdef Lit towards(self, int var, i64 value) noexcept
