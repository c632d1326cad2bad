import random

import pytest

from fzn_sched.compare.scoring import score


def points(*rows):
    return [(entry.complete, entry.incomplete) for entry in score(rows).instances["one"]]


def test_a_better_objective_wins_in_either_direction(row):
    assert points(row("a", 5), row("b", 6), row("c")) == [(2, 2), (1, 1), (0, 0)]
    assert points(row("a", -1, goal="maximize"), row("b", 0, goal="maximize")) == [(0, 0), (1, 1)]
    assert points(row("a", 2**60), row("b", 2**60 + 1)) == [(1, 1), (0, 0)]


def test_only_the_complete_score_counts_proof_and_speed(row):
    assert points(row("a", 5, "optimal", 9000), row("b", 5, time_ms=10)) == [(1, 0.5), (0, 0.5)]
    assert points(row("a", 5, "optimal", 1000), row("b", 5, "optimal", 3000)) == [(0.75, 0.5), (0.25, 0.5)]
    assert points(row("a", 5, "optimal", 0), row("b", 5, "optimal", 0)) == [(0.5, 0.5), (0.5, 0.5)]


def test_only_whole_seconds_count(row):
    assert points(row("a", 5, "optimal", 10), row("b", 5, "optimal", 999)) == [(0.5, 0.5), (0.5, 0.5)]
    assert points(row("a", 5, "optimal", 999), row("b", 5, "optimal", 1000)) == [(1, 0.5), (0, 0.5)]
    assert points(row("a", 5, "optimal", 1999), row("b", 5, "optimal", 3000)) == [(0.75, 0.5), (0.25, 0.5)]


def test_with_no_objective_both_scores_split_a_tie_by_speed(row):
    found = {"goal": "satisfy", "history": ((1, None),)}
    assert points(row("a", time_ms=1000, **found), row("b", time_ms=3000, **found)) == [(0.75, 0.75), (0.25, 0.25)]
    for goal, incomplete in ("satisfy", [1.75, 1.25, 0]), ("minimize", [1.5, 1.5, 0]):
        proofs = [row(name, None, "unsatisfiable", time, goal=goal) for name, time in (("a", 1000), ("b", 3000))]
        assert points(*proofs, row("c", goal=goal)) == list(zip([1.75, 1.25, 0], incomplete, strict=True))


def test_nothing_counts_after_the_limit(row):
    late_first = row("a", history=((10_001, 1),), time_ms=10_100)
    late_better = row("b", history=((10_000, 7), (10_001, 2)), time_ms=10_100)
    late_proof = row("c", None, "unsatisfiable", 10_001)
    assert points(late_first, late_better, late_proof, row("d", 6)) == [(0, 0), (2, 2), (0, 0), (3, 3)]


def test_a_late_solution_still_refutes_a_proof(row):
    assert score([row("a", 5, "optimal"), row("b", history=((10_001, 4),))]).complaints[0].wrong


def areas(*rows):
    return [entry.area for entry in score(rows).instances["one"]]


@pytest.mark.parametrize(("goal", "sign"), [("minimize", 1), ("maximize", -1)])
def test_the_area_under_the_steps(row, goal, sign):
    def run(name, status, time_ms, *steps, **fields):
        history = tuple((time, sign * (2**60 + cost)) for time, cost in steps)
        return row(name, None, status, time_ms, history=history, goal=goal, **fields)

    rows = [
        run("a", "optimal", 6000, (1000, 30), (3000, 10)),
        run("b", "feasible", 10_000, (2000, 20)),
        run("c", "unknown", 500),
        run("d", "feasible", 500, (100, 0), check="wrong"),
    ]
    assert areas(*rows) == [1 + 2 * 0.75 + 3 * 0.25, 2 + 8 * 0.5, 10, 10]
    assert areas(run("a", "optimal", 6000, (2000, 10))) == [2 + 4 * 0.25]


def test_with_no_objective_or_no_solution_the_area_is_the_time(row):
    assert areas(row("a", time_ms=1500, goal="satisfy", history=((1400, None),)), row("b", goal="satisfy")) == [1.5, 10]
    assert areas(row("a", None, "unsatisfiable", 2500), row("b", None, "error", 10)) == [2.5, 10]


def test_no_answer_scores_nothing_even_against_no_answer(row):
    assert points(row("a"), row("b", None, "error"), row("c", 1, check="wrong")) == [(0, 0)] * 3


def test_a_solution_before_a_crash_or_overrun_counts_with_the_whole_limit(row):
    assert points(row("a", 5, "error", 10), row("b", 5, "overrun", 12_000)) == [(0.5, 0.5), (0.5, 0.5)]


@pytest.mark.parametrize("claim", [(7, "optimal"), (None, "unsatisfiable")])
def test_only_a_checked_solution_refutes_a_proof(row, claim):
    def judged(check):
        entry = score([row("a", *claim), row("b", 6, check=check)]).instances["one"][0]
        return entry.wrong, entry.proved, "b found 6" in entry.complaint, entry.complete

    assert judged("ok") == (True, False, True, 0)
    assert judged("unchecked") == (False, False, True, 0)
    assert judged("wrong") == (False, True, False, 1)


def test_rounded_floats_do_not_contradict_each_other(row):
    assert not score([row("a", 0.3, "optimal"), row("b", 0.1 + 0.2, "optimal")]).complaints


def test_equal_scores_share_a_rank(row):
    ranking = score([row("c", 9), row("a", 5), row("b", 5)]).ranking
    assert [(each.rank, each.solver) for each in ranking] == [(1, "a"), (1, "b"), (3, "c")]


def test_each_pair_with_an_answer_shares_one_point(row):
    rng = random.Random(1)
    for _ in range(200):
        answers = [(None, "unknown"), (None, "unsatisfiable"), (1, "optimal"), (2, "optimal"), (1, "error"), (2, None)]
        rows = [row(name, *rng.choice(answers), rng.randrange(12_000)) for name in "abcd"]
        entries = score(rows).instances["one"]
        silent = sum(not entry.answered for entry in entries)
        assert sum(entry.complete for entry in entries) == pytest.approx(6 - silent * (silent - 1) / 2)
        assert sum(entry.incomplete for entry in entries) == 6 - silent * (silent - 1) / 2
