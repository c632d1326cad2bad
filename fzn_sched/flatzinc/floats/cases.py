"""Prove that one of some Booleans is always true, by unit propagation on the model's clauses.

MiniZinc writes `f = if b then 0.5 * x else 1.5 endif` as the clauses `b -> f = 0.5 * x` and `not b -> f = 1.5`.
If one such equation always holds, f needs no values but theirs.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator

from fzn_sched.model.data import Constraint, Term, Var

Literal = tuple[Term, bool]


def clauses_of(constraint: Constraint) -> Iterator[list[Literal]]:
    """Some clauses that the constraint implies."""
    name, args = constraint.name, constraint.args
    if name == "bool_clause":
        yield [(term, True) for term in args[0]] + [(term, False) for term in args[1]]
    elif name in ("array_bool_or", "array_bool_and"):
        sign = name == "array_bool_or"
        yield [(term, sign) for term in args[0]] + [(args[1], not sign)]
        yield from ([(term, not sign), (args[1], sign)] for term in args[0])
    elif name in ("bool_eq", "bool_not"):
        yield from ([(args[0], sign), (args[1], sign == (name == "bool_not"))] for sign in (True, False))


class Cases:
    def __init__(self, constraints: Iterable[Constraint]) -> None:
        self.clauses: dict[Literal, list[list[Literal]]] = defaultdict(list)  # those that have each literal
        for constraint in constraints:
            for clause in clauses_of(constraint):
                for literal in clause:
                    self.clauses[literal].append(clause)

    def cover_all(self, truths: list[Term]) -> bool:
        """Whether making them all false leads to a conflict."""
        if 1 in truths:
            return True
        values: dict[Term, bool] = {0: False, 1: True} | dict.fromkeys(truths, False)
        changed = deque(truth for truth in truths if isinstance(truth, Var))
        while changed:
            var = changed.popleft()
            for clause in self.clauses.get((var, not values[var]), ()):
                left = [(term, sign) for term, sign in clause if values.get(term, sign) == sign]
                if not left:
                    return True
                term, sign = left[0]
                if len(left) == 1 and isinstance(term, Var) and term not in values:
                    values[term] = sign
                    changed.append(term)
        return False
