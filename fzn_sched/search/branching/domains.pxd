cimport cython
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from fzn_sched.engine.engine cimport Engine
from fzn_sched.engine.literal cimport Lit, i64
from fzn_sched.search.loop cimport Loop

cdef struct Gap:  # a variable has none of these values, unless the literal holds
    i64 first
    i64 last
    Lit unless

ctypedef pair[i64, i64] Range


@cython.final
cdef class Domains:
    cdef Loop loop
    cdef Engine engine
    cdef vector[vector[Gap]] gaps
    cdef vector[Range] ranges
    cdef int made

    cdef int add(self, int var, Gap gap) except -1
    cdef i64 read(self, int var) except 0
    cdef i64 nth(self, i64 index) noexcept
    cdef i64 nearest(self, i64 twice) noexcept
    cdef Lit equality(self, int var, i64 value) except *
