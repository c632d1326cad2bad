"""A sorted order of tasks that persists between calls.

Few bounds change from one call to the next, so insertion sort takes linear time. When many have
changed, it gives way to an O(n log n) sort.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.scheduling.ordering import Keyed
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector


class Ordering:
    """Its owner points `keys` and `states` at arrays that never move."""

    def __init__(self, size: cython.int) -> None:
        self.entries = vector[Keyed](size)
        self.live = vector[cython.int](2 * size)  # the tasks by rising key, and from `middle` on by falling key
        self.middle = 0
        self.stamp = -1
        i: cython.int
        for i in range(size):
            self.entries[i].second = i

    def sort(self) -> cython.int:
        keys = self.keys
        states = self.states
        entries = self.entries.data()
        size: cython.int = self.entries.size()
        moves_left: cython.int = 8 * size
        k: cython.int
        for k in range(size):
            task: cython.int = entries[k].second
            key: i64 = keys[task] if states[task] else entries[k].first
            place: cython.int = k
            while place > 0 and entries[place - 1].first > key and moves_left > 0:
                entries[place] = entries[place - 1]
                place -= 1
                moves_left -= 1
            entries[place].first = key
            entries[place].second = task
        if moves_left == 0:
            sort(self.entries.begin(), self.entries.end())
        live = self.live.data()
        count: cython.int = 0
        for k in range(size):
            live[count] = live[2 * size - 1 - count] = entries[k].second
            count += states[entries[k].second] != 0
        self.middle = 2 * size - count
        return 0
