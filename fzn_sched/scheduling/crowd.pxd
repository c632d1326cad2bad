from libcpp.vector cimport vector

from fzn_sched.engine.engine cimport Engine
from fzn_sched.engine.literal cimport Lit, i64
from fzn_sched.scheduling.ordering cimport Keyed
from fzn_sched.scheduling.tasks cimport Tasks


cdef class Crowd:
    cdef Engine engine
    cdef Tasks tasks
    cdef bint cumulative
    cdef vector[Keyed] members
    cdef vector[i64] energies
    cdef vector[char] ordered
    cdef int assumed
    cdef i64 start
    cdef i64 energy
    cdef i64 slack

    cdef int admit(self, int j) except -1
    cdef int gather_ending_by(self, i64 end, int but) except -1
    cdef int gather_before(self, int i, i64 time) except -1
    cdef Lit starts_by(self, int j, i64 time) noexcept
    cdef bint select(self, i64 rate, i64 goal, i64 latest) except -1
    cdef int require(self, i64 rate, i64 goal, i64 latest) except -1
    cdef i64 latest_start(self) noexcept
    cdef i64 pace(self) noexcept
    cdef int because_from(self, i64 start) except -1
    cdef int because_within(self, i64 start, i64 end) except -1
    cdef int because_before(self, int i, i64 time) except -1
    cdef int because_finishing(self, int i, i64 time, i64 finish) except -1
    cdef i64 because_overloaded(self, i64 rate, i64 end, int i, i64 energy) except? -1
