"""A unary resource's order literals as a graph: each task's predecessors and successors, as bit sets.

Its items are the pairs of tasks and the tasks' presences. Those that are decided come first in
`items`, in the order that they were read, so a call looks only at the rest. Each batch leaves a
note on the trail; once backtracking has taken the note, the batch is undecided again.
"""

import cython
from cython.cimports.fzn_sched.encoding import opposite
from cython.cimports.fzn_sched.engine.literal import negation
from cython.cimports.fzn_sched.engine.trail import Note
from cython.cimports.fzn_sched.scheduling.tasks import ABSENT, PRESENT, Tasks, never
from cython.cimports.fzn_sched.scheduling.unary.order_graph import Batch, Item, Word
from cython.cimports.libcpp.vector import vector


class OrderGraph:
    def __init__(self, tasks: Tasks, owner: int) -> None:
        if tasks.size and tasks.orders.empty():
            raise ValueError("a precedence graph needs order literals")
        self.engine = tasks.engine
        self.tasks = tasks
        self.words = (tasks.size + 63) >> 6
        self.predecessors = vector[Word](tasks.size * self.words)
        self.successors = vector[Word](tasks.size * self.words)
        self.items = vector[Item]()
        i: cython.int
        j: cython.int
        for i in range(tasks.size):
            self.items.push_back(Item(tasks.views[i].present, i, i))
            for j in range(i):
                self.items.push_back(Item(tasks.before(i, j), i, j))
        self.known = 0
        self.batches = vector[Batch]()
        self.batches.reserve(self.items.size())
        self.owner = owner  # with the serial number, it tells this graph's notes from all others
        self.serial = 0

    def rewind(self) -> cython.int:
        """Forget what was read at levels that have been undone."""
        while not self.batches.empty():
            batch: Batch = self.batches.back()
            if cython.cast(cython.size_t, batch.note) < self.engine.notes.size():
                note: Note = self.engine.notes[batch.note]
                if note.a == never() and note.b == batch.serial and note.c == self.owner:
                    break
            while self.known > batch.known:
                self.known -= 1
                self.toggle(self.items[self.known])
            self.batches.pop_back()
        return 0

    def read(self) -> cython.int:
        """Move the items that are newly decided to the end of the known ones, and return how many."""
        bounds = self.engine.bounds.data()
        state = self.tasks.state.data()
        items = self.items.data()
        before: cython.int = self.known
        size: cython.int = self.items.size()
        k: cython.int
        for k in range(before, size):
            item: Item = items[k]
            if state[item.tail] != ABSENT and state[item.head] != ABSENT:
                if item.tail == item.head:
                    if state[item.tail] != PRESENT:
                        continue
                elif bounds[item.lit.var] < item.lit.value:
                    if -bounds[opposite(item.lit.var)] >= item.lit.value:
                        continue
                    item = Item(negation(item.lit), item.head, item.tail)
            items[k] = items[self.known]
            items[self.known] = item
            self.known += 1
            self.toggle(item)
        self.engine.work += (size - before) >> 1
        if self.known > before:
            self.serial += 1
            self.batches.push_back(Batch(before, self.engine.note(never(), self.serial, self.owner, 0), self.serial))
        return self.known - before

    def toggle(self, item: Item) -> cython.int:
        """Add an arc or take it out. The arcs of an absent task are arbitrary, and nothing follows from them."""
        if item.tail != item.head:
            self.before(item.head)[item.tail >> 6] ^= cython.cast(Word, 1) << (item.tail & 63)
            self.after(item.tail)[item.head >> 6] ^= cython.cast(Word, 1) << (item.head & 63)
        return 0
