"""Make a conflict minimal, by dropping runs of its members for as long as the rest is still refuted.

A run that cannot go is halved, so k members out of n take about k log(n / k) solves. What is left is a conflict at
every moment. A solve that takes too long counts as "cannot go", and a later round tries again with more effort.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import groupby
from typing import Generic, TypeVar

from fzn_sched.why.selection import SECOND, Outcome

Member = TypeVar("Member", bound=Hashable)
LEAST_EFFORT = SECOND // 200


class Shrinker(Generic[Member]):
    def __init__(
        self,
        members: Sequence[Member],
        attempt: Callable[[list[Member], float], Outcome],
        work: int,
        weight: Callable[[Member], int] = lambda _: 0,
    ) -> None:
        """`work` is what it took to refute all the members. The heaviest are tried first."""
        self.weight = weight
        self.members = list(members)
        self.attempt = attempt
        self.effort = max(LEAST_EFFORT, 2 * work)
        self.needed: set[Member] = set()  # there is a solution without it
        self.doubtful: set[Member] = set()  # no effort will tell

    def steps(self) -> Iterator[list[Member]]:
        """Each smaller conflict."""
        while undecided := [each for each in self.members if each not in self.needed and each not in self.doubtful]:
            for _, run in groupby(sorted(undecided, key=self.weight, reverse=True), self.weight):
                yield from self.drop(list(run))
            self.effort *= 4

    def drop(self, run: list[Member], is_known_to_fail: bool = False) -> Iterator[list[Member]]:
        dropped = set(run)
        rest = [member for member in self.members if member not in dropped]
        if len(run) == 1 or not is_known_to_fail:
            outcome = self.attempt(rest, self.effort)
            if outcome.refuted():
                self.members = rest
                yield rest
                return
            if len(run) == 1:
                if not outcome.tired:
                    (self.doubtful if outcome.value is None else self.needed).update(run)
                return
        half, before = len(run) // 2, len(self.members)
        yield from self.drop(run[:half])
        yield from self.drop(run[half:], len(self.members) == before - half)
