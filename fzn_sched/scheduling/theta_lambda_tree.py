"""The Θ-Λ-tree: a Θ-tree that also knows the greatest envelope of Θ with one "grey" task from a set Λ.

It is filled in O(n), and a task moves between Θ, Λ and neither in O(log n). The grey task that is
responsible is found by walking down, because it is asked for far less often than the tree changes.

Source: Vilím, Barták and Čepek, as Kuhnert's section 2 describes it.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.scheduling.rivals import Rivals
from cython.cimports.fzn_sched.scheduling.tasks import PRESENT, never
from cython.cimports.fzn_sched.scheduling.theta_lambda_tree import LAMBDA, OUTSIDE, THETA, GreyNode
from cython.cimports.libcpp.vector import vector


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def leaf(place: cython.int, origin: i64, energy: i64) -> GreyNode:
    if place == THETA:
        return GreyNode(energy, origin + energy, 0, never())
    if place == LAMBDA:
        return GreyNode(0, never(), energy, origin + energy)
    return GreyNode(0, never(), 0, never())


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def join(nodes: cython.pointer[GreyNode], v: cython.int) -> cython.int:
    left: GreyNode = nodes[2 * v]
    right: GreyNode = nodes[2 * v + 1]
    nodes[v].energy = left.energy + right.energy
    nodes[v].envelope = max(left.envelope + right.energy, right.envelope)
    nodes[v].grey_energy = max(left.grey_energy, right.grey_energy)
    from_left: i64 = max(left.grey_envelope, left.envelope + right.grey_energy) + right.energy
    nodes[v].grey_envelope = max(from_left, right.grey_envelope)
    return 0


class ThetaLambdaTree:
    def __init__(self, rivals: Rivals) -> None:
        self.rivals = rivals
        self.nodes = vector[GreyNode](cython.cast(cython.size_t, 2 << int(rivals.tasks.size).bit_length()))
        self.leaves = 1  # also the index of the first leaf

    def fill(self, present: cython.int, optional: cython.int) -> cython.int:
        """Start again, with the present tasks in one place and the optional tasks in another."""
        rivals: Rivals = self.rivals
        nodes = self.nodes.data()
        self.leaves = 1
        while self.leaves < rivals.count:
            self.leaves *= 2
        k: cython.int
        for k in range(rivals.count):
            place: cython.int = present if rivals.tasks.state[rivals.task[k]] == PRESENT else optional
            nodes[self.leaves + k] = leaf(place, rivals.origin[k], rivals.energy[k])
        for k in range(rivals.count, self.leaves):
            nodes[self.leaves + k] = leaf(OUTSIDE, 0, 0)
        for k in range(self.leaves - 1, 0, -1):
            join(nodes, k)
        return 0

    def move(self, rank: cython.int, place: cython.int) -> cython.int:
        nodes = self.nodes.data()
        v: cython.int = self.leaves + rank
        nodes[v] = leaf(place, self.rivals.origin[rank], self.rivals.energy[rank])
        while v > 1:
            v >>= 1
            join(nodes, v)
        return 0

    def responsible(self) -> cython.int:
        """The rank of the grey task that gives the grey envelope, which must be above Θ's own."""
        nodes = self.nodes.data()
        v: cython.int = 1
        by_energy: cython.bint = False
        while v < self.leaves:
            right: cython.int = 2 * v + 1
            if by_energy:
                v = right if nodes[right].grey_energy == nodes[v].grey_energy else right - 1
            elif nodes[v].grey_envelope == nodes[right - 1].grey_envelope + nodes[right].energy:
                v = right - 1
            else:
                by_energy = nodes[v].grey_envelope != nodes[right].grey_envelope
                v = right
        return v - self.leaves
