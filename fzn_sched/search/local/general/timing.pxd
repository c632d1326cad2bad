cimport cython
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport i64
from fzn_sched.search.local.general.cells cimport Cells, Operand, Queue

cdef enum:
    NONE = -1

cdef struct Arc:  # `source + length + weight <= target`, where the length is a cell
    int source
    int target  # 0 while the arc is not in force
    int length
    i64 weight

cdef struct Link:  # an arc whose ends are formulas
    int arc
    Operand source
    Operand target

cdef struct Time:
    i64 floor
    int support  # the arc that gave its value, or NONE
    int rank
    int visits  # since it was last stale
    bint is_stale
    bint has_waited  # for its calendar
    

cdef struct OldArc:
    int number
    Arc arc

cdef struct OldTime:
    int cell
    Time time


@cython.final
cdef class Timing:
    cdef Cells cells
    cdef int count
    cdef vector[Time] times
    cdef vector[Arc] arcs
    cdef vector[Link] links
    cdef vector[vector[int]] incoming
    cdef vector[vector[int]] outgoing
    cdef vector[vector[int]] own
    cdef vector[vector[int]] watchers
    cdef vector[pair[i64, int]] ranked
    cdef vector[OldArc] old_arcs
    cdef vector[OldTime] old_times
    cdef vector[int] stack
    cdef Queue queue
    cdef vector[vector[pair[i64, i64]]] barred
    cdef vector[char] is_steady
    cdef vector[i64] latest
    cdef bint only_rises

    cdef inline void note(self, int cell) noexcept:
        self.old_times.push_back(OldTime(cell, self.times[cell]))

    cdef int new_arc(self, Arc arc) except -1
    cdef void rewire(self, int number, Arc arc) noexcept
    cdef void attach(self, int number, Arc arc) noexcept
    cdef void follow(self, int cell) noexcept
    cdef void set_floor(self, int cell, i64 floor) noexcept
    cdef void unsettle(self, int cell) noexcept
    
    cdef bint settle(self) noexcept
    cdef bint settle_one(self, int cell) noexcept
    cdef bint is_on_cycle(self, int cell) noexcept
    cdef i64 give(self, int cell, i64 least, int support) noexcept
    cdef bint lift(self, int number) noexcept
    cdef void reset_latest(self) noexcept
    cdef void pass_latest_back(self) noexcept
    cdef i64 first_allowed(self, int cell, i64 time) noexcept
    cdef i64 search_calendar(self, int cell, i64 time) noexcept
    cdef i64 wait_at(self, int cell, i64 time) noexcept
    cdef void rank(self) noexcept
    cdef void commit(self) noexcept
    cdef void roll_back(self, size_t arcs, size_t times) noexcept
