cimport cython
from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport i64
from fzn_sched.search.local.general.cells cimport Cells, Operand
from fzn_sched.search.local.general.sequences cimport Sequences
from fzn_sched.search.local.general.timing cimport Timing



@cython.final
cdef class Candidate:
    cdef readonly Cells cells
    cdef Timing timing
    cdef Sequences sequences
    cdef list tours
    cdef int moved
    cdef Operand objective
    cdef vector[double] weights
    cdef vector[int] heavy
    cdef vector[int] violated
    cdef vector[int] places
    cdef i64 ranked_at

    cdef inline i64 cost(self) noexcept:
        return self.cells.read(self.objective)

    cdef bint evaluate(self) noexcept
    cdef double added_penalty(self) noexcept
    cdef void commit(self) noexcept
    cdef void undo(self) noexcept
    cdef void note_violation(self, int cell) noexcept
    cdef void adapt_weights(self) noexcept
    cdef bint load(self, vector[i64] values) except -1
    cdef bint start_from(self, vector[i64] values, bint holds_times) except -1
