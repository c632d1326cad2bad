"""Write a derivation as formulas in cells."""

from collections.abc import Iterable, Sequence

from cython.cimports.fzn_sched.search.local.general.cells import (
    AT_LEAST,
    CLASHES,
    DIVIDE,
    DIVIDE_UP,
    ELEMENT,
    FREE,
    MAXIMUM,
    OVERLOAD,
    REMAINDER,
    SUM,
    TIMES,
    WHEN,
    ZERO,
)

from fzn_sched.presolve.derivation.decisions import Choice, OneOf, Tour, pairs_of
from fzn_sched.presolve.derivation.definitions import Least, push_of
from fzn_sched.presolve.derivation.order import Derivation, result_of
from fzn_sched.presolve.derivation.pieces import Piece
from fzn_sched.presolve.problem import Call
from fzn_sched.search.local.general.cells import Cells, Expression
from fzn_sched.terms import Bound, Literal, View, is_negative, opposite, pair_of, var_of

Range = tuple[int, int]

FAN_IN = 12  # a longer sum or maximum is split, so that a change to one term costs little
WIDEST = 2**40  # wider domains are cut to this
MANY = -1  # a cell depends on several times
OPERATIONS = {"int_times": TIMES, "int_div": DIVIDE, "int_mod": REMAINDER}


def number(value: int) -> Expression:
    return 0, 0, value


def scaled(expression: Expression, factor: int, offset: int = 0) -> Expression:
    return expression[0], expression[1] * factor, expression[2] * factor + offset


def narrowed(bound: Bound) -> int:
    return int(max(-WIDEST, min(WIDEST, bound)))


def range_of(kind: int, operands: list[Range]) -> Range:
    """A formula's values. WHEN's lowest is left out, since only a maximum or an upper limit ever reads it."""
    lows, highs = zip(*operands, strict=True)
    size = max(-min(lows), max(highs))
    if kind == SUM:
        return sum(lows), sum(highs)
    if kind in (AT_LEAST, ZERO):
        return 0, 1
    if kind in (MAXIMUM, WHEN, ELEMENT):
        first = kind != MAXIMUM
        return min(lows[first:]), max(highs[first:])
    if kind == TIMES:
        corners = [a * b for a in operands[0] for b in operands[1]]
        return min(corners), max(corners)
    if kind == OVERLOAD:
        return 0, 3 * size * sum(highs[3::3])
    return 0 if min(lows) >= 0 and kind != CLASHES else -size - 1, 3 * size + len(operands)


