"""One thread's whole solve, in this process: presolve, build, and the search that the options ask for."""

from typing import Protocol

from fzn_sched.building.build import build, prepare
from fzn_sched.model.data import Model
from fzn_sched.options import Options
from fzn_sched.presolve.pipeline import summary
from fzn_sched.presolve.problem import Problem
from fzn_sched.search.annotations import Annotations
from fzn_sched.search.searcher import Finished, Host, Searcher
from fzn_sched.search.strategies.complete import follow, satisfy
from fzn_sched.terms import SAFE
from fzn_sched.workers.wide_variables import OutOfReach, no_proof

FOLLOWING = "following the model's search annotation"  # on this line of the log, the command prepares its hint about -f


class Listener(Host, Protocol):
    def warn(self, message: str) -> None: ...

    def begin(self, searcher: Searcher) -> None:
        """The search starts."""


def solve(model: Model, options: Options, listener: Listener, role: int = 0) -> bool:
    """Search until nothing is left, or the listener raises. True if the search proves that there is no more."""
    problem = prepare(model, options)
    if options.verbose:
        listener.log(f"presolve: {summary(problem)}")
    annotations = Annotations(model.annotations, problem.views, model.constraints)
    for warning in dict.fromkeys(annotations.warnings):
        listener.warn(warning)
    searcher = search(problem, annotations, options, listener, role)
    if searcher.engine.is_proof():
        return True
    if problem.objective is not None and searcher.best is not None and abs(searcher.better_by(1).value) <= SAFE:
        # What was learnt may rest on assumed bounds that the objective has since made needless.
        problem.add_clause([searcher.better_by(1)])
        if search(problem, annotations, options, listener, role).engine.is_proof():
            return True
    listener.warn(no_proof(model, problem, searcher.engine))
    return False


def search(problem: Problem, annotations: Annotations, options: Options, listener: Listener, role: int) -> Searcher:
    posted = build(problem, options)
    if options.rules and posted.resources and not any(each.rules for each in posted.resources):
        listener.warn("none of the rules in --rules fits a resource of this model, so resources are only checked")
    searcher = Searcher(posted, annotations, listener, (options.seed + role * 1_000_003) % 2**64, options.without)
    listener.begin(searcher)
    free = options.free or role > 1 or not (annotations.phases or annotations.relaxed or annotations.sets_restarts)
    if not free:
        listener.log(FOLLOWING)
    try:
        if not posted.engine.start():
            raise Finished
        if problem.objective is None:
            satisfy(searcher, free)
        elif free and options.learning:
            from fzn_sched.search.strategies.portfolio import optimise

            optimise(searcher, role)
        else:
            follow(searcher, free)
    except Finished:
        pass
    except OverflowError:
        raise OutOfReach(problem, posted.engine) from None
    return searcher
