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


def test_satisfaction_and_unsatisfiability_are_split_by_speed(row):
    found = {"goal": "satisfy", "history": ((1, None),)}
    assert points(row("a", time_ms=100, **found), row("b", time_ms=300, **found)) == [(0.75, 0.5), (0.25, 0.5)]
    proofs = [row("a", None, "unsatisfiable", 100), row("b", None, "unsatisfiable", 300), row("c")]
    assert points(*proofs) == [(1.75, 1.5), (1.25, 1.5), (0, 0)]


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
