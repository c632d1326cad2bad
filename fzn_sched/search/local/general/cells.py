"""Cells, as in a spreadsheet: each holds a decision, a time, or a formula over cells with lower numbers.

A move changes a few cells. Only the formulas that those reach are worked out again, the early ones before the
times and the late ones after them. Every change is noted, so that the move can be priced and undone.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import ceil_div, i64
from cython.cimports.fzn_sched.search.local.general.cells import (
    ACROSS,
    ALWAYS,
    AT_LEAST,
    CLASHES,
    CLOSED,
    DIVIDE,
    ELEMENT,
    FREE,
    GATED,
    MAXIMUM,
    REMAINDER,
    SUM,
    TIMES,
    TO_OR_FROM,
    WHEN,
    ZERO,
    Change,
    Formula,
    Listener,
    Operand,
    huge,
)
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector

Expression = tuple[int, int, int]
"""An Operand, as Python code writes it."""


class Queue:
    """Small numbers that wait their turn, the least first."""

    def __init__(self, size: cython.int = 0) -> None:
        self.words = vector[cython.ulonglong](size // 64 + 1)
        self.cursor = 0
        self.last = -1


class Cells:
    def __init__(self) -> None:
        self.values = vector[i64]()
        self.formulas = vector[Formula]()
        self.operands = vector[Operand]()
        self.listeners = vector[vector[Listener]]()
        self.changes = vector[Change]()  # of this move

        self.announced = 0  # how many changes the listeners have heard of
        self.early = Queue()
        self.late = Queue()
        self.work = 0
        self.add(FREE, [], False)

    def add(self, kind: cython.int, operands: list[Expression], is_late: bool) -> int:
        cell: cython.int = self.values.size()
        self.values.push_back(0)

        self.listeners.resize(cell + 1)
        self.formulas.push_back(Formula(kind, self.operands.size(), len(operands), is_late, -huge(), huge()))
        for queue in (self.early, self.late):
            cython.cast(Queue, queue).words.resize(cell // 64 + 1)
        for source, factor, offset in operands:
            self.operands.push_back(Operand(source, factor, offset))
        place: cython.int
        for place, (source, _, _) in enumerate(operands):
            if source:
                self.listeners[source].push_back(listener_for(cell, kind, operands, place))
        if kind != FREE:
            cython.cast(Queue, self.late if is_late else self.early).push(cell)
        return cell

    def limit(self, cell: cython.int, low: i64, high: i64) -> None:
        self.formulas[cell].low = max(low, self.formulas[cell].low)
        self.formulas[cell].high = min(high, self.formulas[cell].high)

    def compute(self, cell: cython.int) -> i64:
        kind: cython.int = self.formulas[cell].kind
        count: cython.int = self.formulas[cell].count
        operands = self.operands.data() + self.formulas[cell].first
        self.work += 4
        value: i64 = self.read(operands[0])
        k: cython.int
        if kind <= ZERO:
            for k in range(1, count):
                value += self.read(operands[k])
            return value if kind == SUM else value >= 0 if kind == AT_LEAST else value == 0
        if kind == MAXIMUM:
            for k in range(1, count):
                value = max(value, self.read(operands[k]))
            return value
        if kind == ELEMENT:
            return self.read(operands[max(1, min(value, count - 1))])
        if kind >= CLOSED:
            return (
                wait_for(self, operands, count)
                if kind == CLOSED
                else clashes(self, operands, count)
                if kind == CLASHES
                else overload(self, operands, count)
            )
        other: i64 = self.read(operands[1])
        if kind == WHEN:
            return other if value else -huge()
        if kind == TIMES:
            return value * other
        if other == 0:
            return 0
        return value // other if kind == DIVIDE else value % other if kind == REMAINDER else ceil_div(value, other)

    def announce(self) -> cython.void:
        """Wake the listeners of the cells that have changed since the last call."""
        while self.announced < self.changes.size():
            change: Change = self.changes[self.announced]
            self.announced += 1
            new: i64 = self.values[change.cell]
            if new == change.old:
                continue
            self.work += 2 + (self.listeners[change.cell].size() >> 1)
            for listener in self.listeners[change.cell]:
                if listener.wake == ALWAYS or (
                    (listener.key == new or listener.key == change.old)
                    if listener.wake == TO_OR_FROM
                    else (new >= listener.key) != (change.old >= listener.key)
                    if listener.wake == ACROSS
                    else self.values[listener.gate] == listener.key
                ):
                    if self.formulas[listener.cell].is_late:
                        self.late.push(listener.cell)
                    else:
                        self.early.push(listener.cell)

    def update(self, queue: Queue) -> cython.void:
        self.announce()
        cell: cython.int = queue.pop()
        while cell >= 0:
            self.put(cell, self.compute(cell))
            self.announce()
            cell = queue.pop()

    def commit(self) -> cython.void:
        self.changes.clear()
        self.announced = 0

    def roll_back(self, count: cython.size_t) -> cython.void:
        """Undo all but so many changes."""
        while self.changes.size() > count:
            self.values[self.changes.back().cell] = self.changes.back().old
            self.changes.pop_back()
        self.announced = min(self.announced, count)


@cython.cfunc
def listener_for(cell: cython.int, kind: cython.int, operands: list[Expression], place: cython.int) -> Listener:
    first, factor, offset = operands[0]
    if abs(factor) == 1 and len(operands) == 1 and kind in (AT_LEAST, ZERO):
        return (
            Listener(cell, TO_OR_FROM, 0, -offset * factor)
            if kind == ZERO
            else Listener(cell, ACROSS, 0, -offset if factor > 0 else offset + 1)
        )
    if abs(factor) == 1 and kind == ELEMENT and 1 < place < len(operands) - 1:
        return Listener(cell, GATED, first, (place - offset) * factor)
    return Listener(cell, ALWAYS, 0, 0)


@cython.cfunc
@cython.exceptval(check=False)
def wait_for(cells: Cells, operands: cython.pointer[Operand], count: cython.int) -> i64:
    start: i64 = cells.read(operands[0])
    low: cython.int = 0
    high: cython.int = (count - 3) // 2
    while low < high:  # find the first closure that ends after the start
        middle: cython.int = (low + high) // 2
        if operands[4 + 2 * middle].offset <= start:
            low = middle + 1
        else:
            high = middle
    if (
        3 + 2 * low == count
        or not cells.read(operands[2])
        or start + cells.read(operands[1]) <= operands[3 + 2 * low].offset
    ):
        return 0
    return operands[4 + 2 * low].offset - start


@cython.cfunc
@cython.exceptval(check=False)
def clashes(cells: Cells, operands: cython.pointer[Operand], count: cython.int) -> i64:
    values = vector[i64](count)
    k: cython.int
    for k in range(count):
        values[k] = cells.read(operands[k])
    sort(values.begin(), values.end())
    cells.work += 8 * count
    repeats: i64 = 0
    for k in range(1, count):
        repeats += values[k] == values[k - 1]
    return repeats


@cython.cfunc
@cython.exceptval(check=False)
def overload(cells: Cells, operands: cython.pointer[Operand], count: cython.int) -> i64:
    steps = vector[pair[i64, i64]]()
    steps.reserve(count)
    k: cython.int
    for k in range(1, count, 3):
        if cells.read(operands[k + 2]) > 0:
            steps.push_back(pair[i64, i64](cells.read(operands[k]), cells.read(operands[k + 2])))
            steps.push_back(
                pair[i64, i64](cells.read(operands[k]) + cells.read(operands[k + 1]), -cells.read(operands[k + 2]))
            )
    sort(steps.begin(), steps.end())
    cells.work += 8 * count
    excess: i64 = -cells.read(operands[0])
    energy: i64 = 0
    for k in range(cython.cast(cython.int, steps.size()) - 1):
        excess += steps[k].second
        energy += max(excess, 0) * (steps[k + 1].first - steps[k].first)
    return energy
