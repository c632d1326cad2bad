"""Free optimisation: strategies take turns on one thread, and one that has gained much lately gets more of them."""

from fzn_sched.presolve.project import find_project
from fzn_sched.search.searcher import SLICE, Searcher
from fzn_sched.search.strategies.complete import Bisector, Prover, dive, runs
from fzn_sched.search.strategies.turns import (
    MOST_REFUSALS,
    AnnealingTurn,
    BoundingTurn,
    MakespanTurn,
    ProvingTurn,
    Turn,
)

MANY_ORDERS = 6000  # with more order literals than this, a proof by search is rare
REPORT_WORK = 500 * SLICE


def first_solution(searcher: Searcher, turns: list[Turn], annealing: AnnealingTurn) -> None:
    for run, (branchers, limit) in enumerate(runs(searcher, True)):
        if run == bool(searcher.annotations.hints):  # a warm start goes before everything
            for turn in turns:
                turn.take(searcher)
        while annealing.is_ready() and 3 * annealing.spent < searcher.engine.work and searcher.best is None:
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
        turns.append(MakespanTurn(proposals, 0.4 * improving, 3 * improving))
    annealing = AnnealingTurn(searcher, improving, has_rival=proposals is not None)
    first_solution(searcher, turns, annealing)
    turns += proving_turns(searcher, proving)
    if "lns" not in searcher.without:
        from fzn_sched.search.strategies.neighbourhoods import Neighbourhoods

        neighbourhoods = Neighbourhoods(searcher)
        if neighbourhoods.kinds:
            turns.append(
                Turn(neighbourhoods, (0.15 if project else 0.4) * improving, (0.5 if project else 3) * improving)
            )
    next_report = REPORT_WORK
    while True:
        if searcher.engine.work > next_report:
            next_report *= 2
            shares = (f"{turn.strategy.name} {turn.spent / searcher.engine.work:.0%}" for turn in turns)
            searcher.host.log(f"work so far: {', '.join(shares)}")
        turn = min(turns, key=lambda turn: turn.due)
        if annealing not in turns and annealing.is_ready():
            annealing.due = turn.due
            turns.insert(proposals is not None, annealing)
        turn.take(searcher, turns)
        searcher.exchange()
        if proposals and proposals.refusals > MOST_REFUSALS:
            turns, proposals, annealing.has_rival = turns[1:], None, False
            turns[-1].most = max(turns[-1].most, 3 * improving)


def proving_turns(searcher: Searcher, weight: float) -> list[Turn]:
    hopeful = 0.25 if len(searcher.posted.orders) > MANY_ORDERS else 1.0
    weight *= hopeful
    turns: list[Turn] = [ProvingTurn(Prover(searcher), 0.5 * weight, 3 * hopeful)]
    if "probing" not in searcher.without:
        turns.append(Turn(Bisector(searcher), 0.03 * weight, 0.3 * weight))
    if "cores" not in searcher.without and searcher.problem.linears:
        from fzn_sched.search.strategies.cores import Cores

        if (cores := Cores(searcher)).applies:
            turns.append(BoundingTurn(cores, 0.1 * weight, 2 * weight, searcher.problem.size()))
    return turns
