from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport i64
from fzn_sched.scheduling.rivals cimport Rivals

cdef enum:  # where a task is
    OUTSIDE = 0
    THETA = 1
    LAMBDA = 2

cdef struct GreyNode:
    i64 energy  # of Θ
    i64 envelope
    i64 grey_energy  # the greatest of one task of Λ
    i64 grey_envelope


cdef class ThetaLambdaTree:
    cdef Rivals rivals
    cdef vector[GreyNode] nodes
    cdef int leaves

    cdef inline i64 envelope(self) noexcept:
        return self.nodes[1].envelope

    cdef inline i64 grey_envelope(self) noexcept:
        return self.nodes[1].grey_envelope

    cdef int fill(self, int present, int optional) noexcept
    cdef int move(self, int rank, int place) noexcept
    cdef int responsible(self) noexcept
