"""Whole comparisons, with Gecode and the mock solver."""

import io
import json
import os
import re
import shutil
import signal
import sys

import pytest

from fzn_sched.compare.command import main


def test_compares_solvers_with_their_own_flags(bench, capsys):
    assert bench.run("gecode -G std", "mock --do 9,8", files="model.mzn five.dzn seven.dzn", more=["--jobs", "2"]) == 0
    assert sorted(bench.column("instance", "solver", "status", "objective", "check")) == [
        ("five", "gecode -G std", "optimal", "5", "ok"),
        ("five", "mock --do 9,8", "feasible", "8", "ok"),
        ("seven", "gecode -G std", "optimal", "7", "ok"),
        ("seven", "mock --do 9,8", "feasible", "8", "ok"),
    ]
    history = dict(bench.column("solver", "history"))["mock --do 9,8"]
    assert [objective for _, objective in json.loads(history)] == [9, 8]
    output = capsys.readouterr()
    assert re.fullmatch(r" +1  gecode -G std +2\.00 +2\.00 +\d+\.\d\d +2 +2 +0 +0", output.out.splitlines()[1])
    assert "4/4" in output.err
    assert "mock --do 9,8" in (bench.folder / "out/report.html").read_text(encoding="utf-8")


def test_own_solver_needs_no_registration(bench):
    assert bench.run("fzn-sched -f") == 0
    assert bench.column("status", "objective", "check") == [("optimal", "5", "ok")]


def test_a_solver_may_be_a_configuration_file(bench, mock):
    shutil.copy(mock.folder / "mock.msc", "my solver.msc")
    assert bench.run("'my solver.msc' --do 6") == 0
    assert bench.column("objective", "check") == [("6", "ok")]
    (bench.folder / "my solver.msc").write_text("{}")
    assert bench.run("'my solver.msc'") == 2


def test_a_long_history_keeps_the_solutions_that_stood_longest(bench, monkeypatch):
    monkeypatch.setattr("fzn_sched.compare.run.HISTORY_LENGTH", 3)
    assert bench.run("mock --do 12,11,10,9,8,7,0.5,6") == 0
    assert [objective for _, objective in json.loads(bench.rows()[0]["history"])] == [12, 7, 6]


def test_wrong_answers_are_flagged(bench, capsys):
    assert bench.run("mock --do 6", "mock --do 4", "mock --do 8,proof", "mock --do unsat") == 0
    assert capsys.readouterr().out.splitlines()[5:8] == [
        "WRONG: mock --do 4 on five: its solution breaks the model's constraints",
        "WRONG: mock --do 8,proof on five: called 8 optimal, but mock --do 6 found 6 (checked)",
        "WRONG: mock --do unsat on five: called the instance unsatisfiable, but mock --do 6 found 6 (checked)",
    ]


def test_failures_are_rows_that_keep_their_solutions(bench, mock):
    steps = ["crash", "9,crash", "garbage", "proof", "unbounded", "stray,6"]
    assert bench.run(*(f"mock --do {each}" for each in steps)) == 0
    assert bench.column("status", "objective", "check") == [
        ("error", "", ""),
        ("error", "9", "ok"),
        ("error", "", ""),
        ("error", "", ""),
        ("unknown", "", ""),
        ("feasible", "6", "ok"),
    ]
    assert "out of cheese" in bench.rows()[1]["message"]
    bench.wait_for(lambda: not mock.running())


def test_overruns_are_ended_and_late_answers_do_not_count(bench, mock):
    solvers = ["mock --do 9,hang", "mock --do 9,0.3,stray,freeze,hang", "mock --do 9,2.1,5,proof"]
    assert bench.run(*solvers, limit=1.5, more=["--jobs", "3"]) == 0
    found = {solver: rest for solver, *rest in bench.column("solver", "status", "objective")}
    assert found[solvers[0]] == found[solvers[1]] == ["overrun", "9"]
    assert found[solvers[2]] in (["feasible", "9"], ["overrun", "9"])
    bench.wait_for(lambda: not mock.running())


def test_a_model_that_does_not_compile_is_a_row_until_it_is_mended(bench):
    (bench.folder / "model.mzn").write_text("int: least;\nvar 0..least: x\nsolve maximize x;")
    assert bench.run("gecode -G std") == 0
    [(status, message)] = bench.column("status", "message")
    assert (status, message.split()[:2]) == ("error", ["model.mzn:3:", "syntax"])
    (bench.folder / "model.mzn").write_text("int: least;\nvar 0..least: x;\nsolve maximize x;")
    assert bench.run("gecode -G std") == 0
    assert bench.column("goal", "status", "objective") == [("maximize", "optimal", "5")]


