"""Put a linear constraint in the cheapest form that states it: clauses, a difference, or a sum."""

from collections.abc import Iterable
from itertools import combinations
from math import gcd

from fzn_sched.presolve.problem import Difference, Linear, Problem, Terms
from fzn_sched.terms import (
    FALSE,
    TRUE,
    Literal,
    View,
    is_constant,
    is_negative,
    le,
    negated,
    opposite,
    pair_of,
    positive,
)

PAIRWISE = 6  # "at most one" of this many is written as clauses
WEIGHT = 2**59


def negated_terms(terms: Terms) -> Terms:
    return [(coefficient, opposite(var)) for coefficient, var in terms]


class Sums:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.durations: set[int] = set()  # the variables that tasks have as their duration
        self.line = 0

    def gather(self, coefficients: Iterable[int], views: Iterable[View], bound: int) -> tuple[Terms, int]:
        """Merge the terms by variable, and move what is constant to the bound."""
        bounds = self.problem.bounds
        merged: dict[int, int] = {}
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
        elif all(problem.is_binary(var) for _, var in terms):
            self.count_at_most(terms, bound, guard)
        elif len(units) == len(terms) <= 3 and abs(bound) < WEIGHT:
            before, after, length = self.roles(units)
            problem.differences.append(Difference(before, after, -bound, length, guard, self.line))
        else:
            problem.linears.append(Linear(terms, bound, guard, False, self.line))

    def roles(self, units: list[int]) -> tuple[int, int, int]:
        """Read two or three terms as `before - after + length`."""
        length = 0
        if len(units) == 3:
            bounds = self.problem.bounds
            length = min(
                units, key=lambda var: (positive(var) not in self.durations, -bounds[var] - bounds[opposite(var)], -var)
            )
            units = [var for var in units if var != length]
        first, second = units
        return (second, opposite(first), length) if is_negative(first) else (first, opposite(second), length)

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

    def equal(self, terms: Terms, bound: int, guard: Literal) -> None:
        if guard == TRUE and len(terms) == 3 and self.is_end(terms, bound):
            return
        if guard == TRUE and len(terms) > 2:
            self.note_one_of(terms, bound)
        if guard == TRUE and 1 < len(terms) <= 4 and max(terms)[0] > 1:
            self.problem.equations.append((terms, bound))
        self.at_most(terms, bound, guard)
        self.at_most(negated_terms(terms), -bound, guard)

    def note_one_of(self, terms: Terms, bound: int) -> None:
        bounds = self.problem.bounds
        if all(coefficient == 1 and self.problem.is_binary(var) for coefficient, var in terms):
            for side, total in (terms, bound), (negated_terms(terms), -bound):
                if total == 1 + sum(bounds[var] for _, var in side):
                    self.problem.one_of.append([Literal(var, int(bounds[var]) + 1) for _, var in side])

    def is_end(self, terms: Terms, bound: int) -> bool:
        """Record `start + duration == end` as such, if that is what the equation says."""
        units = [var for coefficient, var in terms if coefficient == 1]
        if len(units) < 3 or abs(bound) >= WEIGHT or all(map(self.problem.is_binary, units)):
            return False
        if sum(is_negative(var) for var in units) == 2:
            units, bound = [opposite(var) for var in units], -bound
        start, end, duration = self.roles(units)
        if any(map(is_negative, (start, end, duration))) or (start, duration) in self.problem.ends:
            return False
        self.problem.ends[start, duration] = View(end, bound)
        return True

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
