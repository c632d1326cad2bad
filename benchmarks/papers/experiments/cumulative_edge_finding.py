"""The thesis, section 3.4: one call of the O(kn log n) edge finder against one of an O(kn²) edge finder."""

from argparse import Namespace
from collections import Counter
from random import Random

from benchmarks.papers.compiled.calls import bounds_after, microseconds
from benchmarks.papers.compiled.cumulative_baselines import QuadraticEdgeFinding
from benchmarks.papers.task_sets import Bench, random_set, sets_to_time
from benchmarks.table import print_table
from fzn_sched.scheduling.cumulative.edge_finding import CumulativeEdgeFinding

MAKERS = (CumulativeEdgeFinding, QuadraticEdgeFinding)
CAPACITIES = (2, 5, 10, 20)
SPREAD = 0.3


def run(options: Namespace) -> None:
    outcomes = compare(round(100_000 * options.effort))
    print_table("Random sets of 4 to 100 tasks", ["our updates", "sets"], map(list, outcomes.items()))
    header = ["ours: µs", "quadratic: µs", "ratio"]
    rows = ([size, *times(size, 5, options.effort)] for size in (10, 20, 35, 50, 100, 1000))
    print_table("Time against n, with capacity 20 and k = 5", ["n", *header], rows)
    rows = ([kinds, *times(100, kinds, options.effort)] for kinds in (1, 2, 5, 10, 20))
    print_table("Time against k, with capacity 20 and n = 100", ["k", *header], rows)


def compare(count: int) -> Counter[str]:
    rng = Random(0)
    outcomes = Counter(dict.fromkeys(["none, in both", "the same", "stronger", "weaker", "a false conflict"], 0))
    shapes = [(size, capacity) for size in range(4, 101) for capacity in CAPACITIES]
    for place, (size, capacity) in enumerate(shapes):
        bench = Bench(size, capacity)
        rules = [maker(bench.tasks, "edge-finding") for maker in MAKERS]
        starts = [task.start.var for task in bench.intervals]
        for _ in range(place, count, len(shapes)):
            demands = rng.sample(range(1, capacity + 1), rng.randint(1, capacity))
            numbers = random_set(rng, size, capacity, demands, SPREAD)
            bench.load(numbers)
            outcomes[outcome([est for est, *_ in numbers], *(bounds_after(rule, starts) for rule in rules))] += 1
    return outcomes


def outcome(before: list[int], ours: list[int] | None, theirs: list[int] | None) -> str:
    if ours is None or theirs is None:
        return "a false conflict"
    if ours == theirs:
        return "none, in both" if ours == before else "the same"
    return "weaker" if any(our < their for our, their in zip(ours, theirs, strict=True)) else "stronger"


def times(size: int, kinds: int, effort: float) -> list[str]:
    rng = Random(size)
    sets = [random_set(rng, size, 20, rng.sample(range(1, 21), kinds), SPREAD) for _ in range(sets_to_time(size))]
    benches = [Bench(size, 20).load(numbers) for numbers in sets]
    rules = [[maker(bench.tasks, "edge-finding") for bench in benches] for maker in MAKERS]
    ours, theirs = microseconds(rules, 0.2 * effort)
    return [f"{ours:,.1f}", f"{theirs:,.1f}", f"{theirs / ours:.2f}"]
