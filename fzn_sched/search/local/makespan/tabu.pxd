cimport cython
from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport i64
from fzn_sched.search.local.makespan.network cimport Network, Schedule
from fzn_sched.search.local.makespan.shop cimport Shop

cdef struct Move:
    i64 estimate
    i64 extra  # how much longer the operation gets
    int operation
    int mode
    int after
    int ties


@cython.final
cdef class Tabu:
    cdef Network network
    cdef Shop shop
    cdef Schedule best
    cdef vector[i64] forbidden
    cdef vector[int] path
    cdef vector[int] segment
    cdef vector[i64] heads
    cdef i64 iteration
    cdef i64 stale
    cdef Move chosen
    cdef Move fallback

    cdef int begin(self, Schedule schedule) except -1
    cdef bint advance(self, i64 patience, i64 until) except -1
    cdef bint step(self) except -1
    cdef int find_path(self) except -1
    cdef int try_block(self, int first, int last) except -1
    cdef int try_shift(self, int source, int target) except -1
    cdef int try_machines(self, int u) except -1
    cdef void consider(self, Move move, bint is_tabu) noexcept
    cdef i64* ban(self, int before, int after) noexcept
    cdef int forbid_return(self, Move move) except -1
