"""Due dates: a model measures lateness as `max(0, end - due)`, or as a variable that is at least `end - due`."""

from collections.abc import Iterator

from fzn_sched.report.links import Links
from fzn_sched.terms import TRUE, View, is_constant, is_negative


def lateness(links: Links, times: set[int]) -> dict[int, int]:
    """By how much some of the variables that are tied to tasks are late. It is negative for those that are early."""
    found: dict[int, int] = {}
    for time, measure, late in measures(links):
        is_cost = measure not in times and times.isdisjoint(links.slacks[measure])  # no task waits for it
        if time in times and is_cost:
            found.setdefault(time, late)
    return found


def measures(links: Links) -> Iterator[tuple[int, int, int]]:
    """A variable, another that may be its lateness, and how late the first then is."""
    problem, solution = links.problem, links.solution
    maxima = set()
    for name, args, _ in problem.calls:
        if name.endswith("maximum"):
            maxima.add(args[0].var)
            floors = [view.offset for view in args[1] if is_constant(view.var)]
            for view in args[1] if floors else ():
                yield view.var, args[0].var, solution.value(view) - max(floors)
    for difference in problem.differences:
        measure = difference.after
        if difference.guard == TRUE and measure not in maxima and not is_negative(measure):
            yield difference.before, measure, solution.value(View(measure)) - solution.slack(difference)
