"""What is deduced without search, and how weak the reasons are."""

from itertools import product
from random import Random

import pytest

from fzn_sched.constraints import arrays, permutations
from fzn_sched.constraints.builtins import post_call
from fzn_sched.constraints.poster import Poster
from fzn_sched.engine.engine import Engine
from fzn_sched.terms import FALSE, TRUE, View, constant, ge, le, minus, negated


@pytest.fixture
def engine():
    return Engine()


@pytest.fixture
def poster(engine):
    return Poster(engine)


def views(engine, *ranges):
    return [View(engine.new_var(low, high)) for low, high in ranges]


def reason(engine, literal):
    return set(engine.deduction(engine.cause_of(literal), literal.value)[2])


def test_equality_literals_are_shared_and_are_bounds_at_the_edges(engine, poster):
    (x,) = views(engine, (2, 10**12))
    assert poster.equals(x, 5) == poster.equals(minus(x), -5) == poster.equals(View(x.var, 3), 8)
    assert poster.equals(x, 2) == le(x, 2)
    assert poster.equals(x, 10**12) == ge(x, 10**12)
    assert poster.equals(x, 1) == poster.equals(constant(4), 5) == FALSE
    assert poster.equals(constant(4), 4) == TRUE
    own = engine.new_literal()
    poster.adopt_equals(x, 7, own)
    assert poster.equals(x, 7) == own


def test_a_sum_falsifies_its_guard_with_the_weakest_reason(engine, poster):
    x, y, z = views(engine, (0, 20), (0, 20), (0, 20))
    guard = engine.new_literal()
    poster.linear_le([(1, x.var), (2, y.var), (1, z.var)], 20, guard)
    assert engine.start()
    assert engine.assume(ge(y, 15))
    assert reason(engine, negated(guard)) == {ge(y, 11)}


def test_a_sum_gives_less_when_less_is_needed(engine, poster):
    x, y, z = views(engine, (0, 20), (0, 20), (0, 20))
    poster.linear_le([(1, x.var), (1, y.var), (5, z.var)], 30)
    assert engine.start()
    assert engine.assume(ge(x, 2))
    assert engine.assume(ge(y, 20))
    assert engine.range_of(z) == (0, 1)
    assert reason(engine, le(z, 1)) == {ge(x, 2), ge(y, 19)}
    assert reason(engine, le(z, 2)) == {ge(y, 16)}


def test_a_disequality_makes_a_hole(engine, poster):
    x, y = views(engine, (1, 9), (1, 9))
    poster.linear_ne([(1, x.var), (1, y.var ^ 1)], 0)
    x_is_4, y_is_4 = poster.equals(x, 4), poster.equals(y, 4)
    assert engine.start()
    assert engine.assume(x_is_4)
    assert reason(engine, negated(y_is_4)) == {x_is_4}


def test_a_constant_array_keeps_only_supported_values(engine, poster):
    index, result = views(engine, (0, 9), (0, 100))
    post_call(poster, "array_var_int_element", [index, [constant(value) for value in (70, 10, 40, 10, 90)], result])
    assert engine.start()
    assert engine.range_of(result) == (10, 90)
    assert engine.assume(ge(result, 11))
    assert engine.range_of(result) == (40, 90)
    assert all(engine.holds(negated(poster.equals(index, place))) for place in (2, 4))


@pytest.mark.parametrize("selectors", [0, 10])
def test_an_element_narrows_its_index_and_result(engine, poster, monkeypatch, selectors):
    monkeypatch.setattr(arrays, "MAX_SELECTORS", selectors)
    index, result, *entries = views(engine, (1, 4), (3, 20), (0, 2), (5, 7), (6, 9), (30, 40))
    post_call(poster, "array_var_int_element", [index, entries, result])
    assert engine.start()
    assert (engine.range_of(index), engine.range_of(result)) == ((2, 3), (5, 9))


def test_a_maximum_raises_its_only_support(engine, poster):
    result, *entries = views(engine, (8, 50), (0, 5), (0, 20), (2, 7))
    post_call(poster, "array_int_maximum", [result, entries])
    assert engine.start()
    assert engine.range_of(result) == engine.range_of(entries[1]) == (8, 20)


def test_all_different_is_bounds_consistent(monkeypatch):
    monkeypatch.setattr(permutations, "MAX_VALUE_LITERALS", 0)
    for seed in range(300):
        rng = Random(seed)
        ranges = [(low := rng.randint(0, 6), low + rng.randint(0, 3)) for _ in range(rng.randint(2, 6))]
        points = product(*(range(low, high + 1) for low, high in ranges))
        columns = list(zip(*(point for point in points if len(set(point)) == len(point)), strict=True))
        engine = Engine()
        xs = views(engine, *ranges)
        post_call(Poster(engine), "fzn_all_different_int", [xs])
        assert engine.start() == bool(columns)
        assert not columns or list(map(engine.range_of, xs)) == [(min(column), max(column)) for column in columns]


def test_a_permutation_places_a_value_that_only_one_variable_can_take(engine, poster):
    xs = views(engine, *[(1, 4)] * 4)
    post_call(poster, "fzn_all_different_int", [xs])
    assert engine.start()
    assert all(engine.assume(negated(poster.equals(x, 2))) for x in xs[1:])
    assert engine.range_of(xs[0]) == (2, 2)
