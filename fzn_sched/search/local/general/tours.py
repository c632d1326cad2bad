"""A permutation or a circuit, as a list of items that moves rearrange.

In a permutation, the list has the free values, and its first places are the free variables. Such a variable may be
"the job in this position" or "the position of this job", so a move can also act on the inverse list.
In a circuit, an item is a run of nodes whose successors are fixed. In a subcircuit, those after the item `outside`
are left out.
"""

import cython
from cython.cimports.fzn_sched.search.chance import Seed, below
from cython.cimports.fzn_sched.search.local.general.cells import Cells, Operand
from cython.cimports.fzn_sched.search.local.general.tours import AS_BEFORE, BY_VALUE, EXCHANGE, REVERSE, SHIFT
from cython.cimports.libcpp.algorithm import reverse
from cython.cimports.libcpp.vector import vector

from fzn_sched.search.local.general.cells import Expression

MEMORY = cython.declare(cython.int, 12)  # followers for each item


class Tour:
    def __init__(
        self, cells: Cells, kind: str, forward: list[Expression], backward: list[Expression], size: int
    ) -> None:
        self.cells = cells
        self.is_circuit = kind != "permutation"
        self.forward = [Operand(cell, factor, offset) for cell, factor, offset in forward]
        self.backward = [Operand(cell, factor, offset) for cell, factor, offset in backward]
        fixed = {place: value for place, (cell, _, value) in enumerate(forward) if not cell}
        self.firsts = firsts = sorted(set(range(size)) - set(fixed.values()))  # by item: a value, or a run's first node
        self.lasts = [place for place in range(size) if place not in fixed]  # a variable, or a run's last node
        for item, node in enumerate(firsts if self.is_circuit else ()):
            for _ in range(size):
                node = fixed.get(node, node)
            self.lasts[item] = node
        self.outside = len(firsts) if kind == "subcircuit" else -1
        self.items = list(range(len(firsts) + (kind == "subcircuit")))
        self.places = self.items  # the inverse of `items`
        self.old = vector[cython.int]()
        self.followers = vector[cython.int](MEMORY * self.items.size())
        self.remembered = 0
        self.old_from = 0
        self.by_value = False

    def size(self) -> int:
        return self.items.size()

    def move(self, kind: cython.int, way: cython.int, seed: cython.pointer[Seed]) -> cython.bint:
        """Reverse a range of the list, or let the blocks at its front and at its back change places."""
        size: cython.int = self.items.size()
        front: cython.int = 1
        back: cython.int = 1
        if kind == EXCHANGE or (kind == SHIFT and below(seed, 2)):
            front += below(seed, 1 + below(seed, 12))
            back += below(seed, 1 + below(seed, 12))
        one: cython.int = below(seed, size)
        other: cython.int = below(seed, size) if below(seed, 2) else max(0, min(size - 1, one + below(seed, 13) - 6))
        if way == AS_BEFORE:
            other = self.places[self.followers[MEMORY * self.items[one] + below(seed, MEMORY)]]
        if kind == REVERSE:
            front = back = 0
        elif kind == SHIFT:
            front, back = front * (other < one), back * (other > one)
        # The item at `other` is to follow the one at `one`.
        low: cython.int = one + 1 if other > one else other + (kind == REVERSE)
        high: cython.int = other + max(back - 1, 0) if other > one else one + back
        if way != AS_BEFORE and other > one:
            low -= 1
        if high >= size or high <= low or front + back > high - low + (kind != SHIFT):
            return False
        self.by_value = way == BY_VALUE and not self.is_circuit
        items = self.places.begin() if self.by_value else self.items.begin()
        self.old.assign(items + low, items + high + 1)
        self.old_from = low
        reverse(items + low, items + high + 1)
        if kind != REVERSE:
            reverse(items + low, items + low + back)
            reverse(items + low + back, items + high + 1 - front)
            reverse(items + high + 1 - front, items + high + 1)
        self.write(low, high)
        return True

    def remember(self) -> cython.void:
        """The move is kept. Note the followers that are new."""
        place: cython.int
        for place in range(max(0, self.old_from - 1), min(self.old_from + self.old.size(), self.items.size() - 1)):
            known = self.followers.data() + MEMORY * self.items[place]
            is_new: cython.bint = not self.by_value
            for k in range(MEMORY):
                is_new &= known[k] != self.items[place + 1]
            if is_new:
                self.remembered = self.remembered * 69069 + 1
                known[(self.remembered >> 16) % MEMORY] = self.items[place + 1]

    def write(self, low: cython.int, high: cython.int) -> cython.void:
        """Bring the other list and the cells in line with these places of the list that was moved."""
        moved = self.places.data() if self.by_value else self.items.data()
        other = self.items.data() if self.by_value else self.places.data()
        size: cython.int = self.items.size()
        k: cython.int
        self.cells.work += high - low
        for k in range(low, high + 1):
            other[moved[k]] = k
            if not self.is_circuit:
                self.assign(self.lasts[moved[k] if self.by_value else k], self.firsts[k if self.by_value else moved[k]])
        if not self.is_circuit:
            return
        if self.outside >= 0:
            low, high, size = 0, size - 1, self.places[self.outside]
        if size:
            self.assign(self.lasts[moved[(low or size) - 1]], self.firsts[moved[low]])
        for k in range(low, high + 1):
            if k != size:
                self.assign(self.lasts[moved[k]], self.firsts[moved[k if k > size else k + 1 if k + 1 < size else 0]])

    def assign(self, place: cython.int, value: cython.int) -> cython.void:
        operand: Operand
        if place < cython.cast(cython.int, self.forward.size()):
            operand = self.forward[place]
            self.cells.put(operand.cell, (value - operand.offset) * operand.factor)
        if not self.backward.empty():
            operand = self.backward[value]
            self.cells.put(operand.cell, (place - operand.offset) * operand.factor)

    def load(self) -> cython.int:
        """Read the list from the cells. Where they do not make one, the other items follow in their own order."""
        count: cython.int = self.firsts.size()
        item_of = {value: item for item, value in enumerate(list(self.firsts))}
        given = [
            item_of.get(self.cells.read(self.forward[place])) for place in self.lasts if place < self.forward.size()
        ]
        if self.is_circuit:
            following, given = given, [next((item for item in range(count) if given[item] != item), None)]
            while given[-1] is not None and len(given) < count:
                given.append(following[given[-1]])
        order = [item for item in dict.fromkeys(given) if item is not None] + [self.outside] * (self.outside >= 0)
        self.items = list(dict.fromkeys([*order, *range(count)]))
        self.by_value = False
        self.write(0, self.items.size() - 1)
        return 0

    def undo(self) -> cython.void:
        moved = self.places.data() if self.by_value else self.items.data()
        other = self.items.data() if self.by_value else self.places.data()
        place: cython.int = self.old_from
        for item in self.old:
            moved[place] = item
            other[item] = place
            place += 1
