cimport cython
from libcpp.vector cimport vector

from fzn_sched.engine.engine cimport Engine
from fzn_sched.engine.literal cimport Lit, Shifted, i64


@cython.final
cdef class Values:
    cdef Engine engine
    cdef Shifted view
    cdef i64 low
    cdef vector[Lit] literals

    cdef inline bint allows(self, i64 value) noexcept:
        if not self.engine.low(self.view) <= value <= self.engine.high(self.view):
            return False
        return self.literals.empty() or not self.engine.is_false(self.literals[value - self.low])

    cdef Lit without(self, i64 value) noexcept
    cdef int because_reached(self, int var, i64 value) except -1
    cdef int because_is(self, i64 value) except -1
    cdef int because_is_not(self, i64 value) except -1
