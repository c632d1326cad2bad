"""Simulated annealing, in rounds that grow longer.

The temperature has no scale of its own. It follows the share of worsening moves that are accepted, and that share
falls from the start of a round to its end. Kinds of moves are drawn by how often they change the cost, for their work.
"""

import os

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.search.chance import draw
from cython.cimports.fzn_sched.search.local.general.candidate import Candidate
from cython.cimports.fzn_sched.search.local.general.cells import huge
from cython.cimports.fzn_sched.search.local.general.moves import Moves
from cython.cimports.libc.math import exp, log
from cython.cimports.libcpp.vector import vector

HOT = cython.declare(
    cython.double, float(os.environ.get("HOT", 0.2))
)  # the shares at the start and at the end of a round
COLD = cython.declare(cython.double, float(os.environ.get("COLD", 0.003)))
GROWTH = cython.declare(cython.double, float(os.environ.get("GROWTH", 1.6)))
FIRST = cython.declare(cython.double, float(os.environ.get("FIRST", 100)))
BACK = cython.declare(cython.int, int(os.environ.get("BACK", 0)))
DEBUG = os.environ.get("DEBUG")
BATCH = cython.declare(cython.int, 64)  # moves between adjustments

Record = cython.struct(gain=cython.double, work=cython.double, reach=cython.double)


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
    temperature: cython.double
    share: cython.double
    length: cython.double  # of this round, in moves
    made: cython.double

    def __init__(self, moves: Moves) -> None:
        self.candidate = moves.candidate
        self.moves = moves
        self.records.assign(moves.kinds.size(), Record(1, 1, 0))
        self.best_cost = huge()
        self.temperature = 1
        self.length = FIRST * max(moves.size, 10)

    def adopt(self, values: dict[int, int]) -> None:
        """Go on from these values of the decisions and the times."""
        start: vector[i64] = self.candidate.cells.values
        for cell, value in values.items():
            start[cell] = value
        self.is_loaded = self.candidate.load(start) and not self.records.empty()
        self.note_best()

    def best_values(self, cells: list[int]) -> list[int]:
        return [self.best[cell] for cell in cells]

    def forget_best(self) -> None:
        self.best_cost = huge()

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
            self.adjust()
            for _ in range(BATCH):
                self.attempt()

    @cython.cfunc
    def adjust(self) -> cython.int:
        self.made += BATCH
        if DEBUG and self.made % (self.length // 10 + BATCH) < BATCH:
            import sys

            print(
                f"r{self.rounds} {self.made:.0f} p={self.share:.4f} T={self.temperature:.2f} cur {self.candidate.cost()} v{self.candidate.violated.size()} best {self.best_cost} w{self.candidate.cells.work // 1000000}",
                [f"{r.reach / self.records.back().reach:.2f}" for r in self.records],
                file=sys.stderr,
            )
        if self.made > self.length:
            self.made = 0
            self.length *= GROWTH
            self.rounds += 1
            if BACK and not self.best.empty():
                self.is_loaded = self.candidate.load(self.best)
        self.share = HOT * exp(log(COLD / HOT) * self.made / self.length)
        self.candidate.adapt_weights()
        best: cython.double = 0
        k: cython.size_t
        for k in range(self.records.size()):
            self.records[k].gain *= 0.995
            self.records[k].work *= 0.995
            best = max(best, (self.records[k].gain + 0.01) / self.records[k].work)
        reach: cython.double = 0
        for k in range(self.records.size()):
            reach += 0.1 + (self.records[k].gain + 0.01) / self.records[k].work / best
            self.records[k].reach = reach
        return 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def chance(self) -> cython.double:
        return ((draw(cython.address(self.moves.seed)) >> 11) + 1) / 9007199254740992.0

    @cython.cfunc
    def attempt(self) -> cython.int:
        candidate: Candidate = self.candidate
        kind: cython.int = 0
        reach: cython.double = self.chance() * self.records.back().reach
        while self.records[kind].reach < reach:
            kind += 1
        work: i64 = candidate.cells.work
        cost: i64 = candidate.cost()
        if (
            self.moves.make(self.moves.kinds[kind])
            and candidate.evaluate()
            and self.accepts(candidate.cost() - cost, kind)
        ):
            candidate.commit()
            self.note_best()
        else:
            candidate.undo()
        self.records[kind].work += candidate.cells.work - work
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def accepts(self, rise: i64, kind: cython.int) -> cython.bint:
        penalty: cython.double = self.candidate.added_penalty()
        worsening: cython.double = rise / self.temperature + penalty
        accepted: cython.bint = worsening <= 0 or worsening < -log(self.chance())
        if rise > 0 and penalty == 0:
            self.temperature = max(1e-2, self.temperature * (1 + 0.03 * (self.share - accepted)))
        self.records[kind].gain += accepted and worsening != 0
        return accepted
