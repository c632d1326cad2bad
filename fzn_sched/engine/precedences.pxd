cimport cython
from libcpp.vector cimport vector

from fzn_sched.engine.literal cimport Lit, i64
from fzn_sched.engine.trail cimport Explainer, Trail

cdef packed struct Arc:  # guard -> source + length + weight <= target
    i64 weight
    int target
    int length
    Lit guard
    int id  # its mirror image is `id ^ 1`
    int source
    bint sure  # the source is present whenever the target is

cdef struct Trigger:
    i64 threshold
    int arc

cdef enum:  # what an arc deduced; with the arc and the source's event, this is the hint
    PUSHED = 0
    DISABLED = 1
    SHORTENED = 2


@cython.final
cdef class Precedences(Explainer):
    cdef Trail trail
    cdef vector[Arc] arcs
    cdef vector[vector[Arc]] outgoing
    cdef vector[vector[Trigger]] triggers
    cdef vector[vector[int]] lengthened

    cdef int add(self, int before, int after, i64 weight, int length, Lit guard) except -1
    cdef int add_arc(self, int source, int target, i64 weight, int length, Lit guard) except -1
    cdef int truncate(self, int count) except -1
    cdef bint propagate(self, int var, i64 old) except -1
    cdef bint scan(self, int var) except -1
    cdef bint relax(self, Arc* arc) except -1
    cdef bint push(self, Arc* arc, i64 reach) except -1
    cdef bint closes_cycle(self, Arc* arc) except -1
    cdef int because_active(self, Arc* arc) except -1
    cdef bint start(self) except -1
