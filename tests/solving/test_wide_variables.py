"""Variables without bounds are searched within assumed ones, and those must never pass for a proof."""

import pytest

from fzn_sched.model.data import InputError
from fzn_sched.options import Options
from tests.solving.running import Run

MODES = [Options(), Options(free=True), Options(learning=False), Options(solutions=None)]
XYZ = "var int: x :: output_var; var int: y :: output_var; var int: z :: output_var; var bool: b;\n"
WORK = 20_000_000


def run(constraints, goal="satisfy", options=None):
    text = XYZ + "".join(f"constraint {constraint};\n" for constraint in constraints) + f"solve {goal};"
    return Run(text, options, work=WORK)


@pytest.mark.parametrize("options", MODES)
@pytest.mark.parametrize(
    "constraints",
    [
        [f"int_lin_le([1, -1], [x, y], {-(2**55)})"],
        [f"int_lin_le([1, -1], [x, y], {-(2**50)})", f"int_lin_le([1, -1], [y, z], {-(2**50) - 9})"],
        [f"int_le({2**30}, x)", "int_times(x, x, y)"],
        [f"int_le({2**45}, x)", "int_lin_eq([1024, -1], [x, y], 0)"],
        [f"int_le_reif({2**55}, x, b)", f"int_le_reif({-(2**55)}, x, b)"],
        [f"int_abs(x, {2**55})"],
        [f"int_max(x, y, {2**55})"],
        ["int_le(0, x)", "int_le(0, y)", f"fzn_disjunctive([x, y], [{2**52}, {2**52}])"],
    ],
)
def test_solutions_beyond_the_assumed_bounds_are_not_denied(constraints, options):
    assert not run(constraints, options=options._replace(solutions=options.solutions or 5)).proved


@pytest.mark.parametrize("options", MODES[:2])
@pytest.mark.parametrize(
    "constraints",
    [
        ["int_lt(x, y)", "int_lt(y, z)", "int_lt(z, x)"],
        ["int_lt(x, y)", "int_le_reif(y, z, b)", "int_le_reif(z, x, b)", "int_le(y, z)"],
        ["int_le(1, z)", "int_plus(x, z, y)", "int_le(y, x)"],
        ["fzn_disjunctive([x, y], [5, 5])", "int_lin_le([1, -1], [x, y], 4)", "int_lin_le([1, -1], [y, x], 4)"],
    ],
)
def test_a_cycle_of_precedences_is_refuted_at_once(constraints, options):
    done = run(constraints, options=options)
    assert done.proved
    assert not done.solutions


@pytest.mark.parametrize("options", MODES[:2])
@pytest.mark.parametrize(
    ("constraints", "goal", "optimum"),
    [
        (["int_le(3, x)", "int_lt(x, y)", "int_lin_eq([2, 3, -1], [x, y, z], 0)"], "minimize z", 18),
        (["set_in(x, -4..3)", "int_times(x, x, y)", "int_plus(x, y, z)"], "maximize z", 12),
        (["int_le(0, x)", "int_le(0, y)", "int_ne(x, y)", "int_max(x, y, z)"], "minimize z", 1),
        (["int_lin_eq([1, -1], [x, y], 7)", "int_abs(x, z)", "int_le(1, y)"], "minimize z", 8),
        (["int_le(x, 5)", "int_le(y, 5)", "fzn_disjunctive([x, y], [2, 3])", "int_min(x, y, z)"], "maximize z", 3),
    ],
)
def test_an_optimum_that_needs_no_assumed_bound_is_proved(constraints, goal, optimum, options):
    done = run(constraints, goal, options)
    assert done.proved
    assert done.objectives[-1] == optimum


@pytest.mark.parametrize("options", MODES[:3])
@pytest.mark.parametrize("goal", ["minimize x", "maximize y"])
def test_an_unbounded_objective_ends_with_a_warning(goal, options):
    done = run(["int_lt(x, y)"], goal, options)
    assert done.solutions
    assert not done.proved
    assert "no proof" in done.warnings[-1]


def test_an_objective_at_the_edge_of_the_range_ends_with_a_warning():
    assert "no proof" in run([f"int_le(x, {-(2**61)})"], "minimize x").warnings[-1]


def test_a_narrow_range_far_from_zero_needs_no_assumed_bounds():
    text = f"var {2**52}..{2**52 + 1}: x :: output_var; var bool: b :: output_var; solve satisfy;"
    done = Run(text, Options(solutions=None, learning=False))
    assert (done.proved, len(done.solutions)) == (True, 4)


def test_values_that_all_lie_beyond_the_assumed_bounds_are_refused():
    with pytest.raises(InputError, match="without bounds"):
        run([f"array_int_element(y, [{2**55}, {2**56}], x)"])


def test_the_warning_names_the_variable_that_the_proof_lacks():
    assert run(["int_le(z, 7)"], "minimize z").warnings[-1].endswith("give them bounds, starting with `z`")


def test_the_refusal_names_the_variable_that_is_out_of_reach(solve):
    done = solve(f"{XYZ}constraint array_int_element(x, [{2**55}, {2**56}], y); solve satisfy;")
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert done.stderr.endswith("past ±2^50; give such variables bounds, starting with `y`\n")


def test_an_objective_without_a_name_is_called_so():
    done = Run("var int: X_INTRODUCED_0_; solve maximize X_INTRODUCED_0_;", work=WORK)
    assert done.warnings[-1].endswith("starting with the objective")


def test_the_warning_is_in_the_models_words(run_minizinc, capsys):
    model = "enum Job = {Door, Shelf}; array [Job] of var int: s; constraint s[Door] in 0..9 /\\ s[Shelf] < s[Door];"
    run_minizinc(model + "solve minimize 2 * s[Shelf];")
    assert "starting with `s[Shelf]`" in capsys.readouterr().err
