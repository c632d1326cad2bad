"""Tabu search for job shops, with or without a choice of machines.

Only a change on a critical path can shorten a schedule. A move takes an operation of one of that
path's blocks to the block's start or end, or the other way round (the N7 neighbourhood), or puts it
on another machine. Moves are ranked by an estimate from the heads and tails, and a pair that has been
reversed may not be reversed again for a while.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.search.chance import below
from cython.cimports.fzn_sched.search.local.makespan.network import Network, Schedule
from cython.cimports.fzn_sched.search.local.makespan.shop import Shop
from cython.cimports.fzn_sched.search.local.makespan.tabu import Move
from cython.cimports.libcpp.vector import vector

BANS = cython.declare(cython.int, 1 << 16)  # pairs are hashed into this many places
TENURE = cython.declare(cython.int, 3)  # the fewest iterations that a ban lasts


class Tabu:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.shop = Shop(network)
        self.best = Schedule(network)  # of this run
        self.forbidden = vector[i64](BANS)  # the iteration until which something may not come back
        self.path = vector[cython.int]()
        self.segment = vector[cython.int]()
        self.heads = vector[i64](network.size)
        self.iteration = 0
        self.stale = 0  # iterations since the best
        self.chosen = Move(0, 0, 0, 0, 0, 0)
        self.fallback = self.chosen  # a tabu move, picked at random

    def begin(self, schedule: Schedule) -> cython.int:
        self.shop.load(schedule)
        self.iteration += 1000
        self.stale = 0
        return self.shop.save(self.best)

    def advance(self, patience: i64, until: i64) -> cython.bint:
        """Search until the network's work reaches `until`. True if the run ended before that."""
        while self.network.work < until:
            if self.stale > patience or not self.step():
                return True
            self.stale += 1
            if self.shop.makespan() < self.best.makespan:
                self.shop.save(self.best)
                self.stale = 0
        return False

    def step(self) -> cython.bint:
        operations = self.shop.operations.data()
        self.iteration += 1
        self.chosen.ties = self.fallback.ties = 0
        self.find_path()
        first: cython.int = 0
        k: cython.int
        for k in range(cython.cast(cython.int, self.path.size())):
            u: cython.int = self.path[k]
            if self.network.first_mode[u + 1] - self.network.first_mode[u] > 1:
                self.try_machines(u)
            if k + 1 == cython.cast(cython.int, self.path.size()) or operations[u].next != self.path[k + 1]:
                self.try_block(first, k)
                first = k + 1
        move: Move = self.chosen if self.chosen.ties else self.fallback
        if move.ties == 0:
            return False
        self.forbid_return(move)
        if not self.shop.move(move.operation, move.mode, move.after):
            self.ban(move.operation, move.after)[0] = self.iteration + TENURE
            self.stale += 10
        return True

    def find_path(self) -> cython.int:
        """Walk back from the makespan along tight arcs, at random where there are several."""
        operations = self.shop.operations.data()
        self.segment.clear()
        u: cython.int = self.shop.none - 1
        while u != self.shop.none:
            self.segment.push_back(u)
            head: i64 = operations[u].head
            ties: cython.int = self.shop.end(operations[u].previous) == head
            earlier: cython.int = operations[u].previous if ties else self.shop.none
            if operations[u].job_head == head:
                for link in self.network.predecessors[u]:
                    if self.shop.end(link.activity) + link.lag == head:
                        ties += 1
                        if ties == 1 or below(cython.address(self.network.seed), ties) == 0:
                            earlier = link.activity
            u = earlier
        self.path.assign(self.segment.rbegin(), self.segment.rend())
        self.network.work += 50 + 5 * self.path.size()
        return 0

    def try_block(self, first: cython.int, last: cython.int) -> cython.int:
        k: cython.int
        for k in range(first, last):
            self.try_shift(k, last)
            if k > first and last - k > 1:
                self.try_shift(last, k)
        for k in range(first + 1, last + 1):
            if k < last or last - first > 1:
                self.try_shift(k, first)
            if k < last and k - first > 1:
                self.try_shift(first, k)
        return 0

    def try_shift(self, source: cython.int, target: cython.int) -> cython.int:
        """Consider taking the path's operation at `source` to the place `target`, in the same block."""
        operations = self.shop.operations.data()
        path = self.path.data()
        u: cython.int = path[source]
        v: cython.int = path[target]
        is_tabu: cython.bint = False
        k: cython.int
        self.segment.clear()
        if source < target:
            if operations[v].tail < operations[u].job_tail:
                return 0  # a successor of u may come before v
            for k in range(source + 1, target + 1):
                self.segment.push_back(path[k])
                is_tabu |= self.ban(path[k], u)[0] > self.iteration
            self.segment.push_back(u)
        else:
            if self.shop.end(v) < operations[u].job_head:
                return 0
            self.segment.push_back(u)
            for k in range(target, source):
                self.segment.push_back(path[k])
                is_tabu |= self.ban(u, path[k])[0] > self.iteration
        size: cython.int = self.segment.size()
        time: i64 = self.shop.end(operations[path[min(source, target)]].previous)
        for k in range(size):
            self.heads[k] = max(time, operations[self.segment[k]].job_head)
            time = self.heads[k] + operations[self.segment[k]].p
        time = operations[operations[path[max(source, target)]].next].tail
        estimate: i64 = self.heads[0] + time
        for k in range(size - 1, -1, -1):
            time = max(time, operations[self.segment[k]].job_tail) + operations[self.segment[k]].p
            estimate = max(estimate, self.heads[k] + time)
        self.network.work += 4 + 3 * size
        after: cython.int = v if source < target else operations[v].previous
        self.consider(Move(estimate, 0, u, operations[u].mode, after, 1), is_tabu)
        return 0

    def try_machines(self, u: cython.int) -> cython.int:
        """Consider each place on u's other machines that surely makes no cycle."""
        shop: Shop = self.shop
        operations = shop.operations.data()
        head: i64 = operations[u].job_head
        tail: i64 = operations[u].job_tail
        mode: cython.int
        for mode in range(self.network.first_mode[u], self.network.first_mode[u + 1]):
            if mode == operations[u].mode:
                continue
            is_tabu: cython.bint = self.ban(u, shop.none + 1 + mode)[0] > self.iteration
            p: i64 = self.network.durations[mode]
            after: cython.int = shop.none
            following: cython.int = shop.none if shop.machine_of(mode) < 0 else shop.firsts[shop.machine_of(mode)]
            while True:
                if shop.end(following) > head or following == shop.none:
                    estimate: i64 = max(head, shop.end(after)) + p + max(tail, operations[following].tail)
                    self.consider(Move(estimate, p - operations[u].p, u, mode, after, 1), is_tabu)
                    self.network.work += 3
                    if operations[following].tail <= tail:
                        break
                after, following = following, operations[following].next
                self.network.work += 1
        return 0

    def consider(self, move: Move, is_tabu: cython.bint) -> cython.void:
        """Keep the best move, breaking ties at random. A tabu move counts only if it promises a new best."""
        kept = cython.address(self.chosen)
        if is_tabu and move.estimate >= self.best.makespan:
            kept = cython.address(self.fallback)
        elif kept.ties and (move.estimate != kept.estimate or move.extra != kept.extra):
            if move.estimate < kept.estimate or (move.estimate == kept.estimate and move.extra < kept.extra):
                kept[0] = move
            return
        move.ties = kept.ties + 1
        if move.ties == 1 or below(cython.address(self.network.seed), move.ties) == 0:
            kept[0] = move
        kept.ties = move.ties

    def ban(self, before: cython.int, after: cython.int) -> cython.pointer[i64]:
        """Until when one operation may not be put before another. A number past the operations stands for a mode."""
        place: cython.uint = cython.cast(cython.uint, before) * 40503 + after
        return cython.address(self.forbidden[place & (BANS - 1)])

    def forbid_return(self, move: Move) -> cython.int:
        operations = self.shop.operations.data()
        u: cython.int = move.operation
        until: i64 = self.iteration + TENURE + below(cython.address(self.network.seed), 12)
        v: cython.int = u
        if move.mode != operations[u].mode:
            until += below(cython.address(self.network.seed), 10)
            self.ban(u, self.shop.none + 1 + operations[u].mode)[0] = until
        elif move.after != self.shop.none and operations[move.after].rank > operations[u].rank:
            while v != move.after:
                v = operations[v].next
                self.ban(u, v)[0] = until
        else:
            while operations[v].previous != move.after:
                v = operations[v].previous
                self.ban(v, u)[0] = until
        return 0
