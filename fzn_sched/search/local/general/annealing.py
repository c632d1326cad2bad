"""Simulated annealing, in rounds that grow longer.

Each round shows at what temperature the search freezes: where the cost is within a few times the temperature of
the least that the round reaches. The next round cools from well above that to a little below it.
Each kind of move gets a share of the work, which is larger while it lowers the cost faster.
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

HOT = cython.declare(cython.double, float(os.environ.get("HOT", 4)))  # a round's temperatures, over the freezing point
COLD = cython.declare(cython.double, float(os.environ.get("COLD", 0.7)))
FROZEN = cython.declare(cython.double, float(os.environ.get("FROZEN", 4)))
GROWTH = cython.declare(cython.double, float(os.environ.get("GROWTH", 1.6)))
FIRST = cython.declare(cython.double, float(os.environ.get("FIRST", 20000)))
FLOOR = cython.declare(cython.double, float(os.environ.get("FLOOR", 0.3)))
BACK = cython.declare(cython.int, int(os.environ.get("BACK", 0)))
DEBUG = os.environ.get("DEBUG")
STAGES = cython.declare(cython.int, 20)  # temperatures in a round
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
    freezing: cython.double
    temperature: cython.double
    length: cython.double  # of a stage, in work
    stage_end: i64
    costs: list[list[int]]  # samples of the cost, for each stage of this round

    def __init__(self, moves: Moves) -> None:
        self.candidate = moves.candidate
        self.moves = moves
        self.records.assign(moves.kinds.size(), Record(1, 1000, 1, 0))
        self.best_cost = huge()
        self.length = FIRST / STAGES * max(moves.size, 10)
        self.costs = []

    def adopt(self, values: dict[int, int]) -> None:
        """Go on from these values of the decisions and the times."""
        start: vector[i64] = self.candidate.cells.values
        for cell, value in values.items():
            start[cell] = value
        self.is_loaded = self.candidate.load(start) and not self.records.empty()
        self.freezing = self.freezing or max(0.2, abs(self.candidate.cost()) / (2.0 * max(self.moves.size, 10)))
        self.note_best()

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
            if self.candidate.cells.work >= self.stage_end:
                self.next_stage()
            self.candidate.adapt_weights()
            self.share_work()
            for _ in range(BATCH):
                self.attempt()
            self.note_cost()

    @cython.cfunc
    def note_cost(self) -> cython.int:
        sample = self.costs[-1]
        sample[0] += self.candidate.cost()
        sample[1] += 1
        return 0

    @cython.cfunc
    def heat(self, stage: cython.int) -> cython.double:
        return self.freezing * HOT * exp(log(COLD / HOT) * stage / (STAGES - 1))

    @cython.cfunc
    def next_stage(self) -> cython.int:
        if DEBUG and self.costs and len(self.costs) % int(DEBUG) == 0:
            import sys

            print(
                f"r{self.rounds} T={self.temperature:.2f} cur {self.costs[-1][0] // self.costs[-1][1]} n{self.costs[-1][1] * BATCH} v{self.candidate.violated.size()} best {self.best_cost} w{self.candidate.cells.work // 1000000}",
                [int(r.work / 10000) for r in self.records],
                file=sys.stderr,
            )
        if len(self.costs) == STAGES:
            means = [total / count for total, count in self.costs]
            least: cython.double = min(means)
            stage: cython.int = 0
            while means[stage] - least > FROZEN * self.heat(stage):
                stage += 1
            self.freezing = max(0.05, min(self.heat(stage), 2 * self.freezing))
            self.length *= GROWTH
            self.rounds += 1
            self.costs = []
            if BACK and not self.best.empty():
                self.is_loaded = self.candidate.load(self.best)
        self.temperature = self.heat(len(self.costs))
        self.costs.append([0, 0])
        self.stage_end = self.candidate.cells.work + cython.cast(i64, self.length)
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
            reach += (FLOOR + records[k].gain / records[k].work / best) * records[k].count / records[k].work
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
        return 0
