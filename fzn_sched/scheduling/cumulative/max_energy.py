"""Max energy: how far a task's energy can grow before it overloads some window.

That bounds its duration and its demand, and rules out an optional task that needs more. Tasks join
a Θ-tree by rising `lct`, optional ones with no energy. Each time, the greatest envelope that is
feasible is left at the root. Such limits move down only when a task is added below them, and all
the way once at the end.

Cost: O(n log n).
Source: Vilím, "Max energy filtering", Algorithm 3 and section 5.
Reason: a window around the task, in which the other tasks leave no more.
"""

import cython
from cython.cimports.fzn_sched.encoding import is_constant
from cython.cimports.fzn_sched.engine.literal import Shifted, i64, view_ge, view_le
from cython.cimports.fzn_sched.engine.trail import Note
from cython.cimports.fzn_sched.scheduling.crowd import Crowd
from cython.cimports.fzn_sched.scheduling.cumulative.limit_tree import Limit, LimitTree
from cython.cimports.fzn_sched.scheduling.rule import Rule
from cython.cimports.fzn_sched.scheduling.tasks import OPTIONAL, PRESENT, Tasks
from cython.cimports.libcpp.vector import vector

OVERLOAD = cython.declare(cython.int, 0)
ABSENCE = cython.declare(cython.int, 1)
DURATION = cython.declare(cython.int, 2)
DEMAND = cython.declare(cython.int, 3)


@cython.cclass
class MaxEnergy(Rule):
    tree: LimitTree
    crowd: Crowd
    rank: vector[cython.int]

    def __init__(self, tasks: Tasks, name: str) -> None:
        super().__init__(tasks, name)
        self.tree = LimitTree(tasks.size)
        self.crowd = Crowd(tasks, True)
        self.rank.resize(tasks.size)

    @cython.cfunc
    def filter(self) -> cython.bint:
        tasks: Tasks = self.tasks
        capacity: i64 = tasks.capacity
        if capacity <= 0:
            return True
        by_est = tasks.by_est()
        by_lct = tasks.by_lct()
        k: cython.int
        for k in range(tasks.count):
            self.rank[by_est[k]] = k
        self.tree.clear(tasks.count)
        for k in range(tasks.count):
            j: cython.int = by_lct[k]
            self.tree.open(self.rank[j])
            if tasks.state[j] == PRESENT:
                self.tree.add(self.rank[j], capacity * tasks.est[j], tasks.p[j] * tasks.c[j])
            if self.tree.envelope() > capacity * tasks.lct[j]:
                return self.fail(self.engine.note(OVERLOAD, -1, tasks.lct[j], capacity))
            self.tree.limit(capacity * tasks.lct[j], tasks.lct[j])
        self.tree.push_all()
        for k in range(tasks.count):
            j = by_est[k]
            if tasks.est[j] <= tasks.lct[j] and not self.bound(j, self.tree.most_energy(k, capacity * tasks.est[j])):
                return False
        return True

    @cython.cfunc
    def bound(self, i: cython.int, most: Limit) -> cython.bint:
        """Formulas (1) and (2)."""
        tasks: Tasks = self.tasks
        if tasks.state[i] == OPTIONAL and tasks.p[i] * tasks.c[i] > most.value:
            return self.rule_out(i, self.engine.note(ABSENCE, i, most.end, tasks.capacity))
        return self.bound_side(DURATION, i, tasks.views[i].duration, tasks.c[i], most) and self.bound_side(
            DEMAND, i, tasks.views[i].demand, tasks.p[i], most
        )

    @cython.cfunc
    @cython.inline
    def bound_side(self, kind: cython.int, i: cython.int, side: Shifted, other: i64, most: Limit) -> cython.bint:
        if is_constant(side.var) or other <= 0 or self.engine.high(side) <= most.value // other:
            return True
        hint: i64 = self.engine.note(kind, i, most.end, self.tasks.capacity)
        return self.tighten(i, view_le(side, most.value // other), hint)

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        tasks: Tasks = self.tasks
        note: Note = self.engine.notes[hint]
        i: cython.int = note.b
        if note.a == OVERLOAD:
            self.crowd.because_overloaded(note.d, note.c, -1, 0)
            return 0
        if note.a == ABSENCE:
            tasks.because_size(i)
            energy: i64 = tasks.past_p(i) * tasks.past_c(i)
        else:
            side: Shifted = tasks.views[i].duration if note.a == DURATION else tasks.views[i].demand
            other: Shifted = tasks.views[i].demand if note.a == DURATION else tasks.views[i].duration
            least: i64 = self.engine.past_low(other)
            self.engine.because(view_ge(other, least))
            whole_window: i64 = max(0, note.d * (note.c - tasks.past_est(i)))  # keeps the product in range
            energy = least * (min(side.offset - need, whole_window // least) + 1)
        return self.engine.because(tasks.ends_by(i, self.crowd.because_overloaded(note.d, note.c, i, energy)))
