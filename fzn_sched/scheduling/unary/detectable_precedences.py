"""Detectable precedences: task j is before task i if `lst[j] < ect[i]`, and i waits for all such tasks.

Tasks are visited by rising `ect`, and go on the time line once they are detected. A task with a
compulsory part is detected before its own visit, and the time line cannot take it out again. So it
waits as the "blocking task", and the tasks visited meanwhile, which are all after it, wait with it.
An optional task is filtered like any other, but never goes on the time line.

Cost: O(n).
Source: Fahimi and Quimper, Algorithm 5.
Reason: tasks that are before i, by their order literals or their bounds, and cannot all end earlier.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.engine.trail import Note
from cython.cimports.fzn_sched.scheduling.crowd import Crowd
from cython.cimports.fzn_sched.scheduling.rivals import Rivals, rivals_of
from cython.cimports.fzn_sched.scheduling.rule import Rule
from cython.cimports.fzn_sched.scheduling.tasks import PRESENT, Tasks, forever, never
from cython.cimports.fzn_sched.scheduling.time_line import TimeLine

PUSH = cython.declare(cython.int, 0)
CLASH = cython.declare(cython.int, 1)


@cython.cclass
class DetectablePrecedences(Rule):
    rivals: Rivals
    line: TimeLine
    crowd: Crowd

    def __init__(self, tasks: Tasks, name: str) -> None:
        super().__init__(tasks, name)
        self.rivals = rivals_of(tasks, False, False)
        self.line = TimeLine(self.rivals)
        self.crowd = Crowd(tasks)

    @cython.cfunc
    def filter(self) -> cython.bint:
        tasks: Tasks = self.tasks
        if self.rivals.find() == 0:
            return True
        self.line.clear()
        rank = self.rivals.rank.data()
        by_ect = tasks.by_ect()
        by_lst = tasks.by_lst()
        detected: cython.int = 0
        blocking: cython.int = -1
        postponed: cython.int = 0  # where the tasks that wait start in `by_ect`
        k: cython.int
        for k in range(tasks.count):
            i: cython.int = by_ect[k]
            if rank[i] < 0:
                continue
            while detected < tasks.count and tasks.lst[by_lst[detected]] < tasks.ect[i]:
                j: cython.int = by_lst[detected]
                detected += 1
                if rank[j] < 0 or tasks.state[j] != PRESENT:
                    continue
                if blocking >= 0 and tasks.ect[j] > tasks.lst[blocking]:
                    return self.fail(self.engine.note(CLASH, j, blocking, 0))
                if tasks.lst[j] < tasks.ect[j]:
                    blocking = j
                    postponed = k
                else:
                    self.line.schedule(rank[j])
            if blocking >= 0 and blocking != i:
                continue
            if self.line.ect > tasks.est[i] and not self.push(i, -1):
                return False
            if blocking == i:
                self.line.schedule(rank[i])
                while postponed < k:
                    if rank[by_ect[postponed]] >= 0 and not self.push(by_ect[postponed], blocking):
                        return False
                    postponed += 1
                blocking = -1
        return True

    @cython.cfunc
    def push(self, i: cython.int, blocking: cython.int) -> cython.bint:
        if self.line.ect <= self.tasks.est[i]:
            return True
        return self.tighten(i, self.tasks.starts_from(i, self.line.ect), self.engine.note(PUSH, i, blocking, 0))

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        tasks: Tasks = self.tasks
        note: Note = self.engine.notes[hint]
        i: cython.int = note.b
        blocking: cython.int = note.c
        if note.a == CLASH:  # each of the two is before the other
            self.because_detected(i, blocking)
            return self.because_detected(blocking, i)
        tasks.because_nonempty(i)
        finish: i64 = need + tasks.views[i].start.offset
        late: cython.int = i  # the task whose end shows that the others are before i
        self.crowd.gather_before(i, tasks.past_ect(i) - 1)
        if not self.crowd.select(1, finish, forever()):  # some are before i only because the blocking task is
            self.because_detected(blocking, i)
            late = blocking
            self.crowd.gather_before(i, tasks.past_ect(blocking) - 1)
            self.crowd.require(1, finish, forever())
        time: i64 = self.crowd.latest_start()
        if time != never():
            time += (tasks.past_ect(late) - 1 - time) // 2
            self.engine.because(tasks.ends_from(late, time + 1))
        self.crowd.because_before(i, time)
        return self.crowd.because_from(finish - self.crowd.energy)

    @cython.cfunc
    def pace(self, var: cython.int, hint: i64) -> i64:
        return self.crowd.pace()

    @cython.cfunc
    def because_detected(self, j: cython.int, i: cython.int) -> cython.int:
        """Task j runs, and starts before task i ends."""
        time: i64 = self.tasks.past_lst(j)
        time += (self.tasks.past_ect(i) - 1 - time) // 2
        self.engine.because(self.tasks.starts_by(j, time))
        self.engine.because(self.tasks.ends_from(i, time + 1))
        return self.tasks.because_runs(j)
