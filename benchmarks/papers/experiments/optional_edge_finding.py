"""Kuhnert, Table 1 and section 3.2: four edge finders in his fixpoint loop, without learning."""

import time
from argparse import Namespace
from collections.abc import Iterator
from itertools import combinations, pairwise, product
from random import Random

from benchmarks.papers.compiled.search import PairSearch, PlacementSearch
from benchmarks.papers.compiled.unary_baselines import Iterative, Simplified
from benchmarks.papers.shops import Shop, post, random_shop, read_shop
from benchmarks.table import print_table
from fzn_sched.engine.engine import Engine
from fzn_sched.scheduling.interval import Interval
from fzn_sched.scheduling.tasks import Tasks
from fzn_sched.terms import TRUE, View, constant, negated, plus

ALT = ["abz5", "orb01", "orb02", "orb07", "orb10", "la16", "la17", "la18", "la19", "la20"]
PLAIN = ["abz5", "orb01", "orb02"]
LOOP = [("detectable-precedences", None), ("not-first-last", None)]
VARIANTS = {
    "new": ("optional-edge-finding", None),
    "simplified": ("optional-edge-finding", Simplified),
    "active-only": ("edge-finding", None),
    "iterative": ("optional-edge-finding", Iterative),
}
ROWS, WIDTH, SHIFT = 12, 24, 12


def run(options: Namespace) -> None:
    header = [f"{name}: {unit}" for name in VARIANTS for unit in ("bt", "ms")]
    print_table("Job shops: find the optimum and prove it", ["instance", "optimum", *header], shop_rows(options))
    header = ["overload check", "edge finder", "solved", "choices", "bt", "ms"]
    print_table("Random placement, in total", header, placement_rows(options.effort))


def shop_rows(options: Namespace) -> Iterator[list[object]]:
    if options.data:
        named = [(name, True) for name in ALT] + [(name, False) for name in PLAIN]
        files = [(options.data / f"{name}.dzn", alt) for name, alt in named]
        shops = [(path.stem, read_shop(path), alt) for path, alt in files if path.exists()]
        if not shops:
            raise SystemExit(f"{options.data} has none of {', '.join(f'{name}.dzn' for name in ALT)}")
    else:
        shops = [(f"random{seed}", random_shop(Random(seed), 10, 10), True) for seed in range(10)]
    limit = int(60_000 * options.effort)
    for name, shop, alt in shops[: max(1, round(len(shops) * options.effort))]:
        total = sum(duration for job in shop for _, duration in job)
        search, makespan = shop_search(shop, alt, total, VARIANTS["new"])
        optimum = search.minimum(makespan)
        row = [name + "-alt" * alt, optimum]
        for variant in VARIANTS.values():
            searches = {bound: shop_search(shop, alt, bound, variant)[0] for bound in (optimum, optimum - 1)}
            started = time.process_time()
            answers = [search is not None and search.solve(limit) for search in searches.values()]
            spent = time.process_time() - started
            if answers[0] is False or answers[1] is True:
                raise AssertionError(f"{name}: {variant} contradicts the optimum {optimum}")
            backtracks = sum(search.backtracks for search in searches.values() if search)
            row += [f"{'>' * (None in answers)}{backtracks:,}", f"{1000 * spent:,.0f}"]
        yield row


def shop_search(shop: Shop, alt: bool, horizon: int, variant: tuple) -> tuple[PairSearch | None, int]:
    """With `alt`, each job has exactly one of its fifth and sixth steps. No search if the root fails."""
    engine = Engine()
    makespan = View(engine.new_var(0, horizon))
    machines: dict[int, list[Interval]] = {}
    for job in shop:
        choice = engine.new_literal() if alt else TRUE
        presences = {4: choice, 5: negated(choice)} if alt else {}
        steps = []
        for index, (machine, duration) in enumerate(job):
            present = presences.get(index, TRUE)
            start = View(engine.new_var(0, horizon, present))
            steps.append(Interval(start, plus(start, duration), constant(duration), present=present))
            if duration:
                machines.setdefault(machine, []).append(steps[-1])
        stages = [[step] for step in steps]
        if alt:
            stages[4:6] = [steps[4:6]]
            engine.add_precedence(plus(steps[3].end, min(job[4][1], job[5][1])), steps[6].start)
        for earlier, later in pairwise(stages):
            for first, second in product(earlier, later):
                engine.add_precedence(first.end, second.start)
        engine.add_precedence(steps[-1].end, makespan)
    resources = [ordered_tasks(engine, intervals) for intervals in machines.values()]
    for tasks in resources:
        post(tasks, [*LOOP, variant])
    return PairSearch(engine, resources) if engine.start() else None, makespan.var


def ordered_tasks(engine: Engine, intervals: list[Interval]) -> Tasks:
    orders = [[TRUE] * len(intervals) for _ in intervals]
    for i, j in combinations(range(len(intervals)), 2):
        orders[i][j] = engine.new_literal()
        orders[j][i] = negated(orders[i][j])
        engine.add_precedence(intervals[i].end, intervals[j].start, orders[i][j])
        engine.add_precedence(intervals[j].end, intervals[i].start, orders[j][i])
    return Tasks(engine, intervals, orders=orders)


def placement_rows(effort: float) -> Iterator[list[object]]:
    loads = [80, 85, 90, 95, 100] * max(1, round(8 * effort))
    instances = [random_placement(Random(seed), load) for seed, load in enumerate(loads)]
    for check, (name, variant) in product((False, True), VARIANTS.items()):
        searches = [placement_search(objects, [("overload", None)] * check + [*LOOP, variant]) for objects in instances]
        started = time.process_time()
        answers = [search.solve(2000) for search in searches]
        spent = time.process_time() - started
        if False in answers:
            raise AssertionError(f"{name} refuses objects that have a placement")
        counts = [sum(search.choices for search in searches), sum(search.backtracks for search in searches)]
        yield ["yes" if check else "no", name, f"{answers.count(True)} of {len(loads)}", *counts, round(1000 * spent)]


def random_placement(rng: Random, load: int) -> list[tuple[int, int, int, int]]:
    """Objects as (est, lct, length, lowest row), cut from rows that are about `load` per cent full."""
    objects = []
    for row in range(ROWS):
        x = 0
        while x < WIDTH:
            length = min(rng.randint(2, 6), WIDTH - x)
            if rng.randrange(100) < load:
                est, lct = max(0, x - rng.randint(0, SHIFT)), min(WIDTH, x + length + rng.randint(0, SHIFT))
                objects.append((est, lct, length, rng.randint(0, row)))
            x += length
    return objects


def placement_search(objects: list[tuple[int, int, int, int]], rules: list[tuple]) -> PlacementSearch:
    """Each row is a unary resource, and each object an optional task on exactly one of them."""
    engine = Engine()
    rows: list[list[Interval]] = [[] for _ in range(ROWS)]
    starts = []
    for est, lct, length, lowest in objects:
        presences = [engine.new_literal() for _ in rows[lowest:]]
        starts.append([engine.new_var(est, lct - length, present) for present in presences])
        for row, start, present in zip(rows[lowest:], starts[-1], presences, strict=True):
            row.append(Interval(View(start), View(start, length), constant(length), present=present))
        engine.add_clause(presences)
        for first, second in combinations(presences, 2):
            engine.add_clause([negated(first), negated(second)])
    for row in rows:
        post(Tasks(engine, row), rules)
    if not engine.start():
        raise AssertionError("the rules refuse objects that have a placement")
    return PlacementSearch(engine, starts)
