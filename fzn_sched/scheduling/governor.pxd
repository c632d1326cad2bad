cimport cython

from fzn_sched.engine.engine cimport Engine
from fzn_sched.engine.literal cimport i64

cdef struct Account:  # of one rule on one resource, in units of work
    double balance
    i64 credits  # those that it has been paid for
    i64 clock  # the engine's work when it last had its income


@cython.final
cdef class Governor:
    cdef Engine engine
    cdef int accounts
    cdef i64 thorough_work

    cdef Account open(self) noexcept
    cdef bint is_thorough(self) noexcept
    cdef bint allows(self, Account* account, i64 credits) noexcept
    cdef void charge(self, Account* account, i64 work) noexcept
