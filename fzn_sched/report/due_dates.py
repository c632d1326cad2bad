"""Due dates: a model measures lateness as `max(0, end - due)`, or as a cost that is at least `end - due`."""

from collections import defaultdict
from collections.abc import Iterator

from fzn_sched.presolve.problem import Difference, Problem
from fzn_sched.report.links import Links
from fzn_sched.terms import TRUE, View, is_constant, positive


def lateness(links: Links, times: set[int]) -> dict[int, int]:
    """By how much some of the variables that are tied to tasks are late. It is negative for those that are early."""
    return dict(by_inequality(links, times)) | dict(by_maximum(links, times))


def by_maximum(links: Links, times: set[int]) -> Iterator[tuple[int, int]]:
    """If a task waits for the maximum, its constant is a release date."""
    for name, args, _ in links.problem.calls:
        if name.endswith("maximum") and args[0].var not in times and times.isdisjoint(links.slacks[args[0].var]):
            floors = [view.offset for view in args[1] if is_constant(view.var)]
            for view in args[1]:
                if floors and view.var in times:
                    yield view.var, links.solution.value(view) - max(floors)


def by_inequality(links: Links, times: set[int]) -> Iterator[tuple[int, int]]:
    """A cost that several tasks push is a makespan."""
    problem, solution = links.problem, links.solution
    measures = costs(problem, times) - {args[0].var for name, args, _ in problem.calls if name.endswith("maximum")}
    pushes: dict[int, list[Difference]] = defaultdict(list)
    for difference in problem.differences:
        if difference.guard == TRUE and difference.before in times and difference.after in measures:
            pushes[difference.after].append(difference)
    for measure, (difference, *others) in pushes.items():
        if not others:
            yield difference.before, solution.value(View(measure)) - solution.slack(difference)


def costs(problem: Problem, times: set[int]) -> set[int]:
    """The variables that sums join to the objective, other than through a task."""
    sums = [[var for _, var in linear.terms] for linear in problem.linears if linear.guard == TRUE]
    sums += [[start, length, end.var] for (start, length), end in problem.ends.items()]
    sums += [[d.before, d.length, d.after] for d in problem.differences if d.length and d.guard == TRUE]
    joined: dict[int, list[list[int]]] = defaultdict(list)
    for terms in sums:
        for var in terms:
            joined[positive(var)].append(terms)
    found: set[int] = set()
    waiting = [problem.objective.var] if problem.objective else []
    while waiting:
        if (var := positive(waiting.pop())) not in found and var not in times and not is_constant(var):
            found.add(var)
            for terms in joined[var]:
                waiting += terms
                terms.clear()  # a long sum is passed on once
    return found
