"""The order of the tasks on each unary resource, as a ring whose neighbours are joined by arcs.

Moving a task can close a cycle, and nearly always does where tasks block their machines or may not wait. The rest
of its job then moves the same way: on each cycle, the job lets one more task pass (Gröflin and Klinkert's closure).
"""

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
        self.moved = NONE  # the slot of this move
        self.later = False

    def add_resource(self, tasks: list[dict[str, object]], changeovers: dict[tuple[int, int], int]) -> None:
        """Each task has the first fields of a Slot."""
        ring: cython.int = self.slots.size()
        self.slots.push_back(Slot(0, 0, 0, 0, 0, Operand(0, 0, 0), NONE, 0, ring, NONE))
        self.watchers.resize(self.cells.values.size())
        for i, task in enumerate(tasks):
            slot: Slot = task | {"ring": ring, "row": self.changeovers.size() if changeovers else NONE}  # type: ignore[assignment]
            for cell in {slot.present.cell, slot.length}:
                self.watchers[cell].push_back(self.slots.size())
            self.slots.push_back(slot)
            for j in range(len(tasks) if changeovers else 0):
                self.changeovers.push_back(changeovers.get((i, j), 0))
        for _ in range(len(tasks) + 1):
            self.timing.new_arc(Arc(0, 0, 0, 0))
        self.order.resize(self.slots.size(), Neighbours(NONE, NONE))

    def join(self, before: cython.int, after: cython.int) -> cython.void:
        self.old.push_back(OldNeighbours(before, self.order[before]))
        self.old.push_back(OldNeighbours(after, self.order[after]))
        self.order[before].after = after
        self.order[after].before = before
        first = cython.address(self.slots[before])
        second = cython.address(self.slots[after])
        arc: Arc = Arc(
            first.end, second.start if self.is_task(before) else 0, first.length, first.end_offset - second.start_offset
        )
        if first.row != NONE and self.is_task(after):
            arc.weight += self.changeovers[first.row + after - first.ring - 1]
        self.timing.rewire(after, arc)

    def remove(self, slot: cython.int) -> cython.void:
        self.join(self.order[slot].before, self.order[slot].after)
        self.old.push_back(OldNeighbours(slot, self.order[slot]))
        self.order[slot] = Neighbours(NONE, NONE)
        self.timing.rewire(slot, Arc(0, 0, 0, 0))

    def insert(self, slot: cython.int, before: cython.int) -> cython.void:
        after: cython.int = self.order[before].after
        self.join(before, slot)
        self.join(slot, after)

    def shift(self, slot: cython.int, steps: cython.int) -> cython.bint:
        """Move a task so many places later, or earlier if that is negative. False if it cannot move."""
        other: cython.int = slot
        for _ in range(abs(steps)):
            beyond: cython.int = self.order[other].after if steps > 0 else self.order[other].before
            if beyond == NONE or not self.is_task(beyond):
                break
            other = beyond
        if other == slot:
            return False
        self.remove(slot)
        self.insert(slot, other if steps > 0 else self.order[other].before)
        self.moved, self.later = slot, steps > 0
        return True

    def follow(self, cell: cython.int) -> cython.void:
        """An early cell has changed. A task that is now present goes in at about the time that it had."""
        if cell >= cython.cast(cython.int, self.watchers.size()):
            return
        for slot in self.watchers[cell]:
            is_present: cython.bint = self.cells.read(self.slots[slot].present) > 0
            if self.order[slot].before == NONE:
                if is_present:
                    self.insert(slot, place_for(self, slot))
                    self.moved, self.later = slot, below(self.seed, 2) == 0
            elif is_present:
                self.join(slot, self.order[slot].after)
            else:
                self.remove(slot)

    def break_cycle(self, cell: cython.int) -> cython.bint:
        """Swap two neighbours on the cycle through this time. False if the moved job has none to swap with."""
        time: cython.int = cell
        while self.moved != NONE:
            slot: cython.int = self.timing.times[time].support
            if slot < cython.cast(cython.int, self.slots.size()):
                before: cython.int = self.order[slot].before
                mine, theirs = (before, slot) if self.later else (slot, before)
                if self.slots[mine].job == self.slots[self.moved].job != self.slots[theirs].job:
                    return self.shift(mine, 1 if self.later else -1)
            time = self.timing.arcs[slot].source
            if time == cell:
                break
        return False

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

    def commit(self) -> cython.void:
        self.old.clear()
        self.moved = NONE

    def undo(self) -> cython.void:
        while not self.old.empty():
            self.order[self.old.back().slot] = self.old.back().neighbours
            self.old.pop_back()
        self.commit()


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
