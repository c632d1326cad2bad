"""The precedence graph: order is transitive through present tasks, and a task waits for all its predecessors.

The arcs are the order literals. For each new arc, and each task that becomes present, the graph is
closed again. An arc that would close a cycle is a false literal, so one of its ends is absent as
soon as the other is present. Then each task's `est` is raised to the earliest completion time of
its present predecessors. The engine's precedences do the pairwise part of rules /5/ and /6/.

Cost: O(n) for each new arc, O(n²) for each new present task, and O(n²) for the time windows.
Source: Barták and Čepek, rules /1/ to /6/ and /2a/ to /4a/.
Reason: two arcs and the task between them; or predecessors that cannot all end earlier.
"""

from __future__ import annotations

import cython
from cython.cimports.fzn_sched.engine.literal import i64, view_ge
from cython.cimports.fzn_sched.engine.trail import Note
from cython.cimports.fzn_sched.scheduling.crowd import Crowd
from cython.cimports.fzn_sched.scheduling.rivals import Rivals, rivals_of
from cython.cimports.fzn_sched.scheduling.rule import Rule
from cython.cimports.fzn_sched.scheduling.tasks import ABSENT, PRESENT, Tasks, never
from cython.cimports.fzn_sched.scheduling.unary.order_graph import Item, OrderGraph, Word, lowest_bit
from cython.cimports.libcpp.vector import vector

ARC = cython.declare(cython.int, 0)
PUSH = cython.declare(cython.int, 1)


@cython.cclass
class PrecedenceGraph(Rule):
    """With `twin`, the rule for the mirror, it reads the twin's graph backwards."""

    twin: PrecedenceGraph
    graph: OrderGraph
    rivals: Rivals
    crowd: Crowd
    ects: vector[i64]  # by rank: the earliest completion time of all present tasks up to it

    def __init__(self, tasks: Tasks, name: str, twin: Rule | None = None) -> None:
        super().__init__(tasks, name)
        self.twin = cython.cast(PrecedenceGraph, twin)
        self.graph = OrderGraph(tasks, self.id) if twin is None else self.twin.graph
        self.rivals = rivals_of(tasks, False, False)
        self.crowd = Crowd(tasks)
        self.ects.resize(tasks.size)

    @cython.cfunc
    def filter(self) -> cython.bint:
        if self.twin is None:
            return self.close() and self.push_all()
        return self.twin.close() and self.push_all()

    @cython.cfunc
    def close(self) -> cython.bint:
        graph: OrderGraph = self.graph
        graph.rewind()
        events: cython.size_t = self.engine.events.size()
        k: cython.int = graph.known
        graph.read()
        while k < graph.known:
            item: Item = graph.items[k]
            if not (self.join_through(item.tail) if item.tail == item.head else self.extend(item.tail, item.head)):
                return False
            k += 1
            if k == graph.known and self.engine.events.size() > events:
                events = self.engine.events.size()
                graph.read()
        return True

    @cython.cfunc
    def join_through(self, middle: cython.int) -> cython.bint:
        """Rule /2/: a task has become present."""
        w: cython.int
        for w in range(self.graph.words):
            tails: Word = self.graph.before(middle)[w]
            while tails:
                if not self.extend(64 * w + lowest_bit(tails), middle):
                    return False
                tails &= tails - 1
        return True

    @cython.cfunc
    def extend(self, tail: cython.int, head: cython.int) -> cython.bint:
        """Rules /3/ and /4/: join an arc to the arcs into its tail, and to those out of its head."""
        graph: OrderGraph = self.graph
        state = self.tasks.state.data()
        if state[tail] == ABSENT or state[head] == ABSENT:
            return True
        w: cython.int
        for w in range(graph.words):
            missing: Word = graph.before(tail)[w] & ~graph.before(head)[w] if state[tail] == PRESENT else 0
            while missing:
                if not self.add_arc(64 * w + lowest_bit(missing), tail, head):
                    return False
                missing &= missing - 1
            missing = graph.after(head)[w] & ~graph.after(tail)[w] if state[head] == PRESENT else 0
            while missing:
                if not self.add_arc(tail, head, 64 * w + lowest_bit(missing)):
                    return False
                missing &= missing - 1
        return True

    @cython.cfunc
    def add_arc(self, i: cython.int, middle: cython.int, j: cython.int) -> cython.bint:
        tasks: Tasks = self.tasks
        if tasks.state[i] == ABSENT or tasks.state[j] == ABSENT or self.engine.is_true(tasks.before(i, j)):
            return True
        return self.order(i, j, self.engine.note(ARC, i, middle, j))

    @cython.cfunc
    def push_all(self) -> cython.bint:
        """Rules /2a/ to /4a/. A task's predecessors have lower ranks, and only those in its block can push it."""
        tasks: Tasks = self.tasks
        rivals: Rivals = self.rivals
        ect: i64 = never()
        rivals.find()
        rank: cython.int
        for rank in range(rivals.count):
            i: cython.int = rivals.task[rank]
            before = self.graph.before(i) if self.twin is None else self.graph.after(i)
            start: i64 = tasks.est[i]
            total: i64 = 0
            k: cython.int = rank - 1
            while k >= rivals.first[rank] and self.ects[k] + total > start:
                j: cython.int = rivals.task[k]
                if (before[j >> 6] >> (j & 63)) & (tasks.state[j] == PRESENT):
                    total += rivals.energy[k]
                    start = max(start, rivals.origin[k] + total)
                k -= 1
            self.engine.work += (rank - k) >> 1
            if tasks.state[i] == PRESENT:
                ect = max(ect, tasks.est[i]) + tasks.p[i]
            self.ects[rank] = ect
            if start == tasks.est[i]:
                continue
            if not self.tighten(i, tasks.starts_from(i, start), self.engine.note(PUSH, i, 0, 0)):
                return False
        return True

    @cython.cfunc
    def pace(self, var: cython.int, hint: i64) -> i64:
        return self.crowd.pace() if self.engine.notes[hint].a == PUSH else 0

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        tasks: Tasks = self.tasks
        note: Note = self.engine.notes[hint]
        i: cython.int = note.b
        if note.a == PUSH:
            return self.crowd.because_finishing(i, never(), need + tasks.views[i].start.offset)
        middle: cython.int = note.c
        self.engine.because(tasks.before(i, middle))
        self.engine.because(tasks.before(middle, note.d))
        self.engine.because(view_ge(tasks.views[middle].duration, 1))
        return self.engine.because(tasks.views[middle].present)
