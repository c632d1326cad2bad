"""Time-table edge-finding: energy reasoning that counts compulsory parts as well as whole tasks.

A window from an `est` to an `lct` holds the compulsory parts that fall in it, and of each task that
starts in it, the rest of what it cannot shift past the end. If that is too much, there is a conflict.
Otherwise the task that would add most by starting at its `est` is pushed until its share fits.

Cost: O(n²), where only tasks that are not fixed count.
Source: Vilím, "Timetable edge finding filtering algorithm for discrete cumulative resources";
Schutt, Feydy and Stuckey, "Explaining time-table-edge-finding propagation".
Reason: the tasks with the most energy in the window, each with the bounds that keep that much inside.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import ceil_div, i64, view_ge, view_le
from cython.cimports.fzn_sched.engine.trail import Note
from cython.cimports.fzn_sched.scheduling.ordering import Keyed
from cython.cimports.fzn_sched.scheduling.rule import Rule
from cython.cimports.fzn_sched.scheduling.tasks import OPTIONAL, PRESENT, Tasks, never
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector

# A task that is not fixed. `profile` is the energy of all compulsory parts before its `est`, and
# `start` the best bound for it so far, which the window from `first` to `end` gives.
Loose = cython.struct(
    est=i64, lst=i64, ect=i64, p=i64, c=i64, profile=i64, start=i64, first=i64, end=i64, task=cython.int
)


@cython.cclass
class TimeTableEdgeFinding(Rule):
    loose: vector[Loose]  # by `est`
    before_est: vector[i64]  # by task: the energy of the compulsory parts before its `est`
    before_lct: vector[i64]
    shares: vector[Keyed]

    def __init__(self, tasks: Tasks, name: str) -> None:
        super().__init__(tasks, name)
        self.loose.reserve(tasks.size)
        self.before_est.resize(tasks.size)
        self.before_lct.resize(tasks.size)
        self.shares.reserve(tasks.size)

    @cython.cfunc
    def filter(self) -> cython.bint:
        tasks: Tasks = self.tasks
        if tasks.capacity <= 0:
            return True
        by_est = tasks.by_est()
        by_lct = tasks.by_lct()
        self.sum_profile(by_est, tasks.est.data(), self.before_est.data())
        self.sum_profile(by_lct, tasks.lct.data(), self.before_lct.data())
        self.loose.clear()
        k: cython.int
        for k in range(tasks.count):
            j: cython.int = by_est[k]
            if self.is_loose(j):
                est: i64 = tasks.est[j]
                self.loose.push_back(
                    Loose(est, tasks.lst[j], tasks.ect[j], tasks.p[j], tasks.c[j], self.before_est[j], est, 0, 0, j)
                )
        inside: cython.size_t = 0
        end: i64 = never()
        for k in range(tasks.count):
            j = by_lct[k]
            if tasks.lct[j] > end and self.is_loose(j):
                end = tasks.lct[j]
                while inside < self.loose.size() and self.loose[inside].est < end:
                    inside += 1
                if not self.scan_windows(inside, end, self.before_lct[j]):
                    return False
        for task in self.loose:
            if task.start > task.est:
                hint: i64 = self.engine.note(task.task, tasks.capacity, task.first, task.end)
                if not self.tighten(task.task, tasks.starts_from(task.task, task.start), hint):
                    return False
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def is_loose(self, j: cython.int) -> cython.bint:
        tasks: Tasks = self.tasks
        return tasks.state[j] == OPTIONAL or (tasks.state[j] == PRESENT and tasks.ect[j] - tasks.lst[j] < tasks.p[j])

    @cython.cfunc
    def sum_profile(self, order: cython.p_int, times: cython.p_longlong, sums: cython.p_longlong) -> cython.int:
        """For each task in `order`, add up the energy of the compulsory parts before its time."""
        tasks: Tasks = self.tasks
        by_lst = tasks.by_lst()
        by_ect = tasks.by_ect()
        started: cython.int = 0
        ended: cython.int = 0
        height: i64 = 0
        total: i64 = 0
        now: i64 = 0
        k: cython.int
        for k in range(tasks.count):
            time: i64 = times[order[k]]
            total += height * (time - now)
            now = time
            while started < tasks.count and tasks.lst[by_lst[started]] < now:
                j: cython.int = by_lst[started]
                started += 1
                if tasks.state[j] == PRESENT and tasks.lst[j] < tasks.ect[j]:
                    height += tasks.c[j]
                    total += tasks.c[j] * (now - tasks.lst[j])
            while ended < tasks.count and tasks.ect[by_ect[ended]] < now:
                j = by_ect[ended]
                ended += 1
                if tasks.state[j] == PRESENT and tasks.lst[j] < tasks.ect[j]:
                    height -= tasks.c[j]
                    total -= tasks.c[j] * (now - tasks.ect[j])
            sums[order[k]] = total
        return 0

    @cython.cfunc
    def scan_windows(self, count: cython.int, end: i64, profile: i64) -> cython.bint:
        """Try the windows that end at `end`, from the shortest on. The first `count` loose tasks may start in them."""
        state = self.tasks.state.data()
        capacity: i64 = self.tasks.capacity
        used: i64 = profile
        most: i64 = 0  # the energy that `greediest` would add
        counted: i64 = 0  # how long it is in the window anyway
        greediest = self.loose.data()
        self.engine.work += count
        k: cython.int
        for k in range(count - 1, -1, -1):
            task = self.loose.data() + k
            least: i64 = max(0, min(task.p, end - task.lst))
            wanted: i64 = min(task.p, end - task.est)
            if state[task.task] == PRESENT:
                used += task.c * (least - max(0, min(task.ect, end) - task.lst))
            else:
                if not self.can_tighten(task.task, self.tasks.views[task.task].start.var):
                    wanted = least
                least = 0
            if task.c * (wanted - least) > most:
                most, counted, greediest = task.c * (wanted - least), least, task
            free: i64 = capacity * (end - task.est) - (used - task.profile)
            if free >= most:
                continue
            if free < 0:
                return self.fail(self.engine.note(-1, capacity, task.est, end))
            start: i64 = end - counted - free // greediest.c
            if start > greediest.start:
                greediest.start, greediest.first, greediest.end = start, task.est, end
        return True

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        tasks: Tasks = self.tasks
        note: Note = self.engine.notes[hint]  # the task or -1, the capacity, and the window
        i: cython.int = note.a
        energy: i64 = note.b * (note.d - note.c) + 1
        self.engine.because(view_le(tasks.capacity_view, note.b))
        if i >= 0:  # if it started too early, this much of it would be inside
            length: i64 = min(tasks.past_p(i), note.d - (need + tasks.views[i].start.offset - 1))
            self.engine.because(tasks.starts_from(i, note.c + length - tasks.past_p(i)))
            tasks.because_size(i)
            energy -= length * tasks.past_c(i)
        return self.because_filled(note.c, note.d, energy, i)

    @cython.cfunc
    def because_filled(self, first: i64, end: i64, energy: i64, but: cython.int) -> cython.int:
        """Give tasks other than `but` that have `energy` inside the window."""
        tasks: Tasks = self.tasks
        self.shares.clear()
        j: cython.int
        for j in range(tasks.size):
            if j != but and self.engine.was_true(tasks.starts_by(j, end - 1)) and tasks.was_present(j):
                lst: i64 = tasks.past_lst(j)
                ect: i64 = tasks.past_ect(j)
                length: i64 = min(max(tasks.past_p(j), ect - lst), end - first, ect - first, end - lst)
                if length > 0 and tasks.past_c(j) > 0:
                    self.shares.push_back(Keyed(-length * tasks.past_c(j), j))
        self.engine.work += 2 * tasks.size
        sort(self.shares.begin(), self.shares.end())
        for share in self.shares:
            if energy <= 0:
                break
            j = share.second
            length = ceil_div(min(energy, -share.first), tasks.past_c(j))
            if tasks.past_p(j) >= length:
                self.engine.because(view_ge(tasks.views[j].duration, length))
                lst, ect = end - length, first + length
            else:  # its compulsory part is longer than its least duration
                lst = max(tasks.past_lst(j), first)
                ect = lst + length
            self.engine.because(tasks.starts_by(j, lst))
            self.engine.because(tasks.ends_from(j, ect))
            self.engine.because(view_ge(tasks.views[j].demand, tasks.past_c(j)))
            self.engine.because(tasks.views[j].present)
            energy += share.first
        if energy > 0:
            raise AssertionError("time-table edge-finding cannot explain its deduction")
        return 0
