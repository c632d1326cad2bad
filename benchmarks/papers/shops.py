"""Job shops: generate one or read it from a file, and post it on an engine."""

import re
from collections.abc import Callable
from pathlib import Path
from random import Random

from fzn_sched.scheduling.resource import RuleSet
from fzn_sched.scheduling.rule import Rule
from fzn_sched.scheduling.rules import DEAR, SYMMETRIC, both_ways
from fzn_sched.scheduling.tasks import Tasks

Shop = list[list[tuple[int, int]]]
"""For each job, its steps as (machine, duration)."""

Maker = Callable[[Tasks, str], Rule]


def random_shop(rng: Random, jobs: int, machines: int) -> Shop:
    """As Taillard's are made: each job visits the machines in a random order, for 1 to 99 units."""
    return [[(machine, rng.randint(1, 99)) for machine in rng.sample(range(machines), machines)] for _ in range(jobs)]


def read_shop(path: Path) -> Shop:
    """A MiniZinc data file with the matrices `machine`, counted from 1, and `duration`."""

    def matrix(name: str) -> list[list[int]]:
        found = re.search(rf"\b{name}\s*=\s*\[\|([\d\s,|]*)\|\]", path.read_text(encoding="utf-8"))
        if not found:
            raise SystemExit(f"{path} has no matrix `{name} = [| ... |]`")
        return [[int(number) for number in re.findall(r"\d+", row)] for row in found[1].split("|")]

    return [
        [(machine - 1, duration) for machine, duration in zip(*job, strict=True)]
        for job in zip(matrix("machine"), matrix("duration"), strict=True)
    ]


def post(tasks: Tasks, rules: list[tuple[str, Maker | None]]) -> None:
    """Run rules to their fixpoint, earlier ones first. Each is the solver's of that name, or a baseline for it."""
    made = []
    for name, maker in rules:
        made.append(maker(tasks, name) if maker else both_ways(tasks, name))
        if maker and name not in SYMMETRIC:
            made[-1].mirror = maker(tasks.mirror, name)
    RuleSet(tasks, made, DEAR)
