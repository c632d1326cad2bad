"""The rows of a model that decides the job at each position, as a permutation flow shop does.

A task is a duration that is looked up by the job at a position. The sums that it is in say when it runs, and a row
is a chain of tasks that each wait for one at another position.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from fzn_sched.presolve.problem import Problem, Task
from fzn_sched.report.links import Links
from fzn_sched.terms import TRUE, View, constant, is_constant, is_negative, opposite, positive


class Step(NamedTuple):
    """Each of `befores`, plus the duration, is at most each of `afters`."""

    job: View  # the variable of its position
    duration: View
    befores: set[int]
    afters: set[int]


class Placed(NamedTuple):
    task: Task
    job: View
    times: list[View]  # those that the model may have a name for


def position_rows(links: Links) -> Iterator[list[Placed]]:
    steps = steps_of(links.problem)
    # Some models have a variable for each start, which several tasks wait for. Others have one for each end.
    by_end = sum(len(step.befores) > 1 for step in steps) > sum(len(step.afters) > 1 for step in steps)
    waiting: dict[int, list[int]] = defaultdict(list)
    for k, step in enumerate(steps):
        for var in step.befores - {0}:
            waiting[var].append(k)
    following: dict[int, int] = {}
    followers: set[int] = set()
    for k, step in enumerate(steps):
        plain = (each for var in step.afters for each in links.stated[var] if is_constant(each.length))
        later = step.afters | {each.after for each in plain if each.guard == TRUE}
        rivals = [j for var in later for j in waiting[var] if steps[j].job != step.job and j not in followers]
        if rivals:
            following[k] = min(rivals)
            followers.add(following[k])
    for first in sorted(following.keys() - followers):
        row = [first]
        while row[-1] in following:
            row.append(following[row[-1]])
        yield [placed(links, steps[k], by_end) for k in row]


def placed(links: Links, step: Step, by_end: bool) -> Placed:
    value = links.solution.value
    duration = value(step.duration)
    start = max(map(View, step.befores), key=value)
    end = min(map(View, step.afters), key=value)
    if by_end:
        return Placed(Task(View(end.var, -duration), constant(duration)), step.job, [end])
    if is_constant(start.var):  # its duration is its end too
        return Placed(Task(View(step.duration.var, -duration), constant(duration)), step.job, [step.duration])
    return Placed(Task(start, constant(duration)), step.job, [start, end])


def steps_of(problem: Problem) -> list[Step]:
    jobs = positions(problem)
    steps = {
        args[2].var: Step(jobs[positive(args[0].var)], args[2], set(), set())
        for name, args, _ in problem.calls
        if name.endswith("element") and positive(args[0].var) in jobs and not is_constant(args[2].var)
        if all(is_constant(entry.var) for entry in args[1])
    }
    sums = [(start, length, opposite(end.var)) for (start, length), end in problem.ends.items()]
    sums += [(d.before, d.length, opposite(d.after)) for d in problem.differences if steps and d.guard == TRUE]
    for terms in sums:
        afters = [opposite(var) for var in terms if is_negative(var) and not is_constant(var)]
        for duration in (var for var in terms if var in steps and len(afters) == 1):
            before = max((var for var in terms if var != duration and not is_negative(var)), default=0)
            if before not in steps or before < duration:  # of two durations, the first is an end
                steps[duration].befores.add(before)
                steps[duration].afters.add(afters[0])
    return [step for step in steps.values() if step.afters]


def positions(problem: Problem) -> dict[int, View]:
    """The members of permutations, by their own variables and by the indices into a matrix that follow from them."""
    arrays = [call.args[0] for call in problem.calls if call.name in ("fzn_all_different_int", "sched_inverse")]
    arrays += [call.args[1] for call in problem.calls if call.name == "sched_inverse"]
    jobs = {positive(view.var): view for views in arrays for view in views if not is_constant(view.var)}
    for terms, _, guard, differs, _ in problem.linears:
        if len(terms) == 2 and guard == TRUE and not differs:
            (_, index), (_, job) = sorted(terms)
            if positive(job) in jobs:
                jobs.setdefault(positive(index), jobs[positive(job)])
    return jobs
