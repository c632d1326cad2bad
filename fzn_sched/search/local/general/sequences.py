"""The order of the tasks on each unary resource, as a ring whose neighbours are joined by arcs."""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.search.chance import below
from cython.cimports.fzn_sched.search.local.general.cells import Operand
from cython.cimports.fzn_sched.search.local.general.sequences import Neighbours, OldNeighbours, Slot
from cython.cimports.fzn_sched.search.local.general.timing import NONE, Arc, Timing
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector


class Sequences:
    """Its resources must be added before the timing has any other arc."""

    def __init__(self, timing: Timing) -> None:
        self.cells = timing.cells
        self.timing = timing
        self.slots = vector[Slot]()
        self.order = vector[Neighbours]()
        self.old = vector[OldNeighbours]()
        self.changeovers = vector[i64]()
        self.watchers = vector[vector[cython.int]]()  # by cell: the slots whose presence or length it gives
        self.at = vector[vector[cython.int]](timing.count + 1)  # by start: its slots
        self.usual_length = 0

    def add_resource(self, tasks: list[dict[str, object]], changeovers: dict[tuple[int, int], int]) -> None:
        """Each task has the first fields of a Slot."""
        ring: cython.int = self.slots.size()
        self.slots.push_back(Slot(0, 0, 0, 0, 0, Operand(0, 0, 0), 0, 0, ring, NONE))
        self.watchers.resize(self.cells.values.size())
        for i, task in enumerate(tasks):
            slot: Slot = task | {"ring": ring, "row": self.changeovers.size() if changeovers else NONE}  # type: ignore[assignment]
            for cell in {slot.present.cell, slot.length}:
                self.watchers[cell].push_back(self.slots.size())
            self.at[slot.start].push_back(self.slots.size())

            self.slots.push_back(slot)
            for j in range(len(tasks) if changeovers else 0):
                self.changeovers.push_back(changeovers.get((i, j), 0))
        for _ in range(len(tasks) + 1):
            self.timing.new_arc(Arc(0, 0, 0, 0))
        self.order.resize(self.slots.size(), Neighbours(NONE, NONE))
        self.usual_length = sum([slot.least - slot.start_offset for slot in self.slots]) // self.slots.size()

    def join(self, before: cython.int, after: cython.int) -> cython.void:
        self.old.push_back(OldNeighbours(before, self.order[before]))
        self.old.push_back(OldNeighbours(after, self.order[after]))
        self.order[before].after = after
        self.order[after].before = before
        first = cython.address(self.slots[before])
        target: cython.int = self.slots[after].start if self.is_task(before) else 0
        self.timing.rewire(after, Arc(first.end, target, first.length, self.weight(before, after)))

    def remove(self, slot: cython.int) -> cython.void:
        self.join(self.order[slot].before, self.order[slot].after)
        self.old.push_back(OldNeighbours(slot, self.order[slot]))
        self.order[slot] = Neighbours(NONE, NONE)
        self.timing.rewire(slot, Arc(0, 0, 0, 0))

    def insert(self, slot: cython.int, before: cython.int) -> cython.void:
        after: cython.int = self.order[before].after
        self.join(before, slot)
        self.join(slot, after)

    def follow(self, cell: cython.int) -> cython.void:
        """An early cell has changed. A task that is now present goes in at about the time that it had."""
        if cell >= cython.cast(cython.int, self.watchers.size()):
            return
        for slot in self.watchers[cell]:
            is_present: cython.bint = self.cells.read(self.slots[slot].present) > 0
            if self.order[slot].before == NONE:
                if is_present:
                    self.insert(slot, place_for(self, slot))

            elif is_present:
                self.join(slot, self.order[slot].after)
            else:
                self.remove(slot)

    def load(self) -> cython.int:
        """Order each resource by the values that the times have."""
        values = self.cells.values.data()
        keyed = vector[pair[pair[i64, i64], cython.int]]()
        slot: cython.int
        for slot in range(cython.cast(cython.int, self.slots.size())):
            task = cython.address(self.slots[slot])
            self.order[slot] = Neighbours(NONE, NONE) if self.is_task(slot) else Neighbours(slot, slot)
            self.timing.rewire(slot, Arc(0, 0, 0, 0))
            if self.cells.read(task.present) > 0:
                times = pair[i64, i64](
                    values[task.start] + task.start_offset, values[task.end] + values[task.length] + task.end_offset
                )
                keyed.push_back(pair[pair[i64, i64], cython.int](times, slot))
        sort(keyed.begin(), keyed.end())
        for entry in keyed:
            self.insert(entry.second, self.order[self.slots[entry.second].ring].before)
        return 0

    def roll_back(self, count: cython.size_t) -> cython.void:
        """Undo all but so many changes."""
        while self.old.size() > count:
            self.order[self.old.back().slot] = self.old.back().neighbours
            self.old.pop_back()


@cython.cfunc
@cython.exceptval(check=False)
def place_for(sequences: Sequences, slot: cython.int) -> cython.int:
    """The last task that starts before this one, or now and then its neighbour."""
    values = sequences.cells.values.data()
    slots = sequences.slots.data()
    order = sequences.order.data()
    before: cython.int = slots[slot].ring
    while (
        sequences.is_task(order[before].after) and values[slots[order[before].after].start] < values[slots[slot].start]
    ):
        before = order[before].after
        sequences.cells.work += 1
    step: cython.int = below(sequences.seed, 4)
    if step == 0 and sequences.is_task(before):
        return order[before].before
    return order[before].after if step == 1 and sequences.is_task(order[before].after) else before
