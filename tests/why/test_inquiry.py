"""Conflicts that MiniZinc's own simplifications would hide, and the words for them."""

from fractions import Fraction

import pytest

from fzn_sched.why.answer import Answer, Entry
from fzn_sched.why.selection import Outcome
from fzn_sched.why.shrinking import LEAST_EFFORT, Shrinker

CREW = """include "cumulative.mzn"; enum T = {A, B, C}; enum R = {Crane, Crew}; int: horizon = %d;
array [R] of int: size = [1, 3]; array [R, T] of int: use = [| 1, 1, 0 | 2, %d, 1 |];
array [T] of int: d = [3, 3, 2]; array [T] of var 0..horizon: s;
constraint forall (r in R) (cumulative(s, d, use[r, ..], size[r]));
"""


def lines(answer):
    return [(int(entry.place.rpartition(":")[2]), entry.about, entry.text) for entry in answer.conflict]


def test_a_demand_over_the_capacity_which_minizinc_finds_by_itself(ask):
    answer = ask(CREW % (20, 5))
    assert [(entry.about, entry.narrowed) for entry in answer.conflict] == [("r = Crew", "only for s[B]")]
    assert answer.sentences == ("s[B] needs 5 of the resource at m.mzn:4 (r = Crew) at once, and its capacity is 3.",)
    assert answer.changes == ("Raise size[Crew] from 3 to 5 at m.mzn:4: the whole model then has a solution.",)


def test_a_short_horizon(ask):
    assert ask(CREW % (2, 1)).changes == (
        "Raise size[Crane] from 1 to 2 at m.mzn:4: the whole model then has a solution.",
        "Raise horizon from 2 to 3 in the declared range of s: the whole model then has a solution.",
    )


def test_a_declaration_that_cannot_hold(ask):
    answer = ask("var 0..3: x;\nvar 0..5: y = x + 10;\nconstraint x > 1;")
    assert lines(answer) == [(2, "", "var 0..5: y = x + 10")]
    assert answer.changes[0].endswith(
        "10 in the declared range of y: the whole model still has no solution, but with 12 it has."
    )


def test_predicates_in_an_included_file_are_looked_into(ask, tmp_path):
    (tmp_path / "rules.mzn").write_text(
        "predicate within(var int: x, int: low, int: high) = x in low..high;\n"
        "predicate chain(array [int] of var int: xs) = let { int: n = length(xs) } in\n"
        "  forall ([if i < n then xs[i] + 4 ≤ xs[i + 1] endif | i in 1..n]);  % a comment; constraint false\n",
        encoding="utf-8",
    )
    answer = ask(
        'include "rules.mzn"; array [1..3] of var 0..99: s; array [1..3] of int: due = [50, 50, 9];\n'
        'constraint :: "jobs \\(max(1, 3)); all" chain(s) /\\ forall (i in 1..3) (within(s[i], 2, due[i]));\n'
        "constraint forall (x in s) (x != 7 \\/ x = 7);"
    )
    assert [entry.place for entry in answer.conflict] == ["rules.mzn:3"] * 2 + ["rules.mzn:1"] * 2
    assert lines(answer)[1:] == [
        (3, '"jobs 3; all", i = 2', "s[2] + 4 <= s[3] (called from m.mzn:2)"),
        (1, '"jobs 3; all", i = 1', "s[1] >= 2 (called from m.mzn:2)"),
        (1, '"jobs 3; all", i = 3', "s[3] <= due[3], where due[3] is 9 (called from m.mzn:2)"),
    ]


def test_a_bound_that_a_loop_shares_moves_as_one(ask):
    answer = ask("array [1..2] of var 5..9: s; int: limit = 3;\nconstraint forall (x in s) (x <= limit);")
    assert lines(answer) == [(2, "x = s[2]", "s[2] <= limit, where limit is 3")]
    assert answer.changes == ("Raise limit from 3 to 5 at m.mzn:2: the whole model then has a solution.",)


