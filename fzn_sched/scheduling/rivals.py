"""The tasks that compete for a resource, ranked by `est`: the leaves of the trees and of the time line.

Run as early as they can, with preemption, the tasks fall into blocks, each of which is over before
the next one starts. A task that is alone in its block delays nothing and nothing delays it, so
most rules leave it out. Deep in a search, that is most tasks.

Time is scaled by `rate`, so that a task takes `energy` units from its `origin` on. On a unary
resource the rate is 1, and these are its duration and its `est`.
"""

from __future__ import annotations

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.scheduling.tasks import EMPTY, PRESENT, Tasks, never
from cython.cimports.libcpp.vector import vector


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def drop_if_lone(rivals: Rivals, first: cython.int, count: cython.int) -> cython.int:
    """Forget the last block if it is one task that fits in its window. Return the new count."""
    if count != first + 1:
        return count
    i: cython.int = rivals.task[first]
    if rivals.origin[first] + rivals.energy[first] > rivals.rate * rivals.tasks.lct[i]:
        return count
    rivals.rank[i] = -1
    rivals.optionals -= rivals.tasks.state[i] != PRESENT
    return first


class Rivals:
    def __init__(self, tasks: Tasks, cumulative: bool, keeps_lone: bool) -> None:
        self.tasks = tasks
        self.cumulative = cumulative
        self.keeps_lone = keeps_lone
        self.stamp = -1
        self.rate = 1
        self.count = 0
        self.optionals = 0
        self.rank = vector[cython.int](tasks.size)  # by task, or -1; the other arrays are by rank
        self.task = vector[cython.int](tasks.size)
        self.first = vector[cython.int](tasks.size)  # the rank at which the block starts
        self.origin = vector[i64](tasks.size)
        self.energy = vector[i64](tasks.size)

    def find(self) -> cython.int:
        """Rank the snapshot's present and optional tasks, and return how many there are."""
        if self.stamp == self.tasks.stamp:
            return self.count
        tasks: Tasks = self.tasks
        self.stamp = tasks.stamp
        by_est = tasks.by_est()
        self.rate = tasks.capacity if self.cumulative else 1
        self.optionals = 0
        end: i64 = never()  # of the present tasks so far
        reach: i64 = never()  # the same, with any one optional task
        count: cython.int = 0
        first: cython.int = 0
        k: cython.int
        for k in range(tasks.count):
            i: cython.int = by_est[k]
            if tasks.state[i] == EMPTY:
                self.rank[i] = -1
                continue
            origin: i64 = self.rate * tasks.est[i]
            energy: i64 = tasks.p[i] * tasks.c[i] if self.cumulative else tasks.p[i]
            if origin >= reach and not self.keeps_lone:
                first = count = drop_if_lone(self, first, count)
            if tasks.state[i] == PRESENT:
                end = max(end, origin) + energy
                reach = max(reach, origin) + energy
            else:
                reach = max(reach, max(end, origin) + energy)
                self.optionals += 1
            if not self.cumulative:
                reach = max(reach, tasks.ect[i])
            self.rank[i] = count
            self.task[count] = i
            self.first[count] = first
            self.origin[count] = origin
            self.energy[count] = energy
            count += 1
        self.count = count if self.keeps_lone else drop_if_lone(self, first, count)
        return self.count


def rivals_of(tasks: Tasks, cumulative: cython.bint, keeps_lone: cython.bint) -> Rivals:
    """Rules share a ranking, which is then made once for each snapshot."""
    key = "rivals", cumulative, keeps_lone
    if key not in tasks.shared:
        tasks.shared[key] = Rivals(tasks, cumulative, keeps_lone)
    return cython.cast(Rivals, tasks.shared[key])
