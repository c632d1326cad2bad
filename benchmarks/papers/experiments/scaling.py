"""The time of one call of each rule, from 10 to 10,000 tasks."""

from argparse import Namespace
from math import log
from random import Random

from benchmarks.papers.compiled.calls import call, microseconds
from benchmarks.papers.task_sets import Bench, random_set, sets_to_time
from benchmarks.table import print_table
from fzn_sched.scheduling.rules import RULES, UNARY_RULES, rule_class

SIZES = (10, 100, 1000, 10_000)
MOST_ORDERED = 1000  # 10,000 tasks would need 50 million order literals
WITH_OPTIONAL = ("overload", "optional-edge-finding")


def run(options: Namespace) -> None:
    cases = [(name, 0) for name in RULES if name != "optional-edge-finding"] + [(name, 5) for name in WITH_OPTIONAL]
    header = ["rule", *(f"n = {size:,}" for size in SIZES), "exponent from n = 100"]
    print_table("Microseconds for one call", header, (row(*case, options.effort) for case in cases))


def row(name: str, every: int, effort: float) -> list[object]:
    ordered = name == "precedence-graph"
    capacity, demands = (1, [1]) if name in UNARY_RULES else (10, [1, 2, 3, 5])
    times = {}
    for size in (size for size in SIZES if size <= MOST_ORDERED or not ordered):
        rng = Random(size)
        sets = [random_set(rng, size, capacity, demands, 0.3) for _ in range(sets_to_time(size))]
        rules = [rule_class(name)(Bench(size, capacity, every, ordered).load(each).tasks, name) for each in sets]
        for rule in rules if ordered else ():
            call(rule)  # the graph is read once, as in a search
        (times[size],) = microseconds([rules], 0.15 * effort)
    exponent = log(times[max(times)] / times[100]) / log(max(times) / 100)
    cells = [f"{times[size]:,.{2 if times[size] < 10 else 0}f}" if size in times else "" for size in SIZES]
    return [f"`{name}`" + ", a fifth optional" * bool(every), *cells, f"{exponent:.2f}"]
