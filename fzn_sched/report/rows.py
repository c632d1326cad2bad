"""The rows of a chart: the resources that the model states or presolve recovers, and then its sequences."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fzn_sched.naming.names import Names
from fzn_sched.presolve.conditions import Conditions
from fzn_sched.presolve.problem import Resource, Task
from fzn_sched.report.changeovers import without_changeover
from fzn_sched.report.circuits import circuit_rows
from fzn_sched.report.links import Links
from fzn_sched.report.positions import position_rows
from fzn_sched.report.solution import Solution
from fzn_sched.terms import View, is_constant


class Row(NamedTuple):
    resource: Resource
    recovered: bool
    names: list[str | None]  # of the tasks
    jobs: Sequence[str] = ()  # in a permutation, what each task's position holds
    words: str = ""


def rows_of(names: Names, links: Links, solution: Solution) -> list[Row]:
    """`solution` is over the presolved problem."""
    stated = {task.start: task for resource in names.stated for task in resource.tasks}

    def trimmed(tasks: list[Task]) -> list[Task]:
        return [without_changeover(links, task, stated.get(task.start)) for task in tasks]

    def named(tasks: list[Task]) -> list[str | None]:
        return [names.view(task.start) or names.labels.get(task.start.var) for task in tasks]

    rows = [Row(resource, False, named(resource.tasks)) for resource in names.stated]
    recovered = names.resources[len(rows) :]
    for resource, words in zip(recovered, choices(names, recovered), strict=True):
        rows.append(Row(resource._replace(tasks=trimmed(resource.tasks)), True, named(resource.tasks), words=words))
    sequences = [Row(Resource(trimmed(tasks)), True, named(tasks)) for tasks in circuit_rows(links)]
    for row in position_rows(links):
        labels = [next(filter(None, map(names.view, each.times)), None) for each in row]
        jobs = [f"{names.view(each.job) or 'job'} = {solution.value(each.job)}" for each in row]
        sequences.append(Row(Resource([each.task for each in row]), True, labels, jobs))
    drawn = {task.start.var for row in rows if is_machine(row.resource) for task in row.resource.tasks}
    return rows + [row for row in sequences if any(task.start.var not in drawn for task in row.resource.tasks)]


def is_machine(resource: Resource) -> bool:
    return is_constant(resource.capacity.var) and resource.capacity.offset == 1


def choices(names: Names, resources: list[Resource]) -> Iterator[str]:
    """`machine[..] = 3` for a resource whose tasks are on it if their entries of one array have one value."""
    conditions = Conditions(names.problem)
    for resource in resources:
        made = [choice for task in resource.tasks for choice in conditions.choices([task.present]) or ()]
        arrays = {(names.view(View(var)) or "").partition("[")[0] for var, _ in made}
        values = {value for _, value in made}
        is_flag = all(names.problem.is_binary(var) and names.problem.bounds[var] == 0 for var, _ in made)
        is_uniform = len(arrays) == len(values) == 1 and "" not in arrays and not is_flag
        yield f"{arrays.pop()}[..] = {values.pop()}" if is_uniform else ""
