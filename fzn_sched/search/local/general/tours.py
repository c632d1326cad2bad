"""A permutation or a circuit, as a list of items that moves rearrange.

In a permutation, the list has the free values, and its first places are the free variables. Such a variable may be
"the job in this position" or "the position of this job", so a move can also act on the inverse list.
In a circuit, an item is a run of nodes whose successors are fixed. In a subcircuit, those after the item `outside`
are left out.
"""

import cython
from cython.cimports.fzn_sched.search.chance import Seed, below
from cython.cimports.fzn_sched.search.local.general.cells import Cells, Operand
from cython.cimports.fzn_sched.search.local.general.tours import EXCHANGE, REVERSE, SHIFT
from cython.cimports.libcpp.algorithm import reverse
from cython.cimports.libcpp.vector import vector

from fzn_sched.search.local.general.cells import Expression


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
        self.old_from = 0
        self.by_value = False

    def size(self) -> int:
        return self.items.size()

    def move(self, kind: cython.int, by_value: cython.bint, seed: cython.pointer[Seed]) -> cython.bint:
        size: cython.int = self.items.size()
        low: cython.int = below(seed, size)
        high: cython.int = below(seed, size) if below(seed, 2) else low + below(seed, 13) - 6
        low, high = max(0, min(low, high)), min(size - 1, max(low, high))
        if low == high:
            return False
        self.by_value = by_value
        items = self.places.begin() if by_value else self.items.begin()
        self.old.assign(items + low, items + high + 1)
        self.old_from = low
        reverse(items + low, items + high + 1)
        if kind != REVERSE:  # two blocks at the ends change places
            front: cython.int = 1
            back: cython.int = 1
            if kind == EXCHANGE or (kind == SHIFT and below(seed, 2)):
                front += below(seed, 1 + below(seed, min(high - low, 12)))
                back += below(seed, 1 + below(seed, min(high - low + 1 - front, 12)))
            if kind == SHIFT:
                back = front * below(seed, 2)
                front -= back
            reverse(items + low, items + low + back)
            reverse(items + low + back, items + high + 1 - front)
            reverse(items + high + 1 - front, items + high + 1)
        self.write(low, high)
        return True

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
