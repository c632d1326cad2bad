"""Each step finds its structure, as `-v` tells it."""

from random import Random

import pytest

from fzn_sched.building.build import prepare
from fzn_sched.flatzinc.reader import parse_model
from fzn_sched.model.polarity import half_reify
from fzn_sched.options import Options
from fzn_sched.presolve.pipeline import summary
from tests.search.planted import flexible_shop, job_shop
from tests.solving.writer import Writer


def found(text, *without):
    half_reify(model := parse_model(text))
    parts = summary(prepare(model, Options(without=frozenset(without)))).split(", ")
    return {name: int(count) for name, count in (part.split(": ") for part in parts)}


def test_equal_variables_become_one():
    model = Writer()
    x, y, z, b = model.int(0, 5), model.int(0, 9), model.int(-9, 9), model.bool()
    model.post("int_eq", x, y)
    model.post("int_lin_eq", [1, 1], [y, z], 3)
    model.post("bool_not", b, model.bool())
    model.as_int(b)
    assert found(model.text()) == {"variables": 2}


@pytest.mark.parametrize("form", ["disjunctive", "pairs", "cumulative"])
def test_a_job_shop_has_its_machines_however_it_is_written(form):
    counts = found(job_shop(Random(0), form, machines=4)[0])
    assert counts["unary resources"] == 4
    assert "cumulative resources" not in counts


def test_a_pair_of_guards_becomes_one_order_literal():
    text, _ = job_shop(Random(0), "pairs", machines=2, each=4)
    counts = found(text)
    assert (counts["order literals"], counts["those recovered from pairs"]) == (12, 2)
    assert counts["variables"] == 8 + 1 + 12
    assert "unary resources" not in found(text, "disjunctions")


def test_pairs_with_setup_times_make_a_machine():
    model = Writer()
    starts = [model.int(0, 50) for _ in range(3)]
    for i, j in (0, 1), (0, 2), (1, 2):
        model.before(starts[i], 3 + j, starts[j], "_imp", first := model.bool())
        model.before(starts[j], 5 + i, starts[i], "_imp", second := model.bool())
        model.post("array_bool_or", [first, second], True)
    assert found(model.text())["unary resources"] == 1


@pytest.mark.parametrize("size", [1, 3])
def test_a_demand_of_nothing_or_all_is_an_optional_task(size):
    model = Writer()
    demands = [model.int(0, size) for _ in range(3)]
    for demand in demands:
        model.post("int_times", model.as_int(model.bool()), size, demand)
    model.post("fzn_cumulative", [model.int(0, 9) for _ in demands], [2, 3, 4], demands, size)
    counts = found(model.text())
    assert (counts["optional tasks"], counts["unary resources"]) == (3, 1)
    assert "optional tasks" not in found(model.text(), "optional-tasks")


@pytest.mark.parametrize("style", ["sum", "mode variable", "clauses"])
def test_modes_are_found_however_they_are_written(style):
    model = Writer()
    starts, presences = [model.int(0, 9) for _ in range(3)], [[model.bool(), model.bool()] for _ in range(3)]
    for modes in presences:
        if style == "sum":
            model.post("int_lin_eq", [1, 1], [model.as_int(mode) for mode in modes], 1)
        elif style == "clauses":
            model.post("bool_clause", modes, [])
            model.post("bool_clause", [], modes)
        else:
            model.post("int_eq_reif", choice := model.int(1, 2), 1, modes[0])
            model.post("int_eq_reif", choice, 2, modes[1])
    for machine in zip(*presences, strict=True):
        model.post("sched_disjunctive_opt", machine, starts, [2, 3, 4])
    assert found(model.text())["alternatives and spans"] == 3
    assert "alternatives and spans" not in found(model.text(), "modes")


def test_alternatives_share_a_pool_of_machines():
    text, _ = flexible_shop(Random(0), machines=2)
    assert found(text)["implied resources"] == 1
    assert "implied resources" not in found(text, "pools")


def test_tasks_that_clash_on_different_cumulatives_imply_a_machine():
    model = Writer()
    starts = [model.int(0, 20) for _ in range(4)]
    for demands in [3, 3, 1, 1], [1, 3, 3, 1], [3, 1, 3, 1]:
        model.post("fzn_cumulative", starts, [2, 3, 4, 5], demands, 5)
    assert found(model.text())["implied resources"] == 1
    assert "implied resources" not in found(model.text(), "cliques")
