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
    ANY_SHIFT,
    ANY_VALUE,
    BLAMED_VALUE,
    CRITICAL_MODE,
    CRITICAL_SHIFT,
    CRITICAL_SWAP,
    DELAY,
    ON_TOUR,
    TWO_VALUES,
)
from cython.cimports.fzn_sched.search.local.general.timing import NONE
from cython.cimports.fzn_sched.search.local.general.tours import TOUR_MOVES, Tour
from cython.cimports.libcpp.vector import vector


class Moves:
    def __init__(self, candidate: Candidate, choices: list[tuple[int, list[int]]], may_wait: bool, seed: int) -> None:
        """A choice is a cell, with its values if they are few. With `may_wait`, the earliest time may not be the best."""
        self.candidate = candidate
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
        kinds = [] if self.sequences.slots.empty() else [CRITICAL_SWAP, CRITICAL_SHIFT, ANY_SHIFT]
        kinds += [CRITICAL_MODE] * any([slot.choice for slot in self.sequences.slots])
        kinds += [DELAY] * (may_wait and self.timing.count > 0)
        kinds += [BLAMED_VALUE, ANY_VALUE, TWO_VALUES] * bool(choices)
        kinds += range(ON_TOUR, ON_TOUR + TOUR_MOVES * (1 + any([not tour.is_circuit for tour in tours])) * bool(tours))
        self.kinds = kinds
        self.size = (
            len(choices)
            + self.sequences.slots.size()
            + sum([tour.size() for tour in tours])
            + may_wait * self.timing.count
        )

    def make(self, kind: cython.int) -> cython.bint:
        """False means that there was no such move to make."""
        seed = cython.address(self.seed)
        self.cells.work += 20
        if kind >= ON_TOUR:
            which: cython.int = below(seed, len(self.candidate.tours))
            tour: Tour = cython.cast(Tour, self.candidate.tours[which])
            if tour.items.empty() or not tour.move(
                (kind - ON_TOUR) % TOUR_MOVES, kind >= ON_TOUR + TOUR_MOVES and not tour.is_circuit, seed
            ):
                return False
            self.candidate.moved = which
            return True
        if kind >= BLAMED_VALUE:
            if kind == TWO_VALUES:
                return self.exchange()
            return self.change(self.blame() if kind == BLAMED_VALUE else self.choices[below(seed, self.choices.size())])
        if kind == DELAY:
            return self.delay()
        slot: cython.int = (
            below(seed, self.sequences.slots.size()) if kind == ANY_SHIFT else self.critical_slot(kind == CRITICAL_MODE)
        )
        if slot == NONE or not self.sequences.is_task(slot):
            return False
        if kind == CRITICAL_MODE:
            return self.change(self.sequences.slots[slot].choice)
        steps: cython.int = 1 if kind == CRITICAL_SWAP else (kind == CRITICAL_SHIFT) + self.distance(12)
        if below(seed, 2):
            return self.sequences.shift(slot, -steps)
        return self.sequences.shift(slot if kind == ANY_SHIFT else self.sequences.order[slot].before, steps)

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

    def critical_slot(self, needs_choice: cython.bint) -> cython.int:
        """On the chain of supports of a time that is to blame: a task that waits for its neighbour, or has a choice."""
        time: cython.int = self.blame()
        slots: cython.int = self.sequences.slots.size()
        self.path.clear()
        for _ in range(self.timing.count):
            if not 0 < time <= self.timing.count or self.timing.times[time].support == NONE:
                break
            arc: cython.int = self.timing.times[time].support
            if arc < slots:
                self.path.push_back(arc)
            time = self.timing.arcs[arc].source
            self.cells.work += 1
        if self.path.empty():
            return NONE
        slot: cython.int = self.path[below(cython.address(self.seed), self.path.size())]
        return self.sequences.order[slot].before if needs_choice and below(cython.address(self.seed), 2) else slot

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
