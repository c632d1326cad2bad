"""`assume`, which MiniZinc has from 2.10."""

import subprocess

import pytest

from fzn_sched.installation.library import standard_library

VARIABLES = """
var 1..10: x :: output_var; var bool: low; var bool: high; var bool: odd;
constraint int_le_reif(x, 2, low); constraint int_le_reif(9, x, high); constraint set_in_reif(x, {1, 3, 5, 7, 9}, odd);
"""


@pytest.mark.parametrize(
    ("rest", "expected"),
    [
        (
            "fzn_assume([low, odd]); constraint fzn_assume([high]); solve satisfy",
            "[low, high]\n=====UNSATISFIABLE=====",
        ),
        ("fzn_assume([odd, false]); solve satisfy", "[false]\n=====UNSATISFIABLE====="),
        ("fzn_assume([odd]); constraint int_le(x, 0); solve satisfy", "[]\n=====UNSATISFIABLE====="),
        ("fzn_assume([odd, high]); solve minimize x", "[high, x < 9]\nx = 9;\n----------\n=========="),
        ("fzn_assume([odd, high]); solve maximize x", "[odd, x > 9]\nx = 9;\n----------\n=========="),
    ],
)
def test_the_core_has_only_the_assumptions_that_the_proof_needs(solve, rest, expected):
    assert solve(f"{VARIABLES}constraint {rest};").stdout == f"%%%mzn-core: {expected}\n"


def test_assumptions_that_can_hold_do(solve):
    done = solve(f"{VARIABLES}constraint fzn_assume([odd, low]); solve satisfy;", "-a")
    assert done.stdout == "x = 1;\n----------\n==========\n"


def test_minizinc_puts_the_core_in_the_models_words(registered):
    if not (standard_library("minizinc") / "experimental" / "assume.mzn").exists():
        pytest.skip("needs MiniZinc 2.10")
    model = 'include "experimental/assume.mzn"; var 1..10: x; constraint assume([x < 3, x != 5, x > 8]);'
    done = subprocess.run(
        ["minizinc", "--solver", "fzn-sched", "-"], input=model, capture_output=True, text=True, check=True
    )
    assert (done.stdout, done.stderr) == ("%%%mzn-core: [x < 3, x > 8]\n=====UNSATISFIABLE=====\n", "")


def test_a_float_objective_is_left_out_of_the_core(solve):
    floats = "var float: f; var float: cost; constraint int2float(x, f); constraint float_times(f, 0.5, cost);"
    done = solve(f"{VARIABLES}{floats}constraint fzn_assume([odd, high]); solve minimize cost;")
    assert done.stdout == "%%%mzn-core: [high]\nx = 9;\n----------\n==========\n"
