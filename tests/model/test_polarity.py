from itertools import product
from random import Random

from fzn_sched.flatzinc.reader import parse_model
from fzn_sched.model.check import Checker
from fzn_sched.model.polarity import half_reify

SHAPES = [
    "int_le_reif(x, y, B)", "int_ne_reif(x, 1, B)", "int_lt_reif(y, 1, B)", "bool_clause([B, B], [])",
    "bool_clause([B], [B])", "array_bool_or([B, B], true)", "array_bool_or([B, B], B)", "array_bool_and([B, B], B)",
    "bool_and(B, B, B)", "bool_or(B, B, B)", "bool_xor(B, B, B)", "bool_clause_reif([B], [B], B)", "bool2int(B, x)",
    "int_eq_imp(x, y, B)", "bool_le_reif(B, B, B)", "bool_clause([B], [a])", "bool_clause([B], [a])",
]  # fmt: skip


def random_model(rng):
    text = "var 0..2: x :: output_var; var 0..1: y :: output_var; var bool: a :: output_var;"
    text += "var bool: b; var bool: c; var bool: d;" + rng.choice(["", "", "var 0..0: e = d;", "var 1..1: e = d;"])
    for _ in range(rng.randint(2, 4)):
        operands = rng.choices(["a", "b", "c", "d", "true", "false"], [1, 3, 3, 3, 1, 1], k=3)
        text += f"constraint {rng.choice(SHAPES).replace('B', '{}').format(*operands)};"
    return parse_model(text + "solve satisfy;")


def outputs(model):
    checker = Checker(model)
    return {values[:3] for values in product(range(3), *[range(2)] * 5) if checker.violated(values) is None}


def test_the_printed_solutions_stay_the_same():
    changed = 0
    for seed in range(1500):
        model = random_model(Random(seed))
        before, text = outputs(model), repr(model.constraints)
        half_reify(model)
        assert outputs(model) == before, text
        changed += repr(model.constraints) != text
    assert changed > 300


def test_only_what_is_hidden_and_helps_is_weakened():
    model = parse_model("""
        var 0..9: x; var bool: inner; var bool: outer; var bool: shown :: output_var;
        var bool: negated; var bool: searched; var bool: goal;
        constraint int_eq_reif(x, 1, inner);
        constraint int_le_reif(x, 2, shown);
        constraint int_le_reif(x, 3, negated);
        constraint int_le_reif(x, 4, searched);
        constraint int_le_reif(x, 5, goal);
        constraint array_bool_and([inner, shown], outer);
        constraint bool_clause([outer, searched], [negated]);
        solve :: bool_search([searched], input_order, indomain_min) minimize goal;""")
    half_reify(model)
    assert [c.args[-1].name for c in model.constraints if c.name.endswith("_imp")] == ["inner", "outer"]


def test_a_chain_of_implications_is_shortened():
    model = parse_model("""
        var 0..9: x; var 0..9: y; var bool: a :: output_var; var bool: low; var bool: high; var bool: both;
        constraint bool_clause([both], [a]);
        constraint array_bool_and([low, high], both);
        constraint int_eq_reif(2, y, low);
        constraint int_le_reif(x, y, high);
        solve satisfy;""")
    half_reify(model)
    assert repr(model.constraints) == "[int_eq_imp(2, y, a), int_le_imp(x, y, a)]"
