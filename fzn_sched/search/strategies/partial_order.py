"""Keep some tasks of a resource in the order that the best solution has, and leave their times free."""

import cython
from cython.cimports.fzn_sched.engine.engine import Engine
from cython.cimports.fzn_sched.engine.literal import Shifted, at_least, i64
from cython.cimports.fzn_sched.engine.trail import DECISION
from cython.cimports.fzn_sched.scheduling.tasks import Tasks
from cython.cimports.fzn_sched.search.loop import Loop
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector


@cython.cclass
class PartialOrder:
    loop: Loop
    engine: Engine
    permanent_arcs: cython.int
    kept: vector[pair[i64, cython.int]]  # by start
    spare: vector[i64]  # of each kept task's demand, what no later task has taken over

    def __init__(self, loop: Loop) -> None:
        self.loop = loop
        self.engine = loop.engine
        self.permanent_arcs = self.engine.precedences.arcs.size()

    def release(self) -> None:
        """Remove the precedences, once the neighbourhood has been left."""
        self.engine.precedences.truncate(self.permanent_arcs)

    def keep(self, tasks: Tasks, activities: list[int], free: bytearray) -> bool:
        """Order the tasks whose activity is not free. False means a conflict."""
        self.kept.clear()
        i: cython.int
        for i in range(tasks.size):
            views = cython.address(tasks.views[i])
            stays: cython.bint = not free[activities[i]] and self.loop.best_has(views.present)
            if stays and self.best(views.duration) > 0 and self.best(views.demand) > 0:
                self.kept.push_back(pair[i64, cython.int](self.best(views.start), i))
        sort(self.kept.begin(), self.kept.end())
        self.engine.work += 20 * tasks.size
        return self.chain(tasks) if tasks.orders.empty() else self.set_orders(tasks)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def best(self, view: Shifted) -> i64:
        return self.loop.best[view.var] + view.offset

    @cython.cfunc
    def set_orders(self, tasks: Tasks) -> cython.bint:
        a: cython.size_t
        b: cython.size_t
        for b in range(self.kept.size()):
            for a in range(b):
                if not self.engine.set(
                    tasks.before(self.kept[a].second, self.kept[b].second), DECISION, self.engine.store()
                ):
                    return False
        return True

    @cython.cfunc
    def chain(self, tasks: Tasks) -> cython.bint:
        """Each task takes its demand from the tasks that ended last before it, and follows those."""
        self.spare.clear()
        a: cython.int
        b: cython.int
        for b in range(cython.cast(cython.int, self.kept.size())):
            later = cython.address(tasks.views[self.kept[b].second])
            need: i64 = self.best(later.demand)
            self.spare.push_back(need)
            for a in range(b - 1, -1, -1):
                earlier = cython.address(tasks.views[self.kept[a].second])
                if self.spare[a] == 0 or self.best(earlier.end) > self.kept[b].first:
                    continue
                if not self.precede(earlier.end, later.start):
                    return False
                taken: i64 = min(need, self.spare[a])
                self.spare[a] -= taken
                need -= taken
                if need == 0:
                    break
        return True

    @cython.cfunc
    def precede(self, end: Shifted, start: Shifted) -> cython.bint:
        precedences = self.engine.precedences
        first: cython.int = precedences.arcs.size()
        precedences.add(end.var, start.var, end.offset - start.offset, 0, at_least(0, 0))
        return precedences.relax(cython.address(precedences.arcs[first])) and precedences.relax(
            cython.address(precedences.arcs[first + 1])
        )
