cimport cython

ctypedef long long i64


@cython.final
cdef class Literal:
    cdef readonly int var
    cdef readonly i64 value


@cython.final
cdef class View:
    cdef readonly int var
    cdef readonly object offset  # an integer of any size


cdef Literal make_literal(int var, i64 value)
cdef View make_view(int var, object offset)
cpdef Literal negated(Literal literal)
cpdef View minus(View view)
cpdef View plus(View view, object constant)
cpdef Literal ge(View view, object value)
cpdef Literal le(View view, object value)
