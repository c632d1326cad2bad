import csv
import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import minizinc
import psutil
import pytest

from fzn_sched.compare.command import main
from fzn_sched.compare.results import Row

MODEL = """
int: least;
var 0..99: x;
var 0..99: y;
constraint x + y = 99 /\\ x * x >= least * least;
solve minimize x;
"""
COMMAND = [sys.executable, "-c", "import sys, fzn_sched.compare.command as c; sys.exit(c.main(sys.argv[1:]))"]


class Bench:
    """The current folder, with model.mzn, the data files five.dzn and seven.dzn, and the solver `mock`."""

    def __init__(self, folder):
        self.folder = folder
        self.started = []
        (folder / "model.mzn").write_text(MODEL)
        (folder / "five.dzn").write_text("least = 5;")
        (folder / "seven.dzn").write_text("least = 7;")

    def arguments(self, solvers, files="model.mzn five.dzn", limit=20, more=()):
        chosen = [word for solver in solvers for word in ("--solver", solver)]
        return [*files.split(), *chosen, "--time-limit", str(limit), "--out", "out", *more]

    def run(self, *solvers, **options):
        return main(self.arguments(solvers, **options))

    def start(self, *solvers, **options):
        """In a process group of its own, as a terminal starts a command."""
        command = [*COMMAND, *self.arguments(solvers, **options)]
        self.started.append(subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True))
        return self.started[-1]

    def rows(self):
        with (self.folder / "out/results.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    def column(self, *names):
        return [tuple(row[name] for name in names) for row in self.rows()]

    def wait_for(self, condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.02)


class Mock:
    """mock_solver.py, installed in a folder where it notes every process that it is or starts."""

    def __init__(self, folder):
        self.folder = folder
        script = shutil.copy(Path(__file__).with_name("mock_solver.py"), folder)
        configuration = {
            "id": "test.mock",
            "name": "Mock",
            "version": "1.0",
            "executable": [sys.executable, "-S", str(script)],
            "stdFlags": ["-i", "-t"],
            "extraFlags": [["--do", "the steps", "string", ""]],
        }
        (folder / "mock.msc").write_text(json.dumps(configuration))

    def reset(self):
        (self.folder / "pids").write_text("")
        (self.folder / "go").unlink(missing_ok=True)

    def pids(self):
        return [int(pid) for pid in (self.folder / "pids").read_text().split()]

    def running(self):
        mine = set(self.pids())
        processes = psutil.process_iter(["status"])
        return [each for each in processes if each.pid in mine and each.info["status"] != psutil.STATUS_ZOMBIE]


@pytest.fixture(scope="package")
def mock(tmp_path_factory):
    installed = Mock(tmp_path_factory.mktemp("solvers"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MZN_SOLVER_PATH", str(installed.folder), prepend=os.pathsep)
        patch.setenv("PYTHONPATH", str(Path(__file__).parents[2]), prepend=os.pathsep)
        minizinc.default_driver.available_solvers(refresh=True)
        yield installed
    minizinc.default_driver.available_solvers(refresh=True)


@pytest.fixture
def bench(tmp_path, monkeypatch, mock):
    monkeypatch.chdir(tmp_path)
    mock.reset()
    made = Bench(tmp_path)
    yield made
    for process in made.started:
        process.terminate()
        process.communicate()


@pytest.fixture
def row():
    """Makes a row, by default a checked and unproved answer to a minimisation."""

    def make(solver, objective=None, status=None, time_ms=1000, **fields):
        history = fields.pop("history", () if objective is None else ((time_ms // 2, objective),))
        defaults = {
            "instance": "one",
            "goal": "minimize",
            "check": "ok" if history else "",
            "message": "",
            "limit_ms": 10_000,
            "versions": "Mock 1.0, MiniZinc 2.6.4",
            "fingerprint": "sha256:0123456789abcdef",
        }
        status = status or ("feasible" if history else "unknown")
        return Row(solver=solver, status=status, time_ms=time_ms, history=history, **{**defaults, **fields})

    return make
