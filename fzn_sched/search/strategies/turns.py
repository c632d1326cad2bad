"""How much work each strategy gets. It is counted by the engine and not in time, so a seed repeats its search."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Protocol

from fzn_sched.presolve.derivation.decisions import TOUR_CALLS
from fzn_sched.presolve.problem import Problem
from fzn_sched.search.searcher import SLICE, Searcher
from fzn_sched.search.strategies.complete import Prover

if TYPE_CHECKING:
    from fzn_sched.search.strategies.local_search import LocalSearch

MOST_REFUSALS = 4
MOST_PIECES = 400_000  # constraints, beyond which local search would take too much memory
SETUP_WORK = 1000  # for each of them
SHORT_LBD = 9  # nogoods over this many decision levels, or fewer, are short
NEVER = float("inf")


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
        self.patience = 5 * SLICE  # the work that it may spend in vain before hope falls much
        self.spent = 0
        self.spent_at_success = 0
        self.gain = 0.0  # in the objective, and what that cost. Later turns count for more in both
        self.cost = 1.0

    def take(self, searcher: Searcher, turns: Sequence["Turn"] = ()) -> None:
        best, work = searcher.best, searcher.engine.work
        searcher.finder = self.strategy.name
        self.strategy.step()
        work = searcher.engine.work - work + 1000
        self.spent += work
        recency = float(searcher.engine.work) ** 3
        self.cost += recency * work
        if gained := self.gained(0 if best is None or searcher.best is None else best - searcher.best):
            self.gain += recency * gained
            self.spent_at_success = self.spent
        self.due += work / self.weight(searcher, turns)

    def gained(self, improvement: int) -> int:
        return improvement

    def weight(self, searcher: Searcher, turns: Sequence["Turn"]) -> float:
        return self.least + (self.most - self.least) * self.hope(searcher, turns)

    def hope(self, searcher: Searcher, turns: Sequence["Turn"]) -> float:
        """From 0 to 1. It falls with the work since the last success, and where another strategy gains faster."""
        fastest = max((turn.gain / turn.cost for turn in turns if turn.spent > 5 * SLICE), default=0)
        standing = min(1.0, self.gain / self.cost / fastest) if fastest and self.spent > 5 * SLICE else 1.0
        return self.freshness(self.spent_at_success) * float(standing**0.5)

    def freshness(self, spent_then: int) -> float:
        return ((spent_then + self.patience) / (self.spent + self.patience)) ** 2


class ProvingTurn(Turn):
    """Nogoods over few decision levels are the sign that a proof is within reach."""

    strategy: Prover

    def hope(self, searcher: Searcher, turns: Sequence[Turn]) -> float:
        return min(1.0, SHORT_LBD / self.strategy.lbd) ** 4


def hope_of_proof(searcher: Searcher, turns: Sequence[Turn]) -> float:
    return max((turn.hope(searcher, turns) for turn in turns if isinstance(turn, ProvingTurn)), default=0)


class MakespanTurn(Turn):
    """The search that is made for the problem gets more work while no proof is in sight."""

    def weight(self, searcher: Searcher, turns: Sequence[Turn]) -> float:
        return super().weight(searcher, turns) + 4 * self.least * (1 - hope_of_proof(searcher, turns)) ** 4


class BoundingTurn(Turn):
    """Closing a good part of the gap from below is a success too."""

    bound = -NEVER
    spent_at_rise = 0

    def __init__(self, strategy: Strategy, least: float, most: float, size: int) -> None:
        """Each rise of the bound takes a propagation, which takes longer on a problem of greater size."""
        super().__init__(strategy, least, most)
        self.patience += 2000 * size

    def hope(self, searcher: Searcher, turns: Sequence[Turn]) -> float:
        if searcher.bound() - self.bound >= 0.18 * ((searcher.best or 0) - searcher.bound()):
            self.bound, self.spent_at_rise = searcher.bound(), self.spent
        return max(self.freshness(self.spent_at_rise), super().hope(searcher, turns))


def has_sequences(problem: Problem) -> bool:
    return any(resource.unary for resource in problem.resources) or any(
        call.name in TOUR_CALLS for call in problem.calls
    )


class AnnealingTurn(Turn):
    """Annealing gains nothing while it is hot, so where it has sequences to move it always gets a good share.

    That holds while its moves keep the solution feasible. It gets little beside a rival, which is a search made for
    the makespan.
    """

    def __init__(self, searcher: Searcher, weight: float, has_rival: bool) -> None:
        super().__init__(self, 0.1 * weight, 3 * weight)
        self.name = "local search"
        self.searcher = searcher
        self.search: LocalSearch | None = None
        self.has_rival = has_rival
        pieces = searcher.problem.size() + searcher.problem.entries() // 10
        self.setup = 10 * SLICE + SETUP_WORK * pieces * (1 if has_sequences(searcher.problem) else 20)
        if pieces > MOST_PIECES or not {"local-search", "annealing"}.isdisjoint(searcher.without):
            self.due = NEVER

    def is_ready(self) -> bool:
        """It is set up once the others have had about as long as that takes, or far longer if it is unlikely to win."""
        return self.due < NEVER and self.searcher.engine.work > self.setup + 200 * SLICE * self.has_rival

    def gained(self, improvement: int) -> int:
        """Catching up with the best solution counts too, where it has sequences to move."""
        return self.search.gained if self.search and self.search.has_structure and not self.has_rival else improvement

    def weight(self, searcher: Searcher, turns: Sequence[Turn]) -> float:
        weight = super().weight(searcher, turns)
        if self.has_rival or not (self.search and self.search.has_structure):
            return weight / (1 + self.has_rival)
        grip = min(1.0, 1.5 * self.search.annealing.feasibility) ** 2
        return weight + grip * ((2 * weight + self.most) * (1 - 0.7 * hope_of_proof(searcher, turns)) - weight)

    def step(self) -> None:
        if self.search is None:
            from fzn_sched.search.strategies.local_search import LocalSearch

            try:
                self.search = LocalSearch(self.searcher)
            except OverflowError:
                self.due = NEVER
                return
        self.search.step()
        if self.search.refusals > MOST_REFUSALS:
            self.due = NEVER
