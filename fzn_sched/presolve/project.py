"""Read a makespan problem as a project: activities with modes, precedences between them, and resources.

A project leaves out every other constraint. So a schedule for it is only a proposal, which the engine must confirm.
"""

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from fzn_sched.presolve.problem import Problem, Task
from fzn_sched.terms import TRUE, Literal, is_constant, pair_of

LONGEST = 2**56  # the sum of all durations and lags, and any release time


class Mode(NamedTuple):
    present: Literal
    duration: int
    demands: list[tuple[int, int]]  # a resource, and how much of it


class Activity(NamedTuple):
    var: int  # it starts at `var + offset`
    offset: int
    release: int
    modes: list[Mode]
    predecessors: list[tuple[int, int]]  # an earlier activity, and the least time from its end to this start


class Project(NamedTuple):
    activities: list[Activity]  # in an order that respects the precedences; the last is the makespan
    capacities: list[int]


def modes_of(tasks: list[tuple[int, Task]], presences: list[Literal]) -> list[Mode] | None:
    """None unless the tasks that are present together have the same fixed duration and fixed demands."""
    if any(task.present not in (TRUE, *presences) or task.duration.var or task.demand.var for _, task in tasks):
        return None
    modes: list[Mode] = []
    for present in presences:
        used = [(resource, task) for resource, task in tasks if task.present in (TRUE, present)]
        durations = {task.duration.offset for _, task in used}
        if len(durations) > 1 or len({resource for resource, _ in used}) < len(used):
            return None
        modes.append(Mode(present, max(durations, default=0), [(resource, t.demand.offset) for resource, t in used]))
    return modes


def find_project(problem: Problem) -> Project | None:
    """None if the objective is not the end of every task, or if precedences form a cycle."""
    resources = [resource for resource in problem.resources if not resource.redundant]
    if problem.objective is None or not resources or any(resource.capacity.var for resource in resources):
        return None
    tasks: dict[int, list[tuple[int, Task]]] = defaultdict(list)
    for index, resource in enumerate(resources):
        for task in resource.tasks:
            tasks[task.start.var].append((index, task))
    choices = {s.whole.start.var: s for s in problem.spans if s.exclusive and s.whole.present == TRUE and s.parts}
    owners = {end.var: (start, duration, end.offset) for (start, duration), end in problem.ends.items()}

    arcs: dict[int, list[tuple[int, int, int]]] = defaultdict(list)  # into a variable: source, weight, length
    for before, after, weight, length, guard, _ in problem.differences:
        if (
            guard == TRUE
            and not is_constant(before)
            and pair_of(before) not in problem.presences
            and after not in owners
        ):
            if before in owners:
                before, length, offset = owners[before]
                weight -= offset
            arcs[after].append((before, weight, length))
    for end, (start, length, offset) in owners.items():
        arcs[end].append((start, -offset, length))
    graph: dict[int, list[int]] = {}
    waiting = [problem.objective.var]
    while waiting:
        if (var := waiting.pop()) not in graph:
            graph[var] = [before for before, _, _ in arcs[var]]
            waiting += graph[var]
    if any(var not in graph for var in tasks) or problem.objective.var in tasks:
        return None
    try:
        order = list(TopologicalSorter(graph).static_order())
    except CycleError:
        return None

    place = {var: index for index, var in enumerate(order)}
    activities: list[Activity] = []
    total = 0
    for var in order:
        offsets = {task.start.offset for _, task in tasks[var]} or {0}
        modes = modes_of(tasks[var], [part.present for part in choices[var].parts] if var in choices else [TRUE])
        release = problem.bounds[var] if tasks[var] or not arcs[var] else max(problem.bounds[var], -LONGEST)
        if modes is None or len(offsets) > 1 or abs(release) > LONGEST:
            return None
        offset = min(offsets)
        predecessors: list[tuple[int, int]] = []
        for before, weight, length in arcs[var]:
            earlier = activities[place[before]]
            lag = weight + offset - earlier.offset
            if length and before in choices and choices[before].whole.duration.var == length:
                lag -= choices[before].whole.duration.offset
            elif abs(problem.bounds[length]) > LONGEST:
                return None
            else:
                lag += int(problem.bounds[length]) - min(mode.duration for mode in earlier.modes)
            predecessors.append((place[before], lag))
            total += abs(lag)
        total += max(mode.duration for mode in modes) + abs(offset)
        activities.append(Activity(var, offset, int(release) + offset, modes, predecessors))
    capacities = [resource.capacity.offset for resource in resources]
    return Project(activities, capacities) if total + max(capacities) < LONGEST else None
