"""Build a Model from FlatZinc's items, whichever syntax they came in, and refuse those that make no sense.

Values arrive with their names resolved: ints (Booleans too), floats, strings, Vars, FloatVars, sets, Annotations
and lists of those. A Boolean may stand for an integer, and 0 or 1 for a Boolean. What has floats is set aside, and
turned into integers at the end.
"""

from __future__ import annotations

from math import prod
from typing import Any

import cython

from fzn_sched.flatzinc.limits import LONGEST_ARRAY
from fzn_sched.model.data import (
    UNBOUNDED,
    Annotation,
    Constraint,
    Floats,
    FloatSet,
    FloatVar,
    InputError,
    IntSet,
    Model,
    Output,
    Var,
)
from fzn_sched.model.signatures import KINDS, SHORT_FORMS, SIGNATURES

RECOMPILE = "compile the model for this solver, with `minizinc --solver fzn-sched`"
UNEVEN = ("bool_clause", "sched_regular")  # their arrays may differ in length
OUTPUT_ANNOTATIONS = ("output_var", "output_array")
PARAMETER_KINDS = {"int": "k", "bool": "t", "set": "s", "float": "f", "float set": "d"}
VARIABLE_KINDS = {"int": "x", "bool": "b", "float": "r"}
NO_BOUND = -UNBOUNDED
REMEMBERED_FROM = cython.declare(cython.int, 16)  # an array this long is checked once, however often it is used


class Type:
    """`base` is a key of PARAMETER_KINDS. `length` is None for a scalar, and `domain` if there is none."""

    __slots__ = ("base", "domain", "is_var", "length")

    def __init__(self, base: str, is_var: bool, domain: Any = None, length: int | None = None) -> None:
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
    floats: Floats
    solved: cython.bint

    def __init__(self) -> None:
        self.names = {}
        self.model = Model()
        self.variables = self.model.variables
        self.constraints = self.model.constraints
        self.signatures = {name: (name, kinds, not name.startswith(UNEVEN)) for name, kinds in SIGNATURES.items()}
        self.checked = {}
        self.floats = Floats()

    def declare(self, kind: Type, name: str, annotations: list[Annotation], value: Any, line: int) -> None:
        """Declare a parameter, a variable or an array. `value` is None if there is no right-hand side."""
        if name in self.names:
            raise InputError(f"`{name}` is declared twice", line)
        base: str = kind.base
        if kind.is_var and base not in VARIABLE_KINDS:
            raise InputError(f"`{name}` is a set variable: {RECOMPILE}, which turns sets into Booleans", line)
        if value is not None:
            self.check_value(kind, name, value, line)
        elif not kind.is_var:
            raise InputError(f"the parameter `{name}` has no value", line)
        elif kind.length is None:
            value = self.new_var(name, base, kind.domain, line)
        elif kind.length > LONGEST_ARRAY:
            raise InputError(f"`{name}` has more than {LONGEST_ARRAY:,} elements", line)
        else:
            value = [self.new_var(f"{name}[{i + 1}]", base, kind.domain, line) for i in range(kind.length)]
        self.names[name] = value
        if kind.length is not None and kind.is_var:
            self.model.arrays[name] = value
            if base == "float":
                self.floats.arrays.append(name)
        for annotation in annotations:
            if annotation.name in OUTPUT_ANNOTATIONS:
                self.add_output(kind, name, annotation, value, line)
                break

    @cython.cfunc
    def new_var(self, name: str, base: str, domain: Any, line: int) -> Var | FloatVar:
        if base == "bool":
            var = Var(len(self.variables), name, 0, 1, True)
        elif base == "int":
            var = Var(len(self.variables), name, NO_BOUND, UNBOUNDED)
            if domain is not None:
                self.restrict(var, domain, line)
        else:
            real = FloatVar(name, line)
            self.floats.variables.append(real)
            if domain is not None:
                self.restrict(real, domain, line)
            return real
        self.variables.append(var)
        return var

    @cython.cfunc
    def check_value(self, kind: Type, name: str, value: Any, line: int) -> cython.int:
        letter: str = (VARIABLE_KINDS if kind.is_var else PARAMETER_KINDS)[kind.base]
        if kind.length is None:
            items = [value]
        elif isinstance(value, list) and len(value) == kind.length:
            items = value
        else:
            found = f"has {len(value)}" if isinstance(value, list) else f"is {show(value)}"
            raise InputError(f"`{name}` is declared as an array of {kind.length} elements, but {found}", line)
        domain = kind.domain if kind.base == "int" or kind.is_var else None
        for item in items:
            if not fits(item, letter[0]):
                raise InputError(f"`{name}` has type {kind.base}, and cannot hold {show(item)}", line)
            if domain is not None:
                self.restrict(item, domain, line)
        return 0

    @cython.cfunc
    def restrict(self, term: Any, domain: Any, line: int) -> cython.int:
        """Narrow a term to a declared domain. If nothing is left the model is false, but no variable is empty."""
        if type(domain) is FloatSet:
            self.floats.constraints.append(Constraint("float_set_in", [term, domain], line))
            return 0
        if isinstance(term, int):
            if term in domain:
                return 0
        elif term.lb is not NO_BOUND or term.ub is not UNBOUNDED:
            if term.narrow(domain):
                return 0
        else:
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
        if kind.base not in VARIABLE_KINDS:
            raise InputError(f"`{name}` has type {kind.base}, and only numbers and Booleans can be output", line)
        if (annotation.name == "output_array") != (kind.length is not None):
            raise InputError(f"`{annotation.name}` does not suit `{name}`", line)
        if kind.length is None:
            return self.keep_output(kind, Output(name, [value], kind.base == "bool", None))
        sets = annotation.args[0] if len(annotation.args) == 1 else None
        if not sets or not isinstance(sets, list) or not all(map(is_range, sets)):
            raise InputError(f"the `output_array` of `{name}` needs a list of index ranges", line)
        dimensions = [item.ranges[0] if item.ranges else (1, 0) for item in sets]
        size = prod([high - low + 1 for low, high in dimensions])
        if size != len(value):
            raise InputError(f"the `output_array` of `{name}` has {size} places for {len(value)} elements", line)
        return self.keep_output(kind, Output(name, value, kind.base == "bool", dimensions))

    @cython.cfunc
    def keep_output(self, kind: Type, output: Output) -> cython.int:
        self.model.outputs.append(output)
        if kind.base == "float":
            self.floats.outputs.append(output)
        return 0

    def constrain(self, name: str, args: list[Any], line: int) -> None:
        if name not in self.signatures:
            if name == "fzn_assume" and len(args) == 1:
                self.constrain("array_bool_and", [args[0], 1], line)
                return self.model.assumptions.append(self.constraints[-1])
            if name.startswith(("float_", "array_float_", "array_var_float_", "int2float")):
                return self.floats.constraints.append(Constraint(name, args, line))
            raise InputError(f"unknown constraint `{name}`: {RECOMPILE}", line)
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
        if not (fits(objective, "x") or fits(objective, "r")):
            raise InputError(f"the objective must be a number or a variable, not {show(objective)}", line)
        self.solved = True
        self.model.goal = goal
        self.model.objective = objective
        self.model.annotations = annotations

    def finish(self, line: int) -> Model:
        if not self.solved:
            raise InputError("the file ends with no solve item; is it cut off?", line)
        floats = self.floats
        if floats.variables or floats.constraints or floats.outputs or floats.arrays or self.has_float_goal():
            from fzn_sched.flatzinc.floats.translation import scale_floats

            scale_floats(self.model, floats)
        return self.model

    @cython.cfunc
    def has_float_goal(self) -> cython.bint:
        return not fits(self.model.objective, "x")


