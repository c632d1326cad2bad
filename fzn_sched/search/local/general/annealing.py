"""Simulated annealing, in rounds that grow longer.

The temperature has no scale of its own. It adapts so that a given share of the moves raises the cost, and that
share falls from the start of a round to its end.
Each kind of move gets a share of the work, which is larger while it lowers the cost faster.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.search.chance import draw
from cython.cimports.fzn_sched.search.local.general.candidate import Candidate
from cython.cimports.fzn_sched.search.local.general.cells import huge
from cython.cimports.fzn_sched.search.local.general.moves import Moves
from cython.cimports.libc.math import exp, log
from cython.cimports.libcpp.vector import vector

BLIND = 0.04, 0.005  # the shares at the start and at the end of a round, for moves that are drawn blindly
AIMED = 0.12, 0.015  # for moves that seek out a good place
AIMED_AT_SUM = 0.2, 0.02  # and for those under a sum of costs, whose valleys lie further apart
FIRST = cython.declare(cython.double, 150_000)  # the first round's work, for each decision
GROWTH = cython.declare(cython.double, 1.7)
GAIN = cython.declare(cython.double, 0.007)  # how fast the temperature adapts
LEAST_SHARE = cython.declare(cython.double, 0.5)  # of the work, for a kind of move that gains nothing
MEMORY = cython.declare(cython.double, 30_000_000)  # the work that counts as recent
BATCH = cython.declare(cython.int, 32)  # moves between adjustments

Record = cython.struct(gain=cython.double, work=cython.double, count=cython.double, reach=cython.double)


@cython.final
@cython.cclass
class Annealing:
    candidate: Candidate
    moves: Moves
    records: vector[Record]  # by kind of move
    best: vector[i64]
    best_cost = cython.declare(i64, visibility="readonly")
    is_loaded = cython.declare(cython.bint, visibility="readonly")
    rounds = cython.declare(cython.int, visibility="readonly")
    feasibility = cython.declare(cython.double, visibility="readonly")  # the recent share of work with no violation
    temperature: cython.double
    hot: cython.double
    cold: cython.double
    share: cython.double
    length: cython.double  # of this round, in work
    began: i64

    def __init__(self, moves: Moves) -> None:
        self.candidate = moves.candidate
        self.moves = moves
        self.records.assign(moves.kinds.size(), Record(1, 1000, 1, 0))
        self.best_cost = huge()
        self.length = FIRST * max(moves.size, 10)
        self.feasibility = 1
        self.temperature = 1
        is_blind = self.candidate.sequences.slots.empty()
        self.hot, self.cold = BLIND if is_blind else AIMED_AT_SUM if moves.reinsertion.costs.size() > 1 else AIMED

    def adopt(self, values: dict[int, int]) -> None:
        """Go on from these values of the decisions and the times."""
        start: vector[i64] = self.candidate.cells.values
        for cell, value in values.items():
            start[cell] = value
        self.is_loaded = self.candidate.load(start) and not self.records.empty()
        self.note_best()

    def forget_best(self) -> None:
        self.best_cost = huge()

    def best_values(self, cells: list[int]) -> list[int]:
        return [self.best[cell] for cell in cells]

    @cython.cfunc
    def note_best(self) -> cython.int:
        if self.is_loaded and self.candidate.violated.empty() and self.candidate.cost() < self.best_cost:
            self.best_cost = self.candidate.cost()
            self.best = self.candidate.cells.values
            self.candidate.cells.work += self.best.size() >> 3
        return 0

    def advance(self, work: i64) -> None:
        work += self.candidate.cells.work
        while self.is_loaded and self.candidate.cells.work < work:
            self.cool()
            self.candidate.adapt_weights()
            self.share_work()
            for _ in range(BATCH):
                self.attempt()

    @cython.cfunc
    def cool(self) -> cython.int:
        done: cython.double = (self.candidate.cells.work - self.began) / self.length
        if done >= 1:
            self.began, done = self.candidate.cells.work, 0
            self.length *= GROWTH
            self.rounds += 1

        self.share = self.hot * exp(log(self.cold / self.hot) * done)
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def share_work(self) -> cython.void:
        best: cython.double = 1e-300
        records = self.records.data()
        k: cython.size_t
        for k in range(self.records.size()):
            records[k].gain *= 0.995
            records[k].work = 0.995 * records[k].work + 1
            records[k].count = 0.995 * records[k].count + 0.001
            best = max(best, records[k].gain / records[k].work)
        reach: cython.double = 0
        for k in range(self.records.size()):
            reach += (LEAST_SHARE + records[k].gain / records[k].work / best) * records[k].count / records[k].work
            records[k].reach = reach

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def chance(self) -> cython.double:
        return ((draw(cython.address(self.moves.seed)) >> 11) + 1) / 9007199254740992.0

    @cython.cfunc
    def attempt(self) -> cython.int:
        candidate: Candidate = self.candidate
        reach: cython.double = self.chance() * self.records.back().reach
        kind: cython.int = 0
        while self.records[kind].reach < reach:
            kind += 1
        record = cython.address(self.records[kind])
        work: i64 = candidate.cells.work
        cost: i64 = candidate.cost()
        allowed: cython.double = -log(self.chance())  # in temperatures
        limit: i64 = (
            cost + cython.cast(i64, min(allowed * self.temperature, 1e15)) if candidate.violated.empty() else huge()
        )
        worsening: cython.double = 1e300
        if self.moves.make(self.moves.kinds[kind], limit) and candidate.evaluate():
            worsening = (candidate.cost() - cost) / self.temperature
            if worsening <= allowed or not candidate.violated.empty():
                worsening += candidate.added_penalty()
        if worsening <= allowed:
            record.gain += min(max(-worsening, 0), 5)
            candidate.commit()
            self.note_best()
        else:
            candidate.undo()
        record.work += candidate.cells.work - work
        record.count += 1
        self.feasibility += (candidate.violated.empty() - self.feasibility) * min(
            1, (candidate.cells.work - work) / MEMORY
        )
        if candidate.violated.empty():
            self.temperature = min(
                1e15, max(0.05, self.temperature * (1 + GAIN * (self.share - (candidate.cost() > cost))))
            )
        return 0
