"""Numbers near the 64-bit limit, and domains too wide to step through."""

from random import Random

import pytest

from fzn_sched.constraints.builtins import post_call
from fzn_sched.constraints.poster import Poster
from fzn_sched.engine.engine import Engine
from fzn_sched.terms import SAFE, View, constant, ge, le, plus
from tests.constraints.random_builtins import MAKERS, Scope, check_against_brute_force, truncated
from tests.engine.referee import current_solution, random_decision

INF = float("inf")


def solve(engine, seed=0):
    rng = Random(seed)
    alive = engine.start()
    while alive and (decision := random_decision(engine, rng)):
        alive = engine.assume(decision) or engine.recover()
        assert engine.conflicts < 10_000
    return alive


def result_of(name, *values, low=-SAFE, high=SAFE):
    """Post the call on open variables, and only then fix its arguments."""
    engine = Engine(reach=SAFE // 4)
    arguments = [View(engine.new_var(-abs(value) - 1, abs(value) + 1)) for value in values]
    result = View(engine.new_var(low // 4, high // 4))
    post_call(Poster(engine), name, [*arguments, result])
    for argument, value in zip(arguments, values, strict=True):
        engine.add_clause([ge(argument, value)])
        engine.add_clause([le(argument, value)])
    return engine.range_of(result) if engine.start() else None


@pytest.mark.parametrize(
    ("name", "a", "b", "expected"),
    [
        ("int_times", -(2**29) - 1, 2**29 + 3, (-(2**29) - 1) * (2**29 + 3)),
        ("int_times", 2**32, 2**32, None),
        ("int_times", 2**58, -(2**58), None),
        ("int_div", -(10**17), 7, truncated(-(10**17), 7)),
        ("int_mod", -(10**17), 10**9 + 7, -(10**17 % (10**9 + 7))),
        ("int_pow", -3, 37, -(3**37)),
        ("int_pow", 2, 64, None),
        ("int_pow", 10**15, 10**15, None),
        ("int_pow", -1, 10**15 + 1, -1),
        ("int_pow", -1, -(10**15), 1),
        ("int_pow", 5, -(10**15), 0),
    ],
)
def test_arithmetic_is_exact_and_does_not_wrap(name, a, b, expected):
    assert result_of(name, a, b) == (None if expected is None else (expected, expected))


@pytest.mark.parametrize("name", ["linear_le", "linear_ne", "equality", "abs", "div", "mod", "maximum", "xor"])
def test_small_domains_far_from_zero(name):
    for seed in range(20):
        rng = Random(seed)
        scope = Scope(rng, 200)
        for place, domain in enumerate(scope.domains[1:], 1):
            shift = rng.choice([0, 10**14, 10**14, -(10**14)])
            scope.domains[place] = range(domain.start + shift, domain.stop + shift)
        check_against_brute_force(scope.domains, [MAKERS[name](scope)], rng)


def test_a_common_factor_is_divided_out():
    engine = Engine()
    x, y = engine.new_var(0, 9), engine.new_var(0, 9)
    Poster(engine).linear_le([(2 * 10**30, x), (3 * 10**30, y)], 7 * 10**30 + 1)
    assert engine.start()
    assert (engine.upper(x), engine.upper(y)) == (3, 2)


@pytest.mark.parametrize("method", ["linear_le", "linear_ne"])
def test_a_sum_that_could_overflow_is_refused(method):
    engine = Engine()
    terms = [(2**40, engine.new_var(0, 2**30)), (3, engine.new_var(0, 9))]
    with pytest.raises(OverflowError):
        getattr(Poster(engine), method)(terms, 2**50)


def test_a_value_past_64_bits_is_refused_for_an_unbounded_variable():
    engine = Engine()
    x = engine.new_var(-INF, INF)
    with pytest.raises(OverflowError):
        Poster(engine).linear_le([(1, x)], -(2**70))
    with pytest.raises(OverflowError):
        Poster(engine).equals(View(x), 2**70)


def test_a_product_beyond_the_assumed_bounds_is_no_proof():
    engine = Engine()
    x, y, z = (View(engine.new_var(low, INF)) for low in (2**40, 2**40, 0))
    post_call(Poster(engine), "int_times", [x, y, z])
    assert not engine.start()
    assert not engine.is_proof()


def test_a_square_root_takes_a_few_steps():
    engine = Engine()
    x = View(engine.new_var(0, INF))
    post_call(Poster(engine), "int_times", [x, x, constant(987_654_321**2)])
    assert engine.start()
    assert engine.range_of(x) == (987_654_321, 987_654_321)
    assert engine.event_count() < 10


def test_a_cycle_through_an_element_does_not_creep():
    engine = Engine()
    index, result, *entries = (View(engine.new_var(1, high)) for high in (2, 10**6, 10**6, 10**6))
    post_call(Poster(engine), "array_var_int_element", [index, entries, result])
    engine.add_precedence(plus(result, 1), entries[0])
    assert engine.start()
    assert not engine.assume(le(index, 1))
    assert engine.event_count() < 1000


@pytest.mark.parametrize("name", ["int_div", "int_mod", "int_times"])
def test_unbounded_arithmetic_is_solved(name):
    for seed in range(10):
        engine = Engine()
        post_call(Poster(engine), name, [View(engine.new_var(-INF, INF)) for _ in range(3)])
        assert solve(engine, seed)
        a, b, c = current_solution(engine)[1:4]
        assert c == (
            a * b if name == "int_times" else truncated(a, b) if name == "int_div" else a - b * truncated(a, b)
        )


def test_all_different_on_wide_domains_makes_no_variables():
    engine = Engine()
    xs = [View(engine.new_var(0, 10**12)) for _ in range(50)]
    post_call(Poster(engine), "fzn_all_different_int", [xs])
    assert engine.variable_count() == 2 * 51
    assert engine.start()
    assert all(engine.assume(le(x, place)) for place, x in enumerate(xs))
    assert current_solution(engine)[1:] == tuple(range(50))
