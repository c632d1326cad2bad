from fzn_sched.engine.engine cimport Engine
from fzn_sched.engine.literal cimport Lit, i64
from fzn_sched.engine.trail cimport Explainer
from fzn_sched.scheduling.tasks cimport Tasks


cdef class Rule(Explainer):
    cdef Engine engine
    cdef readonly Tasks tasks
    cdef readonly i64 calls
    cdef readonly i64 prunings
    cdef readonly i64 conflicts
    cdef public Rule mirror
    cdef public int cost

    cdef inline i64 credits(self) noexcept:
        # How often conflict analysis has needed a deduction of this rule or of its mirror image.
        return self.engine.credits[self.id] + (0 if self.mirror is None else self.engine.credits[self.mirror.id])

    cdef bint filter(self) except *
    cpdef bint run(self) except -1
    cdef bint can_tighten(self, int i, int var) noexcept
    cdef bint tighten(self, int i, Lit lit, i64 hint) except -1
    cdef bint rule_out(self, int i, i64 hint) except -1
    cdef bint fail(self, i64 hint) except -1
    cdef bint order(self, int i, int j, i64 hint) except -1
