"""Overload checking: the tasks that must end by some time cannot need more than there is before it.

Present tasks go on the time line by rising `lct`. An optional task that would overload them is absent.

Cost: O(n). The time line also shows whether there is room for the largest optional task. Only as far
as there is not, a Θ-Λ-tree finds those that do not fit, in O(n log n).
Source: Fahimi and Quimper, "Overload check".
Reason: the tasks inside one window, which need more than it holds.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.engine.trail import Note
from cython.cimports.fzn_sched.scheduling.crowd import Crowd
from cython.cimports.fzn_sched.scheduling.rivals import Rivals, rivals_of
from cython.cimports.fzn_sched.scheduling.rule import Rule
from cython.cimports.fzn_sched.scheduling.tasks import PRESENT, Tasks
from cython.cimports.fzn_sched.scheduling.theta_lambda_tree import LAMBDA, OUTSIDE, THETA, ThetaLambdaTree
from cython.cimports.fzn_sched.scheduling.time_line import TimeLine


@cython.cclass
class Overload(Rule):
    rivals: Rivals
    line: TimeLine
    tree: ThetaLambdaTree
    crowd: Crowd

    def __init__(self, tasks: Tasks, name: str, cumulative: bool = False) -> None:
        super().__init__(tasks, name)
        self.rivals = rivals_of(tasks, cumulative, False)
        self.line = TimeLine(self.rivals)
        self.tree = ThetaLambdaTree(self.rivals)
        self.crowd = Crowd(tasks, cumulative)

    @cython.cfunc
    def filter(self) -> cython.bint:
        tasks: Tasks = self.tasks
        rivals: Rivals = self.rivals
        if (rivals.cumulative and tasks.capacity <= 0) or rivals.find() == 0:
            return True
        self.line.clear()
        by_lct = tasks.by_lct()
        largest: i64 = 0  # energy of an optional task so far
        tight: cython.int = 0  # from here on in `by_lct`, every optional task fits
        k: cython.int
        for k in range(tasks.count):
            j: cython.int = by_lct[k]
            rank: cython.int = rivals.rank[j]
            if rank < 0:
                continue
            limit: i64 = rivals.rate * tasks.lct[j]
            if tasks.state[j] != PRESENT:
                largest = max(largest, rivals.energy[rank])
            elif self.line.schedule(rank) > limit:
                return self.fail(self.engine.note(-1, tasks.lct[j], rivals.rate, 0))
            if max(self.line.ect, rivals.origin[rank]) + largest > limit:
                tight = k + 1
        return tight == 0 or self.check_optionals(tight)

    @cython.cfunc
    def check_optionals(self, count: cython.int) -> cython.bint:
        tasks: Tasks = self.tasks
        rivals: Rivals = self.rivals
        by_lct = tasks.by_lct()
        self.tree.fill(OUTSIDE, OUTSIDE)
        k: cython.int
        for k in range(count):
            j: cython.int = by_lct[k]
            if rivals.rank[j] < 0:
                continue
            self.tree.move(rivals.rank[j], THETA if tasks.state[j] == PRESENT else LAMBDA)
            while self.tree.grey_envelope() > rivals.rate * tasks.lct[j]:
                rank: cython.int = self.tree.responsible()
                self.tree.move(rank, OUTSIDE)
                i: cython.int = rivals.task[rank]
                if not self.rule_out(i, self.engine.note(i, tasks.lct[j], rivals.rate, rivals.energy[rank])):
                    return False
        return True

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        note: Note = self.engine.notes[hint]  # the optional task or -1, the window's end, the rate, the task's energy
        i: cython.int = note.a
        end: i64 = self.crowd.because_overloaded(note.c, note.b, i, note.d)
        if i >= 0:
            self.engine.because(self.tasks.ends_by(i, end))
            self.tasks.because_size(i)
        return 0
