"""Free optimisation: strategies take turns on one thread, and one that has improved lately gets more of them.

Turns are measured in the engine's work, not in time, so a seed repeats its search exactly.
"""

from typing import Protocol

from fzn_sched.presolve.project import find_project
from fzn_sched.search.complete import Follower, Prober, Prover, dive, runs
from fzn_sched.search.state import SLICE, State
from fzn_sched.tune import tune

MANY_ORDERS = 6000  # with more order literals than this, a proof by search is rare
MOST_REFUSALS = 4


class Strategy(Protocol):
    name: str

    def step(self) -> None:
        """Search for a short while, from the root and back to it."""


class Turn:
    def __init__(self, strategy: Strategy, least: float, most: float, raises_bound: bool = False) -> None:
        self.strategy = strategy
        self.least = least  # its weight when it has long found nothing, and when it has just improved
        self.most = most
        self.raises_bound = raises_bound
        self.due = 0.0
        self.spent = 0
        self.spent_at_success = 0

    def take(self, state: State) -> None:
        best, bound, work = state.best, state.bound(), state.engine.work
        state.finder = self.strategy.name
        import time,sys
        t=time.process_time()
        self.strategy.step()
        self.cpu=getattr(self,"cpu",0)+time.process_time()-t
        work = state.engine.work - work + 1000
        self.spent += work
        if state.best != best or (self.raises_bound and state.bound() > bound):
            self.spent_at_success = self.spent
        hope = (self.spent_at_success + 5 * SLICE) / (self.spent + 5 * SLICE)
        self.due += work / (self.least + (self.most - self.least) * hope**2)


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
    """`role` is 0 for a thread on its own. Of several, the odd ones mostly prove and the even ones mostly improve."""
    proving, improving = (1.0, 1.0) if role == 0 else (1.0, 0.1) if role % 2 else (0.1, 1.0)
    project = None if "local-search" in state.without else find_project(state.problem)
    turns: list[Turn] = []
    proposals = None
    if project:
        from fzn_sched.search.proposals import Proposals

        proposals = Proposals(state, project)
        turns.append(Turn(proposals, tune("wl0", 0.4) * improving, tune("wl1", 3) * improving))
    first_solution(state, turns)
    if len(state.space.orders) > MANY_ORDERS and role == 0:
        proving /= 4
    turns.append(Turn(Prover(state, tune("guided", True)), tune("wp0", 1) * proving, tune("wp1", 1) * proving))
    if "probing" not in state.without:
        turns.append(Turn(Prober(state), 0.03 * proving, 0.3 * proving))
    if "cores" not in state.without and state.problem.linears:
        from fzn_sched.search.cores import Cores

        if (cores := Cores(state)).applies:
            turns.append(Turn(cores, tune("wc0", 0.15) * proving, tune("wc1", 2) * proving, True))
    if state.annotated and "hint" not in state.without:
        turns.append(Turn(Follower(state), 0.01, 0.2))
    if "lns" not in state.without:
        from fzn_sched.search.neighbourhoods import Neighbourhoods

        neighbourhoods = Neighbourhoods(state)
        if neighbourhoods.kinds:
            turns.append(
                Turn(neighbourhoods, tune("wn0", 0.15) * improving, (tune("wn1", 0.5) if project else 3) * improving)
            )
    while True:
        min(turns, key=lambda turn: turn.due).take(state)
        state.exchange()
        import time,sys
        if time.process_time()>tune("prof",1e9):
            print(" | ".join(f"{t.strategy.name[:6]} {getattr(t,'cpu',0):.2f}s {getattr(t,'cpu',0)*1e9/(t.spent+1):.1f}ns" for t in turns), state.best, file=sys.stderr); import os; os._exit(0)
        if proposals and proposals.refusals > MOST_REFUSALS:
            turns, proposals = turns[1:], None
            turns[-1].most = max(turns[-1].most, 3 * improving)
