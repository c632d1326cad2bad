"""Give every task its start and end variables, and move the model's precedences onto them.

A precedence on an optional variable prunes while the task is still undecided. One on an end
variable sees that the task must end late even when its start and its duration may each be small.
"""

from collections import Counter

from fzn_sched.presolve.problem import Difference, Problem
from fzn_sched.terms import TRUE, Literal, is_constant, negated, opposite, pair_of


def link_spans(problem: Problem) -> None:
    for whole, parts, exclusive in problem.spans:
        start, end = problem.start_of(whole), problem.end_of(whole)
        for part in parts:
            problem.end_of(part)  # its variables must exist even if no precedence and no resource needs them
            if part.start != whole.start or whole.present != TRUE:
                problem.add_precedence(start, problem.start_of(part))
            if (part.start, part.duration) != (whole.start, whole.duration):
                problem.add_precedence(problem.end_of(part), end)
                if exclusive:
                    problem.add_precedence(end, problem.end_of(part))


def conjunctions(problem: Problem) -> dict[Literal, list[Literal]]:
    """The open, unprinted guards that occur in just one clause, with the literals that force them there."""
    uses = Counter(pair_of(literal.var) for clause in problem.clauses for literal in clause)
    uses.update(pair_of(linear.guard.var) for linear in problem.linears)
    guards = {difference.guard for difference in problem.differences}
    hidden = {
        guard
        for guard in guards
        if negated(guard) not in guards
        and not problem.is_true(guard)
        and uses[pair_of(guard.var)] == 1
        and pair_of(guard.var) not in problem.numeric
        and pair_of(guard.var) not in problem.shown
    }
    presences = set(problem.presences.values())
    found: dict[Literal, list[Literal]] = {}
    for clause in problem.clauses:
        for guard in hidden.intersection(clause) if len(clause) <= 3 else ():
            conditions = [negated(literal) for literal in clause if literal != guard]
            if presences.issuperset(conditions):
                found[guard] = conditions
    return found


def on_shadows(problem: Problem, difference: Difference, conditions: list[Literal]) -> Difference | None:
    """The difference between optional variables, if their presences are just the conditions."""
    used: set[Literal] = set()
    sides: list[int] = []
    for var in difference.before, difference.after:
        for present in sorted(conditions, key=used.__contains__):
            if (var, present) in problem.shadows and not is_constant(var):
                used.add(present)
                var = problem.shadows[var, present]
                break
        sides.append(var)
    return difference._replace(before=sides[0], after=sides[1], guard=TRUE) if used == set(conditions) else None


def move_to_shadows(problem: Problem) -> None:
    forced = conjunctions(problem)
    for guard, conditions in forced.items():  # nothing is lost if such a guard is true only when it must be
        problem.clauses += [[negated(guard), present] for present in conditions]
    presences = set(problem.presences.values())
    for index, difference in enumerate(problem.differences):
        if difference.guard in forced or difference.guard in presences:
            moved = on_shadows(problem, difference, forced.get(difference.guard, [difference.guard]))
            problem.differences[index] = moved or difference


def on_ends(problem: Problem, difference: Difference) -> Difference:
    before, after, weight, length, guard, line = difference
    if (before, length) in problem.ends:
        end = problem.ends[before, length]
        return Difference(end.var, after, weight + end.offset, 0, guard, line)
    if (after, opposite(length)) in problem.ends:
        end = problem.ends[after, opposite(length)]
        return Difference(before, end.var, weight - end.offset, 0, guard, line)
    if length == 0 and (before, opposite(after)) in problem.ends:
        end = problem.ends[before, opposite(after)]
        return Difference(end.var, 0, weight + end.offset, 0, guard, line)
    return difference


def make_intervals(problem: Problem) -> None:
    for resource in problem.resources:
        for task in resource.tasks:
            problem.end_of(task)
    link_spans(problem)
    if problem.shadows:
        move_to_shadows(problem)
    if problem.ends:
        problem.differences = [on_ends(problem, difference) for difference in problem.differences]
