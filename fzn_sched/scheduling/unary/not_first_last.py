"""Not-last: if a set of tasks cannot all end by `lst[i]`, task i ends before the last of them starts.

In the mirror this is not-first. Tasks are visited by rising `lct`, and Θ holds the present tasks
that must start before that time, as only they can lower it.

Cost: O(n log n).
Source: Vilím, "O(n log n) filtering algorithms for unary resource constraint".
Reason: tasks that cannot all end before i starts, each of which is before i or starts by the new `lct`.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.scheduling.crowd import Crowd
from cython.cimports.fzn_sched.scheduling.rivals import Rivals, rivals_of
from cython.cimports.fzn_sched.scheduling.rule import Rule
from cython.cimports.fzn_sched.scheduling.tasks import EMPTY, PRESENT, Tasks, forever
from cython.cimports.fzn_sched.scheduling.theta_tree import ThetaTree


@cython.cclass
class NotFirstLast(Rule):
    rivals: Rivals
    tree: ThetaTree
    crowd: Crowd
    lost: cython.bint

    def __init__(self, tasks: Tasks, name: str) -> None:
        super().__init__(tasks, name)
        # A lone task matters only as a set of one, and order literals already say as much.
        self.rivals = rivals_of(tasks, False, tasks.orders.empty())
        self.tree = ThetaTree(tasks.size)
        self.crowd = Crowd(tasks)

    @cython.cfunc
    def filter(self) -> cython.bint:
        tasks: Tasks = self.tasks
        if self.rivals.find() == 0:
            return True
        self.lost = False
        if not self.sweep(tasks.by_lct(), tasks.lct.data()):
            return False
        # A bound that cannot be kept is not improved by the next call, so ask at once whether it would pass `ect`.
        return not self.lost or self.sweep(tasks.by_ect(), tasks.ect.data())

    @cython.cfunc
    def sweep(self, order: cython.p_int, ends: cython.p_longlong) -> cython.bint:
        """Try to make each task end before its time in `ends`, by which `order` is sorted."""
        tasks: Tasks = self.tasks
        tree: ThetaTree = self.tree
        tree.clear(self.rivals.count)
        rank = self.rivals.rank.data()
        by_lst = tasks.by_lst()
        added: cython.int = 0
        last: cython.int = -1  # the last two tasks to join Θ
        previous: cython.int = -1
        k: cython.int
        for k in range(tasks.count):
            i: cython.int = order[k]
            while added < tasks.count and tasks.lst[by_lst[added]] < ends[i]:
                j: cython.int = by_lst[added]
                added += 1
                if rank[j] >= 0 and tasks.state[j] == PRESENT:
                    tree.add(rank[j], tasks.est[j], tasks.p[j])
                    previous, last = last, j
            if tree.envelope() <= tasks.lst[i] or tasks.state[i] == EMPTY:
                continue
            if rank[i] >= 0 and tree.envelope_without(rank[i]) <= tasks.lst[i]:
                continue
            self.lost |= not self.can_tighten(i, tasks.views[i].end.var)
            if not self.tighten(i, tasks.ends_by(i, tasks.lst[previous if last == i else last]), i):
                return False
        return True

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        tasks: Tasks = self.tasks
        i: cython.int = hint
        end: i64 = tasks.views[i].end.offset - need
        self.crowd.gather_before(i, end)
        self.crowd.require(1, tasks.past_lst(i) + 1, forever())
        start: i64 = self.crowd.start - self.crowd.slack // 2
        self.crowd.because_before(i, end)
        self.crowd.because_from(start)
        self.engine.because(tasks.starts_by(i, start + self.crowd.energy - 1))
        return tasks.because_nonempty(i)
