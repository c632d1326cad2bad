cimport cython
from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport i64
from fzn_sched.search.chance cimport Seed
from fzn_sched.search.local.general.cells cimport Cells, Operand
from fzn_sched.search.local.general.timing cimport Timing

cdef struct Slot:  # a task on one resource; it has the number of the arc that leads into it
    int start
    int end
    int length
    i64 start_offset
    i64 end_offset
    Operand present
    int job
    int choice  # the cell that decides whether it is present, or 0
    int ring  # the slot that comes before the resource's first task and after its last
    int row  # where its changeovers start, or NONE

cdef struct Neighbours:
    int before  # or NONE while the task is absent
    int after

cdef struct OldNeighbours:
    int slot
    Neighbours neighbours


@cython.final
cdef class Sequences:
    cdef Cells cells
    cdef Timing timing
    cdef vector[Slot] slots
    cdef vector[Neighbours] order
    cdef vector[OldNeighbours] old
    cdef vector[i64] changeovers
    cdef vector[vector[int]] watchers
    cdef int moved
    cdef bint later
    cdef Seed* seed

    cdef inline bint is_task(self, int slot) noexcept:
        return self.slots[slot].ring != slot

    cdef void join(self, int before, int after) noexcept
    cdef void remove(self, int slot) noexcept
    cdef void insert(self, int slot, int before) noexcept
    cdef bint shift(self, int slot, int steps) noexcept
    cdef void follow(self, int cell) noexcept
    cdef bint break_cycle(self, int cell) noexcept
    cdef int load(self) except -1
    cdef void commit(self) noexcept
    cdef void undo(self) noexcept