@pytest.mark.parametrize(("send", "number"), [(os.killpg, signal.SIGINT), (os.kill, signal.SIGTERM)])
def test_an_interrupt_ends_the_solvers_and_the_run_resumes(bench, mock, send, number):
    solvers = ["mock --do 6", "mock --do 9,stray,hang,5"]
    process = bench.start(*solvers, limit=100)
    bench.wait_for(lambda: len(mock.pids()) == 3)
    send(process.pid, number)
    errors = process.communicate(timeout=30)[1]
    assert (process.returncode, "Traceback" in errors, "resume" in errors) == (130, False, True)
    bench.wait_for(lambda: not mock.running())
    [first] = bench.rows()
    (mock.folder / "go").touch()
    assert bench.run(*solvers, limit=100) == 0
    assert bench.rows()[0] == first
    assert bench.column("objective") == [("6",), ("5",)]
    assert len(mock.pids()) == 5


def test_solvers_and_instances_can_be_added_but_settings_cannot_change(bench, mock, capsys):
    assert bench.run("mock --do 9") == 0
    assert bench.run("mock --do 9", files="model.mzn five.dzn seven.dzn") == 0
    assert len(mock.pids()) == 2
    before = (bench.folder / "out/results.csv").read_bytes()
    assert bench.run("mock --do 8", limit=3) == 2
    assert "was made with --time-limit 20, not 3" in capsys.readouterr().err
    (bench.folder / "five.dzn").write_text("least = 4;")
    assert bench.run("mock --do 8") == 2
    assert "the model or data of 'five' has changed" in capsys.readouterr().err
    assert (bench.folder / "out/results.csv").read_bytes() == before
    (bench.folder / "out/results.csv").write_bytes(before.replace(b"Mock 1.0", b"Mock 0.9"))
    assert bench.run("mock --do 9", files="model.mzn seven.dzn") == 2
    assert "was Mock 0.9" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("solver", "files", "message"),
    [
        ("nonesuch", "model.mzn", "no solver 'nonesuch' is installed; there are"),
        ("mock@2.0", "model.mzn", "no solver 'mock@2.0'"),
        ("gone.msc", "model.mzn", "cannot read gone.msc"),
        ("gecode --nonesuch", "model.mzn", "--nonesuch"),
        ("gecode -t 5", "model.mzn", "leave out -t"),
        ("gecode 'open", "model.mzn", "no closing quotation"),
        (" ", "model.mzn", "start with the solver's name"),
        ("mock  --do 5", "model.mzn", "is given twice"),
        ("gecode", "gone.mzn", "cannot read gone.mzn"),
        ("gecode", "model.mzn five.dzn gone.dzn", "cannot read gone.dzn"),
        ("gecode", "five.dzn model.mzn", "five.dzn is not a model"),
        ("gecode", "model.mzn model.mzn", "list them in a CSV"),
        ("gecode", "list.csv five.dzn", "lists its own data files"),
    ],
)
def test_bad_input_is_refused_before_anything_runs(bench, mock, capsys, solver, files, message):
    assert bench.run("mock --do 5", solver, files=files) == 2
    assert message in capsys.readouterr().err
    assert not mock.pids()
    assert not (bench.folder / "out").exists()


@pytest.mark.parametrize("more", ["--time-limit 0", "--time-limit nan", "--time-limit 5s", "--jobs 0"])
def test_bad_numbers_are_refused(bench, capsys, more):
    with pytest.raises(SystemExit, match="2"):
        main(bench.arguments(["gecode"], more=more.split()))
    assert f"'{more.split()[1]}' is not a" in capsys.readouterr().err


@pytest.mark.parametrize(("out", "message"), [("five.dzn", "is a file"), ("five.dzn/in", "Not a directory")])
def test_an_unusable_folder_is_refused(bench, mock, capsys, out, message):
    assert bench.run("mock --do 5", more=["--out", out]) == 2
    assert message in capsys.readouterr().err
    assert not mock.pids()


def test_names_survive_a_terminal_that_cannot_show_them(bench, monkeypatch):
    (bench.folder / "five.dzn").rename("cinq été.dzn")
    (bench.folder / "list.csv").write_text("Model;Data\nmodel.mzn;cinq été.dzn", encoding="utf-16")
    monkeypatch.setattr("sys.stdout", io.TextIOWrapper(io.BytesIO(), "ascii", write_through=True))
    assert bench.run("mock --do 4", files="list.csv") == 0
    assert rb"on model/cinq \xe9t\xe9" in sys.stdout.buffer.getvalue()
    assert bench.column("instance", "check") == [("model/cinq été", "wrong")]


def test_missing_minizinc_is_named(bench, monkeypatch, capsys):
    monkeypatch.setattr("minizinc.default_driver", None)
    assert bench.run("gecode") == 2
    assert "MiniZinc 2.6 or later is not on the PATH" in capsys.readouterr().err


def test_missing_dask_is_named(bench, monkeypatch, capsys):
    monkeypatch.delitem(sys.modules, "fzn_sched.compare.cluster", raising=False)
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert bench.run("gecode", more=["--dask", "unused"]) == 2
    assert "--dask needs Dask" in capsys.readouterr().err
