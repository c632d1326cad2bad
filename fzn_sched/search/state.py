"""What the strategies of one thread share: the tree, its branchers, and the best objective so far."""

from collections.abc import Container, Sequence
from functools import cached_property
from typing import Protocol

from fzn_sched.presolve.leanings import leanings
from fzn_sched.search.activity import Activity
from fzn_sched.search.phase import Phase
from fzn_sched.search.plan import Plan
from fzn_sched.search.space import Space
from fzn_sched.search.tree import EXHAUSTED, FOUND, Brancher, Tree
from fzn_sched.terms import TRUE, Literal, View, ge, le

SLICE = 500_000  # the work between two looks at the host, about 5 ms
FEW_CONFLICTS = 10


class Host(Protocol):
    """Whoever runs the search."""

    def solution(self, values: list[int]) -> None: ...

    def progress(self, state: "State") -> None: ...

    def news(self, state: "State") -> tuple[Sequence[int] | None, int | None]:
        """Another worker's better solution, and a bound on the objective."""


class Finished(Exception):
    """Nothing is left to search."""


class State:
    def __init__(self, space: Space, plan: Plan, host: Host, seed: int, without: Container[str]) -> None:
        self.space = space
        self.problem = problem = space.problem
        self.engine = space.engine
        self.plan = plan
        self.host = host
        self.seed = seed
        self.without = without
        self.objective: View = problem.objective or (0, 0)
        self.best: int | None = None
        self.attempt_work = 20 * SLICE
        self.finder = ""  # the strategy that is running
        self.tree = tree = Tree(space.engine, leanings(problem), seed)
        for view, value in plan.hints:
            tree.hint(view, value)
        tasks = [task for resource in problem.resources for task in resource.tasks]
        starts = list(dict.fromkeys(problem.start_of(task) for task in tasks))
        annotated = [var >> 1 for views, _, _ in plan.phases for var, _ in views]
        shown = sorted(problem.shown)
        skipped = {0, self.objective[0] >> 1, *problem.presences}
        self.decisions = [2 * pair for pair in dict.fromkeys(annotated or shown) if pair not in skipped]
        pairs = dict.fromkeys([*annotated, *shown, *range(len(problem.bounds) // 2)])
        rest = [(2 * pair, 0) for pair in pairs if pair not in skipped and problem.value((2 * pair, 0)) is None]
        self.completion: list[Brancher] = [
            Phase(tree, starts, "guided", "guided"),
            Phase(tree, rest, "input_order", "guided"),
            Phase(tree, [self.objective], "input_order", "indomain_min"),
        ]
        self.annotated: list[Brancher] = [Phase(tree, *phase) for phase in plan.phases]

    @cached_property
    def unsplit(self) -> set[int]:
        """The times that order literals decide: branching on their bounds as well only scatters the search."""
        problem = self.problem
        ordered: set[int] = set()
        loose: set[int] = set()
        for resource, _, _, has_orders in self.space.resources:
            if not resource.redundant:
                for task in resource.tasks:
                    times = task.start, problem.start_of(task), problem.end_of(task)
                    (ordered if has_orders else loose).update(var >> 1 for var, _ in times)
        loose.update(var >> 1 for linear in problem.linears for _, var in linear.terms)
        return {self.objective[0] >> 1, *(ordered - loose)}

    def activity(self) -> Activity:
        return Activity(self.tree, self.space.orders, self.unsplit)

    def free_branchers(self) -> list[Brancher]:
        return [self.activity(), *self.completion]

    def restart(self, branchers: list[Brancher]) -> None:
        if not self.tree.restart(branchers):
            raise Finished

    def bound(self) -> int:
        """A lower bound on the objective of every solution that is better than the best. Ask at the root."""
        return self.engine.lower(self.objective[0]) + self.objective[1]

    def better_by(self, step: int) -> Literal:
        return TRUE if self.best is None else le(self.objective, self.best - step)

    def record(self) -> None:
        """The engine holds a solution."""
        self.tree.keep()
        self.best = self.tree.value(self.objective)
        self.host.solution(self.tree.values(self.problem.views))

    def require(self, literal: Literal) -> None:
        self.engine.restart()
        if not self.engine.holds(literal):
            self.engine.add_clause([literal])
        self.restart([])

    def learn(self, nogoods: list[list[Literal]]) -> None:
        self.engine.restart()
        for nogood in nogoods:
            self.engine.add_clause(nogood, learnt=True)
        self.restart([])

    def demand_better(self) -> None:
        self.require(self.better_by(1))

    def attempt(self, branchers: list[Brancher], conflicts: int, aims: Sequence[Literal] = ()) -> bool:
        """Search the whole space for a short while, and record a solution if one turns up."""
        engine = self.engine
        work, before = engine.work, engine.conflicts
        outcome = self.tree.run(branchers, conflicts, self.attempt_work, aims)
        if engine.work - work >= self.attempt_work and engine.conflicts - before < FEW_CONFLICTS:
            self.attempt_work *= 2  # or a dive that takes longer would never end
        if outcome == EXHAUSTED:
            raise Finished
        if outcome == FOUND:
            self.record()
        return outcome == FOUND

    def confirm(self, literals: list[Literal], branchers: list[Brancher], conflicts: int) -> bool:
        """Look for a solution in which the literals hold, and record it."""
        self.restart([])
        self.tree.enter()
        found = self.tree.impose(literals) and self.tree.restart(branchers)
        found = found and self.tree.run(branchers, conflicts, 1000 * SLICE) == FOUND
        if found:
            self.record()
        self.tree.leave()
        self.demand_better()
        return found

    def exchange(self) -> None:
        """Tell the host how far the search is, and take in what other workers found. Call it at the root."""
        self.host.progress(self)
        values, bound = self.host.news(self)
        if values is not None:
            self.confirm(fixing(self.problem.views, values), self.completion, 10)
        if bound is not None:
            self.require(ge(self.objective, bound))


def fixing(views: Sequence[View], values: Sequence[int]) -> list[Literal]:
    pairs = zip(views, values, strict=True)
    return [literal for view, value in pairs if view[0] > 1 for literal in (ge(view, value), le(view, value))]
