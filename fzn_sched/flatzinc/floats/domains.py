"""Read a range of floats as a range of the integer that stands for them.

MiniZinc gives each expression the bounds that it computes, with their rounding error, which must not cut off a value.
"""

from math import floor, inf

from fzn_sched.flatzinc.floats.grids import Grid, ends
from fzn_sched.flatzinc.floats.literals import FULL, ROUNDING, Literals, digits, is_next_to_zero
from fzn_sched.model.data import UNBOUNDED


def integer_range(grid: Grid, low: float, high: float, literals: Literals, line: int) -> tuple[int, int]:
    return -limit(grid, -1, low, literals, line), limit(grid, 1, high, literals, line)


def limit(grid: Grid, sign: int, bound: float, literals: Literals, line: int) -> int:
    """The largest `sign * integer` for which `sign * float` is at most `sign * bound`."""
    if sign * bound == inf or is_implied(grid, sign, bound):
        return UNBOUNDED
    whole = floor(sign * grid.place(literals.read(bound, line)))
    if whole <= -UNBOUNDED and ends(grid.term)[sign < 0] == -sign * inf:
        raise OverflowError
    return max(-UNBOUNDED, min(whole, UNBOUNDED))


def is_implied(grid: Grid, sign: int, bound: float) -> bool:
    """Whether the float cannot pass the bound by more than the rounding error of computing that bound."""
    own = ends(grid.term)
    if abs(own[sign > 0]) == inf or abs(bound) == inf or is_next_to_zero(bound):
        return False
    scale = grid.scale()
    error = max(abs(scale.value(int(end))) for end in own if abs(end) < inf) / ROUNDING
    if digits(bound) >= FULL - 1:  # it shows its error, which a long sum or a difference can make larger
        error = 16 * error + scale.factor / scale.divisor / 10**6
    return sign * (scale.value(int(own[sign > 0])) - bound) <= error
