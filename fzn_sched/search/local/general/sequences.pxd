cimport cython
from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport i64
from fzn_sched.search.chance cimport Seed
from fzn_sched.search.local.general.cells cimport Cells, Operand
from fzn_sched.search.local.general.timing cimport NONE, Timing

cdef struct Slot:  # a task on one resource; it has the number of the arc that leads into it
    int start
    int end
    int length
    i64 start_offset
    i64 end_offset
    Operand present
    i64 least  # the least time from its start cell to its end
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
    cdef vector[vector[int]] at
    cdef readonly i64 usual_length
    cdef Seed* seed

    cdef inline bint is_task(self, int slot) noexcept:
        return self.slots[slot].ring != slot

    cdef inline i64 changeover(self, int before, int after) noexcept:
        if self.slots[before].row == NONE or not self.is_task(after):
            return 0
        return self.changeovers[self.slots[before].row + after - self.slots[before].ring - 1]

    cdef inline i64 weight(self, int before, int after) noexcept:
        return self.slots[before].end_offset - self.slots[after].start_offset + self.changeover(before, after)

    cdef inline i64 reach(self, int before, int after) noexcept:
        # The least value of one task's start, if it follows the other.
        return self.cells.values[self.slots[before].end] + self.cells.values[self.slots[before].length] + self.weight(before, after)

    cdef void join(self, int before, int after) noexcept
    cdef void remove(self, int slot) noexcept
    cdef void insert(self, int slot, int before) noexcept
    
    cdef void follow(self, int cell) noexcept
    
    cdef int load(self) except -1
    cdef void roll_back(self, size_t count) noexcept
