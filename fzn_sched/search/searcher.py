"""What the strategies of one thread share: the tree, its branchers, and the best objective so far."""

from collections.abc import Sequence
from functools import cached_property
from typing import Protocol

from fzn_sched.building.posted import Posted
from fzn_sched.presolve.leanings import leanings
from fzn_sched.search.annotations import Annotations
from fzn_sched.search.branching.activity import Activity
from fzn_sched.search.branching.variables import Guided, VariableBrancher
from fzn_sched.search.loop import EXHAUSTED, FOUND, Brancher, Loop
from fzn_sched.terms import TRUE, Literal, View, constant, ge, is_constant, le, pair_of, positive, var_of

SLICE = 500_000  # the work between two looks at the host, about 5 ms
FEW_CONFLICTS = 10


class Host(Protocol):
    """Whoever runs the search."""

    def solution(self, values: list[int]) -> None: ...

    def log(self, message: str) -> None: ...

    def progress(self, searcher: "Searcher") -> None: ...

    def news(self, searcher: "Searcher") -> tuple[Sequence[int] | None, int | None]:
        """Another worker's better solution, and a bound on the objective."""


class Finished(Exception):
    """Nothing is left to search."""


class Searcher:
    def __init__(
        self, posted: Posted, annotations: Annotations, host: Host, seed: int, without: frozenset[str]
    ) -> None:
        self.posted = posted
        self.problem = problem = posted.problem
        self.engine = posted.engine
        self.annotations = annotations
        self.host = host
        self.seed = seed
        self.without = without
        self.objective: View = problem.objective or constant(0)
        self.best: int | None = None
        self.attempt_work = 20 * SLICE
        self.finder = ""  # the strategy that is running
        self.leanings = leanings(problem)
        self.loop = loop = Loop(posted.engine, self.leanings, seed)
        for view, value in annotations.hints:
            loop.hint(view, value)
        tasks = [task for resource in problem.resources for task in resource.tasks]
        starts = list(dict.fromkeys(problem.start_of(task) for task in tasks))
        annotated = [pair_of(view.var) for phase in annotations.phases for view in phase.views]
        shown = sorted(problem.shown)
        skipped = {0, pair_of(self.objective.var), *problem.presences}
        self.searched = [var_of(pair) for pair in dict.fromkeys(annotated) if pair not in skipped]
        self.decisions = [var_of(pair) for pair in dict.fromkeys(annotated or shown) if pair not in skipped]
        pairs = dict.fromkeys([*annotated, *shown, *range(len(problem.bounds) // 2)])
        rest = [
            View(var_of(pair)) for pair in pairs if pair not in skipped and problem.value(View(var_of(pair))) is None
        ]
        self.completion: list[Brancher] = [
            Guided(loop, starts, in_order=False),
            Guided(loop, rest),
            VariableBrancher(loop, [self.objective]),
        ]

    @cached_property
    def annotated(self) -> list[Brancher]:
        """The model's own search."""
        if not (phases := self.annotations.phases):
            return []
        from fzn_sched.search.branching.annotated import Annotated
        from fzn_sched.search.branching.domains import Domains

        variables = {positive(view.var) for phase in phases for view in phase.views}
        domains = Domains(self.loop, variables, self.posted.equalities)
        return [Annotated(domains, *phase) for phase in phases]

    @cached_property
    def unsplit(self) -> set[int]:
        """The times that order literals decide: branching on their bounds as well only scatters the search."""
        problem = self.problem
        ordered: set[int] = set()
        loose: set[int] = set()
        for resource, _, _, has_orders in self.posted.resources:
            if not resource.redundant:
                for task in resource.tasks:
                    times = task.start, problem.start_of(task), problem.end_of(task)
                    (ordered if has_orders else loose).update(pair_of(time.var) for time in times)
        loose.update(pair_of(var) for linear in problem.linears for _, var in linear.terms)
        return {pair_of(self.objective.var), *(ordered - loose)}

    def activity(self) -> Activity:
        return Activity(self.loop, self.posted.orders, self.unsplit)

    def free_branchers(self) -> list[Brancher]:
        return [self.activity(), *self.completion]

    def restart(self, branchers: list[Brancher]) -> None:
        if not self.loop.restart(branchers):
            raise Finished

    def bound(self) -> int:
        """A lower bound on the objective of every solution that is better than the best. Ask at the root."""
        return self.engine.lower(self.objective.var) + self.objective.offset

    def better_by(self, step: int) -> Literal:
        return TRUE if self.best is None else le(self.objective, self.best - step)

    def record(self) -> None:
        """The engine holds a solution."""
        self.loop.keep()
        self.best = self.loop.value(self.objective)
        self.host.solution(self.loop.values(self.problem.views))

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
        outcome = self.loop.run(branchers, conflicts, self.attempt_work, aims)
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
        self.loop.enter()
        found = self.loop.impose(literals) and self.loop.restart(branchers)
        found = found and self.loop.run(branchers, conflicts, 1000 * SLICE) == FOUND
        if found:
            self.record()
        self.loop.leave()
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
    return [
        literal for view, value in pairs if not is_constant(view.var) for literal in (ge(view, value), le(view, value))
    ]
