"""Free optimisation: strategies take turns on one thread, and one that has improved lately gets more of them.

Turns are measured in the engine's work, not in time, so a seed repeats its search exactly.
"""

from typing import Protocol

from fzn_sched.presolve.project import find_project
from fzn_sched.search.complete import Bisector, Follower, Prover, dive, runs
from fzn_sched.search.state import SLICE, State

MANY_ORDERS = 6000  # with more order literals than this, a proof by search is rare
MOST_REFUSALS = 4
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

    def take(self, state: State) -> None:
        best, work = state.best, state.engine.work
        state.finder = self.strategy.name
        self.strategy.step()
        work = state.engine.work - work + 1000
        self.spent += work
        if self.succeeded(state, best):
            self.spent_at_success = self.spent
        self.due += work / (self.least + (self.most - self.least) * self.hope() ** 2)

    def succeeded(self, state: State, best: int | None) -> bool:
        return state.best != best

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

    def succeeded(self, state: State, best: int | None) -> bool:
        gap = (state.best or 0) - state.bound()
        if gap > 0.85 * self.gap:
            return state.best != best
        self.gap = gap
        return True


def first_solution(state: State, turns: list[Turn]) -> None:
    for turn in turns:
        turn.take(state)
    if state.best is not None:
        return
    for branchers, limit in runs(state, True):
        state.finder = "first dive"
        state.exchange()
        if state.best is not None:
            return
        state.restart(branchers)
        if dive(state, branchers, limit):
            state.record()
            return state.demand_better()


def optimise(state: State, role: int) -> None:
    """`role` is 0 for a thread on its own. Of several, the odd ones lean to proving and the even ones to improving.

    All of them prove once that looks hopeful, since they share their nogoods.
    """
    proving, improving = (1.0, 1.0) if role == 0 else (1.0, 0.3) if role % 2 else (0.1, 1.0)
    project = None if "local-search" in state.without else find_project(state.problem)
    turns: list[Turn] = []
    proposals = None
    if project:
        from fzn_sched.search.proposals import Proposals

        proposals = Proposals(state, project)
        turns.append(Turn(proposals, 0.4 * improving, 3 * improving))
    first_solution(state, turns)
    hopeful = 0.25 if len(state.space.orders) > MANY_ORDERS else 1.0
    proving *= hopeful
    turns.append(ProvingTurn(Prover(state), 0.5 * proving, 3 * hopeful))
    if "probing" not in state.without:
        turns.append(Turn(Bisector(state), 0.03 * proving, 0.3 * proving))
    if "cores" not in state.without and state.problem.linears:
        from fzn_sched.search.cores import Cores

        if (cores := Cores(state)).applies:
            turns.append(BoundingTurn(cores, 0.1 * proving, 2 * proving))
    if state.annotated and "hint" not in state.without:
        turns.append(Turn(Follower(state), 0.01, 0.2))
    if "lns" not in state.without:
        from fzn_sched.search.neighbourhoods import Neighbourhoods

        neighbourhoods = Neighbourhoods(state)
        if neighbourhoods.kinds:
            turns.append(Turn(neighbourhoods, 0.15 * improving, (0.5 if project else 3) * improving))
    while True:
        min(turns, key=lambda turn: turn.due).take(state)
        state.exchange()
        if proposals and proposals.refusals > MOST_REFUSALS:
            turns, proposals = turns[1:], None
            turns[-1].most = max(turns[-1].most, 3 * improving)
