"""What a chart shows of one resource."""

import heapq
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple


class Bar(NamedTuple):
    name: str
    start: int
    end: int
    demand: int
    job: str  # the same for tasks that seem to belong together
    fixed: bool = False  # the model gives it a constant start and no name, as it does for maintenance
    changeover: int = 0  # the time that must pass after it, before the next task of its row
    due: int | None = None
    note: str = ""

    @property
    def late(self) -> int:
        return 0 if self.due is None else max(self.end - self.due, 0)


class Usage(NamedTuple):
    """One resource in a solution."""

    name: str
    unary: bool
    recovered: bool  # the model states it only pair by pair, or as a sequence
    capacity: int
    bars: list[Bar]
    absent: list[str]
    closures: Sequence[tuple[int, int]] = ()  # each from a time to a time
    words: str = ""  # what its tasks have in common, in the model's words

    @property
    def title(self) -> str:
        return f"{self.name}: {self.words}" if self.words else self.name

    def load(self) -> tuple[list[int], list[int]]:
        """The times at which the load changes, and the load from each on."""
        changes: Counter[int] = Counter()
        for bar in self.bars:
            changes[bar.start] += bar.demand
            changes[bar.end] -= bar.demand
        times = sorted(changes)
        return times, list(accumulate(changes[time] for time in times))

    def lanes(self) -> list[int]:
        """A row for each bar, so that none overlap, in as few rows as can be."""
        lanes: list[int] = []
        free: list[int] = []
        busy: list[tuple[int, int]] = []
        for bar in self.bars:
            while busy and busy[0][0] <= bar.start:
                heapq.heappush(free, heapq.heappop(busy)[1])
            lanes.append(heapq.heappop(free) if free else len(busy))
            heapq.heappush(busy, (bar.end, lanes[-1]))
        return lanes
