"""Vilím, "Max energy filtering": Algorithm 3 against Algorithm 2."""

from argparse import Namespace
from random import Random

from benchmarks.papers.compiled.calls import bounds_after, microseconds
from benchmarks.papers.compiled.cumulative_baselines import QuadraticMaxEnergy
from benchmarks.papers.task_sets import Bench, random_set, sets_to_time
from benchmarks.table import print_table
from fzn_sched.scheduling.cumulative.max_energy import MaxEnergy
from fzn_sched.terms import opposite


def run(options: Namespace) -> None:
    rows = ([size, *times(size, options.effort)] for size in (2, 4, 6, 8, 10, 15, 20, 30, 50, 100, 1000))
    print_table("One call, with equal results", ["n", "Algorithm 3: µs", "Algorithm 2: µs", "ratio"], rows)


def times(size: int, effort: float) -> list[str]:
    rng = Random(size)
    sets = [random_set(rng, size, 10, [1, 2, 3, 5], 0.3) for _ in range(sets_to_time(size))]
    benches = [Bench(size, 10).load(numbers) for numbers in sets]
    rules = [[maker(bench.tasks, "max-energy") for bench in benches] for maker in (MaxEnergy, QuadraticMaxEnergy)]
    for bench, ours, theirs in zip(benches, *rules, strict=True):
        maxima = [opposite(view.var) for task in bench.intervals for view in (task.duration, task.demand)]
        if bounds_after(ours, maxima) != bounds_after(theirs, maxima):
            raise AssertionError(f"Algorithms 2 and 3 differ on {size} tasks")
    third, second = microseconds(rules, 0.2 * effort)
    return [f"{third:,.2f}", f"{second:,.2f}", f"{second / third:.2f}"]
