"""Free optimisation: strategies take turns on one thread, and one that has improved lately gets more of them.

Turns are measured in the engine's work, not in time, so a seed repeats its search exactly.
"""

from typing import TYPE_CHECKING, Protocol

from fzn_sched.presolve.project import find_project
from fzn_sched.search.searcher import SLICE, Searcher
from fzn_sched.search.strategies.complete import Bisector, Follower, Prover, dive, runs

if TYPE_CHECKING:
    from fzn_sched.search.strategies.local_search import LocalSearch

MANY_ORDERS = 6000  # with more order literals than this, a proof by search is rare
MOST_REFUSALS = 4
MOST_PIECES = 400_000  # constraints, beyond which local search would take too much memory
REPORT_WORK = 500 * SLICE
SETUP_WORK = 1000  # for each of them
SHORT_LBD = 9  # nogoods over this many decision levels, or fewer, are short


class Strategy(Protocol):
    name: str

    def step(self) -> None:
        """Search for a short while, from the root and back to it."""


class Turn:
    """A strategy's share of the work lies between two weights, by how much hope there is in it."""

    def __init__(self, strategy: Strategy, least: float, most: float) -> None:
        self.strategy = strategy
        self.least = least
        self.most = most
        self.due = 0.0
        self.spent = 0
        self.spent_at_success = 0

    def take(self, searcher: Searcher) -> None:
        best, work = searcher.best, searcher.engine.work
        searcher.finder = self.strategy.name
        self.strategy.step()
        work = searcher.engine.work - work + 1000
        self.spent += work
        if self.succeeded(searcher, best):
            self.spent_at_success = self.spent
        self.due += work / (self.least + (self.most - self.least) * self.hope() ** 2)

    def succeeded(self, searcher: Searcher, best: int | None) -> bool:
        return searcher.best != best

    def hope(self) -> float:
        """From 0 to 1: it falls with the work since the last success."""
        return (self.spent_at_success + 5 * SLICE) / (self.spent + 5 * SLICE)


class ProvingTurn(Turn):
    """Nogoods over few decision levels are the sign that a proof is within reach."""

    strategy: Prover

    def hope(self) -> float:
        return min(1.0, SHORT_LBD / self.strategy.lbd) ** 2


class BoundingTurn(Turn):
    """Closing a good part of the gap from below is a success too."""

    gap = float("inf")

    def succeeded(self, searcher: Searcher, best: int | None) -> bool:
        gap = (searcher.best or 0) - searcher.bound()
        if gap > 0.85 * self.gap:
            return searcher.best != best
        self.gap = gap
        return True


class AnnealingTurn(Turn):
    """Local search is set up only once the other strategies have had as long as that takes."""

    def __init__(self, searcher: Searcher, weight: float, has_rival: bool) -> None:
        super().__init__(self, 0.1 * weight, 3 * weight)
        problem = searcher.problem
        self.name = "local search"
        self.searcher = searcher
        self.search: LocalSearch | None = None
        self.structured_share = weight * (0.2 if has_rival else 1)
        pieces = problem.size()
        self.due = 10 * SLICE + SETUP_WORK * pieces
        if pieces > MOST_PIECES or not {"local-search", "annealing"}.isdisjoint(searcher.without):
            self.due = float("inf")

    def step(self) -> None:
        if self.search is None:
            from fzn_sched.search.strategies.local_search import LocalSearch

            try:
                self.search = LocalSearch(self.searcher)
            except OverflowError:
                self.due = float("inf")
                return
            self.least = self.structured_share if self.search.has_structure else self.least
        self.search.step()
        if self.search.refusals > MOST_REFUSALS:
            self.due = float("inf")


def first_solution(searcher: Searcher, turns: list[Turn], annealing: Turn) -> None:
    for run, (branchers, limit) in enumerate(runs(searcher, True)):
        if run == bool(searcher.annotations.hints):  # a warm start goes before everything
            for turn in turns:
                turn.take(searcher)
        while annealing.due < searcher.engine.work - annealing.spent and searcher.best is None:
            annealing.take(searcher)
        searcher.finder = "first dive"
        searcher.exchange()
        if searcher.best is not None:
            return
        searcher.restart(branchers)
        if dive(searcher, branchers, limit):
            searcher.record()
            return searcher.demand_better()


def optimise(searcher: Searcher, role: int) -> None:
    """`role` is 0 for a thread on its own. Of several, the odd ones lean to proving and the even ones to improving.

    All of them prove once that looks hopeful, since they share their nogoods.
    """
    proving, improving = (1.0, 1.0) if role == 0 else (1.0, 0.3) if role % 2 else (0.1, 1.0)
    project = None if "local-search" in searcher.without else find_project(searcher.problem)
    turns: list[Turn] = []
    proposals = None
    if project:
        from fzn_sched.search.strategies.makespan_search import Proposals

        proposals = Proposals(searcher, project)
        turns.append(Turn(proposals, 0.4 * improving, 3 * improving))
    annealing = AnnealingTurn(searcher, improving, proposals is not None)
    first_solution(searcher, turns, annealing)
    turns.append(annealing)
    hopeful = 0.25 if len(searcher.posted.orders) > MANY_ORDERS else 1.0
    proving *= hopeful
    turns.append(ProvingTurn(Prover(searcher), 0.5 * proving, 3 * hopeful))
    if "probing" not in searcher.without:
        turns.append(Turn(Bisector(searcher), 0.03 * proving, 0.3 * proving))
    if "cores" not in searcher.without and searcher.problem.linears:
        from fzn_sched.search.strategies.cores import Cores

        if (cores := Cores(searcher)).applies:
            turns.append(BoundingTurn(cores, 0.1 * proving, 2 * proving))
    if searcher.annotated and "hint" not in searcher.without:
        turns.append(Turn(Follower(searcher), 0.01, 0.2))
    if "lns" not in searcher.without:
        from fzn_sched.search.strategies.neighbourhoods import Neighbourhoods

        neighbourhoods = Neighbourhoods(searcher)
        if neighbourhoods.kinds:
            turns.append(Turn(neighbourhoods, 0.15 * improving, (0.5 if project else 3) * improving))
    next_report = REPORT_WORK
    while True:
        if searcher.engine.work > next_report:
            next_report *= 2
            shares = (f"{turn.strategy.name} {turn.spent / searcher.engine.work:.0%}" for turn in turns)
            searcher.host.log(f"work so far: {', '.join(shares)}")
        min(turns, key=lambda turn: turn.due).take(searcher)
        searcher.exchange()
        if proposals and proposals.refusals > MOST_REFUSALS:
            turns, proposals = turns[1:], None
            turns[-1].most = max(turns[-1].most, 3 * improving)
