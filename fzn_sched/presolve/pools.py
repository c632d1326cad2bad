"""Energy reasoning for alternatives: tasks that each take one of the same k machines share a resource of capacity k."""

from collections import Counter, defaultdict

from fzn_sched.presolve.problem import Problem, Resource, Task
from fzn_sched.terms import TRUE, Literal, constant

MOST_POOLS = 8


def add_pools(problem: Problem) -> None:
    placed: dict[tuple[int, Literal], list[tuple[int, Task]]] = defaultdict(list)
    for index, resource in enumerate(problem.resources):
        for task in resource.tasks if resource.unary else ():
            placed[task.start.var, task.present].append((index, task))
    flexible: list[tuple[frozenset[int], Task]] = []
    for whole, parts, _ in problem.spans:
        uses = [placed[part.start.var, part.present] for part in parts]
        if whole.present == TRUE and uses and all(uses) and all(use[0][1].start == whole.start for use in uses):
            least = int(min(problem.low(use[0][1].duration) for use in uses))
            same = all(use[0][1][:2] == part[:2] for use, part in zip(uses, parts, strict=True))
            task = Task(whole.start, whole.duration if same else constant(least))
            flexible.append((frozenset(use[0][0] for use in uses), task))
    if len({task.start for _, task in flexible}) < len(flexible):
        return
    everything = frozenset(index for machines, _ in flexible for index in machines)
    common = [machines for machines, _ in Counter(machines for machines, _ in flexible).most_common(MOST_POOLS)]
    for pool in dict.fromkeys([everything, *common]):
        tasks = [task for machines, task in flexible if machines <= pool]
        starts = {task.start for task in tasks}
        if len(tasks) > len(pool) > 1:
            for index in sorted(pool):
                tasks += [t for t in problem.resources[index].tasks if t.present == TRUE and t.start not in starts]
            problem.resources.append(Resource(tasks, constant(len(pool)), unary=False, redundant=True))
