import threading

import pytest
from minizinc import Method, Status

from fzn_sched.compare.check import check
from fzn_sched.compare.process import Outcome, solve
from fzn_sched.compare.solvers import Entrant

GECODE = Entrant("gecode", ("-G", "std"))
MANY_TYPES = """
include "globals.mzn";
enum Crew = {Ann, Bo};
array[0..1, Crew] of var 1..4: grid;
array[2..3] of var opt 1..3: maybe;
var Crew: lambda;
var set of 1..3: chosen;
var bool: self;
constraint all_different(grid) /\\ absent(maybe[2]) /\\ maybe[3] = 2 /\\ lambda = Bo /\\ card(chosen) = wanted;
int: wanted;
solve maximize grid[0, Ann] + self;
"""
OPTIONAL = """
include "globals.mzn";
array[1..3] of var opt 0..9: s;
constraint disjunctive(s, [2, 2, 2]) /\\ cumulative(s, [2, 2, 2], [1, 1, 1], 2);
solve satisfy;
"""
HIDDEN = "var 1..9: x :: add_to_output; var 1..9: y; constraint y > x; solve minimize y;"


def judge(tmp_path, model, solution, objective, status=Status.SATISFIED):
    (tmp_path / "model.mzn").write_text(model)
    method = Method.SATISFY if objective is None else Method.MINIMIZE
    outcome = Outcome(method, status, solution, [(0.0, objective)])
    return check(outcome, GECODE, [tmp_path / "model.mzn"], 1, threading.Event())


def test_every_kind_of_value_goes_back_into_the_model(tmp_path):
    files = [tmp_path / "model.mzn"]
    files[0].write_text(MANY_TYPES)
    entrant = Entrant.parse("gecode -G std -D wanted=2")
    outcome = solve(entrant, files, 20, threading.Event())
    assert (outcome.error, outcome.history[-1][1]) == ("", 5)
    assert check(outcome, entrant, files, 20, threading.Event()) == ("ok", "")
    outcome.solution = outcome.solution.replace("lambda = Bo", "lambda = Ann")
    assert check(outcome, entrant, files, 20, threading.Event())[0] == "wrong"


@pytest.mark.parametrize(
    ("model", "solution", "objective", "status", "verdict"),
    [
        (OPTIONAL, "s = [1, <>, 3];", None, Status.SATISFIED, "ok"),
        (OPTIONAL, "s = [1, <>, 2];", None, Status.SATISFIED, "wrong"),
        (HIDDEN, "x = 3;", 6, Status.SATISFIED, "ok"),
        (HIDDEN, "x = 3;", 6, Status.OPTIMAL_SOLUTION, "wrong"),
        (HIDDEN, "x = 3;", 2, Status.SATISFIED, "wrong"),
        ("var 1..9: x; solve satisfy;", "x = 10;", None, Status.SATISFIED, "wrong"),
        ("array[1..2] of var 1..9: x; solve satisfy;", "x = [1, 10];", None, Status.SATISFIED, "wrong"),
        ("var 1..9: objective; solve minimize -objective;", "objective = 2;", -2, Status.SATISFIED, "ok"),
        ("var 0.0..1.0: x; constraint 3 * x = 1; solve satisfy;", "x = 0.33;", None, Status.SATISFIED, "unchecked"),
        ('include "private.mzn"; var 1..9: x; solve satisfy;', "x = 1;", None, Status.SATISFIED, "unchecked"),
    ],
)
def test_verdicts(tmp_path, model, solution, objective, status, verdict):
    assert judge(tmp_path, model, solution, objective, status)[0] == verdict