@cython.cfunc
def fits(value: Any, letter: cython.Py_UCS4) -> cython.bint:
    """Whether a value is of a scalar kind: a letter of KINDS, PARAMETER_KINDS or VARIABLE_KINDS."""
    if type(value) is Var:
        return letter == "x" or (letter == "b" and value.is_bool)
    if type(value) is int:
        return letter in "xkfr" or (letter in "bt" and 0 <= value <= 1)
    if type(value) is IntSet:
        return letter in "sd"
    if type(value) is float:
        return letter in "fr"
    return (letter == "r" and type(value) is FloatVar) or (letter == "d" and type(value) is FloatSet)


def fault(value: Any, letter: str) -> str:
    """The end of a message about a value that is not of its kind."""
    verb = "not"
    if letter.isupper() and isinstance(value, list):
        verb = "but holds"
        value = next(item for item in value if not fits(item, letter.lower()))
    return f"must be {KINDS[letter]}, {verb} {show(value)}"


def show(value: object) -> str:
    if isinstance(value, Var):
        return f"the {'Boolean' if value.is_bool else 'integer'} variable `{value.name}`"
    if isinstance(value, FloatVar):
        return f"the float variable `{value.name}`"
    if isinstance(value, (int, float)):
        return f"the number {value}"
    words = {list: "an array", IntSet: "a set", FloatSet: "a set of floats", str: "a string"}
    return words.get(type(value), "an annotation")


def is_range(value: object) -> bool:
    return isinstance(value, IntSet) and len(value.ranges) <= 1
