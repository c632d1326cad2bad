"""Fahimi and Quimper, Tables 1 to 3: each of their rules alone against the older one, over the same search tree."""

import time
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from random import Random

from benchmarks.papers.compiled.calls import microseconds
from benchmarks.papers.compiled.search import SplitSearch
from benchmarks.papers.compiled.unary_baselines import ThetaDetectablePrecedences, ThetaOverload
from benchmarks.papers.shops import post, random_shop
from benchmarks.papers.task_sets import Bench, random_set, sets_to_time
from benchmarks.table import print_table
from fzn_sched.engine.engine import Engine
from fzn_sched.scheduling.interval import Interval
from fzn_sched.scheduling.rules import rule_class
from fzn_sched.scheduling.tasks import Tasks
from fzn_sched.terms import View, constant, plus

OLDER = {
    "overload": ("overload", ThetaOverload),
    "detectable-precedences": ("detectable-precedences", ThetaDetectablePrecedences),
    "time-table": ("cumulative-time-table", None),
}
OPEN_SHOPS = [(size, size) for size in (4, 5, 7, 10, 15, 20)]
JOB_SHOPS = [(10, 5), (15, 5), (20, 5), (10, 10), (15, 10), (20, 10), (30, 10), (50, 10), (15, 15), (20, 15), (20, 20)]
RESTART = 50  # backtracks

Model = Callable[[Engine, Random], list[list[Interval]]]


def run(options: Namespace) -> None:
    tables = {
        "One resource": {str(size): partial(one_resource, size) for size in range(10, 101, 10)},
        "Open shops": {f"{jobs} x {machines}": partial(shop, jobs, machines, True) for jobs, machines in OPEN_SHOPS},
        "Job shops": {f"{jobs} x {machines}": partial(shop, jobs, machines, False) for jobs, machines in JOB_SHOPS},
    }
    for title, models in tables.items():
        rows = ([size, *(speedup(model, rule, options.effort) for rule in OLDER)] for size, model in models.items())
        print_table(f"{title}: the older rule's time over ours, for equal backtracks", ["size", *OLDER], rows)
    rows = ([size, *(call_speedup(size, rule, options.effort) for rule in OLDER)] for size in (10, 100, 1000, 10_000))
    print_table("One call, without search: the older rule's time over ours", ["size", *OLDER], rows)


def speedup(model: Model, rule: str, effort: float) -> str:
    """The two searches take turns, so that a change in the machine's speed hits both."""
    seconds = [0.0, 0.0]
    for seed in range(4):
        searches = [searcher(model, seed, variant) for variant in (OLDER[rule], (rule, None))]
        if (searches[0] is None) != (searches[1] is None):
            raise AssertionError(f"{rule} and its baseline differ at the root")
        goal = sum(seconds) + 0.1 * effort
        while searches[0] and sum(seconds) < goal:
            for side, search in enumerate(searches):
                started = time.process_time()
                for _ in range(5):
                    search.solve(RESTART)
                seconds[side] += time.process_time() - started
            if len({(search.backtracks, search.choices) for search in searches}) > 1:
                raise AssertionError(f"{rule} and its baseline search different trees")
    return f"{seconds[0] / seconds[1]:.2f}"


def searcher(model: Model, seed: int, rule: tuple) -> SplitSearch | None:
    engine = Engine()
    resources = model(engine, Random(seed))
    for intervals in resources:
        post(Tasks(engine, intervals), [rule])
    starts = sorted({task.start.var for intervals in resources for task in intervals})
    return SplitSearch(engine, starts) if engine.start() else None


def interval(engine: Engine, est: int, lct: int, duration: int) -> Interval:
    start = View(engine.new_var(est, lct - duration))
    return Interval(start, plus(start, duration), constant(duration))


def one_resource(size: int, engine: Engine, rng: Random) -> list[list[Interval]]:
    return [[interval(engine, est, lct, p) for est, lct, p, _ in random_set(rng, size, 1, [1], 0.5)]]


def shop(jobs: int, machines: int, is_open: bool, engine: Engine, rng: Random) -> list[list[Interval]]:
    """The deadline is a quarter above the longest job or machine."""
    steps = random_shop(rng, jobs, machines)
    loads = [sum(p for job in steps for m, p in job if m == machine) for machine in range(machines)]
    horizon = max(*loads, *(sum(p for _, p in job) for job in steps)) * 5 // 4
    resources: list[list[Interval]] = [[] for _ in range(machines)]
    for job in steps:
        tasks = [interval(engine, 0, horizon, p) for _, p in job]
        for (machine, _), task in zip(job, tasks, strict=True):
            resources[machine].append(task)
        if is_open:
            resources.append(tasks)
        else:
            for first, second in pairwise(tasks):
                engine.add_precedence(first.end, second.start)
    return resources


def call_speedup(size: int, rule: str, effort: float) -> str:
    rng = Random(size)
    benches = [Bench(size, 1).load(random_set(rng, size, 1, [1], 0.3)) for _ in range(sets_to_time(size))]
    variants = OLDER[rule], (rule, None)
    rules = [[(maker or rule_class(name))(bench.tasks, name) for bench in benches] for name, maker in variants]
    older, ours = microseconds(rules, 0.1 * effort)
    return f"{older / ours:.2f}"
