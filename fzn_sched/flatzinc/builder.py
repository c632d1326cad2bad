"""Build a Model from FlatZinc's items, whichever syntax they came in, and refuse those that make no sense.

Values arrive with their names resolved: ints (Booleans too), floats, strings, Vars, IntSets, Annotations
and lists of those. A Boolean may stand for an integer, and 0 or 1 for a Boolean.
"""

from __future__ import annotations

from math import prod
from typing import Any

import cython

from fzn_sched.flatzinc.limits import LONGEST_ARRAY
from fzn_sched.model.data import UNBOUNDED, Annotation, Constraint, InputError, IntSet, Model, Output, Var
from fzn_sched.model.signatures import KINDS, SHORT_FORMS, SIGNATURES

NO_FLOATS = "fzn-sched does not support floats; scale them to integers, or use another solver"
RECOMPILE = "compile the model for this solver, with `minizinc --solver fzn-sched`"
OUTPUT_ANNOTATIONS = ("output_var", "output_array")
PARAMETER_KINDS = {"int": "k", "bool": "t", "set": "s", "float": "f"}
NO_BOUND = -UNBOUNDED
REMEMBERED_FROM = cython.declare(cython.int, 16)  # an array this long is checked once, however often it is used


class Type:
    """`base` is "int", "bool", "float" or "set". `length` is None for a scalar, and `domain` if there is none."""

    __slots__ = ("base", "domain", "is_var", "length")

    def __init__(self, base: str, is_var: bool, domain: IntSet | None = None, length: int | None = None) -> None:
        self.base = base
        self.is_var = is_var
        self.domain = domain
        self.length = length


@cython.cclass
class Builder:
    names = cython.declare(dict, visibility="readonly")
    model: Model
    variables: list[Var]
    constraints: list[Constraint]
    signatures: dict[str, tuple[str, str, bool]]
    checked: dict[tuple[int, str], object]
    solved: cython.bint

    def __init__(self) -> None:
        self.names = {}
        self.model = Model()
        self.variables = self.model.variables
        self.constraints = self.model.constraints
        self.signatures = {name: (name, kinds, "clause" not in name) for name, kinds in SIGNATURES.items()}
        self.checked = {}

    def declare(self, kind: Type, name: str, annotations: list[Annotation], value: Any, line: int) -> None:
        """Declare a parameter, a variable or an array. `value` is None if there is no right-hand side."""
        if name in self.names:
            raise InputError(f"`{name}` is declared twice", line)
        base: str = kind.base
        if kind.is_var and base == "float":
            raise InputError(f"`{name}` is a float variable: {NO_FLOATS}", line)
        if kind.is_var and base == "set":
            raise InputError(f"`{name}` is a set variable: {RECOMPILE}, which turns sets into Booleans", line)
        if value is not None:
            self.check_value(kind, name, value, line)
        elif not kind.is_var:
            raise InputError(f"the parameter `{name}` has no value", line)
        elif kind.length is None:
            value = self.new_var(name, base == "bool", kind.domain, line)
        elif kind.length > LONGEST_ARRAY:
            raise InputError(f"`{name}` has more than {LONGEST_ARRAY:,} elements", line)
        else:
            value = [self.new_var(f"{name}[{i + 1}]", base == "bool", kind.domain, line) for i in range(kind.length)]
        self.names[name] = value
        if kind.length is not None and kind.is_var:
            self.model.arrays[name] = value
        for annotation in annotations:
            if annotation.name in OUTPUT_ANNOTATIONS:
                self.add_output(kind, name, annotation, value, line)
                break

    @cython.cfunc
    def new_var(self, name: str, is_bool: cython.bint, domain: IntSet | None, line: int) -> Var:
        if is_bool:
            var = Var(len(self.variables), name, 0, 1, True)
        else:
            var = Var(len(self.variables), name, NO_BOUND, UNBOUNDED)
            if domain is not None:
                self.restrict(var, domain, line)
        self.variables.append(var)
        return var

    @cython.cfunc
    def check_value(self, kind: Type, name: str, value: Any, line: int) -> cython.int:
        letter: str = ("b" if kind.base == "bool" else "x") if kind.is_var else PARAMETER_KINDS[kind.base]
        if kind.length is None:
            items = [value]
        elif isinstance(value, list) and len(value) == kind.length:
            items = value
        else:
            found = f"has {len(value)}" if isinstance(value, list) else f"is {show(value)}"
            raise InputError(f"`{name}` is declared as an array of {kind.length} elements, but {found}", line)
        domain = kind.domain if kind.base == "int" else None
        for item in items:
            if not fits(item, letter[0]):
                raise InputError(f"`{name}` has type {kind.base}, and cannot hold {show(item)}", line)
            if domain is not None:
                self.restrict(item, domain, line)
        return 0

    @cython.cfunc
    def restrict(self, term: Var | int, domain: IntSet, line: int) -> cython.int:
        """Narrow a term to a declared domain. If nothing is left the model is false, but no variable is empty."""
        if isinstance(term, int):
            if term in domain:
                return 0
        else:
            if term.lb is not NO_BOUND or term.ub is not UNBOUNDED:
                domain = intersection(domain, term.values or IntSet([(term.lb, term.ub)]))
            ranges = domain.ranges
            if ranges:
                term.lb = ranges[0][0]
                term.ub = ranges[-1][1]
                term.values = domain if len(ranges) > 1 else None
                return 0
        self.constraints.append(Constraint("bool_clause", [[], []], line))
        return 0

    @cython.cfunc
    def add_output(self, kind: Type, name: str, annotation: Annotation, value: Any, line: int) -> cython.int:
        if kind.base not in ("int", "bool"):
            raise InputError(f"`{name}` has type {kind.base}, and only integers and Booleans can be output", line)
        if (annotation.name == "output_array") != (kind.length is not None):
            raise InputError(f"`{annotation.name}` does not suit `{name}`", line)
        if kind.length is None:
            self.model.outputs.append(Output(name, [value], kind.base == "bool", None))
            return 0
        sets = annotation.args[0] if len(annotation.args) == 1 else None
        if not sets or not isinstance(sets, list) or not all(map(is_range, sets)):
            raise InputError(f"the `output_array` of `{name}` needs a list of index ranges", line)
        dimensions = [item.ranges[0] if item.ranges else (1, 0) for item in sets]
        size = prod([high - low + 1 for low, high in dimensions])
        if size != len(value):
            raise InputError(f"the `output_array` of `{name}` has {size} places for {len(value)} elements", line)
        self.model.outputs.append(Output(name, value, kind.base == "bool", dimensions))
        return 0

    def constrain(self, name: str, args: list[Any], line: int) -> None:
        if name not in self.signatures:
            if name == "fzn_assume" and len(args) == 1:
                self.constrain("array_bool_and", [args[0], 1], line)
                return self.model.assumptions.append(self.constraints[-1])
            advice = NO_FLOATS if "float" in name else RECOMPILE
            raise InputError(f"unknown constraint `{name}`: {advice}", line)
        kinds: str
        name, kinds, equal_lengths = self.signatures[name]  # all its calls now share one copy of the name
        if len(args) != len(kinds):
            if (name, len(args)) in SHORT_FORMS:
                return self.constrain(SHORT_FORMS[name, len(args)], args, line)
            raise InputError(f"`{name}` takes {len(kinds)} arguments, not {len(args)}", line)
        length: cython.Py_ssize_t = -1
        i: cython.Py_ssize_t
        for i in range(len(args)):
            letter: cython.Py_UCS4 = kinds[i]
            argument = args[i]
            if not (fits(argument, letter) if letter >= "a" else self.array_fits(argument, letter)):
                raise InputError(f"argument {i + 1} of `{name}` {fault(argument, letter)}", line)
            if letter < "a" and equal_lengths:
                if 0 <= length != len(argument):
                    raise InputError(f"the arrays of `{name}` differ in length: {length} and {len(argument)}", line)
                length = len(argument)
        self.constraints.append(Constraint(name, args, line))

    @cython.cfunc
    def array_fits(self, array: object, capital: cython.Py_UCS4) -> cython.bint:
        if not isinstance(array, list):
            return False
        is_long: cython.bint = len(array) >= REMEMBERED_FROM
        if is_long and (id(array), capital) in self.checked:
            return True
        letter: cython.Py_UCS4 = capital.lower()
        for item in array:
            if not fits(item, letter):
                return False
        if is_long:
            self.checked[id(array), capital] = array
        return True

    def solve(self, goal: str, objective: Any, annotations: list[Annotation], line: int) -> None:
        if self.solved:
            raise InputError("there is a second solve item", line)
        if not fits(objective, "x"):
            raise InputError(f"the objective {fault(objective, 'x')}", line)
        self.solved = True
        self.model.goal = goal
        self.model.objective = objective
        self.model.annotations = annotations

    def finish(self, line: int) -> Model:
        if not self.solved:
            raise InputError("the file ends with no solve item; is it cut off?", line)
        return self.model


