# Literals and views as the engine stores them. A literal is the bound `var >= value`, on a signed variable.

from fzn_sched.encoding cimport opposite
from fzn_sched.terms cimport Literal, View, make_literal

ctypedef long long i64

cdef packed struct Lit:
    int var
    i64 value

cdef struct Shifted:  # a view: the integer `var + offset`
    int var
    i64 offset

cdef inline Shifted shifted(View view):
    return Shifted(view.var, view.offset)

cdef inline Lit at_least(int var, i64 value) noexcept:
    cdef Lit lit
    lit.var = var
    lit.value = value
    return lit

cdef inline Lit at_most(int var, i64 value) noexcept:
    return at_least(opposite(var), -value)

cdef inline Lit view_ge(Shifted view, i64 value) noexcept:
    return at_least(view.var, value - view.offset)

cdef inline Lit view_le(Shifted view, i64 value) noexcept:
    return at_most(view.var, value - view.offset)

cdef inline Lit negation(Lit lit) noexcept:
    return at_least(opposite(lit.var), 1 - lit.value)

cdef inline Lit lit_of(Literal literal) noexcept:
    return at_least(literal.var, literal.value)

cdef inline Literal literal_of(Lit lit):
    return make_literal(lit.var, lit.value)

# C division truncates. This rounds up, for a positive divisor.
cdef inline i64 ceil_div(i64 a, i64 b) noexcept:
    return a // b + (a % b > 0)
