"""Which way the objective pulls each variable. This only guides the search."""

from collections import defaultdict
from collections.abc import Sequence

from fzn_sched.presolve.problem import Problem
from fzn_sched.terms import TRUE, opposite, pair_of


def leanings(problem: Problem) -> set[int]:
    """The signed variables that are better low.

    If one term of `a + b + ... <= k` had better be high, the others had better be low. This spreads from
    the objective in layers, and stops at a variable that one layer pulls both ways.
    """
    if problem.objective is None:
        return set()
    sums: list[Sequence[int]] = [
        (d.before, opposite(d.after), d.length) for d in problem.differences if d.guard == TRUE
    ]
    sums += [[var for _, var in linear.terms] for linear in problem.linears if not linear.differs]
    rising = [(start, duration, end.var) for (start, duration), end in problem.ends.items()]
    rising += [(var, 0, shadow) for (var, _), shadow in problem.shadows.items()]
    for name, args, _ in problem.calls:
        if name == "int_times" and min(problem.low(args[0]), problem.low(args[1])) >= 0:
            rising.append((args[0].var, args[1].var, args[2].var))
    for first, second, result in rising:
        sums += (first, second, opposite(result)), (opposite(first), opposite(second), result)
    containing: dict[int, list[int]] = defaultdict(list)
    for index, terms in enumerate(sums):
        for var in terms:
            containing[var].append(index)
    low: set[int] = set()
    seen = {0}
    layer = {problem.objective.var}
    while layer:
        seen.update(pair_of(var) for var in layer)
        layer = {var for var in layer if opposite(var) not in layer}
        low |= layer
        reached = {index for var in layer for index in containing.pop(opposite(var), ())}
        layer = {var for index in reached for var in sums[index] if pair_of(var) not in seen}
    return low
