"""Learn what the presence of an optional task implies, by probing: its time window, and which tasks are modes of one.

Probing sees through every way of writing "exactly one mode, which fixes the duration".
"""

from collections import defaultdict
from collections.abc import Callable, Sequence

from fzn_sched.presolve.problem import Problem, Span, Task
from fzn_sched.terms import TRUE, Bound, Literal, View, constant, is_constant, negated, opposite, var_of

Probe = Callable[[Sequence[Literal], Sequence[View]], list[tuple[Bound, Bound]] | None]
"""Bounds on the views that follow from the literals, or None if those cannot hold together."""


def optional_tasks(problem: Problem) -> list[Task]:
    on_resources = [task for resource in problem.resources for task in resource.tasks]
    in_spans = [task for span in problem.spans for task in (span.whole, *span.parts)]
    return [task for task in on_resources + in_spans if task.present != TRUE]


def tighten(problem: Problem, probe: Probe) -> None:
    """Take over the bounds that hold with no assumption."""
    views = [View(var_of(pair)) for pair in range(len(problem.bounds) // 2)]
    for view, (low, high) in zip(views, probe([], views) or (), strict=False):
        for var, bound in (view.var, low), (opposite(view.var), -high):
            problem.bounds[var] = max(problem.bounds[var], bound)
    problem.simplify()


def narrow_tasks(problem: Problem, probe: Probe) -> None:
    """Give each optional task the window and the sizes that it has if it is present.

    MiniZinc pins an absent start to 0, which hides the window.
    """
    narrowed: dict[Task, Task] = {}
    for task in dict.fromkeys(optional_tasks(problem)):
        known = probe([task.present], [task.start, task.duration, task.demand])
        if known is None:
            problem.add_clause([negated(task.present)])
            continue
        problem.narrow(problem.start_of(task), *known[0])
        duration, demand = (
            constant(int(low)) if low == high else view for view, (low, high) in zip(task[1:3], known[1:], strict=True)
        )
        narrowed[task] = Task(task.start, duration, demand, task.present)
    for resource in problem.resources:
        resource.tasks[:] = [narrowed.get(task, task) for task in resource.tasks]


def find_modes(problem: Problem, probe: Probe) -> None:
    """Add a span wherever optional tasks share a start and one of them must be present."""
    stated = {span.whole.start.var for span in problem.spans}
    presences: dict[int, dict[Literal, None]] = defaultdict(dict)
    for task in optional_tasks(problem):
        if not (is_constant(task.start.var) or task.start.var in stated or problem.is_false(task.present)):
            presences[task.start.var][task.present] = None
    lengths = {d.before: d.length for d in problem.differences if d.length and d.guard == TRUE}
    lengths |= dict(problem.ends.keys())
    for start, modes in presences.items():
        if len(modes) < 2 or probe([negated(present) for present in modes], []) is not None:
            continue
        length = lengths.get(start, 0)
        found = {
            present: probe([present], [View(length), *(View(mode.var, 1 - mode.value) for mode in modes)])
            for present in modes
        }
        known = {present: bounds for present, bounds in found.items() if bounds is not None}
        exclusive = all(sum(high >= 1 for _, high in bounds[1:]) == 1 for bounds in known.values())
        if not exclusive or any(bounds[0][0] != bounds[0][1] for bounds in known.values()):
            length = 0
        parts = [
            Task(View(start), constant(int(bounds[0][0]) if length else 0), present=p) for p, bounds in known.items()
        ]
        problem.spans.append(Span(Task(View(start), View(length)), parts, exclusive))
