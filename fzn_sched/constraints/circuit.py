"""No short tours: a path of fixed successors may not close while some node outside it must be visited.

With `all_different`, this is `subcircuit`, where a node that is its own successor is left out. In a
`circuit` no node may be that. Nodes are numbered from 0.

Cost: O(n).
Reason: the arcs of the path, and that one node outside it is not left out.
"""

import cython
from cython.cimports.fzn_sched.constraints.values import Values
from cython.cimports.fzn_sched.encoding import opposite
from cython.cimports.fzn_sched.engine.engine import MODERATE, Engine, Propagator
from cython.cimports.fzn_sched.engine.literal import i64, view_ge, view_le
from cython.cimports.fzn_sched.engine.trail import Note
from cython.cimports.libcpp.vector import vector

OPEN = cython.declare(cython.int, -1)
NOT_CLOSED = cython.declare(cython.int, 0)  # what was deduced
LEFT_OUT = cython.declare(cython.int, 1)


@cython.final
@cython.cclass
class NoShortTours(Propagator):
    successors: list[Values]
    all_visited: cython.bint
    following: vector[cython.int]  # by node: its fixed successor, or OPEN
    entered: vector[cython.char]
    path_of: vector[cython.int]  # by node: the first node of its path

    def __init__(self, engine: Engine, successors: list[Values], all_visited: bool) -> None:
        super().__init__(engine, "circuit", MODERATE)
        self.successors = successors
        self.all_visited = all_visited
        self.following.resize(len(successors))
        values: Values
        for node, values in enumerate(successors):
            self.subscribe(values.view.var)
            self.subscribe(opposite(values.view.var))
            if not values.literals.empty() and values.allows(node):
                self.subscribe(values.without(node).var)

    @cython.cfunc
    @cython.inline
    def values(self, node: cython.int) -> Values:
        return cython.cast(Values, self.successors[node])

    @cython.cfunc
    def propagate(self) -> cython.bint:
        size: cython.int = self.following.size()
        self.entered.assign(size, False)
        self.path_of.assign(size, OPEN)
        self.engine.work += 3 * size
        node: cython.int
        for node in range(size):
            view = self.values(node).view
            self.following[node] = self.engine.low(view) if self.engine.is_fixed(view.var) else OPEN
            if self.following[node] != OPEN:
                if self.entered[self.following[node]]:
                    return True  # `all_different` will fail
                self.entered[self.following[node]] = True
        is_tour: cython.bint
        for is_tour in (False, True):
            for node in range(size):
                starts: cython.bint = self.path_of[node] == OPEN if is_tour else not self.entered[node]
                if starts and self.following[node] not in (OPEN, node) and not self.check_path(node):
                    return False
        return True

    @cython.cfunc
    def check_path(self, first: cython.int) -> cython.bint:
        last: cython.int = first
        self.path_of[first] = first
        while self.following[last] not in (OPEN, first):
            last = self.following[last]
            self.path_of[last] = first
        if not self.values(last).allows(first):
            return True
        is_closed: cython.bint = self.following[last] == first
        node: cython.int
        for node in range(cython.cast(cython.int, self.following.size())):
            if self.path_of[node] == first:
                continue
            if self.all_visited or not self.values(node).allows(node):
                hint: i64 = self.engine.note(NOT_CLOSED, first, last, node)
                return self.engine.set(self.values(last).without(first), self.id, hint)
            if is_closed and self.following[node] != node:
                hint = self.engine.note(LEFT_OUT, first, last, node)
                view = self.values(node).view
                if not (
                    self.engine.set(view_ge(view, node), self.id, hint)
                    and self.engine.set(view_le(view, node), self.id, hint)
                ):
                    return False
        return True

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        note: Note = self.engine.notes[hint]  # the kind, the path's first and last nodes, and the node outside it
        node: cython.int = note.b
        while node != note.c:
            following: cython.int = self.engine.past_low(self.values(node).view)
            self.values(node).because_is(following)
            node = following
            self.engine.work += 2
        if note.a == LEFT_OUT:
            return self.values(node).because_is(note.b)
        if not self.all_visited:
            self.values(note.d).because_is_not(note.d)
        return self.values(node).because_reached(var, note.b)
