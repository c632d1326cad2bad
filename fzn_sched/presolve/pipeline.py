"""The steps of presolve, in order."""

from collections.abc import Callable, Container

from fzn_sched.model.data import Model
from fzn_sched.presolve import cliques, modes
from fzn_sched.presolve.changeovers import changeovers
from fzn_sched.presolve.disjunctions import bound_lengths, find_disjunctions
from fzn_sched.presolve.intervals import make_intervals
from fzn_sched.presolve.lowering import lower
from fzn_sched.presolve.pools import add_pools
from fzn_sched.presolve.problem import Problem
from fzn_sched.presolve.resources import simplify_resources
from fzn_sched.terms import View


def presolve(model: Model, prober: Callable[[Problem], modes.Probe], without: Container[str] = ()) -> Problem:
    problem = lower(model)
    problem.simplify()
    bound_lengths(problem)
    if "disjunctions" not in without:
        find_disjunctions(problem)
        if problem.disjunctions:
            from fzn_sched.presolve.machines import recover_machines

            recover_machines(problem)
    simplify_resources(problem, "optional-tasks" not in without)
    if "cliques" not in without:
        cliques.from_cumulatives(problem)
    if "modes" not in without and modes.optional_tasks(problem):
        probe = prober(problem)
        modes.tighten(problem, probe)
        simplify_resources(problem, False)
        modes.narrow_tasks(problem, probe)
        modes.find_modes(problem, probe)
        simplify_resources(problem, False)
    if "pools" not in without:
        add_pools(problem)
    make_intervals(problem)
    return problem


def summary(problem: Problem) -> str:
    """What was found, for `-v`."""
    unary = [resource for resource in problem.resources if resource.unary]
    starts = {task.start.var for resource in problem.resources for task in resource.tasks}
    counts = {
        "variables": sum(problem.value(View(var)) is None for var in range(0, len(problem.bounds), 2)),
        "clauses": len(problem.clauses),
        "precedences": len(problem.differences),
        "order literals": sum(not rule.unless for rule in problem.disjunctions),
        "unary resources": len(unary),
        "those recovered from pairs": sum(resource.line == 0 and not resource.redundant for resource in unary),
        "those with changeovers": len(changeovers(problem)),
        "cumulative resources": len(problem.resources) - len(unary),
        "implied resources": sum(resource.redundant for resource in problem.resources),
        "optional tasks": len(problem.shadows),
        "tasks that end at another's start": sum(end.var in starts for end in problem.ends.values()),
        "alternatives and spans": len(problem.spans),
        "circuits": sum(call.name.endswith("circuit") for call in problem.calls),
        "sums": len(problem.linears),
        "other constraints": len(problem.calls),
    }
    return ", ".join(f"{name}: {count}" for name, count in counts.items() if count) or "nothing left"
