"""The moves. Most start from what is to blame for a violation, or for the objective.

To add one, name it in `moves.pxd`, list it in `kinds` for the models that have its decisions, and make it in `make`
through `Cells.put`, `Sequences` or `Timing`. It is then priced, undone and weighed like the others.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.search.chance import below
from cython.cimports.fzn_sched.search.local.general.candidate import Candidate
from cython.cimports.fzn_sched.search.local.general.cells import ELEMENT, FREE, MAXIMUM, Formula, huge
from cython.cimports.fzn_sched.search.local.general.moves import (
    ANY_VALUE,
    BLAMED_VALUE,
    DELAY,
    FEW_TASKS,
    ON_TOUR,
    ONE_JOB,
    OTHER_MODE,
    SEVERAL_JOBS,
    TWO_VALUES,
)
from cython.cimports.fzn_sched.search.local.general.reinsertion import Reinsertion
from cython.cimports.fzn_sched.search.local.general.timing import NONE
from cython.cimports.fzn_sched.search.local.general.tours import TOUR_MOVES, Tour
from cython.cimports.libcpp.vector import vector

LONGEST_JOB = cython.declare(cython.int, 40)  # of a longer one, only a part is taken out


class Moves:
    def __init__(
        self, reinsertion: Reinsertion, choices: list[tuple[int, list[int]]], may_wait: bool, seed: int
    ) -> None:
        """A choice is a cell, with its values if they are few. With `may_wait`, the earliest time may not be the best."""
        candidate: Candidate = reinsertion.candidate
        self.candidate = candidate
        self.reinsertion = reinsertion
        self.cells = candidate.cells
        self.timing = candidate.timing
        self.sequences = candidate.sequences
        self.seed = seed
        self.sequences.seed = cython.address(self.seed)
        self.choices = [cell for cell, _ in choices]
        self.domains = vector[vector[i64]](len(choices))
        self.choice_of = vector[cython.int](self.cells.values.size(), NONE)
        for place, (cell, values) in enumerate(choices):
            self.choice_of[cell] = place
            for value in values:
                self.domains[place].push_back(value)
        self.path = vector[cython.int]()
        tours = [tour for tour in candidate.tours if tour.size() > 1]
        kinds = [] if self.sequences.slots.empty() else [FEW_TASKS, ONE_JOB, SEVERAL_JOBS]
        kinds += [OTHER_MODE] * (True in [slot.choice != 0 for slot in self.sequences.slots])
        kinds += [DELAY] * (may_wait and self.timing.count > 0)
        kinds += [BLAMED_VALUE, ANY_VALUE, TWO_VALUES] * bool(choices)
        kinds += range(
            ON_TOUR, ON_TOUR + TOUR_MOVES * (2 + (False in [tour.is_circuit for tour in tours])) * bool(tours)
        )
        self.kinds = kinds
        self.size = (
            len(choices)
            + self.sequences.slots.size()
            + sum([tour.size() for tour in tours])
            + may_wait * self.timing.count
        )

    def make(self, kind: cython.int, limit: i64) -> cython.bint:
        """False means that there was no such move to make. One whose objective is past the limit need not be made."""
        seed = cython.address(self.seed)
        self.cells.work += 20
        if kind >= ON_TOUR:
            which: cython.int = below(seed, len(self.candidate.tours))
            tour: Tour = cython.cast(Tour, self.candidate.tours[which])
            if tour.items.empty() or not tour.move((kind - ON_TOUR) % TOUR_MOVES, (kind - ON_TOUR) // TOUR_MOVES, seed):
                return False
            self.candidate.moved = which
            return True
        if kind >= BLAMED_VALUE:
            if kind == TWO_VALUES:
                return self.exchange()
            return self.change(self.blame() if kind == BLAMED_VALUE else self.choices[below(seed, self.choices.size())])
        return self.delay() if kind == DELAY else self.reinsert(kind, limit)

    def reinsert(self, kind: cython.int, limit: i64) -> cython.bint:
        seed = cython.address(self.seed)
        slot: cython.int = self.some_slot()
        if slot == NONE:
            return False
        is_whole: cython.bint = kind in (ONE_JOB, SEVERAL_JOBS) or (kind == OTHER_MODE and below(seed, 4) == 0)
        if kind == OTHER_MODE:
            if not self.change(self.sequences.slots[slot].choice):
                return False
            self.candidate.follow()
        for _ in range(1 + (below(seed, 4) == 0) if kind == SEVERAL_JOBS else 0):
            other: cython.int = self.some_slot()
            if other != NONE:
                self.reinsertion.gather(other, LONGEST_JOB)
                self.reinsertion.take_out(below(seed, 2) == 0)
        self.reinsertion.gather(slot, LONGEST_JOB if is_whole else self.distance(4))
        self.reinsertion.take_out(is_whole and below(seed, 4) > 0)
        return self.reinsertion.put_back(limit, kind == OTHER_MODE)

    def distance(self, most: i64) -> i64:
        """From 1 to about `most`, and as likely to be of one magnitude as of another."""
        bits: cython.int = 1
        while most >> bits:
            bits += 1
        return 1 + below(cython.address(self.seed), max(1, most >> below(cython.address(self.seed), bits)))

    def blame(self) -> cython.int:
        """A decision or a time, found by going down from a violation or the objective through operands that matter."""
        violated = cython.address(self.candidate.violated)
        cell: cython.int = self.candidate.objective.cell
        if not violated.empty() and (cell == 0 or below(cython.address(self.seed), 4)):
            cell = violated[0][below(cython.address(self.seed), violated.size())]
        while self.cells.formulas[cell].kind != FREE:
            formula: Formula = self.cells.formulas[cell]
            operands = self.cells.operands.data() + formula.first
            value: i64 = self.cells.values[cell]
            cell = 0
            seen: cython.int = 0
            k: cython.int
            for k in range(1 if formula.kind == ELEMENT and formula.count > 32 else formula.count):
                is_idle: cython.bint = (
                    formula.kind == MAXIMUM or (formula.kind == ELEMENT and k > 0)
                ) and self.cells.read(operands[k]) != value
                if operands[k].cell and not is_idle:
                    seen += 1
                    cell = operands[k].cell if below(cython.address(self.seed), seen) == 0 else cell
            self.cells.work += 4 + seen
        return cell

    def some_slot(self) -> cython.int:
        """Any task, or one on the chain of supports of a time that is to blame."""
        seed = cython.address(self.seed)
        time: cython.int = self.blame() if below(seed, 2) else 0
        self.path.clear()
        while 0 < time <= self.timing.count and self.path.size() < cython.cast(cython.size_t, self.timing.count):
            self.path.push_back(time)
            support: cython.int = self.timing.times[time].support
            time = 0 if support == NONE else self.timing.arcs[support].source
        self.cells.work += self.path.size()
        for attempt in range(8):
            time = (
                self.path[below(seed, self.path.size())]
                if attempt < 4 and not self.path.empty()
                else 1 + below(seed, self.timing.count)
            )
            if not self.sequences.at[time].empty():
                return self.sequences.at[time][below(seed, self.sequences.at[time].size())]
        return NONE

    def change(self, cell: cython.int) -> cython.bint:
        if self.choice_of[cell] == NONE:
            return False
        values = cython.address(self.domains[self.choice_of[cell]])
        old: i64 = self.cells.values[cell]
        low: i64 = self.cells.formulas[cell].low
        high: i64 = self.cells.formulas[cell].high
        new: i64
        if values.empty() or (values.size() > 16 and below(cython.address(self.seed), 2)):
            step: i64 = self.distance(high - low)
            new = max(low, min(high, old + (step if below(cython.address(self.seed), 2) else -step)))
        else:
            new = values[0][below(cython.address(self.seed), max(1, values.size() - 1))]
            new = values.back() if new == old else new
        self.cells.put(cell, new)
        return new != old

    def exchange(self) -> cython.bint:
        """Swap the values of two choices, which keeps their counts."""
        first: cython.int = self.blame()
        if self.choice_of[first] == NONE:
            return False
        count: cython.int = self.choices.size()
        for _ in range(8):
            step: cython.int = self.distance(count)
            second: cython.int = self.choices[
                (self.choice_of[first] + (step if below(cython.address(self.seed), 2) else count - step)) % count
            ]
            mine: i64 = self.cells.values[first]
            theirs: i64 = self.cells.values[second]
            if mine != theirs and not (self.cells.excess(first, theirs) or self.cells.excess(second, mine)):
                self.cells.put(first, theirs)
                self.cells.put(second, mine)
                return True
        return False

    def delay(self) -> cython.bint:
        """Hold a time back, or less far than it was."""
        seed = cython.address(self.seed)
        time: cython.int = self.blame()
        if not 0 < time <= self.timing.count:
            return False
        step: i64 = self.distance(self.timing.ranked.back().first - self.timing.ranked[0].first + 1)
        if self.timing.times[time].floor < self.cells.values[time] or below(seed, 2):
            self.timing.set_floor(time, min(self.cells.values[time] + step, self.cells.formulas[time].high))
        else:
            self.timing.set_floor(time, self.cells.values[time] - step if below(seed, 4) else -huge())
        return True
