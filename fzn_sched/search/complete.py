"""Searches of the whole space, which can therefore prove."""

from collections.abc import Iterator
from itertools import cycle, repeat

from fzn_sched.search.plan import ENDLESS, luby
from fzn_sched.search.state import SLICE, Finished, State, fixing
from fzn_sched.search.tree import EXHAUSTED, PAUSED, Brancher
from fzn_sched.terms import TRUE, Literal, le


def dive(state: State, branchers: list[Brancher], conflicts: int) -> bool:
    """Search on, in slices, until a solution (True) or the limit."""
    last = state.engine.conflicts + conflicts
    while (outcome := state.tree.run(branchers, last - state.engine.conflicts, SLICE)) == PAUSED:
        if state.engine.conflicts >= last:
            return False
        state.host.progress(state)
    if outcome == EXHAUSTED:
        raise Finished
    return True


def runs(state: State, free: bool) -> Iterator[tuple[list[Brancher], int]]:
    """Branchers and conflict limits, one for each restart, for as long as there is no solution to follow."""
    annotated = [*state.annotated, *state.free_branchers()]
    activity = annotated[len(state.annotated) :]
    if not state.engine.learning:  # a restart would lose everything
        return repeat((state.completion if free else [*state.annotated, *state.completion], ENDLESS))
    if not free:  # the limits grow a little in any case, or clause deletion could keep the search from ending
        return ((annotated, limit + run // 1000) for run, limit in enumerate(state.plan.restarts))
    return zip(cycle([activity, annotated, activity]), luby(100), strict=False)


def satisfy(state: State, free: bool) -> None:
    """Report every solution once, as far as the printed variables tell them apart."""
    shown = [2 * pair for pair in sorted(state.problem.shown) if pair]
    for branchers, limit in runs(state, free):
        state.restart(branchers)
        while dive(state, branchers, limit):
            state.record()
            if not state.tree.exclude(branchers, shown):
                raise Finished


def follow(state: State, free: bool) -> None:
    """Optimise by branch and bound, as the annotations say."""
    from random import Random

    random, plan = Random(state.seed), state.plan
    for branchers, limit in runs(state, free):
        if state.best is not None and plan.relaxed and not free and state.engine.learning:
            for _ in range(8):  # then one run on the whole space, so that the search can end with a proof
                kept = [view for view in plan.relaxed if random.randrange(100) < plan.kept_percent]
                state.confirm(fixing(kept, state.tree.values(kept)), branchers, min(limit, 1000))
            limit = min(limit, 1000)
        state.restart(branchers)
        state.exchange()
        state.restart(branchers)
        if dive(state, branchers, limit):
            state.record()
            state.demand_better()


class Stride:
    """How much better the next solution is asked to be. It doubles with each success, so wide ranges go fast."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.step = 1

    def aim(self, bound: int) -> Literal:
        if self.state.best is None or "steps" in self.state.without:
            return TRUE
        self.step = max(1, min(self.step, (self.state.best - bound + 1) // 2))
        return self.state.better_by(self.step)

    def succeeded(self) -> None:
        self.step *= 2

    def failed(self) -> None:
        self.step //= 4


class Prover:
    """Activity search with restarts. Half of its runs follow the best solution, so it both improves and proves."""

    name = "activity search"

    def __init__(self, state: State) -> None:
        self.state = state
        self.activity = state.activity()
        self.branchers = [self.activity, *state.completion]
        self.lbd = 14.0  # the recent average
        self.runs = 0
        self.limits = luby(50)
        self.stride = Stride(state)

    def step(self) -> None:
        state = self.state
        state.restart(self.branchers)
        self.runs += 1
        self.activity.guided = self.runs // 8 % 2 == 0
        conflicts, levels = state.engine.conflicts, state.engine.levels_learnt
        found = state.attempt(self.branchers, next(self.limits), [self.stride.aim(state.bound())])
        count = state.engine.conflicts - conflicts
        self.lbd = (200 * self.lbd + state.engine.levels_learnt - levels) / (200 + count)
        if found:
            self.stride.succeeded()
        else:
            self.stride.failed()
        state.demand_better()


class Bisector:
    """Ask for an objective near the lower bound. A refutation raises the bound, and a solution is a great leap."""

    name = "probing"

    def __init__(self, state: State) -> None:
        self.state = state
        self.branchers = state.free_branchers()
        self.limits = luby(50)
        self.reach = 0.5  # how far to aim from the bound towards the best
        self.bisect()

    def bisect(self) -> None:
        """Raise the bound past every objective that propagation refutes at once."""
        state = self.state
        high = (state.best or 0) - 1
        while state.bound() < high:
            middle = (state.bound() + high) // 2
            if state.tree.run([], 1, SLICE, [le(state.objective, middle)]) == EXHAUSTED:
                raise Finished
            state.restart([])
            if state.bound() <= middle:
                high = middle

    def step(self) -> None:
        state = self.state
        state.restart(self.branchers)
        bound = state.bound()
        aim = le(state.objective, bound + int(self.reach * ((state.best or 0) - 1 - bound)))
        found = state.attempt(self.branchers, next(self.limits), [aim])
        state.demand_better()
        self.reach = min(0.5, self.reach * 2 + 1e-9) if found or state.bound() > bound else self.reach / 2


class Follower:
    """The model's own search annotation, as one strategy among the others."""

    name = "the model's search"

    def __init__(self, state: State) -> None:
        self.state = state
        self.branchers = [*state.annotated, *state.completion]
        self.limits = luby(50)

    def step(self) -> None:
        state = self.state
        state.restart(self.branchers)
        state.attempt(self.branchers, next(self.limits))
        state.demand_better()
