"""Exact arithmetic on floats of the form `unit * integer + offset`, by adding integer variables and constraints.

Each operation raises OverflowError if its integers would be too large.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import ceil, floor, gcd, inf, lcm
from typing import Any, NamedTuple

from fzn_sched.model.data import UNBOUNDED, Constraint, IntSet, Model, Scale, Term, Var

WIDEST_VARIABLE = 2**50  # the search proves nothing about a wider one
LARGEST_SUM = 2**60
LEAST_ROOM = 2**16  # for the values of a variable that has no bounds
MOST_DIVISORS = 1000
ZERO, ONE = Fraction(0), Fraction(1)

Weights = dict[Var, int]


class Grid(NamedTuple):
    """The float `unit * term + offset`. The unit is positive."""

    unit: Fraction
    term: Term
    offset: Fraction = ZERO

    def at(self, number: int) -> Fraction:
        return self.unit * number + self.offset

    def place(self, value: Fraction) -> Fraction:
        """The inverse of `at`."""
        return (value - self.offset) / self.unit

    def fixed(self) -> Fraction | None:
        low, high = ends(self.term)
        return self.at(int(low)) if low == high else None

    def scale(self) -> Scale:
        (a, b), (c, d) = self.unit.as_integer_ratio(), self.offset.as_integer_ratio()
        return Scale(a * d, c * b, b * d)


class Aligned(NamedTuple):
    """Floats on one grid."""

    unit: Fraction
    terms: list[Term]
    offset: Fraction


def constant(value: Fraction) -> Grid:
    return Grid(ONE, 0, value)


def ends(term: Term) -> tuple[float, float]:
    """The bounds, which are integers or infinite."""
    if isinstance(term, int):
        return term, term
    return term.lb if term.lb > -UNBOUNDED else -inf, term.ub if term.ub < UNBOUNDED else inf


def size(term: Term) -> int:
    return max(LEAST_ROOM if abs(end) == inf else abs(int(end)) for end in ends(term))


def common_unit(values: Sequence[Fraction]) -> Fraction:
    """The largest number of which all are whole multiples."""
    return Fraction(gcd(*(value.numerator for value in values)), lcm(*(value.denominator for value in values))) or ONE


def gather(terms: Iterable[tuple[Fraction, Grid]]) -> tuple[Fraction, Weights, Fraction]:
    """A weighted sum of floats, as a unit times a weighted sum of integers, plus an offset."""
    rates: dict[Var, Fraction] = {}
    offset = ZERO
    for weight, grid in terms:
        if isinstance(grid.term, Var) and grid.term.lb < grid.term.ub:
            rate = weight * grid.unit
            rates[grid.term] = rates[grid.term] + rate if grid.term in rates else rate
            if grid.offset:
                offset += weight * grid.offset
        else:
            offset += weight * (grid.fixed() or 0)
    unit = common_unit(list(rates.values()))
    return unit, {var: int(rate / unit) for var, rate in rates.items() if rate}, offset


class Arithmetic:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.line = 0  # of the float constraint in hand
        self.sums: dict[tuple[tuple[tuple[Var, int], ...], int], Var] = {}
        self.listed: dict[Term, list[int]] = {}  # the values of each variable that is picked from constants

    # Integers.

    def post(self, name: str, *args: Any) -> None:
        self.model.constraints.append(Constraint(name, list(args), self.line))

    def fail(self) -> Grid:
        """Make the model false. Any value will then do."""
        self.post("bool_clause", [], [])
        return constant(ZERO)

    def new_var(self, low: float, high: float) -> Var:
        if any(WIDEST_VARIABLE < abs(end) < inf for end in (low, high)):
            raise OverflowError
        name = f"X_INTRODUCED_scaled_{len(self.model.variables)}_"  # never the float's name, as its values differ
        return self.model.new_var(name, int(max(low, -UNBOUNDED)), int(min(high, UNBOUNDED)))

    def integer_sum(self, weights: Weights, shift: int = 0) -> Term:
        if sum(abs(weight) * size(var) for var, weight in weights.items()) + abs(shift) > LARGEST_SUM:
            raise OverflowError
        if not weights:
            return shift
        if list(weights.values()) == [1] and not shift:
            return next(iter(weights))
        key = tuple(weights.items()), shift
        if key not in self.sums:
            parts = [sorted(weight * end for end in ends(var)) for var, weight in weights.items()]
            total = self.new_var(shift + sum(low for low, _ in parts), shift + sum(high for _, high in parts))
            self.post("int_lin_eq", [*weights.values(), -1], [*weights, total], -shift)
            self.sums[key] = total
        return self.sums[key]

    def one_of(self, terms: Sequence[Term]) -> Var:
        """A variable with room for each of the terms."""
        lows, highs = zip(*map(ends, terms), strict=True)
        var = self.new_var(min(lows), max(highs))
        if lows == highs:
            self.listed[var] = sorted(set(lows))
        return var

    # Constraints.

    def compare(self, terms: Iterable[tuple[Fraction, Grid]], relation: str, form: str = "", *truth: Term) -> None:
        """Compare a weighted sum with 0, by "eq", "ne", "le" or "lt". The form "_reif" or "_imp" takes a truth."""
        unit, weights, offset = gather(terms)
        bound = -offset / unit
        if relation in ("le", "lt"):
            relation, whole = "le", floor(bound) if relation == "le" else ceil(bound) - 1
        elif bound.denominator == 1:
            whole = int(bound)
        else:
            weights, whole = {}, 1
        reach = sum(abs(weight) * size(var) for var, weight in weights.items()) + 1
        if all(var.lb > -UNBOUNDED and var.ub < UNBOUNDED for var in weights):
            whole = max(-reach, min(whole, reach))
        if max(reach, abs(whole)) > LARGEST_SUM:
            raise OverflowError
        self.post(f"int_lin_{relation}{form}", list(weights.values()), list(weights), whole, *truth)

    def restrict(self, grid: Grid, allowed: IntSet) -> None:
        """Keep the integer of a float to a set."""
        term = grid.term
        if not (term in allowed if isinstance(term, int) else term.narrow(allowed)):
            self.fail()

    # Functions.

    def total(self, terms: Iterable[tuple[Fraction, Grid]]) -> Grid:
        unit, weights, offset = gather(terms)
        return Grid(unit, self.integer_sum(weights), offset)

    def align(self, grids: Sequence[Grid]) -> Aligned:
        """The offset is that of the first."""
        parts = [gather([(ONE, grid)]) for grid in grids]
        first = parts[0][2]
        unit = common_unit([own for own, weights, _ in parts if weights] + [offset - first for _, _, offset in parts])
        terms = [
            self.integer_sum(dict.fromkeys(weights, int(own / unit)), int((offset - first) / unit))
            for own, weights, offset in parts
        ]
        return Aligned(unit, terms, first)

    def without_offset(self, grid: Grid) -> Grid:
        unit, (_, term), _ = self.align([constant(ZERO), grid])
        return Grid(unit, term)

    def extreme(self, which: str, grids: Sequence[Grid]) -> Grid:
        """The "maximum" or the "minimum"."""
        if not grids:
            return self.fail()
        unit, terms, offset = self.align(grids)
        var = self.new_var(*map(max if which == "maximum" else min, zip(*map(ends, terms), strict=True)))
        self.post(f"array_int_{which}", var, terms)
        return Grid(unit, var, offset)

    def absolute(self, grid: Grid) -> Grid:
        unit, term, _ = self.without_offset(grid)
        low, high = ends(term)
        var = self.new_var(max(low, -high, 0), max(-low, high))
        self.post("int_abs", term, var)
        return Grid(unit, var)

    def element(self, index: Term, array: Aligned) -> Grid:
        low, high = ends(index)
        reached = array.terms[int(max(low, 1)) - 1 : int(max(0, min(high, len(array.terms))))]
        if not reached:
            return self.fail()
        var = self.one_of(reached)
        is_constant = all(isinstance(term, int) for term in array.terms)
        self.post("array_int_element" if is_constant else "array_var_int_element", index, array.terms, var)
        return Grid(array.unit, var, array.offset)

    def choice(self, grids: Sequence[Grid]) -> Grid:
        """A float that can take the value of each of these. Other constraints must say which it takes."""
        if not grids:
            return self.fail()
        unit, terms, offset = self.align(grids)
        return Grid(unit, self.one_of(terms), offset)

    def product(self, first: Grid, second: Grid) -> Grid:
        for factor, other in (first, second), (second, first):
            if (value := factor.fixed()) is not None:
                return self.total([(value, other)])
        first, second = self.without_offset(first), self.without_offset(second)
        corners = [a * b if a and b else 0 for a in ends(first.term) for b in ends(second.term)]
        var = self.new_var(min(corners), max(corners))
        self.post("int_times", first.term, second.term, var)
        return Grid(first.unit * second.unit, var)

    def reciprocal(self, grid: Grid) -> Grid:
        """By a table of the divisor's values."""
        low, high = ends(grid.term)
        if grid.term not in self.listed and high - low >= MOST_DIVISORS:
            raise OverflowError
        numbers = self.listed.get(grid.term) or range(int(low), int(high) + 1)
        holes = grid.term.values if isinstance(grid.term, Var) else None
        numbers = [n for n in numbers if low <= n <= high and (holes is None or n in holes) and grid.at(n)]
        if not numbers:
            return self.fail()
        row = self.new_var(1, len(numbers))
        self.post("array_int_element", row, numbers, grid.term)
        return self.element(row, self.align([constant(1 / grid.at(number)) for number in numbers]))

    def power(self, base: Grid, exponent: int) -> Grid:
        factor, result = self.reciprocal(base) if exponent < 0 else base, constant(ONE)
        for _ in range(abs(exponent)):
            result = self.product(result, factor)
        return result
