"""Check a solution against the model as it was read.

The arguments of all constraints are laid out once, in one row of cells. A check copies the solution
into the cells that stand for variables, and asks each constraint's meaning.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import cython
from cython.cimports.fzn_sched.model.cells import Argument, Arguments, Call, i64
from cython.cimports.fzn_sched.model.meaning import meaning_at
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector

from fzn_sched.model.data import UNBOUNDED, UNSET, Constraint, IntSet, Model, Var
from fzn_sched.model.meaning import FORMS

SHARED_FROM = cython.declare(cython.int, 16)  # an array this long is laid out once, however often it is used
LONGEST_DESCRIPTION = 300
UNSET_VALUE = cython.declare(i64, UNSET)


def holds(constraint: Constraint, values: Sequence[int] | Mapping[int, int]) -> bool:
    """Whether one constraint is true when each variable has `values[variable.index]`."""
    model = Model()
    model.constraints.append(Constraint(constraint.name, [ground(argument, values) for argument in constraint.args]))
    return Checker(model).first_false() < 0


def ground(argument: object, values: Sequence[int] | Mapping[int, int]) -> object:
    if isinstance(argument, (list, tuple)):
        return [ground(item, values) for item in argument]
    return values[argument.index] if isinstance(argument, Var) else argument


@cython.cclass
class Checker:
    """Checks solutions of one model. Later changes to the model do not reach it."""

    variables: list[Var]
    constraints: list[Constraint]
    bounds: vector[pair[i64, i64]]
    holes: list[tuple[int, IntSet]]
    numbers: vector[i64]  # the solution in hand
    cells: vector[i64]
    uses: vector[pair[cython.int, cython.int]]  # a cell, and the variable that it stands for
    places: vector[pair[cython.int, cython.int]]  # for each argument, its first cell and how many
    calls: vector[Call]
    booleans: vector[cython.int]
    arguments: vector[Argument]  # of the call in hand

    def __init__(self, model: Model) -> None:
        self.variables = list(model.variables)
        self.constraints = list(model.constraints)
        self.holes = [(var.index, var.values) for var in self.variables if var.values is not None]
        largest = UNBOUNDED - 1
        for var in self.variables:
            self.bounds.push_back(pair[i64, i64](var.lb, min(var.ub, largest)))
        self.booleans = [var.index for var in self.variables if var.is_bool]
        self.arguments.resize(8)  # more than any constraint has
        shared: dict[int, int] = {}
        call = cython.declare(Call)
        for constraint in self.constraints:
            place, form = FORMS[constraint.name]
            call.meaning = meaning_at(place)
            call.guarded = form != ""
            call.reified = form == "_reif"
            call.arguments = len(constraint.args)
            call.place = self.places.size()
            call.guard = constraint.args[-1].index if form and type(constraint.args[-1]) is Var else -1
            self.calls.push_back(call)
            for argument in constraint.args:
                self.lay_out(argument, shared)

    @cython.cfunc
    def lay_out(self, argument: object, shared: dict[int, int]) -> cython.int:
        first: cython.int = self.cells.size()
        if type(argument) is Var or isinstance(argument, int):
            self.add_cell(argument)
        elif isinstance(argument, (list, tuple)):
            if len(argument) >= SHARED_FROM:
                if id(argument) in shared:
                    self.places.push_back(pair[cython.int, cython.int](shared[id(argument)], len(argument)))
                    return 0
                shared[id(argument)] = first
            for term in argument:
                self.add_cell(term)
        elif isinstance(argument, IntSet):
            for low, high in argument.ranges:
                self.cells.push_back(low)
                self.cells.push_back(min(high, UNBOUNDED - 1))
        self.places.push_back(pair[cython.int, cython.int](first, self.cells.size() - first))
        return 0

    @cython.cfunc
    def add_cell(self, term: Var | int) -> cython.int:
        if isinstance(term, int):
            self.cells.push_back(term)
        else:
            self.uses.push_back(pair[cython.int, cython.int](self.cells.size(), term.index))
            self.cells.push_back(0)
        return 0

    def violated(self, values: Sequence[int]) -> str | None:
        """What the solution breaks first, or None. `values` is indexed by `Var.index`, and may be longer."""
        if len(values) < len(self.variables):
            return f"there are {len(values)} values for {len(self.variables)} variables"
        try:
            self.numbers.clear()
            for value in values:
                self.numbers.push_back(value)
        except OverflowError:
            return "a value does not fit in 64 bits"
        self.complete()
        outside: cython.Py_ssize_t = self.first_outside()
        if outside >= 0:
            return f"{self.variables[outside].name} = {values[outside]} is outside its domain"
        self.fill_cells()
        false = self.first_false()
        return None if false < 0 else describe(self.constraints[false], list(self.numbers))

    @cython.cfunc
    def fill_cells(self) -> cython.int:
        for use in self.uses:
            self.cells[use.first] = self.numbers[use.second]
        return 0

    @cython.cfunc
    def complete(self) -> cython.int:
        """Give each UNSET Boolean its value: first those with a definition, and then those that only imply things."""
        pending = vector[cython.char](self.numbers.size())
        found: cython.bint = False
        for index in self.booleans:
            pending[index] = self.numbers[index] == UNSET_VALUE
            if pending[index]:
                self.numbers[index], found = 1, True
        reified: cython.bint
        for reified in (True, False) if found else ():
            self.fill_cells()
            for call in self.calls:
                if call.guard >= 0 and pending[call.guard] and call.reified == reified:
                    self.numbers[call.guard] &= call.meaning(self.arguments_of(call))
                    pending[call.guard] = not reified
        return 0

    @cython.cfunc
    def arguments_of(self, call: Call) -> Arguments:
        k: cython.int
        for k in range(call.arguments):
            self.arguments[k].at = self.cells.data() + self.places[call.place + k].first
            self.arguments[k].size = self.places[call.place + k].second
        return self.arguments.data()

    @cython.cfunc
    def first_outside(self) -> cython.Py_ssize_t:
        for i in range(self.bounds.size()):
            if not self.bounds[i].first <= self.numbers[i] <= self.bounds[i].second:
                return i
        index: cython.Py_ssize_t
        for index, domain in self.holes:
            if self.numbers[index] not in domain:
                return index
        return -1

    @cython.cfunc
    def first_false(self) -> cython.Py_ssize_t:
        for i in range(self.calls.size()):
            call: Call = self.calls[i]
            a: Arguments = self.arguments_of(call)
            if not call.guarded or a[call.arguments - 1].at[0]:
                if not call.meaning(a):
                    return i
            elif call.reified and call.meaning(a):
                return i
        return -1


def describe(constraint: Constraint, values: Sequence[int]) -> str:
    with_values = Constraint(constraint.name, [ground(argument, values) for argument in constraint.args])
    place = f"line {constraint.line}: " if constraint.line else ""
    return f"{place}{shorten(repr(constraint))} is false, as {shorten(repr(with_values))}"


def shorten(text: str) -> str:
    return text if len(text) <= LONGEST_DESCRIPTION else text[:LONGEST_DESCRIPTION] + "..."
