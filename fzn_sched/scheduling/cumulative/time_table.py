"""Time-tabling on a cumulative resource.

A present task surely runs over its compulsory part `[lst, ect)`. These parts add up to a profile,
which is a lower bound on the capacity. No task can overlap a stretch of the profile that leaves
less than its demand, and a task's demand is at most what its own compulsory part leaves.

Cost: O(n) for the profile, then for each task the stretches that it overlaps or is pushed over.
Reason: the tasks that cover one time point, or the shortest range that gives the push (Schutt,
Feydy, Stuckey and Wallace, "Explaining the cumulative propagator").
"""

from __future__ import annotations

import cython
from cython.cimports.fzn_sched.encoding import is_constant
from cython.cimports.fzn_sched.engine.literal import i64, view_ge, view_le
from cython.cimports.fzn_sched.engine.trail import Note
from cython.cimports.fzn_sched.scheduling.rule import Rule
from cython.cimports.fzn_sched.scheduling.tasks import EMPTY, PRESENT, Tasks, forever
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector

PUSH = cython.declare(cython.int, 0)
CAPACITY = cython.declare(cython.int, 1)
DEMAND = cython.declare(cython.int, 2)
DURATION = cython.declare(cython.int, 3)


@cython.final
@cython.cclass
class CumulativeTimeTable(Rule):
    """With `twin`, the rule for the mirror, it reuses the twin's profile and must run right after it."""

    twin: CumulativeTimeTable
    times: vector[i64]  # stretch k is [times[k], times[k + 1]), and the last has height 0
    heights: vector[i64]
    peak: i64
    covering: vector[pair[i64, cython.int]]
    only_checks: cython.bint
    bounds_sizes: cython.bint

    def __init__(self, tasks: Tasks, name: str, twin: Rule | None = None, only_checks: bool = False) -> None:
        super().__init__(tasks, name)
        self.twin = cython.cast(CumulativeTimeTable, twin)
        self.only_checks = only_checks
        self.bounds_sizes = False
        for views in tasks.views:
            fits: cython.bint = views.demand.offset <= tasks.capacity_view.offset
            self.bounds_sizes |= twin is None and (
                not is_constant(views.demand.var) or not is_constant(tasks.capacity_view.var) or not fits
            )
        self.times.reserve(2 * tasks.size)
        self.heights.reserve(2 * tasks.size)

    @cython.cfunc
    def filter(self) -> cython.bint:
        tasks: Tasks = self.tasks
        if self.twin is not None:
            self.mirror_profile()
        elif not self.build_profile():
            return False
        if self.only_checks:
            return True
        i: cython.int
        for i in range(tasks.size if self.bounds_sizes else 0):
            if tasks.state[i] and not self.bound_size(i):
                return False
        return self.peak == 0 or self.sweep()

    @cython.cfunc
    def build_profile(self) -> cython.bint:
        """Merge the starts and ends of the compulsory parts, and raise the capacity to the peak."""
        tasks: Tasks = self.tasks
        by_lst = tasks.by_lst()
        by_ect = tasks.by_ect()
        self.times.clear()
        self.heights.clear()
        height: i64 = 0
        started: cython.int = 0
        k: cython.int
        for k in range(tasks.count):
            ending: cython.int = by_ect[k]
            if tasks.state[ending] != PRESENT or tasks.lst[ending] >= tasks.ect[ending]:
                continue
            while started < tasks.count and tasks.lst[by_lst[started]] < tasks.ect[ending]:
                i: cython.int = by_lst[started]
                started += 1
                if tasks.state[i] == PRESENT and tasks.lst[i] < tasks.ect[i]:
                    height += tasks.c[i]
                    self.step(tasks.lst[i], height)
            height -= tasks.c[ending]
            self.step(tasks.ect[ending], height)
        self.peak = 0
        time: i64 = 0
        for k in range(cython.cast(cython.int, self.times.size())):
            if self.heights[k] > self.peak:
                self.peak = self.heights[k]
                time = self.times[k]
                if self.peak > tasks.capacity:
                    time += (self.times[k + 1] - time) // 2
        if self.peak == 0 or self.peak <= self.engine.low(tasks.capacity_view):
            return True
        return self.engine.set(
            view_ge(tasks.capacity_view, self.peak), self.id, self.engine.note(CAPACITY, -1, time, 0)
        )

    @cython.cfunc
    @cython.inline
    def step(self, time: i64, height: i64) -> cython.int:
        if self.times.empty() or self.times.back() != time:
            self.times.push_back(time)
            self.heights.push_back(height)
        else:
            self.heights[self.heights.size() - 1] = height
        return 0

    @cython.cfunc
    def mirror_profile(self) -> cython.int:
        size: cython.int = self.twin.times.size()
        self.times.resize(size)
        self.heights.resize(size)
        k: cython.int
        for k in range(size):
            self.times[k] = -self.twin.times[size - 1 - k]
            self.heights[k] = self.twin.heights[size - 2 - k] if k < size - 1 else 0
        self.peak = self.twin.peak
        return 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def stretch_at(self, time: i64) -> cython.int:
        """The stretch that holds `time`, or the first one if it is earlier."""
        low: cython.int = 0
        size: cython.int = self.times.size()
        while size > 1:
            half: cython.int = size >> 1
            low += half if self.times[low + half] <= time else 0
            size -= half
        return low

    @cython.cfunc
    def sweep(self) -> cython.bint:
        """Visit the tasks by rising `ect`, so that the last stretch that each overlaps is at hand."""
        tasks: Tasks = self.tasks
        by_ect = tasks.by_ect()
        times = self.times.data()
        size: cython.int = self.times.size()
        reached: cython.int = 0  # stretches that start before `ect`
        k: cython.int
        for k in range(tasks.count):
            i: cython.int = by_ect[k]
            own: i64 = tasks.lst[i] if tasks.state[i] == PRESENT else tasks.ect[i]  # its own part is [own, ect)
            room: i64 = tasks.capacity - tasks.c[i]
            if (own <= tasks.est[i]) | (room >= self.peak) | (room < 0) | (tasks.state[i] == EMPTY):
                continue
            while reached < size - 1 and times[reached] < tasks.ect[i]:
                reached += 1
            last: cython.int = self.last_obstacle(i, reached, tasks.est[i], own)
            if last >= 0 and not self.push(i, last, reached, own):
                return False
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def last_obstacle(self, i: cython.int, reached: cython.int, start: i64, own: i64) -> cython.int:
        """Of the first stretches, the last that goes past `start` and has no room for task i, or -1."""
        room: i64 = self.tasks.capacity - self.tasks.c[i]
        k: cython.int = reached - 1
        while k >= 0 and self.times[k + 1] > start:
            if self.heights[k] > room and not own <= self.times[k] < self.tasks.ect[i]:
                return k
            k -= 1
        return -1

    @cython.cfunc
    def push(self, i: cython.int, obstacle: cython.int, reached: cython.int, own: i64) -> cython.bint:
        """Push task i past an obstacle, and then past each that it meets from there."""
        tasks: Tasks = self.tasks
        start: i64 = tasks.est[i]
        while obstacle >= 0:
            hint: i64 = self.engine.note(PUSH, i, self.times[obstacle], start)
            start = self.times[obstacle + 1]
            if not self.tighten(i, tasks.starts_from(i, start), hint):
                return False
            if not self.engine.is_true(tasks.starts_from(i, start)):
                break
            while reached + 1 < cython.cast(cython.int, self.times.size()) and self.times[reached] < start + tasks.p[i]:
                reached += 1
            obstacle = self.last_obstacle(i, reached, start, own)
        return True

    @cython.cfunc
    def bound_size(self, i: cython.int) -> cython.bint:
        """A task that runs needs no more than the capacity, less what others use under its compulsory part."""
        tasks: Tasks = self.tasks
        views = cython.address(tasks.views[i])
        if tasks.c[i] > max(tasks.capacity, 0):
            return self.tighten(i, view_le(views.duration, 0), self.engine.note(DURATION, i, 0, 0))
        if is_constant(views.demand.var) and is_constant(tasks.capacity_view.var):
            return True
        if tasks.p[i] <= 0:
            return True
        used: i64 = 0
        time: i64 = tasks.lst[i]
        if tasks.lst[i] < tasks.ect[i] and not self.times.empty():
            own: i64 = tasks.c[i] if tasks.state[i] == PRESENT else 0
            k: cython.int = self.stretch_at(time)
            while k + 1 < cython.cast(cython.int, self.times.size()) and self.times[k] < tasks.ect[i]:
                if self.heights[k] - own > used:
                    used = self.heights[k] - own
                    time = max(self.times[k], tasks.lst[i])
                k += 1
        if self.engine.high(views.demand) <= tasks.capacity - used:
            return True
        return self.tighten(i, view_le(views.demand, tasks.capacity - used), self.engine.note(DEMAND, i, time, used))

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        tasks: Tasks = self.tasks
        note: Note = self.engine.notes[hint]
        i: cython.int = note.b
        if note.a == CAPACITY:
            return self.because_covered(note.c, note.c, need + tasks.capacity_view.offset, -1)
        tasks.because_capacity()
        if note.a == DURATION:
            return self.engine.because(view_ge(tasks.views[i].demand, max(tasks.past_capacity(), 0) + 1))
        if note.a == DEMAND:
            if note.d == 0:
                return self.engine.because(view_ge(tasks.views[i].duration, 1))
            self.because_covers(i, note.c, note.c)
            return self.because_covered(
                note.c, note.c, max(1, tasks.past_capacity() + need - tasks.views[i].demand.offset), i
            )
        # Task i cannot end by `first`, and cannot overlap [first, last], so it starts after `last`.
        last: i64 = max(need + tasks.views[i].start.offset - 1, note.c)
        first: i64 = min(last, max(note.d + tasks.past_p(i), tasks.past_ect(i)) - 1)
        if tasks.past_ect(i) > first:
            self.engine.because(tasks.ends_from(i, first + 1))
        else:
            self.engine.because(tasks.starts_from(i, first + 1 - tasks.past_p(i)))
        tasks.because_size(i)
        return self.because_covered(first, last, tasks.past_capacity() - tasks.past_c(i) + 1, i)

    @cython.cfunc
    def because_covered(self, first: i64, last: i64, height: i64, but: cython.int) -> cython.int:
        """Give tasks other than `but` that use `height` over `[first, last]`, the tallest first."""
        tasks: Tasks = self.tasks
        self.covering.clear()
        i: cython.int
        for i in range(tasks.size):
            if (
                i != but
                and self.engine.was_true(tasks.starts_by(i, first))
                and self.engine.was_true(tasks.ends_from(i, last + 1))
                and tasks.was_present(i)
            ):
                self.covering.push_back(pair[i64, cython.int](-tasks.past_c(i), i))
        self.engine.work += tasks.size
        sort(self.covering.begin(), self.covering.end())
        given: cython.int = 0
        for entry in self.covering:
            if height <= 0:
                break
            given += 1
            self.because_covers(entry.second, first, last)
            self.engine.because(tasks.views[entry.second].present)
            self.engine.because(view_ge(tasks.views[entry.second].demand, min(height, -entry.first)))
            height += entry.first
        self.covering.resize(given)
        return 0

    @cython.cfunc
    def pace(self, var: cython.int, hint: i64) -> i64:
        """A push lasts until the first of the covering tasks ends."""
        if self.engine.notes[hint].a != PUSH or self.covering.empty():
            return 0
        slowest: i64 = forever()
        for entry in self.covering:
            slowest = min(slowest, self.engine.paces[self.tasks.views[entry.second].end.var])
        return slowest

    @cython.cfunc
    def because_covers(self, i: cython.int, first: i64, last: i64) -> cython.int:
        self.engine.because(self.tasks.starts_by(i, first))
        return self.engine.because(self.tasks.ends_from(i, last + 1))
