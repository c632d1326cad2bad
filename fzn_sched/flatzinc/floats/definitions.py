"""Give each float variable a grid, in the order in which they determine each other.

A float is determined by a function of known floats, or by an equation in which it is the only unknown. Failing
those, it may be determined by cases, or by a system of equations. What is then left is continuous.
"""

from collections import defaultdict, deque
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import Any

from fzn_sched.flatzinc.floats.calls import Linear, Row, operands_and_result, variables_in
from fzn_sched.flatzinc.floats.cases import Cases
from fzn_sched.flatzinc.floats.domains import integer_range
from fzn_sched.flatzinc.floats.grids import ONE, Aligned, Arithmetic, Grid, constant
from fzn_sched.flatzinc.floats.literals import Literals
from fzn_sched.flatzinc.floats.systems import eliminate
from fzn_sched.model.data import Constraint, FloatVar, IntSet, Model, Term, Var

LARGEST_EXPONENT = 50


class Unsupported(Exception):
    """The constraint in hand has no exact form."""


class Waiting:
    """An equation or a function, and the floats that it still needs."""

    def __init__(self, item: Linear | Constraint, unknowns: list[Any]) -> None:
        self.item = item
        self.unknowns = {var for var in unknowns if isinstance(var, FloatVar)}


class Definitions:
    def __init__(self, model: Model, literals: Literals) -> None:
        self.model = model
        self.literals = literals
        self.arithmetic = Arithmetic(model)
        self.in_hand = Constraint("", [])
        self.grids: dict[FloatVar, Grid] = {}
        self.domains: dict[FloatVar, list[Constraint]] = defaultdict(list)
        self.waiting: dict[FloatVar, list[Waiting]] = defaultdict(list)
        self.ready: deque[Waiting] = deque()
        self.equations: list[Waiting] = []
        self.spent: set[Constraint] = set()  # equations that hold by definition, and need not be posted
        self.cases: dict[FloatVar, list[Linear]] = defaultdict(list)  # equations with a truth and one unknown
        self.untried: dict[FloatVar, None] = {}  # floats with a new case or a domain
        self.arrays: dict[int, Aligned] = {}  # by identity, since many constraints may share one

    def turn_to(self, constraint: Constraint) -> None:
        self.in_hand = constraint
        self.arithmetic.line = constraint.line

    def grid(self, term: FloatVar | Var | float | None) -> Grid:
        if isinstance(term, FloatVar):
            return self.grids[term]
        if isinstance(term, Var):
            return Grid(ONE, term)
        return constant(ONE if term is None else self.literals.read(term, self.in_hand.line))

    def terms(self, row: Row) -> list[tuple[Fraction, Grid]]:
        return [(weight, self.grid(key)) for key, weight in row.items()]

    # What there is to go on.

    def add_domain(self, domain: Constraint) -> None:
        if isinstance(var := domain.args[0], FloatVar):
            self.domains[var].append(domain)
            self.untried[var] = None
        else:
            self.confine(domain)

    def add_equation(self, equation: Linear) -> None:
        step = Waiting(equation, list(equation.row))
        if not equation.form:
            self.equations.append(step)
        self.add(step)

    def add_function(self, function: Constraint) -> None:
        self.add(Waiting(function, variables_in(operands_and_result(function)[0])))

    def add(self, step: Waiting) -> None:
        for var in step.unknowns:
            self.waiting[var].append(step)
        self.queue_if_ready(step)

    def queue_if_ready(self, step: Waiting) -> None:
        """Functions and `int2float` go first, since an equation may be solved for the wrong one of its floats."""
        if isinstance(step.item, Constraint):
            if not step.unknowns:
                self.ready.appendleft(step)
        elif len(step.unknowns) == 1:
            (self.ready.appendleft if step.item.source.name == "int2float" else self.ready.append)(step)

    # The order.

    def define_all(self) -> None:
        while self.ready or self.try_cases() or self.try_systems():
            while self.ready:
                step = self.ready.popleft()
                if isinstance(step.item, Constraint):
                    self.apply(step.item)
                elif step.unknowns:
                    self.solve(step.item, *step.unknowns)

    def define(self, var: FloatVar, grid: Grid) -> None:
        self.grids[var] = grid
        for domain in self.domains.pop(var, ()):
            self.confine(domain)
        for step in self.waiting.pop(var, ()):
            step.unknowns.remove(var)
            self.queue_if_ready(step)

    def confine(self, domain: Constraint) -> None:
        self.turn_to(domain)
        grid = self.grid(domain.args[0])
        self.arithmetic.restrict(grid, self.integers_in(grid, domain.args[1].ranges))

    def integers_in(self, grid: Grid, ranges: Iterable[tuple[float, float]]) -> IntSet:
        return IntSet(integer_range(grid, low, high, self.literals, self.in_hand.line) for low, high in ranges)

    # The four ways.

    def apply(self, function: Constraint) -> None:
        self.turn_to(function)
        operands, result = operands_and_result(function)
        grid = self.evaluate(function.name, operands)
        if isinstance(result, FloatVar) and result not in self.grids:
            self.define(result, grid)
        else:
            self.arithmetic.compare([(ONE, grid), (-ONE, self.grid(result))], "eq")

    def evaluate(self, name: str, operands: list[Any]) -> Grid:
        arithmetic = self.arithmetic
        if name.endswith("element"):
            index, array = operands
            if array and id(array) not in self.arrays:
                self.arrays[id(array)] = arithmetic.align([self.grid(term) for term in array])
            return arithmetic.element(index, self.arrays[id(array)]) if array else arithmetic.fail()
        grids = [self.grid(term) for term in (operands[0] if name.startswith("array") else operands)]
        if "max" in name or "min" in name:
            return arithmetic.extreme("maximum" if "max" in name else "minimum", grids)
        if name == "float_abs":
            return arithmetic.absolute(grids[0])
        if name == "float_pow":
            exponent = grids[1].fixed()
            if exponent is None or exponent.denominator > 1 or abs(exponent) > LARGEST_EXPONENT:
                raise Unsupported
            return arithmetic.power(grids[0], int(exponent))
        return arithmetic.product(grids[0], arithmetic.reciprocal(grids[1]) if name == "float_div" else grids[1])

    def solve(self, equation: Linear, var: FloatVar) -> None:
        if equation.form:
            self.cases[var].append(equation)
            self.untried[var] = None
        else:
            self.spent.add(equation.source)
            self.define(var, self.isolate(equation, var))

    def isolate(self, equation: Linear, var: FloatVar) -> Grid:
        self.turn_to(equation.source)
        others = {key: -weight / equation.row[var] for key, weight in equation.row.items() if key is not var}
        return self.arithmetic.total(self.terms(others))

    @cached_property
    def clauses(self) -> Cases:
        return Cases(self.model.constraints)

    def try_cases(self) -> bool:
        """Define the floats that must equal one of a few known values. False if there is none."""
        untried, self.untried, before = self.untried, {}, len(self.grids)
        for var in untried:
            if var not in self.grids and (values := self.possible_values(var)) is not None:
                self.define(var, self.arithmetic.choice(values))
        return len(self.grids) > before

    def possible_values(self, var: FloatVar) -> list[Grid] | None:
        for domain in self.domains[var]:
            if all(low >= high for low, high in domain.args[1].ranges):
                self.turn_to(domain)
                return [self.grid(value) for value, _ in domain.args[1].ranges]
        truths: list[Term] = [case.truth[0] for case in self.cases[var]]
        if truths and self.clauses.cover_all(truths):
            return [self.isolate(case, var) for case in self.cases[var]]
        return None

    def try_systems(self) -> bool:
        """Define the floats that follow from several equations. False if there is none."""
        self.equations = [step for step in self.equations if step.unknowns]
        found = list(eliminate([step.item for step in self.equations if isinstance(step.item, Linear)], self.grids))
        for equation in found:
            for var in equation.row:
                if isinstance(var, FloatVar) and var not in self.grids:
                    self.define(var, self.isolate(equation, var))
        return bool(found)
