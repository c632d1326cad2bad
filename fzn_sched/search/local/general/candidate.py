"""The solution that local search has in hand, and the price of a move from it.

Whatever the decisions and the times do not see to is a violation. Each has a weight, which grows while it lasts.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.search.local.general.candidate import Mark
from cython.cimports.fzn_sched.search.local.general.cells import FREE, Cells, Operand, huge
from cython.cimports.fzn_sched.search.local.general.sequences import Sequences
from cython.cimports.fzn_sched.search.local.general.timing import NONE
from cython.cimports.fzn_sched.search.local.general.tours import Tour
from cython.cimports.libcpp.vector import vector

from fzn_sched.search.local.general.cells import Expression

LIGHTEST = cython.declare(cython.double, 1.0)


class Candidate:
    def __init__(self, sequences: Sequences, tours: list[Tour], objective: Expression) -> None:
        self.cells = sequences.cells
        self.timing = sequences.timing
        self.sequences = sequences
        self.tours = tours
        self.moved = NONE  # the tour of this move
        self.objective = Operand(objective[0], objective[1], objective[2])
        self.weights = vector[cython.double](self.cells.values.size(), LIGHTEST)
        self.heavy = vector[cython.int]()  # the cells whose weights have grown
        self.violated = vector[cython.int]()
        self.places = vector[cython.int](self.cells.values.size(), NONE)  # in `violated`
        self.ranked_at = 0
        self.followed = 0  # how many changes of cells the sequences and the times have heard of
        self.counted = vector[cython.char](self.cells.values.size())

    def follow(self) -> cython.void:
        """Work out what follows from the decisions alone."""
        cells: Cells = self.cells
        cells.update(cells.early)
        while self.followed < cells.changes.size():
            if not cells.formulas[cells.changes[self.followed].cell].is_late:
                self.sequences.follow(cells.changes[self.followed].cell)
                self.timing.follow(cells.changes[self.followed].cell)
            self.followed += 1

    def evaluate(self) -> cython.bint:
        """Work out all that follows from a move. False means that it leaves the times no values."""
        self.follow()
        if not self.timing.settle():
            return False
        self.cells.update(self.cells.late)
        return True

    def added_penalty(self) -> cython.double:
        cells: Cells = self.cells
        total: cython.double = 0
        for change in cells.changes:
            if not self.counted[change.cell]:
                self.counted[change.cell] = True
                total += self.weights[change.cell] * (
                    cells.excess(change.cell, cells.values[change.cell]) - cells.excess(change.cell, change.old)
                )
        for change in cells.changes:
            self.counted[change.cell] = False
        cells.work += cells.changes.size()
        return total

    def commit(self) -> cython.void:
        for change in self.cells.changes:
            self.note_violation(change.cell)
        self.ranked_at += self.timing.old_times.size()
        self.cells.commit()
        self.timing.commit()
        self.sequences.old.clear()
        if self.moved != NONE:
            cython.cast(Tour, self.tours[self.moved]).remember()
        self.moved, self.followed = NONE, 0
        if self.ranked_at > 2 * self.timing.count:
            self.ranked_at = 0
            self.timing.rank()

    def roll_back(self, mark: Mark) -> cython.void:
        self.cells.roll_back(mark.cells)
        self.timing.roll_back(mark.arcs, mark.times)
        self.sequences.roll_back(mark.neighbours)

    def undo(self) -> cython.void:
        self.roll_back(Mark(0, 0, 0, 0))
        self.cells.late.clear()
        self.followed = 0
        if self.moved != NONE:
            cython.cast(Tour, self.tours[self.moved]).undo()
            self.moved = NONE

    def note_violation(self, cell: cython.int) -> cython.void:
        place: cython.int = self.places[cell]
        if self.cells.excess(cell, self.cells.values[cell]):
            if place == NONE:
                self.places[cell] = self.violated.size()
                self.violated.push_back(cell)
        elif place != NONE:
            self.violated[place] = self.violated.back()
            self.places[self.violated.back()] = place
            self.violated.pop_back()
            self.places[cell] = NONE

    def adapt_weights(self) -> cython.void:
        for cell in self.violated:
            if self.weights[cell] == LIGHTEST:
                self.heavy.push_back(cell)
            self.weights[cell] = min(1.3 * self.weights[cell], 1e9)
        kept: cython.int = 0
        for cell in self.heavy:
            self.weights[cell] = max(LIGHTEST, self.weights[cell] * (0.9 if self.violated.empty() else 0.999))
            self.heavy[kept] = cell
            kept += self.weights[cell] > LIGHTEST
        self.cells.work += self.heavy.size()
        self.heavy.resize(kept)

    def load(self, values: vector[i64]) -> cython.bint:
        """Take the decisions and the order of the times from these values. The times are held only where that helps."""
        if not self.start_from(values, True):
            return False
        violations: cython.size_t = self.violated.size()
        cost: i64 = self.cost()
        if self.start_from(values, False) and self.violated.size() <= violations and self.cost() <= cost:
            return True
        return self.start_from(values, True)

    def start_from(self, values: vector[i64], holds_times: cython.bint) -> cython.bint:
        cells: Cells = self.cells
        cells.values = values
        cells.commit()
        tour: Tour
        for tour in self.tours:
            tour.load()
        size: cython.int = values.size()
        cell: cython.int
        for cell in range(size):
            if cells.formulas[cell].kind != FREE:
                cells.values[cell] = cells.compute(cell)
        self.timing.rank()
        self.sequences.load()
        for cell in range(size):
            self.timing.follow(cell)
        for cell in range(1, self.timing.count + 1):
            self.timing.set_floor(cell, values[cell] if holds_times else -huge())
            self.timing.unsettle(cell)
        settled: cython.bint = self.timing.settle()
        for cell in range(size):
            if cells.formulas[cell].is_late and cells.formulas[cell].kind != FREE:
                cells.values[cell] = cells.compute(cell)
            self.note_violation(cell)
        cells.early.clear()
        cells.late.clear()
        self.commit()
        return settled
