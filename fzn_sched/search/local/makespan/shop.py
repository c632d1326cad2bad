"""A shop schedule as a graph: precedences, and the sequence on each machine.

It keeps a topological order, so that a move updates only the heads after it and the tails before it.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.search.local.makespan.network import Network, Schedule
from cython.cimports.fzn_sched.search.local.makespan.shop import Operation
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector

NEVER = cython.declare(i64, -(2**59))


class Shop:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.none = network.size  # an operation that stands for "no neighbour"
        self.operations = vector[Operation](network.size + 1)
        self.operations[self.none].head = self.operations[self.none].tail = NEVER
        self.firsts = vector[cython.int](network.capacities.size())  # of each machine
        self.order = vector[cython.int](network.size)
        self.marked = vector[cython.char](network.size + 1)
        self.deferred = vector[cython.int]()

    def load(self, schedule: Schedule) -> cython.int:
        """Sequence each machine by the schedule's starts, raised where they break a precedence's order."""
        keyed = vector[pair[i64, cython.int]]()
        i: cython.int
        for i in range(self.none):
            key: i64 = schedule.starts[i]
            for link in self.network.predecessors[i]:
                key = max(key, keyed[link.activity].first)
            keyed.push_back(pair[i64, cython.int](key, i))
        sort(keyed.begin(), keyed.end())
        self.firsts.assign(self.firsts.size(), self.none)
        rank: cython.int
        for rank in range(self.none - 1, -1, -1):
            i = keyed[rank].second
            self.order[rank] = i
            self.operations[i].rank = rank
            self.link(i, schedule.modes[i], self.none)
        self.update(0, self.none - 1)
        return 0

    def save(self, schedule: Schedule) -> cython.int:
        i: cython.int
        for i in range(self.none):
            schedule.starts[i] = self.operations[i].head
            schedule.modes[i] = self.operations[i].mode
        schedule.makespan = self.makespan()
        return 0

    def move(self, u: cython.int, mode: cython.int, after: cython.int) -> cython.bint:
        """Run u in a mode, right after another operation. False, and no change, if that would make a cycle."""
        old: Operation = self.operations[u]
        self.unlink(u)
        self.link(u, mode, after)
        following: cython.int = self.operations[u].next
        first: cython.int = old.rank
        last: cython.int = old.rank
        acyclic: cython.bint = True
        if after != self.none and self.operations[after].rank > old.rank:
            last = self.operations[after].rank
            acyclic = self.reorder(u, last, 1)
        elif following != self.none and self.operations[following].rank < old.rank:
            first = self.operations[following].rank
            acyclic = self.reorder(u, first, -1)
        if acyclic:
            self.update(first, last)
        else:
            self.unlink(u)
            self.link(u, old.mode, old.previous)
        return acyclic

    def unlink(self, u: cython.int) -> cython.void:
        operation = cython.address(self.operations[u])
        self.operations[operation.next].previous = operation.previous
        self.operations[operation.previous].next = operation.next
        if operation.previous == self.none and operation.machine >= 0:
            self.firsts[operation.machine] = operation.next

    def link(self, u: cython.int, mode: cython.int, after: cython.int) -> cython.void:
        operation = cython.address(self.operations[u])
        operation.mode = mode
        operation.p = self.network.durations[mode]
        operation.machine = self.machine_of(mode)
        operation.previous = after
        operation.next = self.none
        if after != self.none:
            operation.next = self.operations[after].next
            self.operations[after].next = u
        elif operation.machine >= 0:
            operation.next = self.firsts[operation.machine]
            self.firsts[operation.machine] = u
        self.operations[operation.next].previous = u

    def reorder(self, u: cython.int, limit: cython.int, step: cython.int) -> cython.bint:
        """Shift u, with all that must follow it in the direction `step`, past the rank `limit`."""
        start: cython.int = self.operations[u].rank
        self.deferred.assign(1, u)
        self.marked[u] = True
        rank: cython.int = start
        i: cython.int
        while rank != limit:
            rank += step
            i = self.order[rank]
            follows: cython.char = self.marked[self.operations[i].previous if step > 0 else self.operations[i].next]
            links = cython.address(self.network.predecessors[i])
            if step < 0:
                links = cython.address(self.network.successors[i])
            for link in links[0]:
                follows |= self.marked[link.activity]
            if follows:
                self.marked[i] = True
                self.deferred.push_back(i)
        acyclic: cython.bint = not self.marked[self.order[limit]]
        if acyclic:
            place: cython.int = start
            rank = start
            while rank != limit:
                rank += step
                i = self.order[rank]
                if not self.marked[i]:
                    self.order[place], self.operations[i].rank = i, place
                    place += step
            for i in self.deferred:
                self.order[place], self.operations[i].rank = i, place
                place += step
        for i in self.deferred:
            self.marked[i] = False
        return acyclic

    def update(self, first: cython.int, last: cython.int) -> cython.void:
        """Recompute the heads from the rank `first` on, and the tails up to the rank `last`."""
        operations = self.operations.data()
        rank: cython.int
        time: i64
        for rank in range(first, self.none):
            i: cython.int = self.order[rank]
            time = self.network.releases[i]
            for link in self.network.predecessors[i]:
                time = max(time, operations[link.activity].head + operations[link.activity].p + link.lag)
            operations[i].job_head = time
            operations[i].head = max(time, self.end(operations[i].previous))
        for rank in range(last, -1, -1):
            i = self.order[rank]
            time = NEVER if i < self.none - 1 else 0
            for link in self.network.successors[i]:
                time = max(time, link.lag + operations[link.activity].tail)
            operations[i].job_tail = time
            operations[i].tail = operations[i].p + max(time, operations[operations[i].next].tail)
        self.network.work += 2 * (self.none - first + last)
