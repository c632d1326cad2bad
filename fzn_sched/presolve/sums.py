"""Put a linear constraint in the cheapest form that states it: clauses, a difference, or a sum."""

from collections.abc import Iterable
from itertools import combinations
from math import gcd

import cython
from cython.cimports.fzn_sched.encoding import is_constant, is_negative, opposite, pair_of, positive
from cython.cimports.fzn_sched.presolve.problem import Problem
from cython.cimports.fzn_sched.terms import Literal, View, le, negated

from fzn_sched.presolve.problem import Difference, Linear, Terms
from fzn_sched.terms import FALSE, TRUE, Bound, Integer

PAIRWISE = 6  # "at most one" of this many is written as clauses
WEIGHT = 2**59


def negated_terms(terms: Terms) -> Terms:
    return [(coefficient, opposite(var)) for coefficient, var in terms]


@cython.final
@cython.cclass
class Sums:
    problem: Problem
    durations = cython.declare(set, visibility="readonly")  # the variables that tasks have as their duration
    line = cython.declare(cython.int, visibility="public")

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.durations = set()
        self.line = 0

    def gather(self, coefficients: Iterable[int], views: Iterable[View], bound: int) -> tuple[Terms, int]:
        """Merge the terms by variable, and move what is constant to the bound."""
        bounds = self.problem.bounds
        merged: dict[int, int] = {}
        view: View
        for coefficient, view in zip(coefficients, views, strict=True):
            var = view.var
            bound -= coefficient * view.offset
            if bounds[var] == -bounds[opposite(var)]:
                bound -= coefficient * int(bounds[var])
            else:
                merged[positive(var)] = merged.get(positive(var), 0) + (
                    -coefficient if is_negative(var) else coefficient
                )
        return [(c, var) if c > 0 else (-c, opposite(var)) for var, c in merged.items() if c], bound

    @cython.ccall
    def at_most(self, terms: Terms, bound: int, guard: Literal) -> None:
        problem = self.problem
        if problem.is_false(guard):
            return
        if problem.is_true(guard):
            guard = TRUE
        divisor = gcd(*[coefficient for coefficient, _ in terms])
        if divisor > 1:
            terms, bound = [(coefficient // divisor, var) for coefficient, var in terms], bound // divisor
        units = [var for coefficient, var in terms if coefficient == 1]
        if len(terms) <= 1:
            problem.add_clause([negated(guard), le(View(units[0] if units else 0), bound)])
        elif self.are_binary(terms):
            self.count_at_most(terms, bound, guard)
        elif len(units) == len(terms) <= 3 and abs(bound) < WEIGHT:
            before, after, length = self.roles(units)
            problem.differences.append(Difference(before, after, -bound, length, guard, self.line))
        else:
            problem.linears.append(Linear(terms, bound, guard, False, self.line))

    @cython.cfunc
    def are_binary(self, terms: Terms) -> cython.bint:
        return False not in [self.problem.is_binary(var) for _, var in terms]

    @cython.cfunc
    def roles(self, units: list[int]) -> tuple[Integer, Integer, Integer]:
        """Read two or three terms as `before - after + length`."""
        length = 0
        if len(units) == 3:
            length = -min([self.as_length(var) for var in units])[2]
            units = [var for var in units if var != length]
        first, second = units
        return (second, opposite(first), length) if is_negative(first) else (first, opposite(second), length)

    @cython.cfunc
    def as_length(self, var: cython.int) -> tuple[object, Bound, Integer]:
        """The least of these makes the best length: a task's duration, or else the narrowest variable."""
        bounds = self.problem.bounds
        return positive(var) not in self.durations, -bounds[var] - bounds[opposite(var)], -var

    @cython.cfunc
    def count_at_most(self, terms: Terms, bound: int, guard: Literal) -> None:
        """A sum of variables that have two values each."""
        problem = self.problem
        lows = [le(View(var), int(problem.bounds[var])) for _, var in terms]  # each says that a term is at its least
        room = bound - sum(coefficient * int(problem.bounds[var]) for coefficient, var in terms)
        sizes = sorted(coefficient for coefficient, _ in terms)
        if room >= sum(sizes):
            return
        if room >= sum(sizes[1:]):
            problem.add_clause([negated(guard), *lows])
        elif sizes[-1] <= room < sizes[0] + sizes[1] and len(terms) <= PAIRWISE:
            for pair in combinations(lows, 2):
                problem.add_clause([negated(guard), *pair])
        else:
            problem.linears.append(Linear(terms, bound, guard, False, self.line))

    def more_than(self, terms: Terms, bound: int, guard: Literal) -> None:
        if not self.problem.is_false(guard):
            self.at_most(negated_terms(terms), -bound - 1, guard)

    @cython.cfunc
    def equal(self, terms: Terms, bound: int, guard: Literal) -> None:
        if guard == TRUE and len(terms) == 3 and self.is_end(terms, bound):
            return
        if guard == TRUE and len(terms) > 2:
            self.note_one_of(terms, bound)
        self.at_most(terms, bound, guard)
        self.at_most(negated_terms(terms), -bound, guard)

    @cython.cfunc
    def note_one_of(self, terms: Terms, bound: int) -> None:
        bounds = self.problem.bounds
        if max(terms)[0] == 1 and self.are_binary(terms):
            for side, total in (terms, bound), (negated_terms(terms), -bound):
                if total == 1 + sum(bounds[var] for _, var in side):
                    self.problem.one_of.append([Literal(var, int(bounds[var]) + 1) for _, var in side])

    @cython.cfunc
    def is_end(self, terms: Terms, bound: int) -> cython.bint:
        """Record `start + duration == end` as such, if that is what the equation says."""
        units = [var for coefficient, var in terms if coefficient == 1]
        if len(units) < 3 or abs(bound) >= WEIGHT or self.are_binary(terms):
            return False
        if sum(is_negative(var) for var in units) == 2:
            units, bound = [opposite(var) for var in units], -bound
        start, end, duration = self.roles(units)
        if is_negative(start) or is_negative(end) or is_negative(duration) or (start, duration) in self.problem.ends:
            return False
        self.problem.ends[start, duration] = View(end, bound)
        return True

    @cython.cfunc
    def differ(self, terms: Terms, bound: int, guard: Literal) -> None:
        if not terms:
            self.problem.add_clause([negated(guard), TRUE if bound else FALSE])
        elif bound % gcd(*[coefficient for coefficient, _ in terms]) == 0 and not self.problem.is_false(guard):
            self.problem.linears.append(Linear(terms, bound, guard, True, self.line))

    def equal_exactly_if(self, terms: Terms, bound: int, holds: Literal, fails: Literal) -> None:
        """`holds -> terms == bound` and `fails -> terms != bound`."""
        if len(terms) == 1 and fails == negated(holds) and not is_constant(holds.var) and bound % terms[0][0] == 0:
            self.problem.equalities.append((View(terms[0][1]), bound // terms[0][0], holds))
            self.problem.numeric.add(pair_of(holds.var))
        else:
            self.equal(terms, bound, holds)
            self.differ(terms, bound, fails)
