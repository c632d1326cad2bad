cimport cython
from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport i64
from fzn_sched.search.chance cimport Seed
from fzn_sched.search.local.general.candidate cimport Candidate
from fzn_sched.search.local.general.cells cimport Cells
from fzn_sched.search.local.general.reinsertion cimport Reinsertion
from fzn_sched.search.local.general.sequences cimport Sequences
from fzn_sched.search.local.general.timing cimport Timing

cdef enum:
    FEW_TASKS = 0  # these take tasks out, and put them back
    ONE_JOB
    SEVERAL_JOBS
    OTHER_MODE
    DELAY
    BLAMED_VALUE
    ANY_VALUE
    TWO_VALUES
    ON_TOUR  # and above: a tour's move, in one of its ways


@cython.final
cdef class Moves:
    cdef Candidate candidate
    cdef Cells cells
    cdef Timing timing
    cdef Sequences sequences
    cdef Reinsertion reinsertion
    cdef Seed seed
    cdef vector[int] kinds
    cdef vector[int] choices
    cdef vector[vector[i64]] domains
    cdef vector[int] choice_of
    cdef vector[int] path
    cdef readonly int size

    cdef bint make(self, int kind, i64 limit) noexcept
    cdef bint reinsert(self, int kind, i64 limit) noexcept
    cdef int blame(self) noexcept
    cdef int some_slot(self) noexcept
    cdef bint change(self, int cell) noexcept
    cdef bint exchange(self) noexcept
    cdef bint delay(self) noexcept
    cdef i64 distance(self, i64 most) noexcept
