"""Recover `f != c`, which MiniZinc folds into the domain of f and then loses in printing.

It writes the domain as a clause: f lies in a range that ends one double below c, or in one that starts one double
above. With 16 digits both ends look like c. `mznlib/` keeps these ranges whole, as `float_range_reif`, so that they
cannot be taken for a disjunction of the model's own. Only a range with no end comes as `float_le_reif`.
"""

from collections.abc import Iterator
from itertools import pairwise
from math import inf, isclose

from fzn_sched.flatzinc.floats.literals import ROUNDING
from fzn_sched.model.data import Constraint, Floats, FloatVar, Model, Term


def lost_disequalities(model: Model, floats: Floats) -> Iterator[Constraint]:
    ranges = ranges_by_truth(floats)
    for clause in model.constraints if ranges else ():
        if (clause.name, clause.args[-1]) in (("bool_clause", []), ("array_bool_or", 1)):
            parts = [ranges[truth] for truth in clause.args[0] if truth in ranges]
            if len(parts) == len(clause.args[0]) and len({var for _, _, var in parts}) == 1:
                for (low, high, var), (next_low, next_high, _) in pairwise(sorted(parts, key=lambda part: part[:2])):
                    if isclose(high, next_low, rel_tol=1 / ROUNDING) and (low < high or next_low < next_high):
                        yield Constraint("float_ne", [var, high], clause.line)


def ranges_by_truth(floats: Floats) -> dict[Term, tuple[float, float, FloatVar]]:
    bounded = {each.args[0] for each in floats.constraints if each.name == "float_set_in"}
    ranges = {}
    for constraint in floats.constraints:
        match constraint.name, constraint.args:
            case "float_range_reif", [FloatVar() as var, low, high, truth]:
                ranges[truth] = low, high, var
            case "float_le_reif", [FloatVar() as var, float(high), truth] if var not in bounded:
                ranges[truth] = -inf, high, var
            case "float_le_reif", [float(low), FloatVar() as var, truth] if var not in bounded:
                ranges[truth] = low, inf, var
    return ranges
