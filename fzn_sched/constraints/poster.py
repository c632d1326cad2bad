"""What every builtin is posted with: equality literals and linear constraints.

A compiled module is imported only when a model needs it. The extra variables made here are all
functions of the model's, so they never multiply solutions.
"""

from __future__ import annotations

from math import gcd, inf
from typing import Any

import cython
from cython.cimports.fzn_sched.encoding import is_negative, opposite, pair_of, positive
from cython.cimports.fzn_sched.engine.engine import Engine
from cython.cimports.fzn_sched.engine.literal import lit_of
from cython.cimports.fzn_sched.terms import Literal, View, ge, le, negated

from fzn_sched.constraints.values import Values
from fzn_sched.terms import FALSE, INFINITY, TRUE, Bound, check_range

Term = tuple[int, int]
"""`(coefficient, var)`: a positive coefficient on a signed variable."""

FEW_LITERALS = 6
"""So many of a variable's equality literals are tied to it by clauses, and the others by a Channel."""
WIDEST_CHANNEL = 4096

NARROW = 64
"""A disequality makes holes in a variable with at most this many values."""


@cython.final
@cython.cclass
class Poster:
    """States constraints on an engine that has not started."""

    engine = cython.declare(Engine, visibility="readonly")
    equalities = cython.declare(dict, visibility="readonly")  # (variable, value) -> the literal that they are equal
    narrow_values: dict[View, Values]
    listed: dict[View, list[tuple[int, Literal]]]
    counts: dict[int, int]  # of each variable's equality literals
    channels: dict[int, Any]

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.equalities = {}
        self.narrow_values = {}
        self.listed = {}
        self.counts = {}
        self.channels = {}

    def equals(self, view: View, value: int) -> Literal:
        """The literal `view == value`."""
        key = _on_positive(view, value)
        literal = self._known_equality(key)
        if literal is None:
            literal = self.engine.new_literal()
            self._channel(key, literal)
        return literal

    def adopt_equals(self, view: View, value: int, literal: Literal) -> None:
        """Require `literal <-> view == value`."""
        key = _on_positive(view, value)
        known = self._known_equality(key)
        if known is None:
            self._channel(key, literal)
        elif known != literal:
            self.engine.add_clause([negated(known), literal])
            self.engine.add_clause([known, negated(literal)])

    @cython.cfunc
    def _known_equality(self, key: tuple[int, int]) -> Literal | None:
        var, value = key
        low, high = self.engine.lower(var), self.engine.upper(var)
        if low < value < high:
            return self.equalities.get(key)
        if (value <= low == -INFINITY) or (value >= high == INFINITY):
            check_range(abs(value))
        if value == low:
            return TRUE if low == high else Literal(opposite(var), -value)
        return Literal(var, value) if value == high else FALSE

    @cython.cfunc
    def _channel(self, key: tuple[int, int], literal: Literal) -> None:
        var, value = key
        self.equalities[key] = literal
        self.counts[var] = count = self.counts.get(var, 0) + 1
        if count == FEW_LITERALS + 1 and self._suits_channel(var):
            from fzn_sched.constraints.channel import Channel

            self.channels[var] = Channel(self.engine, var)
        if var in self.channels and not self.engine.holds(literal) and pair_of(literal.var) != pair_of(var):
            self.channels[var].add(value, literal)
            return
        differs = negated(literal)
        self.engine.add_clause([differs, Literal(var, value)])
        self.engine.add_clause([differs, Literal(opposite(var), -value)])
        self.engine.add_clause([literal, Literal(var, value + 1), Literal(opposite(var), 1 - value)])

    @cython.cfunc
    def _suits_channel(self, var: int) -> cython.bint:
        width = self.engine.upper(var) - self.engine.lower(var)
        return 4 * FEW_LITERALS <= width <= WIDEST_CHANNEL and self.engine.magnitude(View(var)) < self.engine.reach

    def linear_le(self, terms: list[Term], bound: int, guard: Literal = TRUE) -> None:
        """Require `guard -> sum <= bound`. Each variable occurs at most once."""
        engine = self.engine
        if engine.holds(negated(guard)):
            return
        terms, bound, divisor = self._reduce(terms, bound)
        bound //= divisor
        least, most = self._sum_range(terms)
        if most <= bound:
            return
        if least > bound:
            engine.add_clause([negated(guard)])
        elif len(terms) == 1:
            check_range(-bound)
            engine.add_clause([negated(guard), le(View(terms[0][1]), bound)])
        elif most - min(terms)[0] <= bound:  # any term below its greatest value will do
            engine.add_clause([negated(guard), *[Literal(opposite(var), 1 - engine.upper(var)) for _, var in terms]])
        elif len(terms) == 2 and terms[0][0] == terms[1][0]:
            engine.add_precedence(View(terms[0][1]), View(opposite(terms[1][1]), bound), guard)
        elif len(terms) == 2 and engine.lower(max(terms)[1]) + 1 == engine.upper(max(terms)[1]):
            (factor, var), (weight, switch) = sorted(terms)  # a clause for each value of the switch
            for value in engine.lower(switch), engine.upper(switch):
                limit = (bound - weight * value) // factor
                check_range(abs(limit))
                engine.add_clause([negated(guard), le(View(switch), value - 1), le(View(var), limit)])
        else:
            from fzn_sched.constraints.linear import LinearLe

            self._check_sum(terms, bound)
            LinearLe(engine, terms, bound, guard)

    def linear_ne(self, terms: list[Term], bound: int, guard: Literal = TRUE) -> None:
        """Require `guard -> sum != bound`. Each variable occurs at most once."""
        terms, bound, divisor = self._reduce(terms, bound)
        bound, remainder = divmod(bound, divisor)
        least, most = self._sum_range(terms)
        if remainder or not least <= bound <= most or self.engine.holds(negated(guard)):
            return
        if bound == most:
            self.linear_le(terms, bound - 1, guard)
        elif bound == least:
            self.linear_le([(factor, opposite(var)) for factor, var in terms], -bound - 1, guard)
        elif len(terms) == 1:
            self.engine.add_clause([negated(guard), negated(self.equals(View(terms[0][1]), bound))])
        elif len(terms) == 2 and most - least == terms[0][0] + terms[1][0]:  # each has two values
            for (factor, high), (_, low) in (terms, terms[::-1]):
                if least + factor == bound:
                    others = le(View(high), self.engine.lower(high)), ge(View(low), self.engine.upper(low))
                    self.engine.add_clause([negated(guard), *others])
        else:
            from fzn_sched.constraints.linear import LinearNe

            self._check_sum(terms, bound)
            LinearNe(
                self.engine, terms, bound, guard, [self.values(View(var), self.is_narrow(var)) for _, var in terms]
            )

    def is_narrow(self, var: int) -> bool:
        return self.engine.upper(var) - self.engine.lower(var) < NARROW

    def values(self, view: View, with_literals: bool) -> Values:
        if not with_literals:
            return Values(self.engine, view, [])
        if view not in self.narrow_values:
            low, high = self.engine.range_of(view)
            literals = [self.equals(view, value) for value in range(int(low), int(high) + 1)]
            self.narrow_values[view] = Values(self.engine, view, literals, int(low))
        return self.narrow_values[view]

    def open_values(self, view: View) -> list[tuple[int, Literal]]:
        """The values that a narrow view may still take, with their literals."""
        if view not in self.listed:
            low, high = self.engine.range_of(view)
            self.listed[view] = [(value, self.equals(view, value)) for value in range(int(low), int(high) + 1)]
        low, high = self.engine.range_of(view)
        return [
            found
            for found in self.listed[view]
            if low <= found[0] <= high and not self.engine.is_false(lit_of(found[1]))
        ]

    def check_views(self, views: list[View]) -> None:
        check_range(max(map(self.engine.magnitude, views)) + len(views))

    @cython.cfunc
    def _reduce(self, terms: list[Term], bound: int) -> tuple[list[Term], int, int]:
        """Move fixed terms into the bound, and take the common divisor out of the others. Return it too."""
        left = []
        divisor = 0
        for factor, var in terms:
            low = self.engine.lower(var)
            if low == -self.engine.lower(opposite(var)):
                bound -= factor * low
            else:
                left.append((factor, var))
                divisor = gcd(divisor, factor)
        if divisor > 1:
            left = [(factor // divisor, var) for factor, var in left]
        return left, bound, divisor or 1

    @cython.cfunc
    def _sum_range(self, terms: list[Term]) -> tuple[Bound, Bound]:
        return self._least(terms, False), -self._least(terms, True)

    @cython.cfunc
    def _least(self, terms: list[Term], negate: bool) -> Bound:
        total = 0
        for factor, var in terms:
            low = self.engine.lower(opposite(var) if negate else var)
            if low == -INFINITY:
                return -inf
            total += factor * low
        return total

    @cython.cfunc
    def _check_sum(self, terms: list[Term], bound: int) -> None:
        check_range(abs(bound) + sum([factor * self.engine.magnitude(View(var)) for factor, var in terms]))

    def confine(self, view: View, low: Bound, high: Bound) -> None:
        """Require `low <= view <= high`. A bound may be infinite."""
        if low > -INFINITY:
            self.engine.add_clause([ge(view, int(low))])
        if high < INFINITY:
            self.engine.add_clause([le(view, int(high))])

    def equate(self, a: View, b: View, guard: Literal = TRUE) -> None:
        """Require `guard -> a == b`."""
        self.order(a, b, guard)
        self.order(b, a, guard)

    def order(self, a: View, b: View, guard: Literal = TRUE) -> None:
        """Require `guard -> a <= b`."""
        self.weighted_le([(1, a), (-1, b)], 0, guard)

    def weighted_le(self, parts: list[tuple[int, View]], bound: int, guard: Literal = TRUE) -> None:
        """Require `guard -> sum(factor * view) <= bound`, with any signs and repeats."""
        factors: dict[int, int] = {}
        for factor, view in parts:
            var = view.var
            bound -= factor * view.offset
            factors[positive(var)] = factors.get(positive(var), 0) + (-factor if is_negative(var) else factor)
        terms = [(factor, var) if factor > 0 else (-factor, opposite(var)) for var, factor in factors.items() if factor]
        self.linear_le(terms, bound, guard)

    def weighted_eq(self, parts: list[tuple[int, View]]) -> None:
        """Require `sum(factor * view) == 0`."""
        self.weighted_le(parts, 0)
        self.weighted_le([(-factor, view) for factor, view in parts], 0)


@cython.cfunc
def _on_positive(view: View, value: int) -> tuple[int, int]:
    """`view == value` as a value of the pair's even variable."""
    var, offset = view.var, view.offset
    return (opposite(var), offset - value) if is_negative(var) else (var, value - offset)
