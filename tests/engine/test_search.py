import os
from random import Random

import pytest

from fzn_sched.engine.engine import Engine
from fzn_sched.terms import Literal
from tests.engine.random_problems import clauses_problem, optional_problem, precedences_problem
from tests.engine.referee import Referee, current_solution, random_decision

SEEDS = int(os.environ.get("FZN_SCHED_SEEDS", "60"))
KINDS = [clauses_problem, precedences_problem, optional_problem]


def solve(engine, rng):
    alive = engine.start()
    while alive and (decision := random_decision(engine, rng)):
        alive = engine.assume(decision) or engine.recover()
    return alive


def pigeons(count, holes):
    engine = Engine()
    seats = [engine.new_var(1, holes) for _ in range(count)]
    for i, a in enumerate(seats):
        for b in seats[:i]:
            for hole in range(1, holes + 1):
                engine.add_clause(
                    [Literal(a, hole + 1), Literal(a ^ 1, 1 - hole), Literal(b, hole + 1), Literal(b ^ 1, 1 - hole)]
                )
    return engine


@pytest.mark.parametrize("learning", [True, False])
@pytest.mark.parametrize("kind", KINDS)
def test_finds_each_solution_once_by_sound_steps(kind, learning):
    conflicts = 0
    for seed in range(SEEDS):
        print("seed", seed)
        rng = Random(seed)
        problem = kind(rng)
        engine = problem.engine()
        engine.learning = learning
        engine.clauses.limit = 3
        Referee(engine, problem.solutions(), rng).search(limit=40)
        conflicts += engine.conflicts
    assert conflicts > SEEDS // 2


@pytest.mark.parametrize("learning", [True, False])
@pytest.mark.parametrize("kind", KINDS)
def test_assumed_bounds_never_give_a_false_proof(kind, learning):
    cut_off = 0
    for seed in range(2 * SEEDS):
        rng = Random(seed)
        problem = kind(rng)
        engine = problem.engine(reach=rng.randint(0, 2))
        engine.learning = learning
        try:
            solved = solve(engine, rng)
        except OverflowError:
            continue
        if solved:
            assert problem.allows(current_solution(engine)), seed
        elif any(problem.solutions()):
            assert not engine.is_proof(), seed
            cut_off += 1
    assert cut_off


def test_what_is_learnt_under_assumed_bounds_holds_without_them():
    learnt = 0
    for seed in range(SEEDS):
        rng = Random(seed)
        problem = clauses_problem(rng)
        engine = problem.engine(reach=2)
        solve(engine, rng)
        Referee(engine, problem.solutions(), rng).check_learnt()
        learnt += engine.floor * len(engine.clauses.learnt_clauses())
    assert learnt


def test_a_refutation_that_needs_no_assumed_bound_is_a_proof():
    engine = pigeons(4, 3)
    engine.new_var(0, float("inf"))
    assert not solve(engine, Random(0))
    assert engine.floor == 1
    assert engine.is_proof()


@pytest.mark.parametrize("holes", [6, 7])
def test_deleting_clauses_keeps_the_answer(holes):
    engine = pigeons(7, holes)
    engine.clauses.limit = 2
    assert solve(engine, Random(0)) == (holes == 7)
    if holes == 6:
        assert len(engine.clauses.learnt_clauses()) < engine.conflicts // 2
    else:
        assert sorted(current_solution(engine)) == list(range(8))


def test_excluding_a_projection_gives_each_of_its_values_once():
    for seed in range(SEEDS):
        rng = Random(seed)
        problem = precedences_problem(rng)
        shown = rng.sample(range(2, problem.plain.stop, 2), rng.randint(1, 3))
        engine = problem.engine()
        found = []
        alive = engine.start()
        while alive:
            if decision := random_decision(engine, rng):
                alive = engine.assume(decision) or engine.recover()
                continue
            found.append(tuple(map(engine.lower, shown)))
            literals = [Literal(var ^ sign, engine.lower(var ^ sign)) for var in shown for sign in (0, 1)]
            alive = engine.exclude(literals) and (engine.propagate() or engine.recover())
        assert sorted(found) == sorted({tuple(s[var >> 1] for var in shown) for s in problem.solutions()}), seed