class Layout:
    def __init__(self, derivation: Derivation) -> None:
        self.problem = derivation.problem
        self.cells = Cells()
        self.expressions: dict[int, Expression] = {}  # by variable pair
        self.sources: list[int] = [0]  # by cell: the time that it depends on, or 0 for none, or MANY
        self.inputs: list[list[int]] = [[]]
        self.ranges: list[Range] = [(0, 0)]  # and its values, while no decision or time is outside its own
        self.shared: dict[tuple[int, tuple[Expression, ...]], Expression] = {}
        self.sums: dict[int, list[Expression]] = {}
        self.choices: list[tuple[int, list[int]]] = []  # a cell, and its values if they are few
        self.groups: list[tuple[int, list[Literal]]] = []  # a cell that says which literal holds
        self.tours: list[Tour] = []
        self.free: list[tuple[int, int]] = []  # a cell, and the variable that it is
        self.checks: set[int] = set()  # the cells whose limits can be broken
        for pair in derivation.times:
            self.free_cell(pair, is_time=True)
        for step in derivation.steps:
            if isinstance(step, Least):
                self.least(step)
            elif isinstance(step, Call):
                self.call(step)
            else:
                self.decision(step)

    # Expressions.

    def new_cell(self, kind: int, operands: list[Expression], values: Range, source: int = 0) -> int:
        if max(-values[0], values[1]) > 2**52:
            raise OverflowError
        inputs = [cell for cell, _, _ in operands if cell]
        times = {self.sources[cell] for cell in inputs} - {0}
        self.sources.append(source or (times.pop() if len(times) == 1 else MANY if times else 0))
        self.inputs.append(inputs)
        self.ranges.append(values)
        return self.cells.add(kind, operands, self.sources[-1] != 0)

    def range(self, expression: Expression) -> Range:
        cell, factor, offset = expression
        low, high = self.ranges[cell][:: -1 if factor < 0 else 1]
        return factor * low + offset, factor * high + offset

    def formula(self, kind: int, operands: list[Expression]) -> Expression:
        if (key := (kind, tuple(operands))) not in self.shared:
            cell = self.new_cell(kind, operands, range_of(kind, list(map(self.range, operands))))
            self.shared[key] = cell, 1, 0
            if kind == SUM:
                self.sums[cell] = operands
        return self.shared[key]

    def combined(self, kind: int, operands: Sequence[Expression], constant: int = 0) -> Expression:
        """A sum, a test on one, or a maximum."""
        parts = list(operands)
        if kind != MAXIMUM:
            constant += sum(offset for _, _, offset in parts)
            parts = [(cell, factor, 0) for cell, factor, _ in parts if cell] or [number(0)]
            parts[0] = scaled(parts[0], 1, constant)
        while len(parts) > FAN_IN:
            inner = MAXIMUM if kind == MAXIMUM else SUM
            parts = [self.formula(inner, parts[k : k + FAN_IN]) for k in range(0, len(parts), FAN_IN)]
        return parts[0] if len(parts) == 1 and kind in (SUM, MAXIMUM) else self.formula(kind, parts)

    def view(self, view: View) -> Expression:
        pair = pair_of(view.var)
        expression = self.expressions.get(pair) or number(narrowed(self.problem.bounds[var_of(pair)]))
        return scaled(expression, -1 if is_negative(view.var) else 1, view.offset)

    def total(self, terms: Iterable[tuple[int, int]], constant: int, kind: int = SUM) -> Expression:
        return self.combined(kind, [scaled(self.view(View(var)), factor) for factor, var in terms], constant)

    def truth(self, literal: Literal) -> Expression:
        if self.problem.is_true(literal) or self.problem.is_false(literal):
            return number(self.problem.is_true(literal))
        if self.problem.is_binary(literal.var):
            return self.view(View(literal.var, 1 - literal.value))
        return self.total([(1, literal.var)], -literal.value, AT_LEAST)

    def broken(self, piece: Piece) -> Expression:
        """1 if the guards hold and the rest does not, and else 0."""
        parts = list(map(self.truth, piece.guards))
        if piece.terms:
            parts.append(
                self.total(piece.terms, -piece.bound - (not piece.differs), ZERO if piece.differs else AT_LEAST)
            )
        return number(1) if not parts else parts[0] if len(parts) == 1 else self.combined(AT_LEAST, parts, -len(parts))

    def when(self, condition: Expression, value: Expression) -> Expression:
        return value if condition == number(1) else self.formula(WHEN, [condition, value])

    def limit(self, expression: Expression, low: Bound, high: Bound) -> None:
        cell, factor, offset = expression
        if factor != 1 or cell <= len(self.free) and self.sources[cell] > 0 or not cell:
            cell, factor, offset = self.formula(SUM, [expression])
        least, most = self.ranges[cell]
        if least < low - offset or most > high - offset:
            self.checks.add(cell)
            self.cells.limit(cell, int(max(low - offset, -(2**59))), int(min(high - offset, 2**59)))

    def check(self, piece: Piece) -> None:
        if piece.differs or not piece.terms:
            self.limit(self.broken(piece), float("-inf"), 0)
        else:
            self.limit(
                self.when(self.broken(Piece(piece.guards)), self.total(piece.terms, -piece.bound)), float("-inf"), 0
            )

    # Steps.

    def define(self, var: int, expression: Expression) -> None:
        low, high = self.problem.bounds[var], -self.problem.bounds[opposite(var)]
        self.limit(expression, low, high)
        self.expressions[pair_of(var)] = scaled(expression, -1 if is_negative(var) else 1)

    def free_cell(self, pair: int, is_time: bool = False) -> int:
        low, high = narrowed(self.problem.bounds[var_of(pair)]), narrowed(self.problem.high(View(var_of(pair))))
        cell = self.new_cell(FREE, [], (low, high), len(self.sources) * is_time)
        self.cells.limit(cell, low, high)
        self.expressions[pair] = cell, 1, 0
        self.free.append((cell, var_of(pair)))
        return cell

    def decision(self, decision: Tour | Choice | OneOf) -> None:
        if isinstance(decision, Choice):
            self.choices.append((self.free_cell(pair_of(decision.var)), decision.values))
        elif isinstance(decision, OneOf):
            cell = self.new_cell(FREE, [], (0, len(decision.literals)))
            self.choices.append((cell, list(range(len(decision.literals)))))
            self.groups.append((cell, decision.literals))
            for place, literal in enumerate(decision.literals):
                self.define(literal.var, scaled(self.formula(ZERO, [(cell, 1, -place)]), 1, literal.value - 1))
        else:
            self.tours.append(decision)
            for pair in pairs_of(decision):
                self.free_cell(pair)

    def least(self, step: Least) -> None:
        pushes = [push_of(piece, step.var) for piece in step.pieces]
        low = narrowed(self.problem.bounds[step.var])
        if (
            self.problem.is_binary(step.var)
            and not step.is_equation
            and all(not push.terms and push.constant == low + 1 for push in pushes)
        ):
            parts = [self.broken(push.condition) for push in pushes] or [number(0)]
            self.define(step.var, scaled(self.combined(MAXIMUM, parts), 1, low))
            return
        parts = [] if step.is_equation else [number(low)]
        for _, condition, factor, terms, constant in pushes:
            value = self.total(terms, constant)
            value = value if factor == 1 else self.formula(DIVIDE_UP, [value, number(factor)])
            parts.append(self.when(self.broken(condition), value))
        self.define(step.var, self.combined(MAXIMUM, parts))

    def call(self, call: Call) -> None:
        result, value = result_of(call), self.value_of(call)
        if result is not None and value is not None:
            self.define(result.var, scaled(value, 1, -result.offset))

    def value_of(self, call: Call) -> Expression | None:
        name, args, _ = call
        if name.endswith("imum"):
            sign = 1 if name.endswith("maximum") else -1
            return scaled(self.combined(MAXIMUM, [scaled(self.view(view), sign) for view in args[1]]), sign)
        first = self.view(args[0])
        if name.endswith("element"):
            self.limit(first, 1, len(args[1]))
            return self.formula(ELEMENT, [first, *map(self.view, args[1])])
        if name == "int_abs":
            return self.combined(MAXIMUM, [first, scaled(first, -1)])
        return self.formula(OPERATIONS[name], [first, self.view(args[1])]) if name in OPERATIONS else None
