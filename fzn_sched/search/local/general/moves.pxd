cimport cython
from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport i64
from fzn_sched.search.chance cimport Seed
from fzn_sched.search.local.general.candidate cimport Candidate
from fzn_sched.search.local.general.cells cimport Cells
from fzn_sched.search.local.general.sequences cimport Sequences
from fzn_sched.search.local.general.timing cimport Timing

cdef enum:
    CRITICAL_SWAP = 0
    CRITICAL_SHIFT
    ANY_SHIFT
    CRITICAL_MODE
    DELAY
    BLAMED_VALUE
    ANY_VALUE
    TWO_VALUES
    ON_TOUR  # and above: a tour's move, on its list or on the inverse


@cython.final
cdef class Moves:
    cdef Candidate candidate
    cdef Cells cells
    cdef Timing timing
    cdef Sequences sequences
    cdef Seed seed
    cdef vector[int] kinds
    cdef vector[int] choices
    cdef vector[vector[i64]] domains
    cdef vector[int] choice_of
    cdef vector[int] path
    cdef readonly int size

    cdef bint make(self, int kind) noexcept
    cdef int blame(self) noexcept
    cdef int critical_slot(self, bint needs_choice) noexcept
    cdef bint change(self, int cell) noexcept
    cdef bint exchange(self) noexcept
    cdef bint delay(self) noexcept
    cdef i64 distance(self, i64 most) noexcept
