from libcpp.deque cimport deque
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from fzn_sched.engine.analysis cimport Analysis
from fzn_sched.engine.clauses cimport Clauses
from fzn_sched.engine.creep cimport Creep
from fzn_sched.engine.literal cimport Lit, i64
from fzn_sched.engine.precedences cimport Precedences
from fzn_sched.engine.trail cimport Explainer, Trail
from fzn_sched.terms cimport Literal

ctypedef pair[i64, int] Waiting

cdef enum:  # queue priorities
    CHEAP = 0
    MODERATE = 1
    DEAR = 2


cdef class Engine(Trail):
    cdef readonly Clauses clauses
    cdef Precedences precedences
    cdef Analysis analysis
    cdef Creep creep
    cdef int since
    cdef int next_look
    cdef vector[vector[int]] subscribers
    cdef vector[deque[int]] queues
    cdef vector[char] queued
    cdef vector[char] priorities
    cdef vector[i64] propagated
    cdef vector[char] last_side
    cdef vector[Lit] adding
    cdef int head
    cdef vector[Waiting] times
    cdef list assumed
    cdef list short
    cdef public int short_lbd
    cdef readonly object reach
    cdef readonly bint refuted
    cdef readonly int floor
    cdef int root
    cdef int swept
    cdef public bint is_probing
    cdef double conflict_work
    cdef i64 last_conflict_at
    cdef public bint learning
    cdef readonly i64 conflicts
    cdef readonly i64 nogoods
    cdef readonly i64 levels_learnt
    cdef readonly i64 propagations

    cpdef int add_clause(self, list[Literal] literals, bint learnt=*) except -1
    cdef int wake(self, int propagator) except -1
    cpdef bint propagate(self) except -1
    cdef bint propagate_bounds(self) except -1
    cdef int decide(self, Lit lit) except -1
    cdef bint resolve(self) except -1
    cdef bint flip(self) except -1
    cdef bint sweep(self, int level) except -1
    cdef int enter_neighbourhood(self) except -1
    cdef int leave_neighbourhood(self) except -1
    cpdef int restart(self) except -1


cdef class Propagator(Explainer):
    cdef Engine engine

    cpdef int subscribe(self, int var) except -1
    cdef bint propagate(self) except *
