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
    def __init__(self, size: cython.int) -> None:
        self.entries = vector[Keyed](size)
        self.live = vector[cython.int](size)
        self.stamp = -1
        i: cython.int
        for i in range(size):
            self.entries[i].second = i

    def sort(self, keys: cython.p_const_longlong, states: cython.p_const_char, stamp: i64) -> cython.p_int:
        """The tasks whose state is not 0, by rising key. The same stamp means the same keys."""
        if stamp == self.stamp:
            return self.live.data()
        self.stamp = stamp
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
        count: cython.int = 0
        for k in range(size):
            self.live[count] = entries[k].second
            count += states[entries[k].second] != 0
        return self.live.data()
