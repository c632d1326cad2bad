"""Random sets of tasks that have a schedule, and a resource to load them on."""

from itertools import combinations
from random import Random

from benchmarks.papers.compiled.calls import load
from fzn_sched.engine.engine import Engine
from fzn_sched.scheduling.interval import Interval
from fzn_sched.scheduling.tasks import Tasks
from fzn_sched.terms import TRUE, View, constant, negated

Numbers = tuple[int, int, int, int]
"""A task's est, lct, duration and demand."""

HORIZON = 10**7


def random_set(rng: Random, size: int, capacity: int, demands: list[int], spread: float) -> list[Numbers]:
    """Pack tasks tightly, then widen each window on both sides by up to `spread` times the makespan.

    Small widenings are the most likely, so some tasks keep a compulsory part. Each demand is used if it can be.
    """
    free = [0] * capacity
    placed = []
    for c in demands[:size] + rng.choices(demands, k=max(0, size - len(demands))):
        p = 1 + int(20 * rng.random())
        placed.append((free[c - 1], p, c))
        free = sorted([free[c - 1] + p] * c + free[c:])
    widest = spread * free[-1]
    return [
        (max(0, start - int(widest * rng.random() ** 3)), start + p + int(widest * rng.random() ** 3), p, c)
        for start, p, c in placed
    ]


def sets_to_time(size: int) -> int:
    """Enough that branches cannot be learnt, and few enough to stay in the cache."""
    return max(1, min(50, 2000 // size))


class Bench:
    """A resource whose tasks can be given new numbers. With `every`, each such task is optional."""

    def __init__(self, size: int, capacity: int, every: int = 0, ordered: bool = False) -> None:
        engine = Engine()
        self.intervals = []
        for index in range(size):
            present = engine.new_literal() if every and index % every == 0 else TRUE
            start, end, duration = (View(engine.new_var(0, HORIZON, present)) for _ in range(3))
            self.intervals.append(Interval(start, end, duration, View(engine.new_var(1, capacity, present)), present))
        self.orders = [[TRUE] * size for _ in range(size if ordered else 0)]
        for i, j in combinations(range(len(self.orders)), 2):
            self.orders[i][j] = engine.new_literal()
            self.orders[j][i] = negated(self.orders[i][j])
        self.tasks = Tasks(engine, self.intervals, constant(capacity), self.orders)

    def load(self, numbers: list[Numbers]) -> "Bench":
        """Tasks whose windows do not overlap are also ordered."""
        known = [
            literal
            for row, (_, lct, _, _) in zip(self.orders, numbers, strict=False)
            for literal, (est, _, _, _) in zip(row, numbers, strict=True)
            if lct <= est
        ]
        load(self.tasks, numbers, known)
        return self
