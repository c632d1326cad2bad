"""The float constraints that can be scaled, and their reading as linear relations or as functions."""

from fractions import Fraction
from typing import Any, NamedTuple

from fzn_sched.flatzinc.floats.grids import ONE
from fzn_sched.flatzinc.floats.literals import Literals
from fzn_sched.model.data import Constraint, FloatSet, FloatVar, InputError, Term, Var
from fzn_sched.model.signatures import KINDS as INTEGER_KINDS

KINDS = INTEGER_KINDS | {
    "r": "a float or a float variable",
    "f": "a constant float",
    "d": "a constant set of floats",
    "R": "an array of floats or float variables",
    "F": "an array of constant floats",
}
RELATIONS = {
    **{f"float_{relation}": "rr" for relation in ("eq", "ne", "le", "lt")},
    **{f"float_lin_{relation}": "FRf" for relation in ("eq", "ne", "le", "lt")},
}
FUNCTIONS = {
    **dict.fromkeys(("float_max", "float_min", "float_times", "float_div", "float_pow"), "rrr"),
    "float_abs": "rr",
    "array_float_maximum": "rR",
    "array_float_minimum": "rR",
    "array_float_element": "xFr",
    "array_var_float_element": "xRr",
}
SIGNATURES = {
    **RELATIONS,
    **{name + form: kinds + "b" for name, kinds in RELATIONS.items() for form in ("_reif", "_imp")},
    **FUNCTIONS,
    "int2float": "xr",
    "float_plus": "rrr",
    "float_set_in": "rd",  # the reader writes each declared domain as this
    "float_range_reif": "rffb",  # `mznlib/` writes each range of a domain with gaps as this
}

Row = dict[FloatVar | Var | None, Fraction]
"""A weighted sum. The key None stands for the number 1."""


class Linear(NamedTuple):
    """A sum compared with 0. The form is "" with no truth, or "_reif" or "_imp" with one."""

    row: Row
    relation: str
    form: str
    truth: list[Term]
    source: Constraint


def check_arguments(constraint: Constraint) -> None:
    name, args, kinds = constraint.name, constraint.args, SIGNATURES[constraint.name]
    if len(args) != len(kinds):
        raise InputError(f"`{name}` takes {len(kinds)} arguments, not {len(args)}", constraint.line)
    for place, (argument, letter) in enumerate(zip(args, kinds, strict=True), 1):
        if not fits(argument, letter):
            raise InputError(f"argument {place} of `{name}` must be {KINDS[letter]}", constraint.line)
    if kinds.startswith("FR") and len(args[0]) != len(args[1]):
        raise InputError(f"the arrays of `{name}` differ in length: {len(args[0])} and {len(args[1])}", constraint.line)


def fits(value: Any, letter: str) -> bool:
    if letter.isupper():
        return isinstance(value, list) and all(fits(item, letter.lower()) for item in value)
    if isinstance(value, Var):
        return letter == "x" or (letter == "b" and value.is_bool)
    if isinstance(value, int):
        return letter in "xrf" or (letter == "b" and value in (0, 1))
    return letter in {float: "rf", FloatVar: "r", FloatSet: "d"}.get(type(value), "")


def variables_in(value: Any) -> list[FloatVar | Var]:
    if isinstance(value, list):
        return [var for item in value for var in variables_in(item)]
    return [value] if isinstance(value, FloatVar | Var) else []


def linear(constraint: Constraint, literals: Literals) -> Linear:
    """Read a relation, `int2float` or `float_plus`."""
    name, args, line = constraint.name, constraint.args, constraint.line
    form = next((form for form in ("_reif", "_imp") if name.endswith(form)), "")
    if "_lin_" in name:
        terms = [*zip([literals.read(weight, line) for weight in args[0]], args[1], strict=True), (-ONE, args[2])]
    elif name == "float_plus":
        terms = [(ONE, args[0]), (ONE, args[1]), (-ONE, args[2])]
    else:
        terms = [(ONE, args[0]), (-ONE, args[1])]
    row: Row = {}
    for weight, term in terms:
        key, part = (term, weight) if isinstance(term, FloatVar | Var) else (None, weight * literals.read(term, line))
        row[key] = row[key] + part if key in row else part
    relation = name.removesuffix(form)[-2:] if name.removesuffix(form) in RELATIONS else "eq"
    truth = [args[-1]] if form else []
    return Linear({key: weight for key, weight in row.items() if weight}, relation, form, truth, constraint)


def operands_and_result(function: Constraint) -> tuple[list[Any], Any]:
    if function.name.endswith("imum"):
        return list(function.args[1:]), function.args[0]
    return list(function.args[:-1]), function.args[-1]
