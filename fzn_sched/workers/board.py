"""Shared memory on which the supervisor posts the best solution and bound for all workers.

There is no lock. A worker has its engine confirm any solution that it reads, so a torn one does no harm.
"""

import mmap
from array import array
from collections.abc import Sequence

NOTHING = 2**63 - 1
COST, BOUND, VALUES = range(3)


class Board:
    def __init__(self, variables: int) -> None:
        self.cells = memoryview(mmap.mmap(-1, 8 * (VALUES + variables))).cast("q")
        self.cells[COST] = NOTHING
        self.cells[BOUND] = -NOTHING

    def post_solution(self, cost: int, values: Sequence[int]) -> None:
        self.cells[VALUES:] = memoryview(array("q", values))
        self.cells[COST] = cost

    def post_bound(self, bound: int) -> None:
        self.cells[BOUND] = bound

    def better_than(self, cost: int | None) -> list[int] | None:
        return self.cells[VALUES:].tolist() if self.cells[COST] < (NOTHING if cost is None else cost) else None

    def bound(self) -> int | None:
        return self.cells[BOUND] if self.cells[BOUND] > -NOTHING else None
