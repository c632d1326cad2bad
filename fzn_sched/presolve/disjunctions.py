"""Find order literals: `a or b`, where each guards a precedence and the two cannot hold together."""

from collections import defaultdict

from fzn_sched.presolve.problem import Difference, Problem
from fzn_sched.terms import TRUE, Literal, View, ge, minus, negated, opposite, pair_of, plus


def opposed(problem: Problem, first: Difference, second: Difference) -> bool:
    gap = first.weight + second.weight + problem.bounds[first.length] + problem.bounds[second.length]
    return first.before == second.after and first.after == second.before and gap > 0


def by_guard(problem: Problem) -> dict[Literal, list[Difference]]:
    guarded: dict[Literal, list[Difference]] = defaultdict(list)
    for difference in problem.differences:
        if difference.guard != TRUE:
            guarded[difference.guard].append(difference)
    return dict(guarded)


def merge_guards(problem: Problem) -> None:
    """Replace `b` with `not a`, where nothing but clauses and guards mentions it."""
    guarded = by_guard(problem)
    replaced: dict[int, View] = {}
    kept = set(problem.numeric)
    remaining: list[list[Literal]] = []
    for clause in problem.clauses:
        if len(clause) == 2 and clause[0] in guarded and clause[1] in guarded:
            a, b = clause if pair_of(clause[1].var) not in kept else clause[::-1]
            if any(opposed(problem, x, y) for x in guarded[a] for y in guarded[b]):
                free = all(guard.var not in replaced and problem.is_binary(guard.var) for guard in clause)
                if free and pair_of(b.var) not in kept and pair_of(a.var) != pair_of(b.var):
                    replaced[b.var] = View(opposite(a.var), a.value + b.value - 1)
                    replaced[opposite(b.var)] = minus(replaced[b.var])
                    kept.add(pair_of(a.var))
                    continue
                remaining.append([negated(a), negated(b)])
        remaining.append(clause)
    problem.clauses = remaining
    if replaced:
        substitute(problem, replaced)


def substitute(problem: Problem, replaced: dict[int, View]) -> None:
    def rewritten(literal: Literal) -> Literal:
        return ge(replaced[literal.var], literal.value) if literal.var in replaced else literal

    problem.clauses = [[rewritten(literal) for literal in clause] for clause in problem.clauses]
    problem.differences = [
        Difference(*d[:4], rewritten(d.guard), d.line) if d.guard.var in replaced else d for d in problem.differences
    ]
    problem.linears = [linear._replace(guard=rewritten(linear.guard)) for linear in problem.linears]
    problem.views = [plus(replaced[view.var], view.offset) if view.var in replaced else view for view in problem.views]
    for var, view in replaced.items():
        problem.bounds[var] = 0
        if pair_of(var) in problem.shown:
            problem.shown.add(pair_of(view.var))


def implies(problem: Problem, strong: Difference, weak: Difference) -> bool:
    if strong.before != weak.before or strong.after != weak.after:
        return False
    if strong.length == weak.length:
        return strong.weight > weak.weight
    return strong.weight + problem.bounds[strong.length] > weak.weight - problem.bounds[opposite(weak.length)]


def find_orders(problem: Problem) -> None:
    """Fill `problem.orders`, and drop the precedences that a stronger one with the same guard implies."""
    merge_guards(problem)
    guarded = by_guard(problem)
    problem.differences = [difference for difference in problem.differences if difference.guard == TRUE]
    for differences in guarded.values():
        if 1 < len(differences) <= 4:
            differences[:] = [d for d in differences if not any(implies(problem, other, d) for other in differences)]
        problem.differences += differences
    for guard, differences in guarded.items():
        for first in differences[:4]:
            for second in guarded.get(negated(guard), [])[:4]:
                if opposed(problem, first, second):
                    known = problem.orders.get((first.before, first.after))
                    if known is None or known[0].weight + known[1].weight < first.weight + second.weight:
                        problem.orders[first.before, first.after] = first, second
