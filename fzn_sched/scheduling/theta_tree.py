"""The Θ-tree: the envelope of a set Θ of tasks, kept in O(log n) for each change.

The envelope is the greatest `origin + energy` of any subset, where a subset's origin is the least
of its tasks'. On a unary resource that is the earliest completion time. The leaves are the tasks
by `est`, and node v of the array has the children 2v and 2v + 1.

Source: Vilím, "Max energy filtering", section 3.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.scheduling.tasks import never
from cython.cimports.fzn_sched.scheduling.theta_tree import ThetaNode
from cython.cimports.libcpp.vector import vector


class ThetaTree:
    def __init__(self, size: int) -> None:
        self.nodes = vector[ThetaNode](cython.cast(cython.size_t, 2 << size.bit_length()))
        self.leaves = 1  # also the index of the first leaf

    def clear(self, count: cython.int) -> cython.int:
        """Make Θ empty, with room for the ranks below `count`."""
        self.leaves = 1
        while self.leaves < count:
            self.leaves *= 2
        v: cython.int
        for v in range(1, 2 * self.leaves):
            self.nodes[v] = ThetaNode(0, never())
        return 0

    def add(self, rank: cython.int, origin: i64, energy: i64) -> cython.int:
        nodes = self.nodes.data()
        v: cython.int = self.leaves + rank
        nodes[v] = ThetaNode(energy, origin + energy)
        while v > 1:
            v >>= 1
            nodes[v].energy += energy
            nodes[v].envelope = max(nodes[2 * v].envelope + nodes[2 * v + 1].energy, nodes[2 * v + 1].envelope)
        return 0

    def envelope_without(self, rank: cython.int) -> i64:
        """The envelope that Θ would have without one task."""
        nodes = self.nodes.data()
        v: cython.int = self.leaves + rank
        removed: i64 = nodes[v].energy
        envelope: i64 = never()
        while v > 1:
            if v & 1:
                envelope = max(envelope, nodes[v - 1].envelope + (nodes[v].energy - removed))
            else:
                envelope = max(envelope + nodes[v + 1].energy, nodes[v + 1].envelope)
            v >>= 1
        return envelope

    def envelope_up_to(self, rank: cython.int) -> i64:
        """The envelope over the subsets that start at this rank or before it."""
        nodes = self.nodes.data()
        v: cython.int = self.leaves + rank
        envelope: i64 = nodes[v].envelope
        while v > 1:
            if v & 1:
                envelope = max(envelope, nodes[v - 1].envelope + nodes[v].energy)
            else:
                envelope += nodes[v + 1].energy
            v >>= 1
        return envelope

    def last_above(self, limit: i64) -> cython.int:
        """The last rank from which a subset's envelope passes `limit`. There must be one."""
        nodes = self.nodes.data()
        v: cython.int = 1
        while v < self.leaves:
            v = 2 * v + 1
            if nodes[v].envelope <= limit:
                limit -= nodes[v].energy
                v -= 1
        return v - self.leaves
