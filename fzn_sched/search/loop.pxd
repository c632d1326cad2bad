from libcpp.vector cimport vector

from fzn_sched.engine.engine cimport Engine
from fzn_sched.engine.literal cimport Lit, i64
from fzn_sched.search.chance cimport Seed


cdef class Brancher


cdef class Loop:
    cdef readonly Engine engine
    cdef vector[i64] best
    cdef vector[char] leans_low
    cdef Seed seed
    cdef readonly bint has_solution
    cdef readonly i64 nodes
    cdef readonly i64 restarts
    cdef readonly int peak_depth

    cdef inline bint best_has(self, Lit lit) noexcept:
        return self.best[lit.var] >= lit.value

    cdef Lit preferred(self, Lit lit, bint otherwise) noexcept
    cdef Lit choose(self, list[Brancher] branchers, Lit aim) except *


cdef class Brancher:
    cdef Loop loop
    cdef Engine engine

    cdef Lit choose(self) except *
    cdef int notice_conflict(self) except *
    cdef int rewind(self) except *
