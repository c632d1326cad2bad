from libcpp.utility cimport pair
from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport i64

ctypedef pair[i64, int] Keyed


cdef class Ordering:
    cdef vector[Keyed] entries
    cdef const i64* keys
    cdef const char* states
    cdef vector[int] live
    cdef int middle
    cdef i64 stamp

    cdef inline int* tasks(self, i64 stamp, bint falling) noexcept:
        # The tasks whose state is not 0, by key. The same stamp means the same keys.
        if stamp != self.stamp:
            self.stamp = stamp
            self.sort()
        return self.live.data() + (self.middle if falling else 0)

    cdef int sort(self) noexcept
