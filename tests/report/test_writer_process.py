"""The page is written however the run ends, and no process stays behind."""

import os
import signal
import subprocess
import sys

import psutil
import pytest

# Twenty pigeons in holes, as few as can be: a first solution is easy, and the proof is out of reach.
PIGEONS = range(20)
ENDLESS = (
    "var 0..99: last :: output_var;\n"
    + "".join(f"var 0..99: p{i};\n" for i in PIGEONS)
    + "".join(f"constraint int_le(p{i}, last);\n" for i in PIGEONS)
    + "".join(f"constraint int_lin_ne([2, -2, 0], [p{i}, p{j}, last], 0);\n" for i in PIGEONS for j in range(i))
    + "constraint fzn_cumulative([p0, p1, p2], [2, 2, 2], [1, 1, 1], 2);\nsolve minimize last;\n"
)


def start(tmp_path, *arguments):
    command = [sys.executable, "-m", "fzn_sched", "--report", "page.html", *arguments]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen(command, cwd=tmp_path, text=True, start_new_session=True, **pipes)


def page(tmp_path):
    assert [path.name for path in tmp_path.glob("page*")] == ["page.html"]
    return (tmp_path / "page.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("asked_first", [True, False])
def test_the_page_outlives_a_kill_of_the_process_group(tmp_path, asked_first):
    (tmp_path / "model.fzn").write_text(ENDLESS)
    with start(tmp_path, "-v", "model.fzn") as solver:
        next(line for line in solver.stderr if "objective" in line)
        (scribe,) = [child for child in psutil.Process(solver.pid).children() if os.getpgid(child.pid) != solver.pid]
        scribe.suspend()  # as if it were still loading Plotly
        try:
            if asked_first:
                os.killpg(solver.pid, signal.SIGTERM)
                assert solver.stdout.readline().startswith("last = ")
                while len(psutil.Process(solver.pid).children()) > 1:  # the worker is reaped after the hand-over
                    pass
        finally:
            scribe.resume()
            os.killpg(solver.pid, signal.SIGKILL)
        solver.communicate(timeout=60)  # the scribe holds standard error until it ends
    assert ("the best solution found" if asked_first else "before it could pass on any result") in page(tmp_path)


def test_a_time_limit_while_reading_still_gives_a_page(tmp_path):
    with start(tmp_path, "-t", "1", "-") as solver:
        assert (solver.stdout.read(), solver.wait()) == ("=====UNKNOWN=====\n", 0)
    assert "stopped early" in page(tmp_path)


def test_the_report_counts_prunings_without_printing_statistics(solve, tmp_path):
    text = "var 0..9: a :: output_var; var 0..9: b; var 0..9: c;\n"
    text += "constraint fzn_cumulative([a, b, c], [2, 2, 2], [1, 1, 1], 2); solve satisfy;"
    assert solve(text, "--report", "page.html").stdout == solve(text).stdout
    assert '<th scope="row">cumulative-time-table' in page(tmp_path)


@pytest.mark.parametrize(
    ("path", "fault"),
    [
        ("missing/page.html", "there is no folder"),
        (".", "it is a folder"),
        ("fifo", "it is not a regular file"),
        ("model.fzn", "that is the name of an input file"),
        ("x" * 300, "File name too long"),
    ],
    ids=range(5),
)
def test_a_path_that_cannot_be_written_is_refused_before_solving(solve, tmp_path, path, fault):
    os.mkfifo(tmp_path / "fifo")
    done = solve("solve satisfy;", "--report", path)
    assert (done.returncode, done.stdout) == (2, "")
    assert f"cannot write {path}: {fault}" in done.stderr


@pytest.mark.parametrize("flags", [[], ["--report", "page.html"]], ids=["plain", "report"])
def test_a_long_solution_gets_through_a_minizinc_that_is_stopped(registered, tmp_path, flags):
    (tmp_path / "model.mzn").write_text(
        "array [1..20] of var 0..99: p; var 0..99: last; array [1..4000] of var 10^15..10^15 + 1: padding;\n"
        "constraint forall (i in 1..20) (p[i] <= last /\\ forall (j in 1..i - 1) (p[i] != p[j]));\n"
        "solve :: int_search(p, input_order, indomain_min) minimize last;"
    )
    command = ["minizinc", "--solver", "fzn-sched", "--verbose-solving", *flags, "model.mzn"]
    with subprocess.Popen(command, cwd=tmp_path, text=True, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as driver:
        try:
            next(line for line in driver.stderr if "objective 19" in line)
            while psutil.Process(driver.pid).status() != psutil.STATUS_SLEEPING:  # until it waits for the solver
                pass
            driver.terminate()
            assert "last = 19;" in driver.communicate(timeout=20)[0]
        finally:
            driver.kill()
    assert not flags or "the best solution found" in page(tmp_path)
