"""Searches of the whole space, which can therefore prove."""

from collections.abc import Iterator
from itertools import chain, cycle, repeat

from fzn_sched.search.annotations import ENDLESS, luby
from fzn_sched.search.branching.variables import VariableBrancher, WarmStart
from fzn_sched.search.loop import EXHAUSTED, PAUSED, Brancher
from fzn_sched.search.searcher import SLICE, Finished, Searcher, fixing
from fzn_sched.terms import TRUE, Literal, View, le, var_of

MANY_SOLUTIONS = 200
WARM_CONFLICTS = 10_000  # after these, a warm start only guides


def dive(searcher: Searcher, branchers: list[Brancher], conflicts: int) -> bool:
    """Search on, in slices, until a solution (True), the limit, or another worker's better solution."""
    last = searcher.engine.conflicts + conflicts
    while (outcome := searcher.loop.run(branchers, last - searcher.engine.conflicts, SLICE)) == PAUSED:
        if searcher.engine.conflicts >= last:
            return False
        searcher.host.progress(searcher)
        if searcher.host.news(searcher)[0] is not None:
            return False
    if outcome == EXHAUSTED:
        raise Finished
    return True


def runs(searcher: Searcher, free: bool) -> Iterator[tuple[list[Brancher], int]]:
    """Branchers and conflict limits, one for each restart, for as long as there is no solution to follow."""
    annotated = [*searcher.annotated, *searcher.free_branchers()]
    activity = annotated[len(searcher.annotated) :]
    wishes = searcher.annotations.wishes
    warm = WarmStart(searcher.loop, wishes)
    if not searcher.engine.learning:  # a restart would lose everything
        return repeat(([warm, *([] if free else searcher.annotated), *searcher.completion], ENDLESS))
    first = [([warm, *(activity if free else annotated)], WARM_CONFLICTS)] if wishes else []
    if not free:  # the limits grow a little in any case, or clause deletion could keep the search from ending
        limits = enumerate(searcher.annotations.restarts)
        return chain(first, ((annotated, limit + run // 1000) for run, limit in limits))
    return chain(first, zip(cycle([activity, annotated, activity]), luby(100), strict=False))


def satisfy(searcher: Searcher, free: bool) -> None:
    """Report every solution once, as far as the printed variables tell them apart.

    Each costs a clause, unless the search decides those variables first. So where there are many, it does.
    """
    shown = [var_of(pair) for pair in sorted(searcher.problem.shown) if pair]
    found = 0
    for branchers, limit in runs(searcher, free):
        if found >= MANY_SOLUTIONS:
            printed = VariableBrancher(searcher.loop, list(map(View, shown)))
            branchers, limit = [*([] if free else searcher.annotated), printed, *branchers], ENDLESS
        searcher.restart(branchers)
        while dive(searcher, branchers, limit):
            searcher.record()
            if not searcher.loop.exclude(branchers, shown):
                raise Finished
            if (found := found + 1) == MANY_SOLUTIONS:
                break


def follow(searcher: Searcher, free: bool) -> None:
    """Optimise by branch and bound, as the annotations say."""
    from random import Random

    random, annotations = Random(searcher.seed), searcher.annotations
    for branchers, limit in runs(searcher, free):
        if searcher.best is not None and annotations.relaxed and not free and searcher.engine.learning:
            for _ in range(8):  # then one run on the whole space, so that the search can end with a proof
                kept = [view for view in annotations.relaxed if random.randrange(100) < annotations.kept_percent]
                searcher.confirm(fixing(kept, searcher.loop.values(kept)), branchers, min(limit, 1000))
            limit = min(limit, 1000)
        searcher.restart(branchers)
        searcher.exchange()
        searcher.restart(branchers)
        if dive(searcher, branchers, limit):
            searcher.record()
            searcher.demand_better()


class Stride:
    """How much better the next solution is asked to be. It doubles with each success, so wide ranges go fast."""

    def __init__(self, searcher: Searcher) -> None:
        self.searcher = searcher
        self.step = 1

    def aim(self, bound: int) -> Literal:
        if self.searcher.best is None or "steps" in self.searcher.without:
            return TRUE
        self.step = max(1, min(self.step, (self.searcher.best - bound + 1) // 2))
        return self.searcher.better_by(self.step)

    def succeeded(self) -> None:
        self.step *= 2

    def failed(self) -> None:
        self.step //= 4


class Prover:
    """Activity search with restarts. Half of its runs follow the best solution, so it both improves and proves."""

    name = "activity search"

    def __init__(self, searcher: Searcher) -> None:
        self.searcher = searcher
        self.activity = searcher.activity()
        self.branchers = [self.activity, *searcher.completion]
        self.lbd = 14.0  # the recent average
        self.runs = 0
        self.limits = luby(50)
        self.stride = Stride(searcher)

    def step(self) -> None:
        searcher = self.searcher
        searcher.restart(self.branchers)
        self.runs += 1
        self.activity.guided = self.runs // 8 % 2 == 0
        conflicts, levels = searcher.engine.conflicts, searcher.engine.levels_learnt
        found = searcher.attempt(self.branchers, next(self.limits), [self.stride.aim(searcher.bound())])
        count = searcher.engine.conflicts - conflicts
        self.lbd = (200 * self.lbd + searcher.engine.levels_learnt - levels) / (200 + count)
        if found:
            self.stride.succeeded()
        else:
            self.stride.failed()
        searcher.demand_better()


class Bisector:
    """Ask for an objective near the lower bound. A refutation raises the bound, and a solution is a great leap."""

    name = "probing"

    def __init__(self, searcher: Searcher) -> None:
        self.searcher = searcher
        self.branchers = searcher.free_branchers()
        self.limits = luby(50)
        self.reach = 0.5  # how far to aim from the bound towards the best
        self.bisect()

    def bisect(self) -> None:
        """Raise the bound past every objective that propagation refutes at once."""
        searcher = self.searcher
        high = (searcher.best or 0) - 1
        searcher.engine.is_probing = True
        while searcher.bound() < high:
            middle = (searcher.bound() + high) // 2
            if searcher.loop.run([], 1, SLICE, [le(searcher.objective, middle)]) == EXHAUSTED:
                raise Finished
            searcher.restart([])
            if searcher.bound() <= middle:
                high = middle
        searcher.engine.is_probing = False

    def step(self) -> None:
        searcher = self.searcher
        searcher.restart(self.branchers)
        bound = searcher.bound()
        aim = le(searcher.objective, bound + int(self.reach * ((searcher.best or 0) - 1 - bound)))
        searcher.engine.is_probing = True
        found = searcher.attempt(self.branchers, next(self.limits), [aim])
        searcher.engine.is_probing = False
        searcher.demand_better()
        self.reach = min(0.5, self.reach * 2 + 1e-9) if found or searcher.bound() > bound else self.reach / 2
