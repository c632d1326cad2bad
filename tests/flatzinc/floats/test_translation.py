"""Worked examples of what is scaled, and of what is refused."""

import re
import subprocess
import sys

import pytest

from fzn_sched.flatzinc.reader import parse_model
from fzn_sched.model.data import InputError
from tests.solving.running import command

X = "var 0..4: x :: output_var; var float: fx; constraint int2float(x, fx);\n"


def values_of(name, text, *flags):
    done = command(text, *flags)
    assert done.returncode == 0, done.stderr
    return re.findall(rf"^{name} = (.*);", done.stdout, re.MULTILINE)


def test_floats_are_printed_in_the_models_scale():
    text = X + (
        "var float: f :: output_var; constraint float_lin_eq([-0.1, -1.0], [fx, f], -1e-1);\n"
        "array [1..3] of var float: all :: output_array([0..2]) = [f, 2, fx];\n"
        "solve minimize f;"
    )
    done = command(text, "-s", "-v")
    assert "f = -0.3;\nall = array1d(0..2, [-0.3, 2.0, 4.0]);\n" in done.stdout
    assert "objective=-0.3\n%%%mzn-stat: objectiveBound=-0.3\n" in done.stdout
    assert "objective -0.3" in done.stderr


def test_a_small_objective_keeps_its_digits():
    text = X + "var float: f; constraint float_lin_eq([1.5e-9, -1.0], [fx, f], 0.0); solve maximize f;"
    assert "objective=6e-09\n" in command(text, "-s").stdout


def test_a_constant_objective():
    assert "objective=2.5\n" in command("solve minimize 2.5;", "-s").stdout


def test_equations_that_determine_floats_only_together():
    text = X + (
        "var float: price :: output_var; var float: tax;\n"
        "constraint float_plus(fx, tax, price); constraint float_lin_eq([1.0, -0.2], [tax, price], 0.0); solve satisfy;"
    )
    assert sorted(values_of("price", text, "-a")) == ["0.0", "1.25", "2.5", "3.75", "5.0"]


@pytest.mark.parametrize(
    ("declaration", "values"),
    [
        ("var {0.5, 2.25}: f :: output_var;", ["0.5", "2.25"]),
        ("var 1.5..1.5: f :: output_var; var 0.0..1.0: unused;", ["1.5"]),
        ("var 1.5..1.0: f :: output_var;", []),
        ("var 0.0..1.0: f :: output_var = 1.5;", []),
        ("var float: f :: output_var = fx; constraint float_set_in(f, 0.5..1.5 union 3.5..infinity);", ["1.0", "4.0"]),
        ("var 4.940656458412465e-324..1.9999999999: f :: output_var = fx;", ["1.0"]),
        ("var float: f :: output_var; constraint float_div(1.0, fx, f);", ["0.25", "0.3333333333333333", "0.5", "1.0"]),
    ],
)
def test_domains(declaration, values):
    assert sorted(set(values_of("f", X + declaration + "solve satisfy;", "-a"))) == values


def test_integers_without_bounds():
    text = (
        "var int: x; var int: y; var float: fx; var float: fy; var float: f :: output_var;"
        "constraint int2float(x, fx); constraint int2float(y, fy); constraint float_le(2.5, fx);"
        "constraint float_lt(1.0, fy); constraint float_lin_eq([0.7, 0.3, -1.0], [fx, fy, f], 0.0); solve minimize f;"
    )
    assert command(text).stdout == "f = 2.7;\n----------\n==========\n"


def test_float_search_is_followed_and_other_annotations_on_floats_are_a_warning():
    search = "seq_search([float_search([fx], 0.01, input_order, indomain_reverse_split, complete)])"
    done = command(X + f"solve :: {search} :: warm_start([fx], [1.0]) satisfy;")
    assert done.stdout.startswith("x = 4;")
    assert done.stderr == "fzn-sched: warning: ignoring the unknown annotation warm_start of floats\n"


def test_a_doubtful_number_is_one_warning():
    done = command(X + "constraint float_lin_le([0.1], [fx], 0.1999999999999886); solve maximize x;")
    assert done.stdout.startswith("x = 2;")
    assert re.fullmatch(r"fzn-sched: warning: 0.1999999999999886 on line 2 is read as 1/5.*\n", done.stderr)


