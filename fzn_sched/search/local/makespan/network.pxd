from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport i64
from fzn_sched.search.chance cimport Seed

cdef struct Link:
    int activity
    i64 lag

cdef struct Use:
    int resource
    i64 demand


cdef class Schedule:
    cdef vector[i64] starts
    cdef vector[int] modes
    cdef readonly i64 makespan

    cdef int copy_from(self, Schedule other) except -1


cdef class Network:
    cdef readonly int size
    cdef vector[i64] releases
    cdef vector[vector[Link]] predecessors
    cdef vector[vector[Link]] successors
    cdef vector[int] first_mode
    cdef vector[i64] durations
    cdef vector[vector[Use]] uses
    cdef vector[i64] capacities
    cdef Seed seed
    cdef readonly i64 work
