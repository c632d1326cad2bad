"""Times: each is as early as the arcs in force, and its own calendar, allow. They are cells 1 to `count`.

Each time remembers the arc that supports it. When that arc goes, the time and all that hang from it are stale,
and are worked out again in the order of their old values. Arcs may form cycles. One of positive length shows
as a cycle of supports.

A time's own formulas are those that depend on no other time, such as `start mod 300`. While one of them is
violated the time moves on, so any way of writing a calendar works. They may also give the lengths of its arcs.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.search.local.general.cells import CLOSED, Cells, Operand, Queue, huge
from cython.cimports.fzn_sched.search.local.general.timing import NONE, Arc, Link, OldArc, OldTime, Time
from cython.cimports.libcpp.algorithm import sort, upper_bound
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector

from fzn_sched.search.local.general.cells import Expression

MOST_TRIES = cython.declare(cython.int, 64)  # to find a time that a calendar allows


class Timing:
    def __init__(self, cells: Cells, count: cython.int) -> None:
        self.cells = cells
        self.count = count
        self.times = vector[Time](count + 1, Time(-huge(), NONE, 0, 0, False, False))
        self.arcs = vector[Arc]()
        self.links = vector[Link]()
        self.incoming = vector[vector[cython.int]](count + 1)
        self.outgoing = vector[vector[cython.int]](count + 1)
        self.own = vector[vector[cython.int]](count + 1)
        self.watchers = vector[vector[cython.int]]()  # by early cell: links, and ~time for a time's own formulas
        self.ranked = vector[pair[i64, cython.int]](count + 1)
        self.old_arcs = vector[OldArc]()
        self.old_times = vector[OldTime]()
        self.stack = vector[cython.int]()
        self.queue = Queue(count + 1)
        self.barred = vector[vector[pair[i64, i64]]](count + 1)  # what each calendar is known to bar: (until, from)
        self.is_steady = vector[cython.char](count + 1, True)  # its calendar depends on no decision
        self.latest = vector[i64](count + 1)
        self.only_rises = False  # arcs are being added, and `lift` passes them on
        self.rank()

    def add_link(self, source: Expression, target: Expression, length: int, weight: int) -> None:
        """The two expressions give the numbers of cells."""
        number: cython.int = self.new_arc(Arc(0, 0, length, weight))
        self.links.push_back(
            Link(number, Operand(source[0], source[1], source[2]), Operand(target[0], target[1], target[2]))
        )
        for cell in {source[0], target[0], length}:
            self.watch(cell, self.links.size() - 1)

    def add_own(self, time: int, cell: int, inputs: list[int]) -> None:
        self.own[time].push_back(cell)
        for other in inputs:
            self.watch(other, ~time)
            self.is_steady[time] &= self.cells.formulas[other].is_late

    def watch(self, cell: cython.int, watcher: cython.int) -> None:
        self.watchers.resize(self.cells.values.size())
        if not self.cells.formulas[cell].is_late:
            self.watchers[cell].push_back(watcher)

    def new_arc(self, arc: Arc) -> cython.int:
        self.arcs.push_back(arc)
        return self.arcs.size() - 1

    # What a move does.

    def follow(self, cell: cython.int) -> cython.void:
        """An early cell has changed."""
        if cell >= cython.cast(cython.int, self.watchers.size()):
            return
        for watcher in self.watchers[cell]:
            if watcher < 0:
                self.unsettle(~watcher)
                continue
            link = cython.address(self.links[watcher])
            arc: Arc = self.arcs[link.arc]
            arc.source, arc.target = self.cells.read(link.source), self.cells.read(link.target)
            self.rewire(link.arc, arc)

    def rewire(self, number: cython.int, arc: Arc) -> cython.void:
        old: Arc = self.arcs[number]
        if old.target == 0 and arc.target == 0:
            return
        if old.target and self.times[old.target].support == number and not self.only_rises:
            self.unsettle(old.target)
        self.old_arcs.push_back(OldArc(number, old))
        self.attach(number, arc)
        if arc.target and not self.only_rises:
            self.queue.push(self.times[arc.target].rank)
        self.cells.work += 10

    def attach(self, number: cython.int, arc: Arc) -> cython.void:
        old: Arc = self.arcs[number]
        self.arcs[number] = arc
        if old.target == arc.target and old.source == arc.source:
            return
        if old.target:
            discard(cython.address(self.incoming[old.target]), number)
            if old.source:
                discard(cython.address(self.outgoing[old.source]), number)
        if arc.target:
            self.incoming[arc.target].push_back(number)
            if arc.source:
                self.outgoing[arc.source].push_back(number)

    def set_floor(self, cell: cython.int, floor: i64) -> cython.void:
        """Hold a time back on purpose."""
        if floor != self.times[cell].floor and max(floor, self.times[cell].floor) > self.cells.formulas[cell].low:
            self.note(cell)
            self.times[cell].floor = floor
            self.unsettle(cell)

    def unsettle(self, cell: cython.int) -> cython.void:
        if self.times[cell].is_stale:
            return
        self.stack.push_back(cell)
        while not self.stack.empty():
            cell = self.stack.back()
            self.stack.pop_back()
            self.note(cell)
            self.times[cell].is_stale = True
            self.times[cell].support = NONE
            self.queue.push(self.times[cell].rank)
            self.cells.work += 3
            for number in self.outgoing[cell]:
                if self.times[self.arcs[number].target].support == number:
                    self.stack.push_back(self.arcs[number].target)

    # Working the times out.

    def settle(self) -> cython.bint:
        """False means a cycle of positive length, or that the times did not come to rest."""
        budget: cython.int = 100 + 50 * self.count
        rank: cython.int = self.queue.pop()
        while rank >= 0:
            cell: cython.int = self.ranked[rank].second
            budget -= 1
            if budget < 0 or (self.settle_one(cell) and self.is_on_cycle(cell)):
                self.queue.clear()
                return False
            rank = self.queue.pop()
        return True

    def settle_one(self, cell: cython.int) -> cython.bint:
        """True if it has risen so often that a cycle is worth looking for."""
        values = self.cells.values.data()
        arcs = self.arcs.data()
        time = cython.address(self.times[cell])
        least: i64 = max(time.floor, self.cells.formulas[cell].low)
        support: cython.int = NONE
        for number in self.incoming[cell]:
            reach: i64 = values[arcs[number].source] + values[arcs[number].length] + arcs[number].weight
            if reach > least and not self.times[arcs[number].source].is_stale:
                least, support = reach, number
        self.cells.work += 4 + self.incoming[cell].size() + self.outgoing[cell].size()
        if least <= values[cell] and not time.is_stale:
            return False
        visits: cython.int = 0 if time.is_stale else time.visits + 1
        value: i64 = self.give(cell, least, support)
        time.visits = visits
        for number in self.outgoing[cell]:
            target: cython.int = arcs[number].target
            if (
                self.times[target].is_stale
                or value + values[arcs[number].length] + arcs[number].weight > values[target]
            ):
                self.queue.push(self.times[target].rank)
        return visits & 3 == 3

    def give(self, cell: cython.int, least: i64, support: cython.int) -> i64:
        """Give a time the first value from `least` on that its calendar allows."""
        self.note(cell)
        value: i64 = min(least, huge())
        if self.own[cell].empty():
            self.cells.put(cell, value)
        else:
            value = self.first_allowed(cell, value)
        time = cython.address(self.times[cell])
        time.support, time.is_stale, time.has_waited = support, False, value > least
        return value

    def is_on_cycle(self, cell: cython.int) -> cython.bint:
        """Do its supports lead back into a cycle? A wait for a calendar breaks one."""
        time: cython.int = cell
        for _ in range(self.count):
            self.cells.work += 1
            if self.times[time].support == NONE or self.times[time].has_waited:
                return False
            time = self.arcs[self.times[time].support].source
            if time == cell:
                break
        return True

    def lift(self, number: cython.int) -> cython.bint:
        """Pass on one new arc. False if that takes a time past its latest, or comes back to the arc's source."""
        values = self.cells.values.data()
        arcs = self.arcs.data()
        source: cython.int = arcs[number].source
        numbers = cython.address(number)
        count: cython.int = arcs[number].target != 0
        while True:
            for k in range(count):
                arc = cython.address(arcs[numbers[k]])
                reach: i64 = values[arc.source] + values[arc.length] + arc.weight
                if reach > values[arc.target]:
                    if arc.target == source or self.give(arc.target, reach, numbers[k]) > self.latest[arc.target]:
                        self.queue.clear()
                        return False
                    self.queue.push(self.times[arc.target].rank)
                    self.cells.work += 4
            rank: cython.int = self.queue.pop()
            if rank < 0:
                return True
            numbers = self.outgoing[self.ranked[rank].second].data()
            count = self.outgoing[self.ranked[rank].second].size()
            self.cells.work += 2 + count

    def reset_latest(self) -> cython.void:
        """A time may go to its upper bound, or to the value that it had when the times were ranked."""
        for entry in self.ranked:
            self.latest[entry.second] = max(
                self.cells.formulas[entry.second].high, entry.first, self.cells.values[entry.second]
            )

    def pass_latest_back(self) -> cython.void:
        values = self.cells.values.data()
        latest = self.latest.data()
        cell: cython.int
        for cell in range(self.count + 1):
            self.queue.push(cell)
        budget: cython.int = 20 * self.count  # a calendar can make a cycle look positive
        rank: cython.int = self.queue.pop()
        while rank >= 0 and budget > 0:
            cell = self.ranked[self.count - rank].second
            for number in self.incoming[cell]:
                arc = cython.address(self.arcs[number])
                if arc.source and latest[cell] - values[arc.length] - arc.weight < latest[arc.source]:
                    latest[arc.source] = latest[cell] - values[arc.length] - arc.weight
                    self.queue.push(self.count - self.times[arc.source].rank)
            self.cells.work += 3 + self.incoming[cell].size()
            budget -= 1
            rank = self.queue.pop()
        self.queue.clear()

    def first_allowed(self, cell: cython.int, time: i64) -> i64:
        barred = cython.address(self.barred[cell])
        known: cython.size_t = upper_bound(barred.begin(), barred.end(), pair[i64, i64](time, huge())) - barred.begin()
        if known < barred.size() and barred[0][known].second <= time:
            self.wait_at(cell, barred[0][known].first)
            return barred[0][known].first
        allowed: i64 = self.search_calendar(cell, time)
        if allowed > time and self.is_steady[cell]:
            if known < barred.size() and barred[0][known].first <= allowed:
                barred[0][known].second = time
            else:
                barred.insert(barred.begin() + known, pair[i64, i64](allowed, time))
        return allowed

    def search_calendar(self, cell: cython.int, time: i64) -> i64:
        """Try ever longer steps, and then bisect back to the edge. The time stays if none is found."""
        barred: i64 = time - 1
        allowed: i64 = time
        tries: cython.int = 0
        while wait := self.wait_at(cell, allowed):
            barred = allowed + wait - 1
            allowed += wait if wait > 1 else 1 + (allowed - time) // 2
            tries += 1
            if tries > MOST_TRIES or allowed > self.cells.formulas[cell].high:
                self.wait_at(cell, time)
                return time
        while barred + 1 < allowed:
            middle: i64 = barred + (allowed - barred) // 2
            if self.wait_at(cell, middle):
                barred = middle
            else:
                allowed = middle
        if self.cells.values[cell] != allowed:
            self.wait_at(cell, allowed)
        return allowed

    def wait_at(self, cell: cython.int, time: i64) -> i64:
        """Give a time a value and work out its own formulas. Return how long it must wait at least."""
        cells: Cells = self.cells
        cells.put(cell, time)
        wait: i64 = 0
        for other in self.own[cell]:
            value: i64 = cells.compute(other)
            cells.put(other, value)
            if cells.excess(other, value):
                wait = max(wait, value if cells.formulas[other].kind == CLOSED else 1)
        return wait

    def rank(self) -> cython.void:
        cell: cython.int
        for cell in range(self.count + 1):
            self.ranked[cell] = pair[i64, cython.int](self.cells.values[cell], cell)
        sort(self.ranked.begin(), self.ranked.end())
        for cell in range(self.count + 1):
            self.times[self.ranked[cell].second].rank = cell
        self.cells.work += 8 * self.count

    def commit(self) -> cython.void:
        self.old_arcs.clear()
        self.old_times.clear()

    def roll_back(self, arcs: cython.size_t, times: cython.size_t) -> cython.void:
        """Undo all but so many changes of arcs and of times."""
        while self.old_arcs.size() > arcs:
            self.attach(self.old_arcs.back().number, self.old_arcs.back().arc)
            self.old_arcs.pop_back()
        while self.old_times.size() > times:
            self.times[self.old_times.back().cell] = self.old_times.back().time
            self.old_times.pop_back()
        self.queue.clear()


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def discard(numbers: cython.pointer[vector[cython.int]], number: cython.int) -> cython.void:
    place: cython.int = numbers.size() - 1
    while numbers[0][place] != number:
        place -= 1
    numbers[0][place] = numbers.back()
    numbers.pop_back()
