"""The time line: the earliest completion time of a growing set of tasks, in amortised constant time.

Time is cut into slots at the tasks' origins. A task is poured into the slots from its own on, with
preemption, and a union-find skips the slots that are full.

Source: Fahimi and Quimper, Algorithms 2 to 4.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.engine.union_find import find_greatest
from cython.cimports.fzn_sched.scheduling.rivals import Rivals
from cython.cimports.fzn_sched.scheduling.tasks import never
from cython.cimports.libcpp.vector import vector


class TimeLine:
    def __init__(self, rivals: Rivals) -> None:
        self.rivals = rivals
        self.filled = vector[i64](rivals.tasks.size)  # slot k is in use from origin[k] to filled[k]
        self.parent = vector[cython.int](rivals.tasks.size)
        self.ect = never()

    def clear(self) -> cython.int:
        k: cython.int
        for k in range(self.rivals.count):
            self.filled[k] = self.rivals.origin[k]
            self.parent[k] = k
        self.ect = never()
        return 0

    def schedule(self, rank: cython.int) -> i64:
        """Add a task, and return the new earliest completion time."""
        origin = self.rivals.origin.data()
        last: cython.int = self.rivals.count - 1
        slot: cython.int = find_greatest(self.parent.data(), rank)
        end: i64 = self.filled[slot] + self.rivals.energy[rank]
        while slot < last and end > origin[slot + 1]:
            rest: i64 = end - origin[slot + 1]
            self.parent[slot] = slot + 1
            slot = find_greatest(self.parent.data(), slot + 1)
            end = self.filled[slot] + rest
        self.filled[slot] = end
        self.ect = max(self.ect, end)
        return self.ect
