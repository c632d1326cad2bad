"""Edge-finding: if Θ, the tasks that end by some time, cannot take in task i as well, i is after them all.

Θ starts as all present tasks and loses them by falling `lct`. Those that leave go to Λ, where the
tree finds each that would overload Θ. Optional tasks take no part.

Cost: O(n log n), and O(n) for each task that is pushed on a resource with order literals.
Source: Vilím, Barták and Čepek; Kuhnert's Rules 1 and 2, and his "active-only" algorithm.
Reason: a window that has no room for i, so that i ends after it; then tasks that start inside it,
and cannot all end earlier. With order literals, the first part explains the orders, and they the push.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.engine.trail import Note
from cython.cimports.fzn_sched.scheduling.crowd import Crowd
from cython.cimports.fzn_sched.scheduling.rivals import rivals_of
from cython.cimports.fzn_sched.scheduling.rule import Rule
from cython.cimports.fzn_sched.scheduling.tasks import PRESENT, Tasks, never
from cython.cimports.fzn_sched.scheduling.theta_lambda_tree import LAMBDA, OUTSIDE, THETA, ThetaLambdaTree
from cython.cimports.fzn_sched.scheduling.unary.edge_finding import ORDER, OVERLOAD, PUSH


class EdgeFinding(Rule):
    def __init__(self, tasks: Tasks, name: str) -> None:
        super().__init__(tasks, name)
        self.rivals = rivals_of(tasks, False, False)
        self.tree = ThetaLambdaTree(self.rivals)
        self.crowd = Crowd(tasks)

    def filter(self) -> cython.bint:
        self.rivals.find()
        return self.rivals.count - self.rivals.optionals < 2 or self.find_edges(OUTSIDE)

    def find_edges(self, optional: cython.int) -> cython.bint:
        """`optional` says where in the tree the optional tasks start."""
        tasks: Tasks = self.tasks
        tree: ThetaLambdaTree = self.tree
        by_lct = tasks.by_lct()
        tree.fill(THETA, optional)
        k: cython.int
        for k in range(tasks.count - 1, -1, -1):
            j: cython.int = by_lct[k]
            if self.rivals.rank[j] < 0 or tasks.state[j] != PRESENT:
                continue
            if tree.envelope() > tasks.lct[j]:
                return self.fail(self.engine.note(OVERLOAD, -1, tasks.lct[j], 0))
            while tree.grey_envelope() > tasks.lct[j]:
                rank: cython.int = tree.responsible()
                tree.move(rank, OUTSIDE)
                if tree.envelope() > self.rivals.origin[rank] and not self.push(self.rivals.task[rank], k):
                    return False
            # If j alone gives the envelope, the rest of Θ can end before j starts, and will never push it.
            tree.move(self.rivals.rank[j], LAMBDA if tree.envelope() > tasks.est[j] + tasks.p[j] else OUTSIDE)
        return True

    def push(self, i: cython.int, last: cython.int) -> cython.bint:
        """Put task i after Θ, which reaches to place `last` in the order by `lct`."""
        tasks: Tasks = self.tasks
        by_lct = tasks.by_lct()
        end: i64 = tasks.lct[by_lct[last]]
        k: cython.int
        for k in range(0 if tasks.orders.empty() else last + 1):
            j: cython.int = by_lct[k]
            if tasks.state[j] != PRESENT or self.engine.is_true(tasks.before(j, i)):
                continue
            if not self.order(j, i, self.engine.note(ORDER, i, end, j)):
                return False
        return self.tighten(i, tasks.starts_from(i, self.tree.envelope()), self.engine.note(PUSH, i, end, 0))

    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        tasks: Tasks = self.tasks
        note: Note = self.engine.notes[hint]
        i: cython.int = note.b
        if note.a == OVERLOAD:
            self.crowd.because_overloaded(1, note.c, -1, 0)
            return 0
        if note.a == ORDER:
            return self.engine.because(tasks.starts_by(note.d, self.because_ends_after(i, note.c)))
        time: i64 = self.because_ends_after(i, note.c) if tasks.orders.empty() else never()
        return self.crowd.because_finishing(i, time, need + tasks.views[i].start.offset)

    def pace(self, var: cython.int, hint: i64) -> i64:
        return self.crowd.pace() if self.engine.notes[hint].a == PUSH else 0

    def because_ends_after(self, i: cython.int, end: i64) -> i64:
        """Give why task i ends after `end`, and return the time, no earlier, for which that is shown."""
        self.tasks.because_size(i)
        return self.crowd.because_overloaded(1, end, i, self.tasks.past_p(i))
