"""Find the hidden Booleans that need no variable of their own, because another literal can stand in for them.

- `b <-> x <= k` is the bound itself.
- A `b` that only implies things, and is only needed by one clause `a or b`, may as well be `not a`.

The search then leaves `b` UNSET, and the checker works out its value.
"""

from __future__ import annotations

import cython
from cython.cimports.libcpp.vector import vector

from fzn_sched.model.data import Annotation, Constraint, Model, Term, Var

Use = cython.struct(
    as_number=cython.bint,  # it is printed, or stands where a literal cannot
    in_clauses=cython.int,
    definitions=cython.int,  # `b <-> c`
    consequences=cython.int,  # `b -> c`
)

WITH_CONSTANT = {f"int_{relation}_reif" for relation in ("le", "lt", "eq", "ne")}
LOGIC = {"bool_clause": 2, "array_bool_or": 1, "array_bool_and": 1, "bool_or": 2, "bool_and": 2}
"""How many leading arguments are read as literals."""


@cython.cclass
class StandIns:
    bounds = cython.declare(dict, visibility="readonly")  # b -> (x, is a lower bound, k)
    opposites = cython.declare(dict, visibility="readonly")  # b -> (a, b has the truth of a)
    lone = cython.declare(list, visibility="readonly")  # the other guards that just one clause needs
    spent = cython.declare(set, visibility="readonly")  # the constraints that say no more than that
    uses: vector[Use]

    def __init__(self, model: Model) -> None:
        self.bounds, self.opposites, self.spent = {}, {}, set()
        self.uses.resize(len(model.variables))
        self.mark_numbers([model.objective, model.annotations, [output.terms for output in model.outputs]])
        candidates = self.count_uses(model)
        for constraint in candidates:
            if constraint.name in WITH_CONSTANT:
                self.try_bound(constraint)
        for constraint in candidates:
            if constraint.name not in WITH_CONSTANT:
                self.try_opposite(constraint)
        self.lone = [var for var in model.variables if self.is_lone(var) and var not in self.opposites]

    @cython.cfunc
    def count_uses(self, model: Model) -> list[Constraint]:
        """Return the comparisons with a constant, and the clauses of two literals."""
        candidates = []
        shapes: dict[str, tuple[int, bool, bool]] = {}
        seen: set[int] = set()
        for constraint in model.constraints:
            name, args = constraint.name, constraint.args
            if name not in shapes:
                shapes[name] = shape_of(name)
            literals: cython.int
            literals, is_reified, is_half = shapes[name]
            last: cython.int = len(args) - (is_reified or is_half)
            k: cython.int
            for k in range(last):
                argument = args[k]
                if k < literals:
                    self.mark_literals(argument)
                elif type(argument) is not list or len(argument) < 16:
                    self.mark_numbers(argument)
                elif id(argument) not in seen:  # constraints share long arrays
                    seen.add(id(argument))
                    self.mark_numbers(argument)
            if last < len(args) and type(args[last]) is Var:
                index: cython.int = args[last].index
                self.uses[index].definitions += is_reified
                self.uses[index].consequences += is_half
            if name in WITH_CONSTANT or (literals and len(clause_of(constraint)) == 2):
                candidates.append(constraint)
        return candidates

    @cython.cfunc
    def mark_literals(self, argument: object) -> cython.int:
        for term in argument if isinstance(argument, list) else (argument,):
            if type(term) is Var:
                index: cython.int = term.index
                self.uses[index].in_clauses += 1
        return 0

    @cython.cfunc
    def mark_numbers(self, item: object) -> cython.int:
        if type(item) is Var:
            index: cython.int = item.index
            self.uses[index].as_number = True
        elif isinstance(item, (list, tuple)):
            for part in item:
                if type(part) is not int:
                    self.mark_numbers(part)
        elif isinstance(item, Annotation):
            self.mark_numbers(item.args)
        return 0

    @cython.cfunc
    def is_hidden(self, term: Term) -> cython.bint:
        return isinstance(term, Var) and not self.uses[term.index].as_number and term.lb < term.ub

    @cython.cfunc
    def is_lone(self, term: Term) -> cython.bint:
        if not (isinstance(term, Var) and self.is_hidden(term)):
            return False
        use: Use = self.uses[term.index]
        return use.in_clauses == 1 and use.definitions == 0 and use.consequences > 0

    @cython.cfunc
    def try_bound(self, constraint: Constraint) -> cython.int:
        left, right, truth = constraint.args
        if isinstance(left, Var) == isinstance(right, Var) or not self.is_hidden(truth):
            return 0
        if self.uses[truth.index].definitions > 1:
            return 0
        is_lower = isinstance(right, Var)
        var, value = (right, left) if is_lower else (left, right)
        relation = constraint.name[4:6]
        if relation in ("eq", "ne"):
            if value not in (var.lb, var.ub) or abs(value) >= 2**58:
                return 0
            is_lower = (value == var.ub) == (relation == "eq")
        if relation in ("lt", "ne"):
            value += 1 if is_lower else -1
        self.bounds[truth] = var, is_lower, value
        self.spent.add(constraint)
        return 0

    @cython.cfunc
    def try_opposite(self, constraint: Constraint) -> cython.int:
        first, second = clause_of(constraint)
        for (other, other_sign), (guard, sign) in ((first, second), (second, first)):
            if sign and self.is_lone(guard) and isinstance(other, Var):
                self.opposites[guard] = other, not other_sign
                self.spent.add(constraint)
                break
        return 0


def shape_of(name: str) -> tuple[int, bool, bool]:
    """How many arguments are literals, and whether the last is the constraint's truth, or only implies it."""
    base = name.removesuffix("_reif").removesuffix("_imp")
    is_half = name.endswith("_imp")
    return LOGIC.get(base, 0), name.endswith("_reif") or (name in LOGIC and name != "bool_clause"), is_half


@cython.cfunc
def clause_of(constraint: Constraint) -> list[tuple[Term, bool]]:
    """The terms of a short clause that must hold, each with its sign. Nothing for any other constraint."""
    name, args = constraint.name, constraint.args
    if name == "bool_clause" and len(args[0]) + len(args[1]) == 2:
        return [(term, True) for term in args[0]] + [(term, False) for term in args[1]]
    if name == "array_bool_or" and len(args[0]) == 2 and args[1] == 1:
        return [(term, True) for term in args[0]]
    return []