FAULTS = {
    "var 0.0..9.0: heat; constraint float_le(fx, heat);": "`heat` can vary continuously",
    "array [1..2] of var float: r :: output_array([0..1]);": "`r[1]` and `r[2]` can vary",
    "var float: X_INTRODUCED_1_; constraint float_le(fx, X_INTRODUCED_1_);": "a float around `fx` can vary",
    "var float: f; var bool: b; constraint float_eq_reif(f, 1.5, b);": "`f` can vary",
    "var float: f; var float: g; constraint float_plus(f, g, fx);": "`f` and `g` can vary",
    "var float: f; constraint float_sqrt(fx, f);": "`float_sqrt` around `fx` and `f` cannot be scaled",
    "var float: f; constraint float_pow(fx, 0.5, f);": "`float_pow` around `fx` and `f` cannot be scaled",
    "var float: f; constraint float_max(fx, 3.141592653589793, f);": "round numbers such as 3.141592653589793",
    "var float: f; constraint float_max(fx, 1e-20, f);": "around `f` and `fx` need more precision",
    "var 1..99: n; var float: f; var float: g; constraint int2float(n, f); constraint float_div(fx, f, g);": "divisor",
    "var float: f :: output_var; constraint float_times(fx, 1e308, f);": "`f` may be too large",
    "constraint float_le(fx, 1e999);": "must be finite",
    "constraint float_le(fx, x);": "argument 2 of `float_le` must be a float or a float variable",
    "constraint float_le(fx);": "takes 2 arguments, not 1",
    "constraint float_lin_le([1.0], [fx, fx], 1.0);": "differ in length: 1 and 2",
    "constraint int_le(x, fx);": "not the float variable `fx`",
    "var float: f = x;": "cannot hold the integer variable `x`",
    "var set of 1.0..2.0: s;": "`s` is a set variable",
}


@pytest.mark.parametrize("items", FAULTS)
def test_a_refusal_has_a_name_and_a_line(items):
    with pytest.raises(InputError, match=re.escape(FAULTS[items])) as error:
        parse_model(f"{X}{items}\nsolve satisfy;")
    assert error.value.line == 2


def test_only_a_model_with_floats_loads_their_modules_and_it_needs_no_lark():
    def loaded(text):
        code = "import sys, fzn_sched.flatzinc.reader as r; r.read_model('-'); print(*sys.modules)"
        done = subprocess.run([sys.executable, "-c", code], input=text, capture_output=True, text=True, check=True)
        return set(done.stdout.split()) & {"lark", "fractions", "fzn_sched.flatzinc.floats"}

    assert loaded("float: unused = 0.5; var 1..3: x; solve :: restart_geometric(1.5, 9) satisfy;") == set()
    assert loaded(X + "var -0.0..1e+02: f = fx; solve maximize f;") == {"fractions", "fzn_sched.flatzinc.floats"}


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        ("var 0..4: x; var float: m = max(x / 2, 0.25); constraint m != 1.0;", [0, 1, 3, 4]),
        ("var int: x; var float: m = abs(x / 2); constraint m != 1.0 /\\ m != 0.0 /\\ x * x < 10;", [-3, -1, 1, 3]),
        ("var 0..4: x; var float: m = max(x / 2, 0.25); constraint m <= 1.0 \\/ m >= 1.0;", [0, 1, 2, 3, 4]),
        ("var 0..4: x; var {0.5, 0.75, 2.0}: r; constraint r * x = 1.5;", [2, 3]),
        ("var 0..4: x; constraint 3 / (x - 1) >= 1.5 \\/ x = 1;", [1, 2, 3]),
        ("var 0..4: x; constraint (if x < 1 then 0.5 elseif x < 3 then x / 3 else 0.1 * x endif) < 0.4;", [1, 3]),
    ],
    ids=["hole", "hole without bounds", "no hole", "listed values", "division by zero", "cases"],
)
def test_what_minizinc_decomposes(run_minizinc, model, expected):
    solutions, status = run_minizinc(model, "-a")
    assert (sorted(solution["x"] for solution in solutions), status) == (expected, "ALL_SOLUTIONS")


def test_a_refusal_through_minizinc_names_the_models_variable(run_minizinc, capsys):
    model = "var 1..3: x; array [1..2] of var 0.0..9.0: rate; constraint rate[2] = x / 2; solve minimize sum(rate);"
    assert run_minizinc(model) == ([], "ERROR")
    assert "`rate[1]` can vary continuously" in capsys.readouterr().err


def test_progress_through_minizinc_is_in_the_models_scale(run_minizinc, capsys):
    assert run_minizinc("var 1..5: x; solve minimize 0.7 * x;", "--progress") == ([{"x": 1}], "OPTIMAL_SOLUTION")
    assert capsys.readouterr().err.endswith(" s  best 0.7, bound 0.7, gap 0%\n")
