"""With no flag, each rule runs on the resources of its shape, for as long as it earns its work."""

import re
import subprocess
from itertools import combinations, pairwise
from pathlib import Path
from random import Random

import pytest

from benchmarks.papers.shops import random_shop
from benchmarks.papers.worth import generators
from benchmarks.papers.worth.families import MODELS
from benchmarks.solver import data
from fzn_sched.options import Options
from fzn_sched.workers.statistics import printed_name, rule_counts, search_counts
from tests.search.planted import job_shop, project
from tests.solving.running import Run
from tests.solving.writer import Writer, call

EXAMPLES = Path(__file__).parents[2] / "examples"


def shop_with_optional_steps():
    shop = random_shop(Random(0), 10, 7)
    return MODELS / "alt_shop.mzn", generators.assignments(
        n_jobs=10,
        n_machines=7,
        job_task_machine=data.matrix([machine for machine, _ in job] for job in shop),
        job_task_duration=data.matrix([duration for _, duration in job] for job in shop),
    )


def crews():
    rng, jobs = Random(3), range(6)
    return EXAMPLES / "crews.mzn", generators.assignments(
        jobs=len(jobs),
        workers=5,
        work=[rng.randint(6, 40) for _ in jobs],
        release=[rng.randint(0, 10) for _ in jobs],
        largest_crew=[rng.randint(2, 5) for _ in jobs],
    )


def cumulative_project():
    rng, tasks = Random(0), range(12)
    return EXAMPLES / "rcpsp.mzn", generators.assignments(
        tasks=len(tasks),
        resources=2,
        capacity=[10, 10],
        duration=[rng.randint(1, 6) for _ in tasks],
        demand=data.matrix([rng.randint(1, 5) for _ in tasks] for _ in range(2)),
        successors="[" + ", ".join(f"{{{task + 5}}}" if task < 8 else "{}" for task in tasks) + "]",
    )


def elastic_tasks():
    return MODELS / "elastic.mzn", generators.elastic(Random(0), each=3, horizon=100)


@pytest.fixture
def statistics(registered, tmp_path):
    def run(model, text, *flags):
        (tmp_path / "data.dzn").write_text(text, encoding="utf-8")
        command = ["minizinc", "--solver", "fzn-sched", "-s", *flags, model, tmp_path / "data.dzn"]
        output = subprocess.run(command, capture_output=True, text=True, timeout=60, check=True).stdout
        assert "==========" in output
        return {name: int(value) for name, value in re.findall(r"%%%mzn-stat: (\w+)=(\d+)\n", output)}

    return run


@pytest.mark.parametrize(
    ("instance", "rules"),
    [
        (shop_with_optional_steps, ["optional-edge-finding", "precedence-graph", "detectable-precedences"]),
        (cumulative_project, ["cumulative-edge-finding"]),
        (crews, ["max-energy"]),
        (elastic_tasks, ["max-energy"]),
    ],
)
def test_rules_deduce_with_no_flag_and_without_stops_them(instance, rules, statistics):
    default, without = statistics(*instance()), statistics(*instance(), "--without", ",".join(rules))
    assert default["objective"] == without["objective"]
    for name in map(printed_name, rules):
        assert default[f"{name}Prunings"] + default[f"{name}Conflicts"] > 0, name
        assert f"{name}Calls" not in without
    assert any(count for name, count in without.items() if name.endswith("Calls"))


def pigeons(count=10):
    """A long search with no restart. Its resource is too roomy for edge-finding to deduce anything."""
    model = Writer()
    starts = [model.int(1, count - 1) for _ in range(count)]
    for pair in combinations(starts, 2):
        model.post("int_ne", *pair)
    model.post("fzn_cumulative", starts, [1] * count, [1] * count, count - 1)
    model.annotations.append(call("int_search", starts, "input_order", "indomain_min", "complete"))
    return model.text()


class Watched(Run):
    """It notes the rules' counts after each slice of the search."""

    def begin(self, searcher):
        super().begin(searcher)
        self.history = []

    def progress(self, searcher):
        self.history.append(rule_counts(searcher))
        super().progress(searcher)


def test_a_rule_that_earns_nothing_rests_and_is_tried_again():
    rule = "cumulative-edge-finding"
    governed = Watched(pigeons(), work=5_000_000).history
    named = Watched(pigeons(), Options(rules=["cumulative-time-table", rule]), work=5_000_000).history
    assert governed[-1][f"{rule} prunings"] == governed[-1][f"{rule} conflicts"] == 0
    assert governed[-1][f"{rule} calls"] < governed[-1]["cumulative-time-table calls"] / 3
    assert named[-1][f"{rule} calls"] > named[-1]["cumulative-time-table calls"] / 2
    assert len(governed) >= 5
    assert all(later[f"{rule} calls"] > earlier[f"{rule} calls"] for earlier, later in pairwise(governed))


@pytest.mark.parametrize("free", [False, True])
@pytest.mark.parametrize("make", [job_shop, project])
def test_a_seed_repeats_its_search(make, free):
    text, _ = make(Random(2))
    options = Options(free=free, seed=7, without=frozenset(["local-search"]))
    first, second = (Run(text, options, work=20_000_000) for _ in range(2))
    assert search_counts(first.searcher)["failures"] > 0
    assert search_counts(first.searcher) == search_counts(second.searcher)
    assert first.solutions == second.solutions
