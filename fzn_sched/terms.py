"""Literals and views as Python code writes them, from presolve to the engine. Neither changes once it is made."""

from __future__ import annotations

import cython
from cython.cimports.fzn_sched import encoding
from cython.cimports.fzn_sched.terms import i64

Integer = int
"""An integer of any size, in a signature that a `.pxd` file declares."""

Bound = int | float
"""An integer or an infinity. Compiled code needs this name, because it reads `float` as a C double."""

INFINITY = 2**62
"""The bound of a variable that has none. Every other bound and constant is far below it."""

SAFE = 2**61
"""No sum or product that a propagator forms may pass this."""

LEAST, MOST = -INFINITY, INFINITY + 1  # the values that a literal may have
SPREAD = cython.declare(cython.size_t, 0x9E3779B1)
HASH_BITS = cython.declare(cython.size_t, 2**61 - 1)


class Literal:
    """The bound `var >= value`, on a signed variable."""

    def __init__(self, var: cython.int, value: i64) -> None:
        self.var = var
        self.value = value

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Literal):
            return False
        return self.var == cython.cast(Literal, other).var and self.value == cython.cast(Literal, other).value

    def __hash__(self) -> int:
        return hash_of(self.var, self.value)

    def __repr__(self) -> str:
        return f"Literal({self.var}, {self.value})"


class View:
    """The integer `var + offset`."""

    def __init__(self, var: cython.int, offset: int = 0) -> None:
        self.var = var
        self.offset: Integer = offset

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, View):
            return False
        return self.var == cython.cast(View, other).var and self.offset == cython.cast(View, other).offset

    def __hash__(self) -> int:
        return hash_of(self.var, hash(self.offset))

    def __repr__(self) -> str:
        return f"View({self.var}, {self.offset})"


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def hash_of(var: cython.int, number: i64) -> cython.Py_ssize_t:
    return (cython.cast(cython.size_t, number) * SPREAD + var) & HASH_BITS


def make_literal(var: cython.int, value: i64) -> Literal:
    """The constructor without a Python call, for compiled code."""
    literal: Literal = Literal.__new__(Literal)
    literal.var = var
    literal.value = value
    return literal


def make_view(var: cython.int, offset: Integer) -> View:
    view: View = View.__new__(View)
    view.var = var
    view.offset = offset
    return view


TRUE = Literal(0, 0)
FALSE = Literal(0, 1)


def constant(value: int) -> View:
    return make_view(0, value)


def negated(literal: Literal) -> Literal:
    return make_literal(encoding.opposite(literal.var), 1 - literal.value)


def minus(view: View) -> View:
    return make_view(encoding.opposite(view.var), -view.offset)


def plus(view: View, constant: Integer) -> View:
    return make_view(view.var, view.offset + constant)


def ge(view: View, value: Integer) -> Literal:
    """The literal `view >= value`. A value past every domain is clamped, which keeps its meaning."""
    return make_literal(view.var, clamped(value - view.offset))


def le(view: View, value: Integer) -> Literal:
    return make_literal(encoding.opposite(view.var), clamped(view.offset - value))


@cython.cfunc
def clamped(value: int) -> i64:
    return max(LEAST, min(value, MOST))


def check_range(magnitude: int) -> None:
    """Call this when posting a constraint, with the largest number that its propagator can form."""
    if magnitude > SAFE:
        raise OverflowError("its numbers are too large for 64-bit arithmetic")


# The operations of encoding.pxd.


def opposite(var: cython.int) -> int:
    return encoding.opposite(var)


def positive(var: cython.int) -> int:
    return encoding.positive(var)


def is_negative(var: cython.int) -> bool:
    return encoding.is_negative(var)


def is_constant(var: cython.int) -> bool:
    return encoding.is_constant(var)


def pair_of(var: cython.int) -> int:
    return encoding.pair_of(var)


def var_of(pair: cython.int) -> int:
    return encoding.var_of(pair)
