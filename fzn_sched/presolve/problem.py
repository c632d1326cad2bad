"""A problem in the forms that the engine takes, over the engine's own variable numbers."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import cython
from cython.cimports.fzn_sched.encoding import is_constant, opposite, pair_of
from cython.cimports.fzn_sched.terms import Literal, View, ge, negated, plus

from fzn_sched.terms import SAFE, TRUE, Bound, check_range, constant

Terms = list[tuple[int, int]]
"""A sum, as pairs of a positive coefficient and a signed variable."""


class Difference(NamedTuple):
    """`guard -> before + length + weight <= after`. The weight is a constant, and `length` often variable 0."""

    before: int
    after: int
    weight: int
    length: int = 0
    guard: Literal = TRUE
    line: int = 0


class Disjunction:
    """One of two tasks is before the other, unless one of some literals holds. Each precedence has its own guard."""

    __slots__ = ("by_index", "first", "second", "take_time", "unless")

    def __init__(self, first: Difference, second: Difference, unless: list[Literal], take_time: bool) -> None:
        self.first = first
        self.second = second
        self.unless = unless
        self.take_time = take_time  # both tasks do
        self.by_index = False  # the literals say that the tasks are on different machines

    @property
    def starts(self) -> tuple[int, int]:
        """Of the task that `first` puts first, and of the other."""
        return self.second.after, self.first.after


class Linear(NamedTuple):
    """`guard -> terms <= bound`, or `!=` if it `differs`."""

    terms: Terms
    bound: int
    guard: Literal
    differs: bool
    line: int


class Call(NamedTuple):
    """A builtin that has a propagator of its own."""

    name: str
    args: list[Any]
    line: int


class Task(NamedTuple):
    start: View
    duration: View
    demand: View = constant(1)
    present: Literal = TRUE


class Resource(NamedTuple):
    """On a unary resource, of two present tasks one ends before the other starts, even if it takes no time."""

    tasks: list[Task]
    capacity: View = constant(1)
    unary: bool = True
    line: int = 0
    redundant: bool = False  # other constraints imply it


class Span(NamedTuple):
    """If the whole is present, so is a part, and the whole runs from the first start to the last end."""

    whole: Task
    parts: list[Task]
    exclusive: bool  # at most one part is present


class Problem:
    def __init__(self) -> None:
        self.bounds: list[Bound] = [0, 0]  # the lower bound of each signed variable
        self.views: list[View] = []  # one for each variable of the Model
        self.objective: View | None = None  # to be minimised
        self.clauses: list[list[Literal]] = []
        self.equalities: list[tuple[View, int, Literal]] = []  # the literal says that the view has the value
        self.differences: list[Difference] = []
        self.linears: list[Linear] = []
        self.calls: list[Call] = []
        self.one_of: list[list[Literal]] = []  # other constraints say that just one of each list holds
        self.resources: list[Resource] = []
        self.spans: list[Span] = []
        self.ends: dict[tuple[int, int], View] = {}  # the sum of two variables, a start and a duration
        self.shadows: dict[tuple[int, Literal], int] = {}  # an optional variable that equals another if present
        self.presences: dict[int, Literal] = {}  # of the optional variables, by variable pair
        self.disjunctions: list[Disjunction] = []
        self.first_lone = 0  # from this variable on, lowering has only guards that one clause needs
        self.numeric: set[int] = set()  # the variable pairs that occur outside clauses and guards
        self.shown: set[int] = set()  # and those that are printed

    def new_var(self, low: Bound, high: Bound, presence: Literal = TRUE) -> int:
        var = len(self.bounds)
        self.bounds += (low, -high)
        if presence != TRUE:
            self.presences[pair_of(var)] = presence
        return var

    def entries(self) -> int:
        """Of all the builtins' arrays."""
        return sum([len(arg) for call in self.calls for arg in call.args if isinstance(arg, list)])

    def size(self) -> int:
        """How many constraints there are, leaving out resources."""
        return len(self.clauses) + len(self.differences) + len(self.linears) + len(self.equalities) + len(self.calls)

    def new_literal(self) -> Literal:
        literal = Literal(self.new_var(0, 1), 1)
        self.numeric.add(pair_of(literal.var))
        return literal

    def low(self, view: View) -> Bound:
        return self.bounds[view.var] + view.offset

    def high(self, view: View) -> Bound:
        return view.offset - self.bounds[opposite(view.var)]

    def value(self, view: View) -> int | None:
        """The view's one value, if it has only one."""
        return int(self.low(view)) if self.low(view) == self.high(view) else None

    def settled(self, view: View) -> View:
        value = self.value(view)
        return view if value is None else constant(value)

    def is_binary(self, var: cython.int) -> cython.bint:
        return self.bounds[var] + self.bounds[opposite(var)] == -1

    def is_true(self, literal: Literal) -> cython.bint:
        return self.bounds[literal.var] >= literal.value

    def is_false(self, literal: Literal) -> cython.bint:
        return -self.bounds[opposite(literal.var)] < literal.value

    def add_clause(self, literals: Iterable[Literal]) -> None:
        """Require one of the literals. If only one is open, it becomes a bound."""
        bounds = self.bounds
        clause: list[Literal] = []
        literal: Literal
        for literal in literals:
            var, value = literal.var, literal.value
            if bounds[var] >= value:
                return
            if -bounds[opposite(var)] >= value:
                clause.append(literal)
                if not -SAFE <= value <= SAFE:
                    check_range(abs(value))
        if len(clause) == 1:
            bounds[clause[0].var] = clause[0].value
        else:
            self.clauses.append(clause)

    def simplify(self) -> None:
        """Apply the bounds that have tightened since each clause and guard was stated."""
        clauses, self.clauses = self.clauses, []
        for clause in clauses:
            self.add_clause(clause)
        self.differences = [
            d._replace(guard=TRUE) if not is_constant(d.guard.var) and self.is_true(d.guard) else d
            for d in self.differences
            if not self.is_false(d.guard)
        ]

    def both(self, first: Literal, second: Literal) -> Literal:
        if self.is_true(first) or self.is_true(second):
            return second if self.is_true(first) else first
        literal = self.new_literal()
        self.add_clause([negated(literal), first])
        self.add_clause([negated(literal), second])
        self.add_clause([literal, negated(first), negated(second)])
        self.numeric.update((pair_of(first.var), pair_of(second.var)))
        return literal

    def add_precedence(self, before: View, after: View) -> None:
        """Require `before <= after`, if both are present."""
        self.differences.append(Difference(before.var, after.var, before.offset - after.offset))

    def narrow(self, view: View, low: Bound, high: Bound) -> None:
        """Tighten an optional variable. Bounds that cross make it absent."""
        var, offset = view.var, view.offset
        if max(low, self.low(view)) > min(high, self.high(view)):
            self.add_clause([negated(self.presences[pair_of(var)])])
            return
        for signed, bound in ((var, low - offset), (opposite(var), offset - high)):
            if bound > self.bounds[signed]:
                self.bounds[signed] = ge(View(signed), int(bound)).value

    def start_of(self, task: Task) -> View:
        """The task's start, as a variable that is optional if the task is."""
        if task.present == TRUE:
            return task.start
        var, offset = task.start.var, task.start.offset
        if (var, task.present) not in self.shadows:
            self.shadows[var, task.present] = self.new_var(self.low(View(var)), self.high(View(var)), task.present)
        return View(self.shadows[var, task.present], offset)

    def end_of(self, task: Task) -> View:
        start, duration = self.start_of(task), task.duration
        if duration.var == 0:
            return plus(start, duration.offset)
        if start.var == 0:
            return plus(duration, start.offset)
        if (start.var, duration.var) not in self.ends:
            low = self.bounds[start.var] + self.bounds[duration.var]
            high = -self.bounds[opposite(start.var)] - self.bounds[opposite(duration.var)]
            self.ends[start.var, duration.var] = View(self.new_var(low, high, task.present))
        return plus(self.ends[start.var, duration.var], start.offset + duration.offset)
