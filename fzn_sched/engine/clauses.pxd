from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport Lit, i64
from fzn_sched.engine.trail cimport Explainer, Trail

cdef struct Clause:  # its literals follow it in memory
    int size
    int lbd  # 0 marks a clause that is being deleted
    i64 last_used

ctypedef Clause* ClauseRef

cdef packed struct Watch:
    i64 threshold  # the watched literal is false from this lower bound on
    Clause* clause
    Lit blocker  # another of its literals; if that is true, the clause need not be read

cdef inline Lit* literals(Clause* clause) noexcept:
    return <Lit*>(clause + 1)


cdef class Clauses(Explainer):
    cdef Trail trail
    cdef vector[vector[Watch]] watches
    cdef vector[ClauseRef] permanent
    cdef vector[ClauseRef] learnt
    cdef vector[ClauseRef] local
    cdef i64 clock
    cdef public int limit

    cdef Clause* attach(self, vector[Lit]& lits, int lbd) except NULL
    cdef int watch(self, Clause* clause, int position) except -1
    cdef bint propagate(self, int var, i64 old) except -1
    cdef int reduce(self) except -1
    cdef int drop_local(self) except -1
    cdef int sweep(self, vector[ClauseRef]& clauses) except -1
