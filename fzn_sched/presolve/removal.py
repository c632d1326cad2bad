"""Take out the rules for pairs of tasks that resources have replaced, with their guards.

Only guards that nothing else mentions can go. They are the last variables, so the others keep their numbers.
"""

from collections import Counter

from fzn_sched.model.data import UNSET
from fzn_sched.presolve.problem import Disjunction, Problem
from fzn_sched.terms import Literal, View, constant, positive


def remove_rules(problem: Problem, rules: list[Disjunction]) -> None:
    if not rules:
        return
    mentions = Counter(positive(literal.var) for clause in problem.clauses for literal in clause)
    mentions.update(positive(piece.guard.var) for piece in problem.differences)
    mentions.update(positive(piece.guard.var) for piece in problem.linears)
    gone: set[int] = set()
    for rule in rules:
        guards = [guard.var for guard in (rule.first.guard, rule.second.guard, *(rule.unless * rule.by_index))]
        if all(var >= problem.first_lone and mentions[var] == 2 and problem.is_binary(var) for var in guards):
            gone.update(guards)
    del mentions
    problem.clauses = [clause for clause in problem.clauses if gone.isdisjoint([literal.var for literal in clause])]
    problem.differences = [difference for difference in problem.differences if difference.guard.var not in gone]
    problem.linears = [linear for linear in problem.linears if linear.guard.var not in gone]
    problem.disjunctions = [rule for rule in problem.disjunctions if rule.first.guard.var not in gone]
    renumber(problem, gone)


def renumber(problem: Problem, gone: set[int]) -> None:
    first, bounds = problem.first_lone, problem.bounds
    kept = [var for var in range(first, len(bounds)) if positive(var) not in gone]
    numbers = {var: first + place for place, var in enumerate(kept)}
    bounds[first:] = [bounds[var] for var in kept]

    def moved(literal: Literal) -> Literal:
        return literal if literal.var < first else Literal(numbers[literal.var], literal.value)

    unset = constant(UNSET)
    problem.views = [
        view if view.var < first else unset if view.var in gone else View(numbers[view.var]) for view in problem.views
    ]
    problem.clauses = [list(map(moved, clause)) for clause in problem.clauses]
    problem.differences = [piece._replace(guard=moved(piece.guard)) for piece in problem.differences]
    problem.linears = [piece._replace(guard=moved(piece.guard)) for piece in problem.linears]
    for rule in problem.disjunctions:
        rule.first, rule.second = (piece._replace(guard=moved(piece.guard)) for piece in (rule.first, rule.second))
        rule.unless = list(map(moved, rule.unless))
