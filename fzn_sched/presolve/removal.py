"""Take out the rules for pairs of tasks that resources have replaced, with their guards.

Only guards that nothing else mentions can go. They are the last variables, so the others keep their numbers.
"""

from itertools import chain

from fzn_sched.model.data import UNSET
from fzn_sched.presolve.problem import Disjunction, Problem
from fzn_sched.terms import Literal, View, constant, positive


def remove_rules(problem: Problem, rules: list[Disjunction]) -> None:
    if not rules:
        return
    mentions = [0] * len(problem.bounds)
    for literal in chain(
        chain.from_iterable(problem.clauses),
        (difference.guard for difference in problem.differences),
        (linear.guard for linear in problem.linears),
    ):
        mentions[positive(literal.var)] += 1
    gone = bytearray(len(problem.bounds))  # by variable
    for rule in rules:
        guards = [guard.var for guard in (rule.first.guard, rule.second.guard, *(rule.unless * rule.by_index))]
        if all(var >= problem.first_lone and mentions[var] == 2 and problem.is_binary(var) for var in guards):
            for var in guards:
                gone[var] = True
    del mentions
    problem.clauses = [clause for clause in problem.clauses if not any(gone[literal.var] for literal in clause)]
    problem.differences = [difference for difference in problem.differences if not gone[difference.guard.var]]
    problem.linears = [linear for linear in problem.linears if not gone[linear.guard.var]]
    problem.disjunctions = [rule for rule in problem.disjunctions if not gone[rule.first.guard.var]]
    renumber(problem, gone)


def renumber(problem: Problem, gone: bytearray) -> None:
    first, bounds = problem.first_lone, problem.bounds
    kept = [var for var in range(first, len(bounds)) if not gone[positive(var)]]
    numbers = {var: first + place for place, var in enumerate(kept)}
    bounds[first:] = [bounds[var] for var in kept]

    def moved(literal: Literal) -> Literal:
        return literal if literal.var < first else Literal(numbers[literal.var], literal.value)

    unset = constant(UNSET)
    problem.views = [
        view if view.var < first else unset if gone[view.var] else View(numbers[view.var]) for view in problem.views
    ]
    problem.clauses = [list(map(moved, clause)) for clause in problem.clauses]
    problem.differences = [piece._replace(guard=moved(piece.guard)) for piece in problem.differences]
    problem.linears = [piece._replace(guard=moved(piece.guard)) for piece in problem.linears]
    for rule in problem.disjunctions:
        rule.first, rule.second = (piece._replace(guard=moved(piece.guard)) for piece in (rule.first, rule.second))
        rule.unless = list(map(moved, rule.unless))
