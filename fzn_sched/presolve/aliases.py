"""Give each of a Model's variables a view. Variables that are equal, up to sign and offset, share one variable."""

from collections.abc import Iterator

from fzn_sched.model.data import UNBOUNDED, UNSET, Constraint, Model, Term, Var
from fzn_sched.presolve.guards import StandIns
from fzn_sched.presolve.problem import Problem
from fzn_sched.terms import View, constant, minus, opposite, plus

EQUAL = {"bool2int", "bool_eq", "int_eq"}
OPPOSITE = {"bool_not", "bool_xor"}
ALIASING = EQUAL | OPPOSITE | {"int_lin_eq", "sched_alternative"}
SMALL = 2**58  # a wider offset stays a constraint

Alias = tuple[Term, int, Term, int]
"""`(x, sign, y, offset)` says `x == sign * y + offset`."""


def aliases_in(constraint: Constraint) -> Iterator[Alias]:
    name, args = constraint.name, constraint.args
    if name in EQUAL:
        yield args[0], 1, args[1], 0
    elif name in OPPOSITE:
        if len(args) == 2 or args[2] == 1:
            yield args[0], -1, args[1], 1
    elif name == "sched_alternative":
        if args[0] == 1 and len(args[4]) == 1:
            yield args[1], 1, args[4][0], 0
    elif len(args[0]) == 2 and abs(args[0][0]) == abs(args[0][1]) == 1 and abs(args[2]) < SMALL:
        (a, b), (x, y) = args[0], args[1]
        yield x, -a * b, y, a * args[2]


def assign_views(model: Model, problem: Problem, stand_ins: StandIns) -> None:
    """Fill `problem.views`. The constraints stay, and come to nothing when they are lowered."""
    parents: dict[int, tuple[int, int, int]] = {}  # index -> (an earlier index, sign, offset)

    def root(index: int) -> tuple[int, int, int]:
        at, sign, offset = index, 1, 0
        while at in parents:
            at, step_sign, step_offset = parents[at]
            sign, offset = sign * step_sign, offset + sign * step_offset
        if at != index:
            parents[index] = at, sign, offset
        return at, sign, offset

    for constraint in model.constraints:
        if constraint.name in ALIASING:
            for x, sign, y, offset in aliases_in(constraint):
                if isinstance(x, Var) and isinstance(y, Var):
                    (a, a_sign, a_offset), (b, b_sign, b_offset) = root(x.index), root(y.index)
                    sign, offset = a_sign * sign * b_sign, a_sign * (sign * b_offset + offset - a_offset)
                    if a > b:
                        parents[a] = b, sign, offset
                    elif b > a:
                        parents[b] = a, sign, -sign * offset

    views = problem.views
    unnumbered = {*stand_ins.bounds, *stand_ins.opposites, *stand_ins.lone}
    unset = constant(UNSET)
    for var in model.variables:
        if var in unnumbered:
            views.append(unset)
            continue
        low = var.lb if var.lb > -UNBOUNDED else float("-inf")
        high = var.ub if var.ub < UNBOUNDED else float("inf")
        view: View
        if var.index in parents:
            earlier, sign, offset = root(var.index)
            view = plus(views[earlier] if sign > 0 else minus(views[earlier]), offset)
            for signed, bound in ((view.var, low - view.offset), (opposite(view.var), view.offset - high)):
                if bound > -problem.bounds[opposite(signed)]:
                    problem.add_clause([])
                elif bound > problem.bounds[signed]:
                    problem.bounds[signed] = bound
        elif low > high:
            problem.add_clause([])
            view = constant(0)
        else:
            view = constant(var.lb) if low == high else View(problem.new_var(low, high))
        views.append(view)
    problem.first_lone = len(problem.bounds)
    for var in stand_ins.lone:
        views[var.index] = View(problem.new_var(0, 1))
