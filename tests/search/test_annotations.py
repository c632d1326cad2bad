"""Search annotations against a plain depth-first search over sets of values, on domains with holes."""

import json
from pathlib import Path
from random import Random

import pytest

from fzn_sched.options import Options
from tests.solving.running import Run

CASES = Path(__file__).parents[1] / "cases" / "search"
RANKS = {
    "input_order": lambda values, degree: 0,
    "first_fail": lambda values, degree: len(values),
    "anti_first_fail": lambda values, degree: -len(values),
    "smallest": lambda values, degree: values[0],
    "largest": lambda values, degree: -values[-1],
    "occurrence": lambda values, degree: -degree,
    "most_constrained": lambda values, degree: (len(values), -degree),
    "max_regret": lambda values, degree: values[0] - values[1],
}


def lower_half(values):
    return [value for value in values if value <= (values[0] + values[-1]) // 2]


def first_interval(values):
    run = [value for place, value in enumerate(values) if value == values[0] + place]
    return run if run != values else lower_half(values)


def median(values):
    return values[(len(values) - 1) // 2]


TRIED_FIRST = {
    "indomain": lambda values: values[:1],
    "indomain_min": lambda values: values[:1],
    "indomain_max": lambda values: values[-1:],
    "indomain_middle": lambda values: [min(values, key=lambda value: abs(2 * value - values[0] - values[-1]))],
    "indomain_median": lambda values: [median(values)],
    "indomain_split": lower_half,
    "indomain_reverse_split": lambda values: values[len(lower_half(values)) :],
    "indomain_interval": first_interval,
    "outdomain_min": lambda values: values[1:],
    "outdomain_max": lambda values: values[:-1],
    "outdomain_median": lambda values: [value for value in values if value != median(values)],
}


def depth_first(domains, degrees, selection, choice):
    unfixed = [k for k, values in enumerate(domains) if len(values) > 1]
    if not unfixed:
        return [tuple(values[0] for values in domains)]
    k = min(unfixed, key=lambda k: RANKS[selection](domains[k], degrees[k]))
    first = TRIED_FIRST[choice](domains[k])
    parts = first, [value for value in domains[k] if value not in first]
    return [
        s for part in parts for s in depth_first([*domains[:k], part, *domains[k + 1 :]], degrees, selection, choice)
    ]


def model(domains, degrees, selection, choice):
    """Each variable is in `degree` constraints that always hold."""
    lines = [f"var {set(values)}: x{k} :: output_var;" for k, values in enumerate(domains)]
    lines += [f"constraint int_le(x{k}, {1000 + n});" for k, degree in enumerate(degrees) for n in range(degree)]
    names = ", ".join(f"x{k}" for k in range(len(domains)))
    return "\n".join([*lines, f"solve :: int_search([{names}], {selection}, {choice}, complete) satisfy;"])


def random_domains(random):
    domains = [sorted(random.sample(range(-5, random.choice([3, 12, 300])), random.randint(2, 5))) for _ in range(3)]
    return domains, [random.randint(1, 3) for _ in domains]


@pytest.mark.parametrize("choice", TRIED_FIRST)
@pytest.mark.parametrize("selection", RANKS)
def test_solutions_come_in_the_handbook_s_order(selection, choice):
    for seed in range(8):
        problem = (*random_domains(Random(seed)), selection, choice)
        expected = depth_first(*problem)
        found = Run(model(*problem), Options(solutions=None, learning=seed > 1)).solutions
        if choice == "outdomain_median":  # a jump back undoes exclusions, and the median has moved by then
            found, expected = (found[0], sorted(found)), (expected[0], sorted(expected))
        assert found == expected


@pytest.mark.parametrize("choice", ["indomain_random", "outdomain_random", "indomain_split_random"])
def test_random_choices_can_start_with_any_value_and_miss_none(choice):
    values = [1, 2, 7, 8, 50]
    text = model([values], [0], "input_order", choice)
    orders = [Run(text, Options(solutions=None, seed=seed)).solutions for seed in range(60)]
    assert {order[0][0] for order in orders} == set(values)
    assert all(sorted(order) == [(value,) for value in values] for order in orders)


@pytest.mark.parametrize("selection", ["dom_w_deg", "impact"])
def test_selections_that_learn_miss_no_solution(selection):
    problem = random_domains(Random(1))
    found = Run(model(*problem, selection, "indomain_median"), Options(solutions=None)).solutions
    assert sorted(found) == depth_first(*problem, "input_order", "indomain_min")


def test_dom_w_deg_divides_by_the_constraints():
    first, second = Run(model([[1, 2], [1, 2, 9]], [1, 3], "dom_w_deg", "indomain_min"), Options(solutions=2)).solutions
    assert (first, second) == ((1, 1), (2, 1))


def test_values_that_constraints_removed_do_not_count():
    text = """var 1..4: x :: output_var; var 1..5: y :: output_var; var 2..2: a; var 1..5: z;
        constraint int_lin_eq([1, 1], [y, z], 6);
        constraint int_ne(z, 2); constraint fzn_all_different_int([y, a]);
        solve :: int_search([x, y], first_fail, indomain_median, complete) satisfy;"""
    assert Run(text, Options(solutions=5)).solutions == [(2, 3), (3, 3), (1, 3), (4, 3), (2, 1)]


SHOP = """var 0..40: a :: output_var; var 0..40: b :: output_var; var 0..40: c :: output_var; var 0..50: end;
    constraint fzn_disjunctive([a, b, c], [4, 2, 5]);
    constraint int_lin_le([1, -1], [a, end], -4);
    constraint int_lin_le([1, -1], [b, end], -2);
    constraint int_lin_le([1, -1], [c, end], -5);
"""
SEARCH = "int_search([a, b, c], input_order, indomain_min, complete)"


@pytest.mark.parametrize("goal", ["satisfy", "minimize end"])
@pytest.mark.parametrize("options", [Options(), Options(free=True), Options(learning=False)])
@pytest.mark.parametrize(
    ("annotation", "start"),
    [
        ("warm_start([a, b, c], [20, 1, 10])", (20, 1, 10)),
        (f"seq_search([{SEARCH}, warm_start([a, b, c], [20, 1, 10])])", (20, 1, 10)),
        (f"warm_start([a, b, c], [20, 7]) :: {SEARCH}", (20, 7)),
        ("warm_start_array([warm_start([a], [20]), warm_start([b], [21]), warm_start([c], [10])])", (20, 24, 10)),
        ("relax_and_reconstruct([a, b, c], 50, [20, 1, 10])", (20, 1, 10)),
    ],
)
def test_a_warm_start_is_the_first_solution_as_far_as_it_can_be(annotation, start, options, goal):
    run = Run(f"{SHOP} solve :: {annotation} {goal};", options)
    assert run.solutions[0][: len(start)] == start
    assert not run.warnings
    assert goal == "satisfy" or (run.proved, run.objectives[-1]) == (True, 11)


@pytest.mark.parametrize("path", sorted(CASES.glob("*.mzn")), ids=lambda path: path.stem)
def test_case(path, run_minizinc):
    expected = json.loads(path.with_suffix(".json").read_text())
    solutions, _ = run_minizinc(path.read_text(), "-a", *expected.get("flags", []))
    assert solutions == expected["order"] if "order" in expected else solutions[0] == expected["first"]
