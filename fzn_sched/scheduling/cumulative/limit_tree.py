"""A Θ-tree whose nodes also hold the greatest envelope and energy that their tasks may have together.

A limit stays true while the tasks below it do not change, so it can wait in its node until then.

Source: Vilím, "Max energy filtering", formulas (15) to (19).
"""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.scheduling.cumulative.limit_tree import Limit
from cython.cimports.fzn_sched.scheduling.tasks import forever
from cython.cimports.fzn_sched.scheduling.theta_tree import ThetaNode, ThetaTree
from cython.cimports.libcpp.vector import vector


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def lower(limit: cython.pointer[Limit], above: Limit, used: i64) -> cython.int:
    """Lower a limit to what is left of the one above it, if that is set."""
    if above.value != forever() and above.value - used < limit.value:
        limit[0] = Limit(above.value - used, above.end)
    return 0


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def push_down(
    nodes: cython.pointer[ThetaNode], envelopes: cython.pointer[Limit], energies: cython.pointer[Limit], v: cython.int
) -> cython.int:
    left: cython.int = 2 * v
    right: cython.int = 2 * v + 1
    lower(envelopes + right, envelopes[v], 0)
    lower(envelopes + left, envelopes[v], nodes[right].energy)
    if nodes[left].energy > 0:
        lower(energies + right, envelopes[v], nodes[left].envelope)
    lower(energies + right, energies[v], nodes[left].energy)
    lower(energies + left, energies[v], nodes[right].energy)
    envelopes[v].value = energies[v].value = forever()
    return 0


class LimitTree(ThetaTree):
    def __init__(self, size: int) -> None:
        super().__init__(size)
        self.envelope_limits = vector[Limit](self.nodes.size())
        self.energy_limits = vector[Limit](self.nodes.size())

    def clear(self, count: cython.int) -> cython.int:
        ThetaTree.clear(self, count)
        v: cython.int
        for v in range(1, 2 * self.leaves):
            self.envelope_limits[v].value = self.energy_limits[v].value = forever()
        return 0

    def limit(self, envelope: i64, end: i64) -> cython.int:
        """Limit the envelope of Θ as it is now."""
        return lower(self.envelope_limits.data() + 1, Limit(envelope, end), 0)

    def open(self, rank: cython.int) -> cython.int:
        """Clear the path to a task that is about to join Θ. The limits so far were not meant for it."""
        leaf: cython.int = self.leaves + rank
        height: cython.int = 0
        while self.leaves >> height > 1:
            height += 1
        while height > 0:
            push_down(self.nodes.data(), self.envelope_limits.data(), self.energy_limits.data(), leaf >> height)
            height -= 1
        self.envelope_limits[leaf].value = self.energy_limits[leaf].value = forever()
        return 0

    def push_all(self) -> cython.int:
        v: cython.int
        for v in range(1, self.leaves):
            push_down(self.nodes.data(), self.envelope_limits.data(), self.energy_limits.data(), v)
        return 0

    def most_energy(self, rank: cython.int, origin: i64) -> Limit:
        """After `push_all`: the limit on one task's energy."""
        most: Limit = self.energy_limits[self.leaves + rank]
        lower(cython.address(most), self.envelope_limits[self.leaves + rank], origin)
        return most
