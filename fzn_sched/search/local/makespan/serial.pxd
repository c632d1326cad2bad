cimport cython
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport i64
from fzn_sched.search.local.makespan.network cimport Network, Schedule

cdef struct Step:  # from `time` until the next step, `free` units are unused
    i64 time
    i64 free

ctypedef pair[i64, int] Entry


@cython.final
cdef class Serial:
    cdef Network network
    cdef vector[vector[Step]] profiles
    cdef vector[int] waiting
    cdef vector[i64] ready
    cdef vector[i64] keys
    cdef priority_queue[Entry] eligible

    cdef int place_all(self, Schedule schedule, bint backward, bint picks_modes) except -1
    cdef int justify(self, Schedule schedule) except -1
    cdef int best_mode(self, int activity, i64 ready) noexcept
    cdef i64 earliest(self, int mode, i64 time) noexcept
    cdef int occupy(self, int mode, i64 time) except -1
