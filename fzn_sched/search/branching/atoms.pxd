from fzn_sched.engine.literal cimport Lit

cdef struct Atom:  # a literal that can be branched on
    Lit lit
    int first  # for an order literal, the starts that it orders; otherwise both are its own variable
    int second
    int place  # in the heap, or -1
    double activity

cdef struct Ranked:
    double activity
    int atom

cdef struct Parked:
    int level
    int atom
