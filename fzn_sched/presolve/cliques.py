"""Find the unary resources that a model implies through its cumulatives."""

from collections.abc import Iterator
from itertools import combinations

from fzn_sched.presolve.problem import Problem, Resource, Task
from fzn_sched.terms import TRUE, is_constant

MOST_TASKS = 300  # cumulatives with more tasks are not searched for cliques
MOST_IMPLIED = 4


def members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def grown(clique: list[int], neighbours: list[int], preferred: int = -1) -> list[int]:
    """Extend a clique greedily, with the lowest nodes first, and with preferred nodes before all others."""
    candidates = -1
    for node in clique:
        candidates &= neighbours[node]
    while candidates:
        clique.append(next(members(candidates & preferred or candidates)))
        candidates &= neighbours[clique[-1]]
    return clique


def exclusive(problem: Problem, resource: Resource, first: Task, second: Task) -> bool:
    return resource.unary or problem.low(first.demand) + problem.low(second.demand) > problem.high(resource.capacity)


def later_tasks(problem: Problem, tasks: list[Task]) -> list[int]:
    """For each task, the set of those that precedences put after its end."""
    place = {task.start.var: i for i, task in enumerate(tasks)}
    later = [0] * len(tasks)
    for before, after, weight, length, guard, _ in problem.differences:
        if guard == TRUE and before in place and after in place:
            first, second = tasks[place[before]], tasks[place[after]]
            if weight + problem.bounds[length] >= first.start.offset + first.duration.offset - second.start.offset:
                later[place[before]] |= 1 << place[after]
    for middle in range(len(tasks)):
        for i in range(len(tasks)):
            if later[i] >> middle & 1:
                later[i] |= later[middle]
    return later


def from_cumulatives(problem: Problem) -> None:
    """Add the longest sets of tasks of which no two can overlap, on some resource or by precedence."""
    if all(resource.unary for resource in problem.resources):
        return
    by_start = {
        task.start.var: Task(task.start, task.duration)
        for resource in problem.resources
        for task in resource.tasks
        if task.present == TRUE
        and not is_constant(task.start.var)
        and task.duration.var == 0
        and task.duration.offset > 0
    }
    if len(by_start) > MOST_TASKS:
        return
    tasks = sorted(by_start.values(), key=lambda task: -task.duration.offset)
    place = {task[:2]: i for i, task in enumerate(tasks)}
    later = later_tasks(problem, tasks)
    clashes = [0] * len(tasks)
    for resource in problem.resources:
        known = [(place[task[:2]], task) for task in resource.tasks if task.present == TRUE and task[:2] in place]
        for (i, first), (j, second) in combinations(known, 2):
            if i != j and exclusive(problem, resource, first, second):
                clashes[i] |= 1 << j
                clashes[j] |= 1 << i
    ordered = list(later)
    for i in range(len(tasks)):
        for j in members(later[i]):
            ordered[j] |= 1 << i
    neighbours = [(clashes[i] | ordered[i]) & ~(1 << i) for i in range(len(tasks))]

    def length(clique: tuple[int, ...]) -> int:
        return sum(tasks[i].duration.offset for i in clique)

    found = {tuple(sorted(grown([i], neighbours, clashes[i]))) for i in range(len(tasks))}
    found |= {tuple(sorted(grown([i], neighbours))) for i in range(len(tasks))}
    cliques = sorted(found, key=lambda clique: (-length(clique), clique))
    stated = [{task[:2] for task in resource.tasks} for resource in problem.resources if resource.unary]
    for clique in cliques[:MOST_IMPLIED]:
        unordered = sum(not ordered[i] >> j & 1 for i, j in combinations(clique, 2))
        if unordered >= len(clique) > 2 and not any(all(tasks[i][:2] in known for i in clique) for known in stated):
            problem.resources.append(Resource([tasks[i] for i in clique], redundant=True))
