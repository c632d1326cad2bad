cimport cython
from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport i64
from fzn_sched.engine.trail cimport Explainer, Trail

cdef struct Runner:  # a signed variable that rose in the window
    int var
    i64 start
    i64 gain


@cython.final
cdef class Creep(Explainer):
    cdef Trail trail
    cdef vector[Runner] runners
    cdef vector[i64] event_paces
    cdef int first
    cdef int laps

    cdef bint check(self, int since) except -1
    cdef bint looks_endless(self, int since) noexcept
    cdef bint repeats(self) except -1
    cdef int pace_events(self) except -1
    cdef int because_repeats(self, int var) except -1
