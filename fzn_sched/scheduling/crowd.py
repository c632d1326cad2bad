"""The reason that most rules share: a crowd of tasks that start late and need much of the resource.

A rule's hint names only a time. When the reason is wanted, the tasks that qualified are gathered
again, and as few are selected as reach the goal: the latest to start, less any that can be spared.
What slack is left widens their window, so that the reason holds in as many other states as it can.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import Lit, i64, view_le
from cython.cimports.fzn_sched.scheduling.ordering import Keyed
from cython.cimports.fzn_sched.scheduling.tasks import Tasks, forever, never
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector


class Crowd:
    def __init__(self, tasks: Tasks, cumulative: bool = False) -> None:
        self.engine = tasks.engine
        self.tasks = tasks
        self.cumulative = cumulative
        self.members = vector[Keyed]()  # (-est, task)
        self.members.reserve(tasks.size)
        self.energies = vector[i64](tasks.size)
        self.ordered = vector[cython.char](tasks.size)  # an order literal puts the task before the one in question
        self.assumed = -1  # an optional task that counts as present, because the rule is ruling it out
        self.start = 0  # of the selection
        self.energy = 0
        self.slack = 0

    # Choosing the tasks.

    def admit(self, j: cython.int) -> cython.int:
        tasks: Tasks = self.tasks
        if j == self.assumed or tasks.was_present(j):
            p: i64 = tasks.past_p(j)
            c: i64 = tasks.past_c(j)
            if p > 0 and c > 0:
                self.energies[j] = p * c if self.cumulative else p
                self.members.push_back(Keyed(-tasks.past_est(j), j))
        return 0

    def gather_ending_by(self, end: i64, but: cython.int) -> cython.int:
        self.members.clear()
        j: cython.int
        for j in range(self.tasks.size):
            if j != but and self.engine.was_true(self.tasks.ends_by(j, end)):
                self.admit(j)
        self.engine.work += self.tasks.size
        return 0

    def gather_before(self, i: cython.int, time: i64) -> cython.int:
        """Gather the tasks that an order literal puts before task i, and the others that start by `time`."""
        tasks: Tasks = self.tasks
        self.members.clear()
        j: cython.int
        for j in range(tasks.size):
            if j != i:
                self.ordered[j] = not tasks.orders.empty() and self.engine.was_true(tasks.before(j, i))
                if self.ordered[j] or (time != never() and self.engine.was_true(self.starts_by(j, time))):
                    self.admit(j)
        self.engine.work += tasks.size
        return 0

    def starts_by(self, j: cython.int, time: i64) -> Lit:
        """Until a task is present, the bound on its start may lag behind the one on its end."""
        return self.tasks.ends_by(j, time + 1) if j == self.assumed else self.tasks.starts_by(j, time)

    def select(self, rate: i64, goal: i64, latest: i64) -> cython.bint:
        """Keep few tasks with `rate * start + energy >= goal`, where `start` is at most `latest`, if there are any."""
        sort(self.members.begin(), self.members.end())
        members = self.members.data()
        size: cython.int = 0
        self.start = latest
        self.energy = 0
        while self.start == forever() or rate * self.start + self.energy < goal:
            if size == cython.cast(cython.int, self.members.size()):
                return False
            self.start = min(latest, -members[size].first)
            self.energy += self.energies[members[size].second]
            size += 1
        self.slack = rate * self.start + self.energy - goal
        k: cython.int
        for k in range(size - 2, -1, -1):
            spare: i64 = self.energies[members[k].second]
            if spare <= self.slack:
                self.slack -= spare
                self.energy -= spare
                size -= 1
                members[k] = members[size]
        self.members.resize(size)
        return True

    def require(self, rate: i64, goal: i64, latest: i64) -> cython.int:
        if not self.select(rate, goal, latest):
            raise AssertionError("a scheduling rule cannot explain its deduction")
        return 0

    def latest_start(self) -> i64:
        """The greatest `lst` of the selected tasks that no order literal speaks for."""
        latest: i64 = never()
        for member in self.members:
            if not self.ordered[member.second]:
                latest = max(latest, self.tasks.past_lst(member.second))
        return latest

    def pace(self) -> i64:
        """How fast the selected tasks' earliest start rises, and so their earliest completion."""
        slowest: i64 = 0 if self.members.empty() else forever()
        for member in self.members:
            slowest = min(slowest, self.engine.paces[self.tasks.views[member.second].start.var])
        return slowest

    # Giving them as premises.

    def because_from(self, start: i64) -> cython.int:
        for member in self.members:
            self.engine.because(self.tasks.starts_from(member.second, start))
            self.tasks.because_size(member.second)
            if member.second != self.assumed:
                self.engine.because(self.tasks.views[member.second].present)
        return 0

    def because_within(self, start: i64, end: i64) -> cython.int:
        for member in self.members:
            self.engine.because(self.tasks.ends_by(member.second, end))
        return self.because_from(start)

    def because_before(self, i: cython.int, time: i64) -> cython.int:
        """The premises that `gather_before` tested."""
        for member in self.members:
            j: cython.int = member.second
            self.engine.because(self.tasks.before(j, i) if self.ordered[j] else self.starts_by(j, time))
        return 0

    def because_finishing(self, i: cython.int, time: i64, finish: i64) -> cython.int:
        """On a unary resource: tasks that are before task i, or start by `time`, cannot all end before `finish`."""
        self.gather_before(i, time)
        self.require(1, finish, forever())
        self.because_before(i, time)
        return self.because_from(finish - self.energy)

    def because_overloaded(self, rate: i64, end: i64, i: cython.int, energy: i64) -> i64:
        """Tasks that end by `end` leave less than `energy` to task i, or are too much by themselves if i is -1.

        It returns a time, `end` or later, by which task i therefore cannot end. Task i's size is not given.
        """
        self.gather_ending_by(end, i)
        self.require(rate, rate * end + 1 - energy, forever() if i < 0 else self.tasks.past_est(i))
        widening: i64 = self.slack // rate
        start: i64 = self.start - widening // 2
        end += widening - widening // 2
        self.because_within(start, end)
        if i >= 0:
            self.engine.because(self.tasks.starts_from(i, start))
        if self.cumulative:
            self.engine.because(view_le(self.tasks.capacity_view, rate))
        return end
