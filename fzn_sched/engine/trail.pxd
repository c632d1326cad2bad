from cpython.ref cimport PyObject
from libcpp.vector cimport vector

from fzn_sched.encoding cimport is_constant, opposite
from fzn_sched.engine.literal cimport Lit, Shifted, i64

ctypedef PyObject* Borrowed  # an object that a list keeps alive

cdef enum:
    DECISION = 0  # the source of a bound that is assumed, not deduced
    AXIOM = 1  # the source of a bound that the problem or the search states

cdef struct Event:
    i64 old
    i64 value
    i64 hint  # for the source's `explain`; negative if the reason is stored
    int var
    int previous  # the event before this one on the same variable, or -1
    int source
    int level

cdef struct Note:
    i64 a
    i64 b
    i64 c
    i64 d

cdef struct Mark:
    int events
    int notes
    int stored


cdef class Explainer:
    cdef readonly int id
    cdef public str name

    cdef int explain(self, int var, i64 need, i64 hint) except *
    cdef i64 pace(self, int var, i64 hint) except *


cdef class Trail:
    cdef vector[i64] bounds
    cdef vector[int] latest
    cdef vector[Lit] presence
    cdef vector[Event] events
    cdef vector[Mark] marks
    cdef vector[Note] notes
    cdef vector[Lit] stored
    cdef vector[Lit] reason
    cdef vector[Lit] conflict
    cdef vector[Borrowed] sources
    cdef vector[i64] credits
    cdef vector[i64] paces
    cdef list explainers
    cdef int conflict_source
    cdef int moment
    cdef readonly int level
    cdef public i64 work

    cdef inline i64 lb(self, int var) noexcept:
        return self.bounds[var]

    cdef inline i64 ub(self, int var) noexcept:
        return -self.bounds[opposite(var)]

    cdef inline i64 low(self, Shifted view) noexcept:
        return self.bounds[view.var] + view.offset

    cdef inline i64 high(self, Shifted view) noexcept:
        return view.offset - self.bounds[opposite(view.var)]

    cdef inline bint is_fixed(self, int var) noexcept:
        return self.bounds[var] == -self.bounds[opposite(var)]

    cdef inline bint is_true(self, Lit lit) noexcept:
        return self.bounds[lit.var] >= lit.value

    cdef inline bint is_false(self, Lit lit) noexcept:
        return -self.bounds[opposite(lit.var)] < lit.value

    cdef inline int because(self, Lit lit) except -1:
        if not is_constant(lit.var):
            self.reason.push_back(lit)
        return 0

    cdef inline void retract(self, int index) noexcept:
        # Put an event's variable back as it was before the event.
        self.bounds[self.events[index].var] = self.events[index].old
        self.latest[self.events[index].var] = self.events[index].previous

    cdef inline int event_of(self, Lit lit) noexcept:
        # The event that made a true literal true, or -1 if it always was.
        cdef int index = self.latest[lit.var]
        while index >= 0 and self.events[index].old >= lit.value:
            index = self.events[index].previous
        return index

    cdef inline i64 past_lb(self, int var) noexcept:
        # In `explain`: the bound just before the deduction that is being explained.
        cdef i64 bound = self.bounds[var]
        cdef int index = self.latest[var]
        while index >= self.moment:
            bound = self.events[index].old
            index = self.events[index].previous
        return bound

    cdef inline i64 past_ub(self, int var) noexcept:
        return -self.past_lb(opposite(var))

    cdef inline i64 past_low(self, Shifted view) noexcept:
        return self.past_lb(view.var) + view.offset

    cdef inline i64 past_high(self, Shifted view) noexcept:
        return self.past_ub(view.var) + view.offset

    cdef inline bint was_true(self, Lit lit) noexcept:
        return self.is_true(lit) and self.event_of(lit) < self.moment

    cdef inline bint rests_on(self, int var) noexcept:
        # After `explain`: is a bound on this variable among the premises?
        for lit in self.reason:
            if lit.var == var:
                return True
        return False

    cdef inline bint is_premise(self, Lit wanted) noexcept:
        for lit in self.reason:
            if lit.var == wanted.var and lit.value >= wanted.value:
                return True
        return False

    cdef bint set(self, Lit lit, int source, i64 hint) except -1
    cdef bint cross(self, Lit lit, int source, i64 hint) except -1
    cdef bint rule_out(self, int var, int source) except -1
    cdef bint fail(self, int source) except -1
    cdef i64 note(self, i64 a, i64 b, i64 c, i64 d) except -1
    cdef i64 store(self) except 0
    cdef int explain(self, int index, i64 need) except -1
    cdef int ask(self, Lit lit, int source, i64 hint) except -1
    cdef int level_of(self, Lit lit) noexcept
    cdef int open_level(self) except -1
    cdef int backtrack(self, int level) except -1
