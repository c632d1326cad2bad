"""Positive cycles. A domain here has a million values, so that creeping shows in the count of events."""

from random import Random

import pytest

from fzn_sched.engine.engine import Engine
from fzn_sched.terms import TRUE, Literal, View, negated

WIDE = 10**6
FEW_EVENTS = 20_000


def add_cycle(engine, variables, weights, guard=TRUE):
    for place, weight in enumerate(weights):
        engine.add_precedence(View(variables[place - 1], weight), View(variables[place]), guard)


def has_positive_cycle(count, arcs):
    distances = [0] * count
    for _ in range(count):
        for before, after, weight in arcs:
            distances[after] = max(distances[after], distances[before] + weight)
    return any(distances[before] + weight > distances[after] for before, after, weight in arcs)


def test_a_cycle_over_unbounded_variables_is_a_proof():
    engine = Engine()
    add_cycle(engine, [engine.new_var(float("-inf"), float("inf")) for _ in range(3)], [4, -5, 2])
    assert not engine.start()
    assert engine.is_proof()


def test_a_cycle_of_length_zero_is_allowed():
    engine = Engine()
    variables = [engine.new_var(0, WIDE) for _ in range(3)]
    add_cycle(engine, variables, [4, -5, 1])
    assert engine.start()
    assert [engine.lower(var) for var in variables] == [5, 0, 1]


def test_a_cycle_makes_optional_variables_absent():
    engine = Engine()
    present = engine.new_literal()
    add_cycle(engine, [engine.new_var(0, WIDE, present) for _ in range(3)], [1, 0, 0])
    assert engine.start()
    assert engine.holds(negated(present))
    assert engine.event_count() < FEW_EVENTS


def test_a_cycle_is_blamed_on_the_length_that_makes_it_positive():
    engine = Engine()
    start, end, length = engine.new_var(0, WIDE), engine.new_var(0, WIDE), engine.new_var(0, 9)
    engine.add_precedence(View(start), View(end), length=length)
    engine.add_precedence(View(end), View(start, 4))
    assert engine.start()
    assert not engine.assume(Literal(length, 5))
    assert engine.last_conflict()[1] == [Literal(length, 5)]


@pytest.mark.parametrize("size", [2, 4, 7, 12, 40])
def test_a_cycle_that_is_entered_at_several_places_at_once(size):
    for seed in range(20):
        rng = Random(seed)
        engine = Engine()
        guard = engine.new_literal()
        variables = [engine.new_var(0, WIDE) for _ in range(size)]
        for place in rng.sample(range(size), size):
            engine.add_precedence(View(variables[place - 1], 1), View(variables[place]), guard)
        assert engine.start()
        assert not engine.assume(guard)
        assert engine.event_count() < FEW_EVENTS, seed


def test_random_graphs_fail_exactly_on_positive_cycles():
    failures = 0
    for seed in range(300):
        rng = Random(seed)
        count = rng.randint(2, 14)
        arcs = [(rng.randrange(count), rng.randrange(count), rng.randint(-4, 2)) for _ in range(2 * count)]
        engine = Engine()
        variables = [engine.new_var(rng.randint(0, 3), WIDE) for _ in range(count)]
        switches = [engine.new_literal() for _ in range(4)]
        guards = [rng.choice(switches) for _ in arcs]
        for (before, after, weight), guard in zip(arcs, guards, strict=True):
            engine.add_precedence(View(variables[before], weight), View(variables[after]), guard)
        consistent = engine.start()
        for switch in switches:
            if consistent and not engine.holds(negated(switch)) and not engine.holds(switch):
                consistent = engine.assume(switch)
        active = switches if consistent else engine.last_conflict()[1]
        active_arcs = [arc for arc, guard in zip(arcs, guards, strict=True) if guard in active and engine.holds(guard)]
        assert has_positive_cycle(count, active_arcs) != consistent, seed
        assert engine.event_count() < FEW_EVENTS, seed
        failures += not consistent
    assert 30 < failures < 270
