cimport cython
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport i64
from fzn_sched.search.chance cimport Seed
from fzn_sched.search.local.general.candidate cimport Candidate
from fzn_sched.search.local.general.cells cimport Cells
from fzn_sched.search.local.general.sequences cimport Sequences
from fzn_sched.search.local.general.timing cimport Timing

cdef struct Removed:
    int slot
    int before  # its neighbour until then
    i64 aim  # for the first of a job: the time to go for; otherwise NONE


@cython.final
cdef class Reinsertion:
    cdef Candidate candidate
    cdef Cells cells
    cdef Timing timing
    cdef Sequences sequences
    cdef vector[vector[int]] linked
    cdef vector[pair[int, i64]] costs
    cdef bint is_regular
    cdef vector[pair[i64, int]] job
    cdef vector[vector[Removed]] jobs
    cdef vector[pair[i64, int]] places
    cdef vector[i64] harmless
    cdef i64 care
    cdef i64 limit
    cdef i64 noise
    cdef int tries

    cdef int gather(self, int slot, int most) noexcept
    cdef void take_out(self, bint goes_far) noexcept
    cdef bint put_back(self, i64 limit, bint has_changed) noexcept
    cdef bint set_latest(self) noexcept
    cdef void find_latest(self, i64 room) noexcept
    cdef bint place(self, int job, size_t step, bint has_changed) noexcept
    cdef void list_places(self, Removed removed) noexcept
    cdef bint try_place(self, int slot, int before) noexcept
