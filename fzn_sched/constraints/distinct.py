"""The propagators of `all_different`: each value is taken at most once, and full ranges push others out."""

from __future__ import annotations

import cython
from cython.cimports.fzn_sched.encoding import opposite
from cython.cimports.fzn_sched.engine.engine import CHEAP, DEAR, Engine, Propagator
from cython.cimports.fzn_sched.engine.literal import Lit, Shifted, i64, lit_of, negation, shifted, view_ge, view_le
from cython.cimports.fzn_sched.engine.union_find import find_greatest
from cython.cimports.fzn_sched.terms import Literal, View
from cython.cimports.libcpp.algorithm import sort, upper_bound
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector


@cython.cclass
class AtMostOne(Propagator):
    """At most one of the literals holds. Reason: the one that does."""

    literals: vector[Lit]

    def __init__(self, engine: Engine, literals: list[Literal]) -> None:
        super().__init__(engine, "all-different", CHEAP)
        for literal in literals:
            self.literals.push_back(lit_of(literal))
            self.subscribe(literal.var)

    @cython.cfunc
    def propagate(self) -> cython.bint:
        engine: Engine = self.engine
        size: cython.int = self.literals.size()
        engine.work += size
        chosen: cython.int = 0
        while chosen < size and not engine.is_true(self.literals[chosen]):
            chosen += 1
        if chosen == size:
            return True
        k: cython.int
        for k in range(size):
            if k != chosen and not engine.set(negation(self.literals[k]), self.id, chosen):
                return False
        return True

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        return self.engine.because(self.literals[hint])


@cython.final
@cython.cclass
class HallIntervals(Propagator):
    """A range of k values that holds k whole domains is full, so another view that starts in it starts after it.

    Views are taken by rising upper bound, and each gets the least free value from its lower bound on.
    A run of taken values that ends at the current upper bound is full. PostedResource on negated views, this
    lowers upper bounds.

    Cost: O(n log n).
    Reason: the views inside the shortest full range that gives the push.
    """

    views: vector[Shifted]
    by_low: vector[pair[i64, cython.int]]
    by_high: vector[pair[i64, cython.int]]
    values: vector[i64]  # by slot: the values that get taken, and a free one after each run of them
    slot_of: vector[cython.int]  # by view: the slot of its lower bound
    next_free: vector[cython.int]  # union-find over the slots
    run_start: vector[cython.int]  # for a free slot, where the taken slots just before it start
    full_starts: vector[i64]
    full_ends: vector[i64]
    inside: vector[pair[i64, cython.int]]

    def __init__(self, engine: Engine, views: list[View]) -> None:
        super().__init__(engine, "all-different", DEAR)
        for place, view in enumerate(views):
            self.views.push_back(shifted(view))
            self.by_low.push_back(pair[i64, cython.int](0, place))
            self.subscribe(view.var)
            self.subscribe(opposite(view.var))
        self.by_high = self.by_low
        self.slot_of.resize(len(views))
        self.next_free.resize(2 * len(views))
        self.run_start.resize(2 * len(views))
        self.values.reserve(2 * len(views))
        self.full_starts.reserve(len(views))
        self.full_ends.reserve(len(views))
        self.inside.reserve(len(views))

    @cython.cfunc
    def propagate(self) -> cython.bint:
        self.sort_bounds()
        self.lay_out_slots()
        self.full_starts.clear()
        self.full_ends.clear()
        for entry in self.by_high:
            slot: cython.int = self.slot_of[entry.second]
            if not self.push(entry.second, self.values[slot]):
                return False
            slot = find_greatest(self.next_free.data(), slot)
            after: cython.int = find_greatest(self.next_free.data(), slot + 1)
            self.next_free[slot] = after
            self.run_start[after] = self.run_start[slot]
            if self.values[after - 1] == entry.first:
                self.add_full(self.values[self.run_start[after]], entry.first)
        return True

    @cython.cfunc
    def sort_bounds(self) -> cython.int:
        k: cython.size_t
        for k in range(self.views.size()):
            self.by_low[k].first = self.engine.low(self.views[self.by_low[k].second])
            self.by_high[k].first = self.engine.high(self.views[self.by_high[k].second])
        sort(self.by_low.begin(), self.by_low.end())
        sort(self.by_high.begin(), self.by_high.end())
        self.engine.work += 12 * self.views.size()
        return 0

    @cython.cfunc
    def lay_out_slots(self) -> cython.int:
        """Which values get taken does not depend on the order in which the views take them."""
        self.values.clear()
        self.values.push_back(self.by_low[0].first)
        for entry in self.by_low:
            if entry.first > self.values.back():
                self.values.push_back(entry.first)
            self.slot_of[entry.second] = self.values.size() - 1 - (self.values.back() - entry.first)
            self.values.push_back(self.values.back() + 1)
        slot: cython.int
        for slot in range(cython.cast(cython.int, self.values.size())):
            self.next_free[slot] = slot
            self.run_start[slot] = slot
        return 0

    @cython.cfunc
    def add_full(self, start: i64, end: i64) -> cython.int:
        while not self.full_starts.empty() and self.full_starts.back() >= start:
            self.full_starts.pop_back()
            self.full_ends.pop_back()
        self.full_starts.push_back(start)
        self.full_ends.push_back(end)
        return 0

    @cython.cfunc
    def push(self, place: cython.int, low: i64) -> cython.bint:
        k: cython.int = upper_bound(self.full_starts.begin(), self.full_starts.end(), low) - self.full_starts.begin()
        if k == 0 or self.full_ends[k - 1] < low:
            return True
        end: i64 = self.full_ends[k - 1]
        return self.engine.set(view_ge(self.views[place], end + 1), self.id, self.engine.note(place, low, end, 0))

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        engine: Engine = self.engine
        note = engine.notes[hint]
        self.inside.clear()
        k: cython.int
        for k in range(cython.cast(cython.int, self.views.size())):
            if k != note.a and engine.past_high(self.views[k]) <= note.c:
                self.inside.push_back(pair[i64, cython.int](-engine.past_low(self.views[k]), k))
        sort(self.inside.begin(), self.inside.end())
        engine.work += 4 * self.views.size()
        count: cython.int = note.c - note.b + 1
        while -self.inside[count - 1].first <= note.c - count:
            count += 1
        for k in range(count):
            engine.because(view_ge(self.views[self.inside[k].second], note.c - count + 1))
            engine.because(view_le(self.views[self.inside[k].second], note.c))
        return engine.because(view_ge(self.views[note.a], note.c - count + 1))
