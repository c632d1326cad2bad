cimport cython
from libcpp.vector cimport vector

from fzn_sched.search.chance cimport Seed
from fzn_sched.search.local.general.cells cimport Cells, Operand

cdef enum:  # the moves
    SHIFT = 0
    SWAP = 1
    EXCHANGE = 2
    REVERSE = 3
    TOUR_MOVES = 4

cdef enum:  # and the ways to make them
    ANYWHERE = 0
    AS_BEFORE = 1  # so that an item gets a follower that it has had before
    BY_VALUE = 2


@cython.final
cdef class Tour:
    cdef Cells cells
    cdef readonly bint is_circuit
    cdef int outside
    cdef vector[Operand] forward
    cdef vector[Operand] backward
    cdef vector[int] firsts
    cdef vector[int] lasts
    cdef vector[int] items
    cdef vector[int] places
    cdef vector[int] old
    cdef vector[int] followers
    cdef size_t remembered
    cdef int old_from
    cdef bint by_value

    cdef void remember(self) noexcept
    cdef bint move(self, int kind, int way, Seed* seed) noexcept
    cdef void write(self, int low, int high) noexcept
    cdef void assign(self, int place, int value) noexcept
    cdef int load(self) except -1
    cdef void undo(self) noexcept
