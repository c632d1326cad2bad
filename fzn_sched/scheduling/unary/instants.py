"""On a strict unary resource, even a task that takes no time cannot start while another runs.

The other rules pass over such a task. This one stands in for its order literals, where there are too many pairs.

Cost: O(n). Reason: a task that starts before it, and ends late.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.engine.trail import Note
from cython.cimports.fzn_sched.scheduling.rule import Rule
from cython.cimports.fzn_sched.scheduling.tasks import Tasks


@cython.cclass
class Instants(Rule):
    @cython.cfunc
    def filter(self) -> cython.bint:
        tasks: Tasks = self.tasks
        by_est = tasks.by_est()
        by_lst = tasks.by_lst()
        started: cython.int = 0
        last: cython.int = -1  # of the present tasks that have surely started, the last to end
        k: cython.int
        for k in range(tasks.count):
            i: cython.int = by_est[k]
            while started < tasks.count and tasks.lst[by_lst[started]] < tasks.est[i]:
                j: cython.int = by_lst[started]
                started += 1
                if self.engine.is_true(tasks.views[j].present) and (last < 0 or tasks.ect[j] > tasks.ect[last]):
                    last = j
            if last < 0 or last == i or tasks.ect[last] <= tasks.est[i]:
                continue
            if not self.tighten(
                i, tasks.starts_from(i, tasks.ect[last]), self.engine.note(i, last, tasks.lst[last], 0)
            ):
                return False
        return True

    @cython.cfunc
    def pace(self, var: cython.int, hint: i64) -> i64:
        return self.engine.paces[self.tasks.views[self.engine.notes[hint].b].end.var]

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        tasks: Tasks = self.tasks
        note: Note = self.engine.notes[hint]  # the task, the one that it follows, and that one's latest start
        self.engine.because(tasks.starts_from(note.a, note.c + 1))
        self.engine.because(tasks.starts_by(note.b, note.c))
        self.engine.because(tasks.views[note.b].present)
        return self.engine.because(tasks.ends_from(note.b, need + tasks.views[note.a].start.offset))
