from functools import partial
from random import Random

import pytest

from fzn_sched.options import TECHNIQUES, Options
from tests.search.planted import flexible_shop, flow_shop, job_shop, project, weighted_starts
from tests.solving.running import Run
from tests.solving.writer import Writer

PROBLEMS = {
    "job shop": job_shop,
    "job shop as pairs": partial(job_shop, form="pairs"),
    "job shop as cumulatives": partial(job_shop, form="cumulative"),
    "flexible shop": flexible_shop,
    "project": project,
    "flow shop": flow_shop,
    "weighted starts": weighted_starts,
}
WORK = 300_000_000


def assert_solved(run, optimum):
    assert run.proved
    assert run.objectives[-1] == optimum
    assert all(bound <= optimum for bound in run.bounds)


@pytest.mark.parametrize("role", range(3))
@pytest.mark.parametrize("name", PROBLEMS)
def test_each_role_proves_the_optimum(name, role):
    for seed in range(3):
        text, optimum = PROBLEMS[name](Random(seed))
        assert_solved(Run(text, Options(free=True, seed=seed), role, WORK), optimum)


@pytest.mark.parametrize("technique", TECHNIQUES)
def test_no_technique_is_needed_for_the_right_answer(technique):
    for make in PROBLEMS.values():
        text, optimum = make(Random(technique))
        assert_solved(Run(text, Options(free=True, without=frozenset([technique])), work=WORK), optimum)


@pytest.mark.parametrize(
    ("strategy", "make", "without"),
    [
        ("tabu search", job_shop, []),
        ("tabu search", flexible_shop, []),
        ("list scheduling", job_shop, ["tabu"]),
        ("list scheduling", project, []),
        ("neighbourhood search", job_shop, ["local-search", "probing", "hint"]),
        ("neighbourhood search", flexible_shop, ["local-search", "probing", "hint"]),
        ("neighbourhood search", project, ["local-search", "probing", "hint"]),
        ("neighbourhood search", weighted_starts, ["probing", "hint"]),
        ("probing", weighted_starts, ["lns", "cores", "hint"]),
        ("core-guided search", weighted_starts, ["lns", "probing", "hint"]),
        ("activity search", job_shop, ["local-search", "lns", "probing", "hint"]),
    ],
)
def test_each_strategy_improves_and_leaves_the_proof_right(strategy, make, without):
    """Most neighbourhoods hold no better solution. If that counted as a proof, these runs would end too high."""
    finders = set()
    for seed in range(6):
        text, optimum = make(Random(seed))
        run = Run(text, Options(free=True, without=frozenset(without)), role=2, work=WORK)
        assert_solved(run, optimum)
        finders.update(run.finders)
    assert strategy in finders


def test_a_dive_that_is_longer_than_a_turn_still_ends():
    model, count = Writer(), 5000
    b = model.bool()
    xs = [model.int(0, 3) for _ in range(count)]
    model.post("int_lin_ne", [1] * count, xs, 2 * count + 1)
    for x in xs:
        model.post("int_le_reif", 2, x, b)
    goal = model.as_int(b)
    assert_solved(Run(model.text().replace("satisfy", f"maximize {goal}"), Options(free=True), work=WORK), 1)


@pytest.mark.parametrize("kept", [50, 100])
def test_the_neighbourhoods_of_an_annotation_prove_nothing(kept):
    text, optimum = weighted_starts(Random(0), jobs=6)
    relaxed = f"solve :: restart_constant(20) :: relax_and_reconstruct([v0, v1, v2, v3, v4, v5], {kept})"
    run = Run(text.replace("solve", relaxed), work=WORK)
    assert run.objectives[0] > optimum
    assert_solved(run, optimum)


@pytest.mark.parametrize("form", ["disjunctive", "pairs", "cumulative"])
@pytest.mark.parametrize(("origin", "bounded"), [(10**12, True), (-(10**12), True), (-30, True), (0, False)])
def test_far_times_take_no_more_search_than_near_ones(form, origin, bounded):
    text, optimum = job_shop(Random(1), form, origin=origin, bounded=bounded)
    assert_solved(Run(text, Options(free=True), work=WORK), optimum)


@pytest.mark.parametrize("make", [job_shop, flexible_shop, project])
@pytest.mark.parametrize("without", [[], ["local-search"]])
def test_long_durations_take_no_step_for_each_unit(make, without):
    text, optimum = make(Random(1), length=10**12)
    assert_solved(Run(text, Options(free=True, without=frozenset(without)), work=WORK), optimum)
