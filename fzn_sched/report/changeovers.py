"""Changeovers: the time that a precedence keeps free between a task and the next on its row."""

from fzn_sched.presolve.problem import Task
from fzn_sched.report.links import Links
from fzn_sched.terms import constant, is_constant


def changeover(links: Links, first: set[int], second: set[int], idle: int) -> int:
    """The part of the idle time between two tasks that is needed. Each is given as the variables tied to it.

    A precedence that holds in any order of the row is a time lag, and no changeover.
    """
    slack = links.slack(first, second)
    if slack is None or not any(links.is_chosen(each) for var in first for each in links.stated[var]):
        return 0
    return max(idle - slack, 0)


def without_changeover(links: Links, task: Task, stated: Task | None) -> Task:
    """A recovered task lasts until the next could start, so its shortest changeover is part of its duration.

    A resource that the model states may tell the two apart, and so may a precedence that always holds.
    """
    differences = [each for each in links.stated[task.start.var] if is_constant(each.length)]
    if not is_constant(task.duration.var) or len({each.weight for each in differences if links.is_chosen(each)}) < 2:
        return task
    if stated:
        lengths = [links.solution.value(stated.duration)]
    else:
        lengths = [each.weight - task.start.offset for each in differences if not links.is_chosen(each)]
    return task._replace(duration=constant(min([task.duration.offset, *(each for each in lengths if each > 0)])))
