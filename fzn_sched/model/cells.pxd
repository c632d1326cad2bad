# How the meaning of a constraint sees its arguments.

cdef extern from *:
    ctypedef long long i128 "__int128"

ctypedef long long i64

cdef struct Argument:
    i64* at  # a scalar is at[0]; a set is the low and high ends of its ranges, in order
    Py_ssize_t size

ctypedef Argument* Arguments
ctypedef bint (*Meaning)(Arguments) except? -1

cdef struct Call:
    Meaning meaning
    int arguments  # how many
    int place  # of the first
    int guard  # the last argument's variable, if it is guarded by one; or -1
    bint guarded  # the last argument implies the meaning,
    bint reified  # and the meaning implies it
