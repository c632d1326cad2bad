"""Find the rules for a pair of tasks: one ends before the other starts, perhaps only under some conditions."""

from __future__ import annotations

from itertools import combinations

import cython
from cython.cimports.fzn_sched.encoding import is_constant, opposite
from cython.cimports.fzn_sched.terms import Literal, negated

from fzn_sched.presolve.problem import Difference, Disjunction, Problem
from fzn_sched.terms import Bound

MOST_GUARDED = cython.declare(cython.int, 4)  # of one guard's precedences, only so many are tried
LONGEST_CLAUSE = cython.declare(cython.int, 4)


def least_gaps(problem: Problem) -> dict[tuple[int, int], Bound]:
    """How far one variable surely lies after another, where a single constraint says so."""
    gaps = {(start, end.var): problem.bounds[length] - end.offset for (start, length), end in problem.ends.items()}
    for before, after, weight, length, guard, _ in problem.differences:
        if is_constant(guard.var):
            gap = weight + problem.bounds[length]
            gaps[before, after] = max(gap, gaps.get((before, after), gap))
    return gaps


def bound_lengths(problem: Problem) -> None:
    """A task that ends at a later variable, such as the next step's start, is at least as long as the gap to it."""
    gaps = least_gaps(problem) if problem.ends else {}
    for (start, length), end in problem.ends.items():
        least = gaps[start, end.var] + end.offset
        if problem.bounds[length] < least <= -problem.bounds[opposite(length)]:
            problem.bounds[length] = least


@cython.cclass
class Finder:
    problem: Problem
    gaps: dict[tuple[int, int], Bound]
    guarded: dict[Literal, list[Difference]]

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.gaps = least_gaps(problem)
        self.guarded = {}
        for difference in problem.differences:
            guard: Literal = difference.guard
            if not is_constant(guard.var):
                self.guarded.setdefault(guard, []).append(difference)

    def drop_implied(self) -> None:
        """Drop the precedences that a stronger one with the same guard implies."""
        kept = [difference for difference in self.problem.differences if is_constant(difference.guard.var)]
        for differences in self.guarded.values():
            if 1 < len(differences) <= MOST_GUARDED:
                differences[:] = [d for d in differences if not any(self.implies(other, d) for other in differences)]
            kept += differences
        self.problem.differences = kept

    def implies(self, strong: Difference, weak: Difference) -> bool:
        if strong.before != weak.before or strong.after != weak.after:
            return False
        if strong.length == weak.length:
            return strong.weight > weak.weight
        bounds = self.problem.bounds
        return bool(strong.weight + bounds[strong.length] > weak.weight - bounds[opposite(weak.length)])

    @cython.cfunc
    def least(self, difference: Difference, start: int) -> Bound | None:
        """The least length of a task from `start` to where the precedence leaves it. None if there is no such task."""
        gap = (
            0
            if difference.before == start
            else None
            if difference.length
            else self.gaps.get((start, difference.before))
        )
        return None if gap is None else gap + difference.weight + self.problem.bounds[difference.length]

    @cython.cfunc
    def between(self, one: Literal, other: Literal, unless: list[Literal]) -> list[Disjunction]:
        found = []
        for first in self.guarded.get(one, ())[:MOST_GUARDED]:
            for second in self.guarded.get(other, ())[:MOST_GUARDED]:
                if first.after != second.after and (mine := self.least(first, second.after)) is not None:
                    theirs = self.least(second, first.after)
                    if theirs is not None and (min(mine, theirs) >= 0 if unless else mine + theirs > 0):
                        found.append(Disjunction(first, second, unless, min(mine, theirs) > 0))
        return found

    def find(self) -> list[Disjunction]:
        found: list[Disjunction] = []
        guard: Literal
        for guard in self.guarded:
            if guard.var < opposite(guard.var):
                found += self.between(guard, negated(guard), [])
        exclusions = []
        clause: list[Literal]
        for clause in self.problem.clauses:
            if len(clause) > LONGEST_CLAUSE:
                continue
            for one, other in combinations([literal for literal in clause if literal in self.guarded], 2):
                pairs = self.between(one, other, [literal for literal in clause if literal not in (one, other)])
                found += pairs
                if pairs and len(clause) == 2:  # this makes one guard the negation of the other
                    exclusions.append([negated(one), negated(other)])
        self.problem.clauses += exclusions
        return found


def find_disjunctions(problem: Problem) -> None:
    finder = Finder(problem)
    finder.drop_implied()
    problem.disjunctions = finder.find()
