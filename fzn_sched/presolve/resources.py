"""Bring resources to their strongest form: find the optional tasks, and the cumulatives that are unary."""

from fzn_sched.presolve.problem import Problem, Resource, Span, Task
from fzn_sched.terms import TRUE, Literal, View, constant, ge, negated, opposite

Switches = dict[int, tuple[int, int]]
"""For a variable that has just two values, those values."""


def two_valued(problem: Problem) -> Switches:
    """The variables that an equation makes a multiple of a Boolean."""
    stated = {
        (frozenset(linear.terms), linear.bound)
        for linear in problem.linears
        if len(linear.terms) == 2 and linear.guard == TRUE and not linear.differs
    }
    found: Switches = {}
    for terms, bound in stated:
        (one, var), (factor, switch) = sorted(terms)
        reverse = frozenset(((one, opposite(var)), (factor, opposite(switch)))), -bound
        if one == 1 and problem.is_binary(switch) and reverse in stated:
            high = bound - factor * int(problem.bounds[switch])
            found[var], found[opposite(var)] = (high - factor, high), (-high, factor - high)
    return found


def switched(problem: Problem, view: View, switches: Switches) -> tuple[View, Literal]:
    """Read a size that is either 0 or k as the constant k, with the literal that says it is not 0."""
    low, high = problem.low(view), problem.high(view)
    if view.var in switches:
        low, high = (value + view.offset for value in switches[view.var])
    elif high != 1:
        return view, TRUE
    return (constant(int(high)), ge(view, 1)) if low == 0 else (view, TRUE)


def settled(problem: Problem, task: Task) -> Task:
    present = TRUE if problem.is_true(task.present) else task.present
    return Task(problem.settled(task.start), problem.settled(task.duration), problem.settled(task.demand), present)


def cumulative(problem: Problem, resource: Resource, switches: Switches | None) -> Resource | None:
    """Simplify a cumulative resource, or a unary one that exempts empty tasks. None if nothing is left of it."""
    tasks: list[Task] = []
    for task in resource.tasks:
        if problem.high(task.duration) > 0 and problem.high(task.demand) > 0:
            if switches is not None:
                demand, used = switched(problem, task.demand, switches)
                duration, lasts = switched(problem, task.duration, switches)
                task = Task(task.start, duration, demand, problem.both(problem.both(task.present, used), lasts))
            if problem.low(task.demand) > problem.high(resource.capacity):
                problem.add_clause([negated(task.present), negated(ge(task.duration, 1))])
            elif not problem.is_false(task.present):
                tasks.append(task)
    capacity = problem.settled(resource.capacity)
    if sum(problem.high(task.demand) for task in tasks) <= problem.low(capacity):
        return None
    least = sorted(problem.low(task.demand) for task in tasks)[:2]
    if sum(least) <= problem.high(capacity) or any(problem.high(task.demand) > problem.low(capacity) for task in tasks):
        return resource._replace(tasks=tasks, capacity=capacity)
    # Each task fits alone and no two fit together. One that takes no time is exempt, as if it were absent.
    tasks = [Task(t.start, t.duration, constant(1), problem.both(t.present, ge(t.duration, 1))) for t in tasks]
    return Resource([settled(problem, task) for task in tasks], line=resource.line)


def simplify_resources(problem: Problem, finds_optional: bool) -> None:
    switches = two_valued(problem) if finds_optional else None
    stated, problem.resources = problem.resources, []
    seen: set[tuple[frozenset[Task], int, View, bool]] = set()
    for original in stated:
        tasks = [settled(problem, task) for task in original.tasks if not problem.is_false(task.present)]
        resource: Resource | None = original._replace(tasks=tasks)
        if resource and not resource.unary:
            resource = cumulative(problem, resource, switches)
        if resource and len(resource.tasks) > resource.unary:
            key = frozenset(resource.tasks), len(resource.tasks), resource.capacity, resource.unary
            if key not in seen or len(key[0]) < key[1]:
                seen.add(key)
                problem.resources.append(resource)
    problem.spans = [
        Span(settled(problem, whole), [settled(problem, p) for p in parts if not problem.is_false(p.present)], one)
        for whole, parts, one in problem.spans
        if not problem.is_false(whole.present)
    ]
