"""A solution as tasks on resources."""

import heapq
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from fzn_sched.naming.names import Names
from fzn_sched.terms import TRUE, View, constant, is_constant, opposite


class Bar(NamedTuple):
    name: str
    start: int
    end: int
    demand: int
    job: str  # the same for tasks that seem to belong together


class Usage(NamedTuple):
    """One resource in a solution."""

    name: str
    unary: bool
    recovered: bool  # the model states it only pair by pair
    capacity: int
    bars: list[Bar]
    absent: list[str]

    def load(self) -> tuple[list[int], list[int]]:
        """The times at which the load changes, and the load from each on."""
        changes: Counter[int] = Counter()
        for bar in self.bars:
            changes[bar.start] += bar.demand
            changes[bar.end] -= bar.demand
        times = sorted(changes)
        return times, list(accumulate(changes[time] for time in times))

    def lanes(self) -> list[int]:
        """A row for each bar, so that none overlap, in as few rows as can be."""
        lanes: list[int] = []
        free: list[int] = []
        busy: list[tuple[int, int]] = []
        for bar in self.bars:
            while busy and busy[0][0] <= bar.start:
                heapq.heappush(free, heapq.heappop(busy)[1])
            lanes.append(heapq.heappop(free) if free else len(busy))
            heapq.heappush(busy, (bar.end, lanes[-1]))
        return lanes


def chains(names: Names) -> dict[int, str]:
    """For each start, a task that precedences link it with. Nothing if they link most tasks, as in a project."""
    problem = names.problem
    owners = {
        view.var: task.start.var
        for resource in problem.resources
        for task in resource.tasks
        for view in (task.start, problem.start_of(task), problem.end_of(task))
        if not is_constant(task.start.var)
    }
    groups = {start: [start] for start in owners.values()}
    for difference in problem.differences:
        if difference.guard == TRUE and difference.before in owners and difference.after in owners:
            small, large = sorted((groups[owners[difference.before]], groups[owners[difference.after]]), key=len)
            if small is not large:
                large += small
                groups.update(dict.fromkeys(small, large))
    if any(2 * len(group) > len(groups) for group in groups.values()):
        return {}
    return {start: names.labels.get(group[0], "") for start, group in groups.items()}


def usages(names: Names, values: Sequence[int]) -> list[Usage]:
    """A task counts as absent also if it chose to take no time or nothing of the resource."""
    problem = names.problem
    solved = {0: 0, 1: 0}
    for view, number in zip(problem.views, values, strict=True):
        var, offset = view.var, view.offset
        if not is_constant(var):
            solved[var], solved[opposite(var)] = number - offset, offset - number

    def value(view: View) -> int:
        return solved[view.var] + view.offset if view.var in solved else int(problem.low(view))

    found = []
    chain = chains(names)
    for index, resource in enumerate(names.resources):
        bars, absent = [], []
        for place, task in enumerate(resource.tasks, 1):
            start, duration, demand = value(task.start), value(task.duration), value(task.demand)
            name = (
                names.task(task)
                if not is_constant(task.start.var)
                else names.view(task.start) or f"task {index + 1}.{place}"
            )
            job = name.partition(",")[0] if "," in name else chain.get(task.start.var, name)
            if value(View(task.present.var)) >= task.present.value and demand and (duration or resource.unary):
                bars.append(Bar(name, start, start + duration, demand, job))
            elif constant(0) not in (task.duration, task.demand):
                absent.append(name if not is_constant(task.start.var) else f"task {index + 1}.{place}")
        capacity = value(resource.capacity)
        unary = resource.capacity == constant(1) and all(bar.demand == 1 for bar in bars)
        bars.sort(key=lambda bar: (bar.start, -bar.end))
        drawn = {bar.name for bar in bars}  # a task's other modes go by its name too
        absent = [name for name in dict.fromkeys(absent) if name not in drawn]
        found.append(Usage(f"resource {index + 1}", unary, index >= len(names.stated), capacity, bars, absent))
    return found
