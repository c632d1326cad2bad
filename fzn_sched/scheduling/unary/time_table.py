"""Time-tabling on a unary resource: no task overlaps another's compulsory part `[lst, ect)`.

Tasks are pushed from the shortest to the longest. A gap that was too small for one is too small for
the rest, so a union-find glues the parts on both sides of it, and no gap is tried twice in vain.

Cost: O(n).
Source: Fahimi and Quimper, Algorithm 1.
Reason: a chain of parts, each of which the task would overlap if it started after the one before.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.engine.union_find import find_greatest
from cython.cimports.fzn_sched.scheduling.ordering import Keyed
from cython.cimports.fzn_sched.scheduling.rule import Rule
from cython.cimports.fzn_sched.scheduling.tasks import EMPTY, PRESENT, Tasks, forever
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector


@cython.cclass
class TimeTable(Rule):
    count: cython.int  # of compulsory parts
    lower: vector[i64]
    upper: vector[i64]
    parent: vector[cython.int]
    obstacle: vector[cython.int]  # by task: the last part that it overlaps at its earliest, or -1
    chain: vector[Keyed]
    pusher: cython.int  # in the last reason: the task whose end gives the push, or -1

    def __init__(self, tasks: Tasks, name: str) -> None:
        super().__init__(tasks, name)
        self.lower.resize(tasks.size)
        self.upper.resize(tasks.size)
        self.parent.resize(tasks.size)
        self.obstacle.resize(tasks.size)
        self.chain.reserve(tasks.size)

    @cython.cfunc
    def filter(self) -> cython.bint:
        tasks: Tasks = self.tasks
        if not self.list_parts():
            return False
        if self.count == 0 or not self.find_obstacles():
            return True
        by_p = tasks.by_p()
        k: cython.int
        for k in range(tasks.count):
            i: cython.int = by_p[k]
            if self.obstacle[i] < 0:
                continue
            part: cython.int = find_greatest(self.parent.data(), self.obstacle[i])
            while part + 1 < self.count and self.upper[part] + tasks.p[i] > self.lower[part + 1]:
                self.parent[part] = part + 1
                part = find_greatest(self.parent.data(), part + 1)
            if not self.tighten(i, tasks.starts_from(i, self.upper[part]), i):
                return False
        return True

    @cython.cfunc
    def list_parts(self) -> cython.bint:
        """List the compulsory parts in order. A task that has one starts after the part before its own."""
        tasks: Tasks = self.tasks
        by_lst = tasks.by_lst()
        self.count = 0
        k: cython.int
        for k in range(tasks.count):
            i: cython.int = by_lst[k]
            if tasks.state[i] != PRESENT or tasks.lst[i] >= tasks.ect[i]:
                continue
            start: i64 = self.upper[self.count - 1] if self.count > 0 else tasks.est[i]
            if start > tasks.est[i] and not self.tighten(i, tasks.starts_from(i, start), i):
                return False
            self.lower[self.count] = tasks.lst[i]
            self.upper[self.count] = tasks.ect[i]
            self.parent[self.count] = self.count
            self.count += 1
        return True

    @cython.cfunc
    def find_obstacles(self) -> cython.bint:
        """Does any task without a part of its own overlap one?"""
        tasks: Tasks = self.tasks
        by_ect = tasks.by_ect()
        found: cython.bint = False
        part: cython.int = -1
        k: cython.int
        for k in range(tasks.count):
            i: cython.int = by_ect[k]
            while part + 1 < self.count and self.lower[part + 1] < tasks.ect[i]:
                part += 1
            self.obstacle[i] = -1
            if part < 0 or self.upper[part] <= tasks.est[i] or tasks.state[i] == EMPTY:
                continue
            if tasks.state[i] != PRESENT or tasks.lst[i] >= tasks.ect[i]:
                self.obstacle[i] = part
                found = True
        return found

    @cython.cfunc
    def pace(self, var: cython.int, hint: i64) -> i64:
        return 0 if self.pusher < 0 else self.engine.paces[self.tasks.views[self.pusher].end.var]

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        """Work back from the start that is needed, each time over the task that reaches it and starts first."""
        tasks: Tasks = self.tasks
        i: cython.int = hint
        est: i64 = tasks.past_est(i)
        self.chain.clear()
        j: cython.int = 0
        for j in range(tasks.size):
            if j == i or not self.engine.was_true(tasks.ends_from(j, est + 1)):
                continue
            if tasks.was_present(j) and tasks.past_p(j) > 0 and tasks.past_c(j) > 0:
                self.chain.push_back(Keyed(-tasks.past_ect(j), j))
        sort(self.chain.begin(), self.chain.end())
        self.engine.work += tasks.size
        start: i64 = need + tasks.views[i].start.offset
        lst: i64 = forever()
        k: cython.size_t = 0
        tasks.because_size(i)
        self.pusher = -1
        while start > est:
            while k < self.chain.size() and -self.chain[k].first >= start:
                if tasks.past_lst(self.chain[k].second) < lst:
                    j = self.chain[k].second
                    lst = tasks.past_lst(j)
                k += 1
            self.pusher = j if self.pusher < 0 else self.pusher
            tasks.because_runs(j)
            self.engine.because(tasks.ends_from(j, start))
            self.engine.because(tasks.starts_by(j, lst))
            if tasks.past_ect(i) > lst:
                return self.engine.because(tasks.ends_from(i, lst + 1))
            if lst + 1 - tasks.past_p(i) >= start:
                raise AssertionError("time-tabling cannot explain its deduction")
            start = lst + 1 - tasks.past_p(i)
        return self.engine.because(tasks.starts_from(i, start))
