"""Seeded data, as the text of a MiniZinc data file."""

from itertools import combinations, pairwise
from random import Random

from benchmarks.papers.shops import random_shop
from benchmarks.solver.data import matrix


def assignments(**values: object) -> str:
    return "".join(f"{name} = {value};\n" for name, value in values.items())


def large_shop(rng: Random, jobs: int = 50, machines: int = 10) -> str:
    """For `shop.mzn`. This is the largest size in Fahimi and Quimper's Table 3."""
    shop = random_shop(rng, jobs, machines)
    return assignments(
        jobs=jobs,
        machines=machines,
        machine=matrix([machine + 1 for machine, _ in job] for job in shop),
        duration=matrix([duration for _, duration in job] for job in shop),
    )


def sequencing(rng: Random, tasks: int = 13, density: float = 0.2) -> str:
    """For `sequencing.mzn`. `density` is the share of pairs that have a precedence."""
    return assignments(
        duration=[rng.randint(1, 100) for _ in range(tasks)],
        weight=[rng.randint(1, 10) for _ in range(tasks)],
        arc=matrix(list(pair) for pair in combinations(range(1, tasks + 1), 2) if rng.random() < density),
    )


def elastic(rng: Random, capacity: int = 3, each: int = 5, horizon: int = 10_000, priced: int = 2) -> str:
    """For `elastic.mzn`. Each unit of the resource is cut into tasks that fill it, and their windows are widened."""
    cuts = [[0, *sorted(rng.sample(range(1, horizon), each - 1)), horizon] for _ in range(capacity)]
    pieces = [piece for unit in cuts for piece in pairwise(unit)]
    rng.shuffle(pieces)
    return assignments(
        capacity=capacity,
        release=[max(0, start - rng.randint(0, horizon // 2)) for start, _ in pieces],
        deadline=[min(horizon, end + rng.randint(0, horizon // 2)) for _, end in pieces],
        shortest=[1] * priced + [end - start for start, end in pieces[priced:]],
        price=sorted((rng.randint(1, 9) for _ in range(priced)), reverse=True) + [0] * (len(pieces) - priced),
    )


def cumulative_project(rng: Random, tasks: int = 25, precedences: int = 25, resources: int = 3) -> str:
    """For the MiniZinc benchmarks' `rcpsp.mzn`. No task needs more than half of a resource."""
    numbers = range(1, tasks + 1)
    arcs = rng.sample(list(combinations(numbers, 2)), precedences)
    successors = (", ".join(str(later) for earlier, later in arcs if earlier == task) for task in numbers)
    return assignments(
        n_res=resources,
        rc=[4] * resources,
        n_tasks=tasks,
        d=[rng.randint(1, 6) for _ in numbers],
        rr=matrix([rng.randint(0, 2) for _ in numbers] for _ in range(resources)),
        suc="[" + ", ".join("{" + some + "}" for some in successors) + "]",
    )
