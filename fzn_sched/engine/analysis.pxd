cimport cython
from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport Lit, i64
from fzn_sched.engine.trail cimport Trail

cdef struct Premise:
    Lit lit
    int event

cdef enum:
    UNSEEN = 0
    OPEN = 1
    IMPLIED = 2
    NEEDED = 3

cdef struct Status:
    i64 need
    int state


@cython.final
cdef class Analysis:
    cdef Trail trail
    cdef int root
    cdef int open
    cdef vector[Status] status
    cdef vector[int] touched
    cdef vector[Premise] nogood
    cdef vector[int] slot
    cdef vector[Lit] stack
    cdef vector[char] has_level
    cdef vector[Lit] clause
    cdef vector[Lit] involved
    cdef int lbd
    cdef int jump

    cdef int learn(self, int root) except -1
    cdef int visit(self, Lit lit) except -1
    cdef int minimise(self) except -1
    cdef bint is_implied(self, int event, i64 need, int depth) except -1
    cdef int finish(self, Lit asserted) except -1
    cdef bint rests_on_decision(self) except -1
