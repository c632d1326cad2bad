cimport cython
from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport i64
from fzn_sched.search.local.general.cells cimport Cells, Operand
from fzn_sched.search.local.general.sequences cimport Sequences
from fzn_sched.search.local.general.timing cimport Timing



cdef struct Mark:  # how many changes of each kind there were
    size_t cells
    size_t arcs
    size_t times
    size_t neighbours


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
    cdef size_t followed
    cdef vector[char] counted

    cdef inline i64 cost(self) noexcept:
        return self.cells.read(self.objective)

    cdef inline Mark mark(self) noexcept:
        return Mark(self.cells.changes.size(), self.timing.old_arcs.size(), self.timing.old_times.size(), self.sequences.old.size())

    cdef void roll_back(self, Mark mark) noexcept
    cdef void follow(self) noexcept
    cdef bint evaluate(self) noexcept
    cdef double added_penalty(self) noexcept
    cdef void commit(self) noexcept
    cdef void undo(self) noexcept
    cdef void note_violation(self, int cell) noexcept
    cdef void adapt_weights(self) noexcept
    cdef bint load(self, vector[i64] values) except -1
    cdef bint start_from(self, vector[i64] values, bint holds_times) except -1
