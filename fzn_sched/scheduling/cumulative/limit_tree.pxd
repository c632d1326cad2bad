from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport i64
from fzn_sched.scheduling.theta_tree cimport ThetaTree

cdef struct Limit:
    i64 value
    i64 end  # of the window that sets it


cdef class LimitTree(ThetaTree):
    cdef vector[Limit] envelope_limits
    cdef vector[Limit] energy_limits

    cdef int clear(self, int count) noexcept
    cdef int limit(self, i64 envelope, i64 end) noexcept
    cdef int open(self, int rank) noexcept
    cdef int push_all(self) noexcept
    cdef Limit most_energy(self, int rank, i64 origin) noexcept
