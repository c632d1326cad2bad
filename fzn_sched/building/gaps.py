"""Give a variable to each gap `later - earlier` in a sum, where precedences lead from the one time to the other.

Bounds alone let such a term go far below 0, so a total of flow or waiting times would have no useful lower bound.
A gap is at least the longest path, and its upper bound is a precedence, on which cycles are found at once.
"""

from collections import defaultdict

from fzn_sched.engine.engine import Engine
from fzn_sched.presolve.problem import Linear, Problem
from fzn_sched.terms import TRUE, View, is_negative, opposite

MOST_STEPS = 200  # of one search for a path
LEAST_WIDTH = 16  # a narrower variable is no time
MOST_WIDTH = 2**50


class Gaps:
    def __init__(self, engine: Engine, problem: Problem) -> None:
        self.engine = engine
        self.problem = problem
        self.successors: dict[int, list[tuple[int, int]]] | None = None

    def arcs_from(self, var: int) -> list[tuple[int, int]]:
        """The variables that always come later, each with the least distance."""
        if self.successors is None:
            problem, lower = self.problem, self.engine.lower
            arcs = [(d.before, d.after, d.weight + lower(d.length)) for d in problem.differences if d.guard == TRUE]
            arcs += [(start, end.var, lower(length) - end.offset) for (start, length), end in problem.ends.items()]
            self.successors = defaultdict(list)
            for before, after, distance in arcs:
                if distance > -MOST_WIDTH and self.engine.presence_of(before) == self.engine.presence_of(after) == TRUE:
                    self.successors[before].append((after, distance))
        return self.successors[var]

    def distances(self, source: int) -> dict[int, int]:
        """Least distances to the variables that follow, the nearest first."""
        found, waiting = {source: 0}, [source]
        for var in waiting:
            for after, distance in self.arcs_from(var)[:MOST_STEPS]:
                if len(waiting) < MOST_STEPS and (after not in found or found[after] < found[var] + distance):
                    found[after] = found[var] + distance
                    waiting.append(after)
        return found

    def rewrite(self, linear: Linear) -> Linear:
        engine = self.engine
        if linear.differs or len(linear.terms) < 4 or len({is_negative(var) for _, var in linear.terms}) < 2:
            return linear
        factors = {var: factor for factor, var in linear.terms}
        times = {var for var in factors if LEAST_WIDTH <= engine.upper(var) - engine.lower(var) <= MOST_WIDTH}
        for earlier in sorted(opposite(var) for var in times if is_negative(var)):
            for later, distance in self.distances(earlier).items() if len(times) > 2 else ():
                if later in times and not is_negative(later) and factors.get(later) == factors[opposite(earlier)]:
                    factors[self.between(earlier, later, distance)] = factors.pop(later)
                    del factors[opposite(earlier)]
                    break
        return linear._replace(terms=[(factor, var) for var, factor in factors.items()])

    def between(self, earlier: int, later: int, least: int) -> int:
        engine = self.engine
        most = engine.upper(later) - engine.lower(earlier)
        gap = engine.new_var(min(most, max(least, engine.lower(later) - engine.upper(earlier))), most)
        engine.add_precedence(View(earlier), View(later), TRUE, gap)
        engine.add_precedence(View(later), View(earlier), TRUE, opposite(gap))
        return gap