@cython.cfunc
def fits(value: Any, letter: cython.Py_UCS4) -> cython.bint:
    """Whether a value is of a scalar kind: a letter of KINDS, "t" (a constant Boolean) or "f" (floats)."""
    if type(value) is Var:
        return letter == "x" or (letter == "b" and value.is_bool)
    if type(value) is int:
        return letter in "xkf" or (letter in "bt" and 0 <= value <= 1)
    if type(value) is IntSet:
        return letter in "sf"
    return letter == "f" and isinstance(value, (float, frozenset))


def fault(value: Any, letter: str) -> str:
    """The end of a message about a value that is not of its kind."""
    verb = "not"
    if letter.isupper() and isinstance(value, list):
        verb = "but holds"
        value = next(item for item in value if not fits(item, letter.lower()))
    advice = f"; {NO_FLOATS}" if isinstance(value, (float, frozenset)) else ""
    return f"must be {KINDS[letter]}, {verb} {show(value)}{advice}"


def show(value: object) -> str:
    if isinstance(value, Var):
        return f"the {'Boolean' if value.is_bool else 'integer'} variable `{value.name}`"
    if isinstance(value, (int, float)):
        return f"the number {value}"
    words = {list: "an array", IntSet: "a set", frozenset: "a set of floats", str: "a string"}
    return words.get(type(value), "an annotation")


def is_range(value: object) -> bool:
    return isinstance(value, IntSet) and len(value.ranges) <= 1


def intersection(first: IntSet, second: IntSet) -> IntSet:
    common = []
    i = j = 0
    while i < len(first.ranges) and j < len(second.ranges):
        (low, high), (other_low, other_high) = first.ranges[i], second.ranges[j]
        common.append((max(low, other_low), min(high, other_high)))
        if high < other_high:
            i += 1
        else:
            j += 1
    return IntSet(common)
