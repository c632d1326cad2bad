"""Edge-finding on a cumulative resource, where Θ is the present tasks that end by some time.

Detection: if Θ has no energy left for task i, or `ect[i]` is past that time, i ends no earlier.
Adjustment: once started, i then runs to the end of any window of Θ. If the tasks in that window need
`rest` more than the capacity beside i gives, i starts at least `rest / c[i]` after the window does.

Cost: O(kn log n) for k distinct demands. A demand is skipped if Θ's envelope shows that no task with it can move.
Source: Vilím, "Edge finding filtering algorithm for discrete cumulative resources in O(kn log n)",
with the correction that a task is never in its own Θ.
Reason: why i ends late, and the tasks in the window of the adjustment.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import ceil_div, i64, view_ge, view_le
from cython.cimports.fzn_sched.engine.trail import Note
from cython.cimports.fzn_sched.scheduling.crowd import Crowd
from cython.cimports.fzn_sched.scheduling.ordering import Keyed
from cython.cimports.fzn_sched.scheduling.rivals import Rivals, rivals_of
from cython.cimports.fzn_sched.scheduling.rule import Rule
from cython.cimports.fzn_sched.scheduling.tasks import EMPTY, PRESENT, Tasks, forever, never
from cython.cimports.fzn_sched.scheduling.theta_lambda_tree import LAMBDA, OUTSIDE, THETA, ThetaLambdaTree
from cython.cimports.fzn_sched.scheduling.theta_tree import ThetaTree
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector


@cython.cclass
class CumulativeEdgeFinding(Rule):
    """Cut k is the tasks up to place k in the order by `lct`."""

    rivals: Rivals
    detector: ThetaLambdaTree
    whole: ThetaTree  # for the whole capacity
    beside: ThetaTree  # for the capacity less one demand
    crowd: Crowd
    cut: vector[cython.int]  # by task: the last cut that it cannot end before, or -1
    envelopes: vector[i64]  # by cut
    starts: vector[i64]  # by cut, for one demand: the best adjustment up to it
    ends: vector[i64]  # and the end of the window that gives it
    candidates: vector[Keyed]  # (demand, task)

    def __init__(self, tasks: Tasks, name: str) -> None:
        super().__init__(tasks, name)
        self.rivals = rivals_of(tasks, True, True)
        self.detector = ThetaLambdaTree(self.rivals)
        self.whole = ThetaTree(tasks.size)
        self.beside = ThetaTree(tasks.size)
        self.crowd = Crowd(tasks, True)
        self.cut.resize(tasks.size)
        self.envelopes.resize(tasks.size)
        self.starts.resize(tasks.size)
        self.ends.resize(tasks.size)
        self.candidates.reserve(tasks.size)

    @cython.cfunc
    def filter(self) -> cython.bint:
        if self.tasks.capacity <= 0 or self.rivals.find() == 0:
            return True
        if not self.detect():
            return False
        self.detect_by_ect()
        sort(self.candidates.begin(), self.candidates.end())
        size: cython.int = self.candidates.size()
        first: cython.int = 0
        k: cython.int
        for k in range(1, size + 1):
            if k == size or self.candidates[k].first != self.candidates[first].first:
                if not self.adjust(first, k):
                    return False
                first = k
        return True

    @cython.cfunc
    def detect(self) -> cython.bint:
        tasks: Tasks = self.tasks
        tree: ThetaLambdaTree = self.detector
        by_lct = tasks.by_lct()
        tree.fill(THETA, OUTSIDE)
        k: cython.int
        for k in range(tasks.count - 1, -1, -1):
            j: cython.int = by_lct[k]
            self.cut[j] = -1
            self.envelopes[k] = tree.envelope()
            if tasks.state[j] == PRESENT:
                if tree.envelope() > tasks.capacity * tasks.lct[j]:
                    return self.fail(self.engine.note(-1, tasks.capacity, tasks.lct[j], 0))
                while tree.grey_envelope() > tasks.capacity * tasks.lct[j]:
                    rank: cython.int = tree.responsible()
                    tree.move(rank, OUTSIDE)
                    self.cut[self.rivals.task[rank]] = k
            if tasks.state[j] != EMPTY:
                tree.move(self.rivals.rank[j], LAMBDA)
        return True

    @cython.cfunc
    def detect_by_ect(self) -> cython.int:
        """Apply the improved detection, and list the tasks that might move."""
        tasks: Tasks = self.tasks
        by_ect = tasks.by_ect()
        by_lct = tasks.by_lct()
        self.candidates.clear()
        before: cython.int = -1  # the last cut that ends before `ect`
        by: cython.int = -1  # and the last that ends by it
        k: cython.int
        for k in range(tasks.count):
            i: cython.int = by_ect[k]
            while before + 1 < tasks.count and tasks.lct[by_lct[before + 1]] < tasks.ect[i]:
                before += 1
            while by + 1 < tasks.count and tasks.lct[by_lct[by + 1]] <= tasks.ect[i]:
                by += 1
            own: cython.bint = tasks.state[i] == PRESENT and tasks.lct[i] <= tasks.ect[i]
            self.cut[i] = max(self.cut[i], before if own else by)
            if self.cut[i] < 0 or tasks.state[i] == EMPTY or tasks.c[i] > tasks.capacity:
                continue
            if self.envelopes[self.cut[i]] > tasks.capacity * tasks.est[i]:
                self.candidates.push_back(Keyed(tasks.c[i], i))
        return 0

    @cython.cfunc
    def adjust(self, first: cython.int, stop: cython.int) -> cython.bint:
        """Adjust a run of candidates that have one demand."""
        tasks: Tasks = self.tasks
        by_lct = tasks.by_lct()
        self.work_out_starts(self.candidates[first].first, self.last_useful_cut(first, stop))
        k: cython.int
        for k in range(first, stop):
            i: cython.int = self.candidates[k].second
            cut: cython.int = self.cut[i]
            if cut >= 0 and self.starts[cut] > tasks.est[i]:
                hint: i64 = self.engine.note(i, tasks.capacity, self.ends[cut], tasks.lct[by_lct[cut]])
                if not self.tighten(i, tasks.starts_from(i, self.starts[cut]), hint):
                    return False
        return True

    @cython.cfunc
    def last_useful_cut(self, first: cython.int, stop: cython.int) -> cython.int:
        """Forget the cuts of candidates that would stay even if every window had some `rest`."""
        tasks: Tasks = self.tasks
        by_lct = tasks.by_lct()
        c: i64 = self.candidates[first].first
        best: i64 = never()
        k: cython.int
        for k in range(tasks.count):
            if tasks.state[by_lct[k]] == PRESENT:
                best = max(best, self.envelopes[k] - (tasks.capacity - c) * tasks.lct[by_lct[k]])
            self.starts[k] = best
        last: cython.int = -1
        for k in range(first, stop):
            i: cython.int = self.candidates[k].second
            if self.starts[self.cut[i]] <= c * tasks.est[i]:
                self.cut[i] = -1
            last = max(last, self.cut[i])
        return last

    @cython.cfunc
    def work_out_starts(self, c: i64, last: cython.int) -> cython.int:
        if last < 0:
            return 0
        tasks: Tasks = self.tasks
        rivals: Rivals = self.rivals
        by_lct = tasks.by_lct()
        self.whole.clear(rivals.count)
        self.beside.clear(rivals.count)
        start: i64 = never()
        end: i64 = never()
        k: cython.int
        for k in range(last + 1):
            j: cython.int = by_lct[k]
            if tasks.state[j] == PRESENT:
                rank: cython.int = rivals.rank[j]
                self.whole.add(rank, rivals.origin[rank], rivals.energy[rank])
                self.beside.add(rank, (tasks.capacity - c) * tasks.est[j], rivals.energy[rank])
                limit: i64 = (tasks.capacity - c) * tasks.lct[j]
                if self.beside.envelope() > limit:
                    found: i64 = ceil_div(self.whole.envelope_up_to(self.beside.last_above(limit)) - limit, c)
                    if found > start:
                        start, end = found, tasks.lct[j]
            self.starts[k] = start
            self.ends[k] = end
        return 0

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        tasks: Tasks = self.tasks
        crowd: Crowd = self.crowd
        note: Note = self.engine.notes[hint]  # the task or -1, the capacity, the ends of the window and of the cut
        i: cython.int = note.a
        capacity: i64 = note.b
        end: i64 = note.c
        if i < 0:
            crowd.because_overloaded(capacity, end, -1, 0)
            return 0
        c: i64 = min(tasks.past_c(i), capacity)
        if tasks.past_ect(i) >= end:
            self.engine.because(tasks.ends_from(i, end))
            self.engine.because(view_ge(tasks.views[i].demand, c))
            self.engine.because(view_le(tasks.capacity_view, capacity))
        else:
            crowd.because_overloaded(capacity, note.d, i, tasks.past_p(i) * tasks.past_c(i))
            tasks.because_size(i)
        # Task i would start by `early`, and so cover the window from there or from its start.
        early: i64 = need + tasks.views[i].start.offset - 1
        crowd.gather_ending_by(end, i)
        if crowd.select(capacity - c, (capacity - c) * end + 1, forever()) and crowd.start >= early:
            return crowd.because_within(crowd.start, end)
        crowd.gather_ending_by(end, i)
        crowd.require(capacity, (capacity - c) * end + c * early + 1, early)
        return crowd.because_within(crowd.start - crowd.slack // capacity, end)
