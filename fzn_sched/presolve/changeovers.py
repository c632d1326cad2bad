"""Changeovers: what the model's rules for pairs of tasks add to the unary resources that those tasks share."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from fzn_sched.presolve.problem import Difference, Disjunction, Problem, Task
from fzn_sched.terms import negated, pair_of


def on_resources(problem: Problem) -> Iterator[tuple[Disjunction, int, int, int]]:
    """Each rule that applies whenever both its tasks are on a resource, with that resource and their places on it."""
    places: dict[int, dict[int, int]] = defaultdict(dict)
    for index, resource in enumerate(problem.resources if problem.disjunctions else ()):
        for place, task in enumerate(resource.tasks if resource.unary and not resource.redundant else ()):
            places[task.start.var][index] = place
    for rule in problem.disjunctions:
        mine, theirs = (places[start] for start in rule.starts)
        for index in mine.keys() & theirs.keys():
            first, second = (problem.resources[index].tasks[place[index]] for place in (mine, theirs))
            absences = negated(first.present), negated(second.present)
            if rule.by_index or all(literal in absences for literal in rule.unless):
                yield rule, index, mine[index], theirs[index]


def gap_after(problem: Problem, difference: Difference, first: Task, second: Task) -> int:
    """The least time that the precedence leaves between two tasks."""
    lead = difference.weight + second.start.offset
    if difference.before != first.start.var:
        end = problem.ends.get((first.start.var, first.duration.var))
        return (
            lead - first.start.offset - first.duration.offset - end.offset
            if end and end.var == difference.before
            else 0
        )
    lead -= first.start.offset + first.duration.offset
    if difference.length == first.duration.var:
        return int(lead)
    return int(max(lead + problem.bounds[difference.length] - problem.high(first.duration) + first.duration.offset, 0))


def changeovers(problem: Problem) -> dict[int, dict[tuple[int, int], int]]:
    """By resource, the time that must pass between two tasks."""
    found: dict[int, dict[tuple[int, int], int]] = defaultdict(dict)
    for rule, index, i, j in on_resources(problem):
        tasks = problem.resources[index].tasks
        for difference, key in (rule.first, (i, j)), (rule.second, (j, i)):
            if (gap := gap_after(problem, difference, tasks[key[0]], tasks[key[1]])) > found[index].get(key, 0):
                found[index][key] = gap
    return {index: gaps for index, gaps in found.items() if gaps}


def sequenced(problem: Problem) -> set[int]:
    """The guards, as variable pairs, that say nothing but the order of two tasks on a resource."""
    mentions = Counter(pair_of(literal.var) for clause in problem.clauses for literal in clause)
    found: set[int] = set()
    for rule, *_ in on_resources(problem):
        guards = {pair_of(guard.var) for guard in (rule.first.guard, rule.second.guard, *(rule.unless * rule.by_index))}
        own = 0 if len(guards) == 1 else 1 if rule.unless else 2  # the rule's own clauses
        if all(mentions[pair] <= own and pair not in problem.numeric for pair in guards):
            found |= guards
    return found
