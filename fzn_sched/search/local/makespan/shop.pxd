cimport cython
from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport i64
from fzn_sched.search.local.makespan.network cimport Network, Schedule

cdef struct Operation:
    i64 p
    i64 head  # its earliest start
    i64 tail  # the longest path from its start to the makespan, its own duration included
    i64 job_head  # the same two, leaving out its machine; `job_tail` counts from its end
    i64 job_tail
    int mode
    int machine  # or -1
    int previous  # on its machine, or `Shop.none`
    int next
    int rank  # its place in the topological order


@cython.final
cdef class Shop:
    cdef Network network
    cdef vector[Operation] operations
    cdef vector[int] firsts
    cdef vector[int] order
    cdef vector[char] marked
    cdef vector[int] deferred
    cdef int none

    cdef inline i64 end(self, int i) noexcept:
        return self.operations[i].head + self.operations[i].p

    cdef inline i64 makespan(self) noexcept:
        return self.operations[self.none - 1].head

    cdef inline int machine_of(self, int mode) noexcept:
        return -1 if self.network.uses[mode].empty() else self.network.uses[mode][0].resource

    cdef int load(self, Schedule schedule) except -1
    cdef int save(self, Schedule schedule) except -1
    cdef bint move(self, int u, int mode, int after) except -1
    cdef void unlink(self, int u) noexcept
    cdef void link(self, int u, int mode, int after) noexcept
    cdef bint reorder(self, int u, int limit, int step) except -1
    cdef void update(self, int first, int last) noexcept
