"""Edge-finding with optional tasks: it pushes them too, and rules out each that would lead to a conflict.

For each time `end`, Θ is the present tasks that end by it. An optional task o that ends by it too
is absent if it overloads Θ, or if Θ with o would push some present task i past its latest start.

For a task k outside Θ, let `finish[k]` be the earliest completion time of the subsets of Θ with k
that hold k. Task i must follow Θ with o if `finish[i] > end`, or if the one of the two that starts
first has no room for the other: its `finish` plus the other's duration passes `end`. Three
candidates for i are tried for each o. With fixed durations one of them works if any task does, so
the case that Kuhnert's equation (7) gives up is found too.

Cost: O(n²).
Source: Kuhnert, Listing 1.
Reason: that of edge-finding, with o counted as present.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.engine.trail import Note
from cython.cimports.fzn_sched.scheduling.rivals import Rivals
from cython.cimports.fzn_sched.scheduling.tasks import PRESENT, Tasks, never
from cython.cimports.fzn_sched.scheduling.theta_lambda_tree import LAMBDA
from cython.cimports.fzn_sched.scheduling.unary.edge_finding import EDGE_KINDS, EdgeFinding
from cython.cimports.libcpp.vector import vector

NO_ROOM = cython.declare(cython.int, EDGE_KINDS)
NO_START = cython.declare(cython.int, EDGE_KINDS + 1)


@cython.cclass
class OptionalEdgeFinding(EdgeFinding):
    ect: i64  # of Θ
    finish: vector[i64]  # by task
    outside: vector[cython.int]  # by `est`: the optional tasks that end by `end`, and present ones that may span it
    best: vector[cython.int]  # [k]: of the first k tasks by `lst`, the one that spans `end` with the greatest finish
    pushable: vector[cython.int]  # by optional task: how many tasks must start before Θ with it can end

    def __init__(self, tasks: Tasks, name: str) -> None:
        super().__init__(tasks, name)
        self.finish.resize(tasks.size)
        self.outside.reserve(tasks.size)
        self.best.resize(tasks.size + 1, -1)
        self.pushable.resize(tasks.size)

    @cython.cfunc
    def filter(self) -> cython.bint:
        tasks: Tasks = self.tasks
        rivals: Rivals = self.rivals
        rivals.find()
        if rivals.count == rivals.optionals:
            return True
        if not self.find_edges(LAMBDA):
            return False
        by_lct = tasks.by_lct()
        self.pushable.assign(tasks.size, 0)
        done: i64 = never()
        k: cython.int
        for k in range(tasks.count if rivals.optionals else 0):
            j: cython.int = by_lct[k]
            if rivals.rank[j] >= 0 and tasks.lct[j] > done and (tasks.state[j] != PRESENT or done != never()):
                done = tasks.lct[j]
                if self.measure(done) and not (self.try_greatest_finish(done) and self.try_neighbours(done)):
                    return False
        return True

    @cython.cfunc
    def measure(self, end: i64) -> cython.bint:
        """Work out `ect`, `outside` and `finish`. False means that there is room for any two of those tasks."""
        tasks: Tasks = self.tasks
        self.outside.clear()
        self.engine.work += self.rivals.count >> 1
        ect: i64 = never()
        total: i64 = 0
        longest_optional: i64 = 0
        longest_present: i64 = 0
        k: cython.int
        for k in range(self.rivals.count):
            j: cython.int = self.rivals.task[k]
            if tasks.state[j] == PRESENT and tasks.lct[j] <= end:
                ect = max(ect, tasks.est[j]) + tasks.p[j]
                total += tasks.p[j]
                continue
            if self.spans(j, end):
                longest_present = max(longest_present, tasks.p[j])
            elif tasks.lct[j] <= end:
                longest_optional = max(longest_optional, tasks.p[j])
            else:
                continue
            self.finish[j] = max(ect, tasks.est[j]) + tasks.p[j] - total
            self.outside.push_back(j)
        self.ect = ect
        latest: i64 = never()
        for j in self.outside:
            self.finish[j] += total
            latest = max(latest, self.finish[j] + (longest_optional if tasks.state[j] == PRESENT else longest_present))
        return latest > end

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def spans(self, i: cython.int, end: i64) -> cython.bint:
        return self.tasks.state[i] == PRESENT and self.tasks.lst[i] < end < self.tasks.lct[i]

    @cython.cfunc
    def try_greatest_finish(self, end: i64) -> cython.bint:
        """Try each optional task by itself, and with the best of the tasks that it would push too far."""
        tasks: Tasks = self.tasks
        by_lst = tasks.by_lst()
        best: cython.int = -1
        k: cython.int
        for k in range(tasks.count):
            i: cython.int = by_lst[k]
            if self.spans(i, end) and self.rivals.rank[i] >= 0 and (best < 0 or self.finish[i] > self.finish[best]):
                best = i
            self.best[k + 1] = best
        for o in self.outside:
            if tasks.state[o] == PRESENT:
                continue
            if self.finish[o] > end and not self.rule_out(o, self.engine.note(NO_ROOM, o, end, 0)):
                return False
            ect: i64 = max(self.ect, self.finish[o])  # it only grows with `end`, so this loop is O(n) in all
            while self.pushable[o] < tasks.count and tasks.lst[by_lst[self.pushable[o]]] < ect:
                self.pushable[o] += 1
            if not self.try_pair(o, self.best[self.pushable[o]], end):
                return False
        return True

    @cython.cfunc
    def try_neighbours(self, end: i64) -> cython.bint:
        """Of the tasks that Θ alone would push too far, try the best that starts earlier, and the best later."""
        tasks: Tasks = self.tasks
        best: cython.int = -1
        for j in self.outside:
            if tasks.state[j] != PRESENT:
                if not self.try_pair(j, best, end):
                    return False
            elif tasks.lst[j] < self.ect and (best < 0 or self.finish[j] > self.finish[best]):
                best = j
        best = -1
        k: cython.int
        for k in range(cython.cast(cython.int, self.outside.size()) - 1, -1, -1):
            j = self.outside[k]
            if tasks.state[j] != PRESENT:
                if not self.try_pair(j, best, end):
                    return False
            elif tasks.lst[j] < self.ect and (best < 0 or tasks.p[j] > tasks.p[best]):
                best = j
        return True

    @cython.cfunc
    @cython.inline
    def try_pair(self, o: cython.int, i: cython.int, end: i64) -> cython.bint:
        """Rule out o if task i, which cannot start after Θ with o, would have to."""
        if i < 0:
            return True
        both: i64 = min(self.finish[i] + self.tasks.p[o], self.finish[o] + self.tasks.p[i])
        return max(both, self.finish[i]) <= end or self.rule_out(o, self.engine.note(NO_START, o, end, i))

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        tasks: Tasks = self.tasks
        note: Note = self.engine.notes[hint]
        if note.a < EDGE_KINDS:
            return EdgeFinding.explain(self, var, need, hint)
        o: cython.int = note.b
        if note.a == NO_ROOM:
            return self.engine.because(tasks.ends_by(o, self.because_ends_after(o, note.c)))
        i: cython.int = note.d
        self.crowd.assumed = o
        self.crowd.because_finishing(i, self.because_ends_after(i, note.c), tasks.past_lst(i) + 1)
        self.crowd.assumed = -1
        self.engine.because(tasks.starts_by(i, tasks.past_lst(i)))
        return self.engine.because(tasks.views[i].present)
