"""Literals and views as Python code writes them, from presolve to the engine.

Variables come in signed pairs: `var ^ 1` is `-var`. Variable 0 is the constant 0.
"""

Literal = tuple[int, int]
"""`(var, value)` is the bound `var >= value`, on a signed variable."""

View = tuple[int, int]
"""`(var, offset)` is the integer `var + offset`. A constant is `(0, value)`."""

Bound = int | float
"""An integer or an infinity. Compiled code needs this name, because it reads `float` as a C double."""

TRUE: Literal = (0, 0)
FALSE: Literal = (0, 1)

INFINITY = 2**62
"""The bound of a variable that has none. Every other bound and constant is far below it."""

SAFE = 2**61
"""No sum or product that a propagator forms may pass this."""


def negated(literal: Literal) -> Literal:
    return literal[0] ^ 1, 1 - literal[1]


def minus(view: View) -> View:
    return view[0] ^ 1, -view[1]


def plus(view: View, constant: int) -> View:
    return view[0], view[1] + constant


def ge(view: View, value: int) -> Literal:
    """The literal `view >= value`. A value past every domain is clamped, which keeps its meaning."""
    return view[0], max(-INFINITY, min(INFINITY + 1, value - view[1]))


def le(view: View, value: int) -> Literal:
    return ge(minus(view), -value)


def check_range(magnitude: int) -> None:
    """Call this when posting a constraint, with the largest number that its propagator can form."""
    if magnitude > SAFE:
        raise OverflowError("its numbers are too large for 64-bit arithmetic")