def test_a_global_that_makes_another_constraint_simpler_is_not_lost(ask):
    answer = ask(
        'include "disjunctive.mzn"; array [1..2] of var 0..9: s; var 0..9: x;\n'
        "constraint disjunctive(s, [3, 3]);\nconstraint disjunctive(s, [3, 3]) -> x > 5;\nconstraint x < 3;"
    )
    assert [line for line, _, _ in lines(answer)] == [2, 3, 4]


def test_a_loop_over_expressions_after_a_global_that_is_dropped(ask):
    answer = ask(
        'include "disjunctive.mzn"; array [1..2] of var 0..9: s;\n'
        "constraint disjunctive([x + 1 | x in s], [1, 1]);\n"
        "constraint forall (end in [x + 5 | x in s]) (end <= 7);\nconstraint s[1] > 3;"
    )
    assert lines(answer) == [(3, "", "end <= 7"), (4, "", "s[1] > 3")]


def test_globals_that_cannot_be_reified_or_stand_under_a_condition(ask):
    answer = ask(
        'include "globals.mzn"; array [1..4] of var 1..4: x; var bool: p;\n'
        "constraint circuit(x);\nconstraint if p then all_different(x) /\\ x[1] = 2 else x[3] = 9 endif;\n"
        "constraint x[2] = 1;"
    )
    assert [text for _, _, text in lines(answer)] == ["circuit(x)", "x[1] = 2", "x[3] = 9", "x[2] = 1"]


@pytest.mark.parametrize(
    ("least", "value", "verdict", "expected"),
    [
        (3, "7", "There is no solution with an objective of 7 or better.", [2, 3]),
        (3, "6", "A solution with an objective of 6 or better exists, so there is no conflict.", []),
        (10, "-1", "There is no solution at all, whatever its objective.", [2]),
    ],
)
def test_an_objective(ask, least, value, verdict, expected):
    answer = ask(
        f"var 0..9: x;\nconstraint x >= {least};\nsolve :: int_search([x], input_order, indomain) maximize 9 - x;",
        value,
    )
    assert (answer.verdict, [line for line, _, _ in lines(answer)]) == (verdict, expected)


def test_a_solve_that_is_cut_short_is_tried_again_with_more_effort():
    def attempt(members, effort):
        if not {3, 17} <= set(members):
            return Outcome(0, False, False, 0)
        is_hard = 9 not in members and effort < 10 * LEAST_EFFORT
        return Outcome(None, not is_hard, is_hard, 0)

    steps = list(Shrinker(range(20), attempt, 0).steps())
    assert steps[-2:] == [[3, 9, 17], [3, 17]]


def test_a_long_unfinished_conflict_is_cut_short():
    answer = Answer("There is no solution.", tuple(Entry("m.mzn:1", f"i = {i}", "x") for i in range(100)))
    assert "100 constraints cannot hold together (perhaps not minimal)" in answer.text()
    assert answer.text().endswith("i = 19: x\n  m.mzn:1: and 80 more from this line\n")


SHOP = """include "disjunctive.mzn"; array [1..2] of var 0..20: s; var 0..30: end;
constraint disjunctive(s, [3, 4]);
constraint forall (t in 1..2) (s[t] + [3, 4][t] <= end);
solve %s;
"""


@pytest.mark.parametrize(
    ("goal", "value", "change"),
    [
        ("minimize end", "6.5", "Raise the limit from 6.5 to 7"),
        ("minimize 0.7 * end + 0.25", "5.1", "Raise the limit from 5.1 to 5.15"),
        ("maximize 2 - end / 4", "1", "Lower the limit from 1 to 0.25"),
    ],
)
def test_a_fractional_objective(ask, goal, value, change):
    answer = ask(SHOP % goal, value)
    assert [line for line, _, _ in lines(answer)] == [2, 3, 3, 4]
    assert answer.conflict[-1].text.endswith(f"= {value}")
    assert answer.changes == (f"{change} in --objective: the whole model then has a solution.",)


def test_an_optimum_can_be_asked_for_as_it_was_printed(ask):
    printed = repr(91 / 3)
    assert Fraction(printed) < Fraction(91, 3)
    assert ask(SHOP % "minimize end * 13 / 3", printed).verdict.startswith("A solution with")
