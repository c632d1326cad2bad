cimport cython

from fzn_sched.terms cimport Literal


@cython.final
cdef class Problem:
    cdef dict __dict__
    cdef public list bounds
    cdef public list views
    cdef public list clauses
    cdef public list differences
    cdef public set numeric

    cpdef bint is_binary(self, int var)
    cpdef bint is_true(self, Literal literal)
    cpdef bint is_false(self, Literal literal)
    cpdef add_clause(self, object literals)
