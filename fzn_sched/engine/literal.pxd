# A literal is the bound `var >= value`. Variables come in signed pairs: `var ^ 1` is `-var`,
# so an upper bound is a lower bound of the twin. Variable 0 is the constant 0.

ctypedef long long i64

cdef packed struct Lit:
    int var
    i64 value

cdef struct Shifted:  # a view: the integer `var + offset`
    int var
    i64 offset

cdef inline Shifted shifted(tuple view):
    return Shifted(view[0], view[1])

cdef inline Lit at_least(int var, i64 value) noexcept:
    cdef Lit lit
    lit.var = var
    lit.value = value
    return lit

cdef inline Lit at_most(int var, i64 value) noexcept:
    return at_least(var ^ 1, -value)

cdef inline Lit view_ge(Shifted view, i64 value) noexcept:
    return at_least(view.var, value - view.offset)

cdef inline Lit view_le(Shifted view, i64 value) noexcept:
    return at_most(view.var, value - view.offset)

cdef inline Lit negation(Lit lit) noexcept:
    return at_least(lit.var ^ 1, 1 - lit.value)

cdef inline Lit from_pair(tuple pair):
    return at_least(pair[0], pair[1])

# C division truncates. This rounds up, for a positive divisor.
cdef inline i64 ceil_div(i64 a, i64 b) noexcept:
    return a // b + (a % b > 0)
