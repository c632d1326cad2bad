"""The quadratic algorithms that the cumulative papers improve on. They take present tasks, and give no reasons."""

import cython
from cython.cimports.fzn_sched.engine.literal import ceil_div, i64, view_le
from cython.cimports.fzn_sched.scheduling.rule import Rule
from cython.cimports.fzn_sched.scheduling.tasks import Tasks, forever, never
from cython.cimports.fzn_sched.scheduling.theta_tree import ThetaTree
from cython.cimports.libcpp.vector import vector


@cython.cclass
class QuadraticEdgeFinding(Rule):
    """The classic rule in O(kn²), in two phases as Mercier and Van Hentenryck have it."""

    cut: vector[cython.int]  # by task: the last place by `lct` whose tasks all end before it does
    starts: vector[i64]
    done: vector[cython.char]

    def __init__(self, tasks: Tasks, name: str) -> None:
        super().__init__(tasks, name)
        self.starts.resize(tasks.size)

    @cython.cfunc
    def filter(self) -> cython.bint:
        tasks: Tasks = self.tasks
        if not self.detect():
            return False
        self.done.assign(tasks.size, False)
        i: cython.int
        j: cython.int
        for i in range(tasks.size):
            if self.done[i]:
                continue
            self.work_out_starts(tasks.c[i])
            for j in range(i, tasks.size):
                if tasks.c[j] != tasks.c[i]:
                    continue
                self.done[j] = True
                start: i64 = self.starts[self.cut[j]] if self.cut[j] >= 0 else never()
                if start > tasks.est[j] and not self.tighten(j, tasks.starts_from(j, start), self.engine.store()):
                    return False
        return True

    @cython.cfunc
    def detect(self) -> cython.bint:
        tasks: Tasks = self.tasks
        by_est = tasks.by_est()
        by_lct = tasks.by_lct()
        self.cut.assign(tasks.size, -1)
        total: i64 = 0
        k: cython.int
        m: cython.int
        for k in range(tasks.size):
            end: i64 = tasks.lct[by_lct[k]]
            total += tasks.p[by_lct[k]] * tasks.c[by_lct[k]]
            if k + 1 < tasks.size and tasks.lct[by_lct[k + 1]] == end:
                continue
            later: i64 = total
            envelope: i64 = never()
            for m in range(tasks.size):
                i: cython.int = by_est[m]
                if tasks.est[i] >= end:
                    break
                envelope = max(envelope, tasks.capacity * tasks.est[i] + later)
                if tasks.lct[i] <= end:
                    later -= tasks.p[i] * tasks.c[i]
                elif envelope + tasks.p[i] * tasks.c[i] > tasks.capacity * end:
                    self.cut[i] = k
            if envelope > tasks.capacity * end:
                return False
        return True

    @cython.cfunc
    def work_out_starts(self, c: i64) -> cython.int:
        tasks: Tasks = self.tasks
        by_est = tasks.by_est()
        by_lct = tasks.by_lct()
        best: i64 = never()  # c times the start
        k: cython.int
        m: cython.int
        for k in range(tasks.size):
            end: i64 = tasks.lct[by_lct[k]]
            energy: i64 = 0
            for m in range(tasks.size - 1, -1, -1):
                i: cython.int = by_est[m]
                if tasks.lct[i] <= end:
                    energy += tasks.p[i] * tasks.c[i]
                    rest: i64 = energy - (tasks.capacity - c) * (end - tasks.est[i])
                    if rest > 0:
                        best = max(best, c * tasks.est[i] + rest)
            self.starts[k] = ceil_div(best, c)
        return 0


@cython.cclass
class QuadraticMaxEnergy(Rule):
    """Vilím's Algorithm 2, which pushes the limits down the whole tree after each task."""

    tree: ThetaTree
    rank: vector[cython.int]
    most: vector[i64]
    envelopes: vector[i64]
    energies: vector[i64]

    def __init__(self, tasks: Tasks, name: str) -> None:
        super().__init__(tasks, name)
        self.tree = ThetaTree(tasks.size)
        self.rank.resize(tasks.size)
        self.envelopes.resize(self.tree.nodes.size())
        self.energies.resize(self.tree.nodes.size())

    @cython.cfunc
    def filter(self) -> cython.bint:
        tasks: Tasks = self.tasks
        by_est = tasks.by_est()
        by_lct = tasks.by_lct()
        self.tree.clear(tasks.size)
        self.most.assign(tasks.size, forever())
        k: cython.int
        m: cython.int
        for k in range(tasks.size):
            self.rank[by_est[k]] = k
        for k in range(tasks.size):
            j: cython.int = by_lct[k]
            self.tree.add(self.rank[j], tasks.capacity * tasks.est[j], tasks.p[j] * tasks.c[j])
            if self.tree.envelope() > tasks.capacity * tasks.lct[j]:
                return False
            self.push_down(tasks.capacity * tasks.lct[j])
            for m in range(k + 1):
                i: cython.int = by_lct[m]
                leaf: cython.int = self.tree.leaves + self.rank[i]
                most: i64 = min(self.energies[leaf], self.envelopes[leaf] - tasks.capacity * tasks.est[i])
                self.most[i] = min(self.most[i], most)
        for i in range(tasks.size):
            self.tighten(i, view_le(tasks.views[i].duration, self.most[i] // tasks.c[i]), 0)
            self.tighten(i, view_le(tasks.views[i].demand, self.most[i] // tasks.p[i]), 0)
        return True

    @cython.cfunc
    def push_down(self, limit: i64) -> cython.int:
        nodes = self.tree.nodes.data()
        self.envelopes[1] = limit
        self.energies[1] = forever()
        v: cython.int
        for v in range(1, self.tree.leaves):
            left: cython.int = 2 * v
            right: cython.int = 2 * v + 1
            self.envelopes[right] = self.envelopes[v]
            self.envelopes[left] = self.envelopes[v] - nodes[right].energy
            self.energies[right] = min(self.envelopes[v] - nodes[left].envelope, self.energies[v] - nodes[left].energy)
            self.energies[left] = self.energies[v] - nodes[right].energy
        return 0
