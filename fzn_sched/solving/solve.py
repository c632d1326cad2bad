"""One thread's whole solve, in this process: presolve, build, and the search that the options ask for."""

from typing import Protocol

from fzn_sched.model.data import InputError, Model
from fzn_sched.presolve.pipeline import summary
from fzn_sched.presolve.problem import Problem
from fzn_sched.search.complete import follow, satisfy
from fzn_sched.search.plan import Plan
from fzn_sched.search.state import Finished, Host, State
from fzn_sched.solving.build import build, prepare
from fzn_sched.solving.options import Options
from fzn_sched.terms import SAFE


class Listener(Host, Protocol):
    def warn(self, message: str) -> None: ...

    def log(self, message: str) -> None: ...

    def begin(self, state: State) -> None:
        """The search starts."""


def solve(model: Model, options: Options, listener: Listener, role: int = 0) -> bool:
    """Search until nothing is left, or the listener raises. True if the search proves that there is no more."""
    problem = prepare(model, options)
    listener.log(f"presolve: {summary(problem)}")
    plan = Plan(model.annotations, problem.views)
    for warning in dict.fromkeys(plan.warnings):
        listener.warn(warning)
    state = search(problem, plan, options, listener, role)
    if state.engine.is_proof():
        return True
    if problem.objective is not None and state.best is not None and abs(state.better_by(1)[1]) <= SAFE:
        # What was learnt may rest on assumed bounds that the objective has since made needless.
        problem.add_clause([state.better_by(1)])
        if search(problem, plan, options, listener, role).engine.is_proof():
            return True
    reach = state.engine.reach.bit_length() - 1
    listener.warn(f"no proof: variables without narrow bounds were searched only over a range of 2^{reach}")
    return False


def search(problem: Problem, plan: Plan, options: Options, listener: Listener, role: int) -> State:
    space = build(problem, options)
    if options.rules and space.resources and not any(posted.rules for posted in space.resources):
        listener.warn("none of the rules in --rules fits a resource of this model, so resources are only checked")
    state = State(space, plan, listener, (options.seed + role * 1_000_003) % 2**64, options.without)
    listener.begin(state)
    free = options.free or role > 1 or not (plan.phases or plan.relaxed or plan.sets_restarts)
    try:
        if not space.engine.start():
            raise Finished
        if problem.objective is None:
            satisfy(state, free)
        elif free and options.learning:
            from fzn_sched.search.portfolio import optimise

            optimise(state, role)
        else:
            follow(state, free)
    except Finished:
        pass
    except OverflowError:
        reach = space.engine.reach.bit_length() - 1
        raise InputError(f"a variable without bounds needs values past ±2^{reach}; give it bounds") from None
    return state
