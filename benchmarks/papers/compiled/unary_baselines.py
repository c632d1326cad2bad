"""Vilím's Θ-tree rules, and Kuhnert's two other edge finders. They cannot be used with learning.

They share the solver's snapshot, sorted orders, trees and removal of lone tasks. The Θ-tree rules also
build a reason at a conflict, as the solver's rules must, so that only the algorithms differ.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.scheduling.crowd import Crowd
from cython.cimports.fzn_sched.scheduling.rivals import Rivals, rivals_of
from cython.cimports.fzn_sched.scheduling.rule import Rule
from cython.cimports.fzn_sched.scheduling.tasks import OPTIONAL, PRESENT, Tasks, never
from cython.cimports.fzn_sched.scheduling.theta_lambda_tree import LAMBDA, OUTSIDE, THETA
from cython.cimports.fzn_sched.scheduling.theta_tree import ThetaTree
from cython.cimports.fzn_sched.scheduling.unary.edge_finding import EdgeFinding


@cython.cclass
class ThetaRule(Rule):
    """For tasks that are all present."""

    rivals: Rivals
    tree: ThetaTree
    crowd: Crowd

    def __init__(self, tasks: Tasks, name: str) -> None:
        super().__init__(tasks, name)
        self.rivals = rivals_of(tasks, False, False)
        self.tree = ThetaTree(tasks.size)
        self.crowd = Crowd(tasks)


@cython.cclass
class ThetaOverload(ThetaRule):
    @cython.cfunc
    def filter(self) -> cython.bint:
        tasks: Tasks = self.tasks
        if self.rivals.find() == 0:
            return True
        self.tree.clear(self.rivals.count)
        by_lct = tasks.by_lct()
        k: cython.int
        for k in range(tasks.count):
            j: cython.int = by_lct[k]
            if self.rivals.rank[j] >= 0:
                self.tree.add(self.rivals.rank[j], tasks.est[j], tasks.p[j])
                if self.tree.envelope() > tasks.lct[j]:
                    return self.fail(j)
        return True

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        self.crowd.because_overloaded(1, self.tasks.lct[hint], -1, 0)
        return 0


@cython.cclass
class ThetaDetectablePrecedences(ThetaRule):
    @cython.cfunc
    def filter(self) -> cython.bint:
        tasks: Tasks = self.tasks
        if self.rivals.find() == 0:
            return True
        self.tree.clear(self.rivals.count)
        rank = self.rivals.rank.data()
        by_ect = tasks.by_ect()
        by_lst = tasks.by_lst()
        detected: cython.int = 0
        k: cython.int
        for k in range(tasks.count):
            i: cython.int = by_ect[k]
            while detected < tasks.count and tasks.lst[by_lst[detected]] < tasks.ect[i]:
                j: cython.int = by_lst[detected]
                detected += 1
                if rank[j] >= 0:
                    self.tree.add(rank[j], tasks.est[j], tasks.p[j])
            if rank[i] >= 0 and self.tree.envelope() > tasks.est[i]:
                start: i64 = self.tree.envelope_without(rank[i])
                if start > tasks.est[i] and not self.tighten(i, tasks.starts_from(i, start), i):
                    return False
        return True

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        finish: i64 = need + self.tasks.views[hint].start.offset
        return self.crowd.because_finishing(hint, self.tasks.past_ect(hint) - 1, finish)


@cython.cclass
class EdgeFindingByTask(EdgeFinding):
    """Edge-finding that pushes optional tasks, and then asks about each of them in turn."""

    @cython.cfunc
    def filter(self) -> cython.bint:
        self.rivals.find()
        if self.rivals.count == self.rivals.optionals:
            return True
        if not self.find_edges(LAMBDA):
            return False
        k: cython.int
        for k in range(self.rivals.count):
            o: cython.int = self.rivals.task[k]
            if self.tasks.state[o] == OPTIONAL and self.refutes(o) and not self.rule_out(o, self.engine.store()):
                return False
        return True

    @cython.cfunc
    def refutes(self, o: cython.int) -> cython.bint:
        raise NotImplementedError


@cython.cclass
class Simplified(EdgeFindingByTask):
    """Listing 1 without lines 32 to 37: task o is tried only against the tasks that end by its own `lct`."""

    @cython.cfunc
    def refutes(self, o: cython.int) -> cython.bint:
        ect: i64 = self.completion(o, never())
        return ect > self.tasks.lct[o] or self.completion(o, ect) > self.tasks.lct[o]

    @cython.cfunc
    def completion(self, o: cython.int, time: i64) -> i64:
        """Of o, the tasks that end by its `lct`, and at most one other that must start before `time`."""
        tasks: Tasks = self.tasks
        ect: i64 = never()
        grey: i64 = never()
        k: cython.int
        for k in range(self.rivals.count):
            j: cython.int = self.rivals.task[k]
            if j == o or (tasks.state[j] == PRESENT and tasks.lct[j] <= tasks.lct[o]):
                ect = max(ect, tasks.est[j]) + tasks.p[j]
                grey = max(grey, tasks.est[j]) + tasks.p[j]
            elif tasks.state[j] == PRESENT and tasks.lst[j] < time:
                grey = max(grey, max(ect, tasks.est[j]) + tasks.p[j])
        return grey


@cython.cclass
class Iterative(EdgeFindingByTask):
    """Run the active-only algorithm with task o present, and see whether it fails."""

    @cython.cfunc
    def refutes(self, o: cython.int) -> cython.bint:
        tasks: Tasks = self.tasks
        by_lct = tasks.by_lct()
        self.tree.fill(THETA, OUTSIDE)
        self.tree.move(self.rivals.rank[o], THETA)
        k: cython.int
        for k in range(tasks.count - 1, -1, -1):
            j: cython.int = by_lct[k]
            if self.rivals.rank[j] < 0 or (tasks.state[j] != PRESENT and j != o):
                continue
            if self.tree.envelope() > tasks.lct[j]:
                return True
            while self.tree.grey_envelope() > tasks.lct[j]:
                rank: cython.int = self.tree.responsible()
                if self.tree.envelope() > tasks.lst[self.rivals.task[rank]]:
                    return True
                self.tree.move(rank, OUTSIDE)
            self.tree.move(self.rivals.rank[j], LAMBDA)
        return False
