from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport i64

cdef struct ThetaNode:
    i64 energy
    i64 envelope


cdef class ThetaTree:
    cdef vector[ThetaNode] nodes
    cdef int leaves

    cdef inline i64 envelope(self) noexcept:
        return self.nodes[1].envelope

    cdef int clear(self, int count) noexcept
    cdef int add(self, int rank, i64 origin, i64 energy) noexcept
    cdef i64 envelope_without(self, int rank) noexcept
    cdef i64 envelope_up_to(self, int rank) noexcept
    cdef int last_above(self, i64 limit) noexcept
