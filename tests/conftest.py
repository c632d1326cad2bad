"""Fixtures that tests in any folder may use. To test another version of MiniZinc, put it first on PATH."""

import json
import os
import subprocess
import sys

import pytest

from fzn_sched.cli.register import register
from fzn_sched.flatzinc.reader import read_model

pytest_plugins = ["tests.browser"]


@pytest.fixture(scope="session")
def registered(tmp_path_factory):
    """Registers the solver in a temporary folder, which every MiniZinc started from now on searches first."""
    folder = tmp_path_factory.mktemp("solvers")
    register(folder)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MZN_SOLVER_PATH", str(folder), prepend=os.pathsep)
        yield folder


@pytest.fixture
def run_minizinc(registered, tmp_path):
    """A function from a model's text and MiniZinc's flags to the solutions, in order, and the status or error."""

    def run(model, *flags):
        (tmp_path / "model.mzn").write_text(model, encoding="utf-8")
        command = ["minizinc", "--solver", "fzn-sched", "--json-stream", "--non-unique", "--output-mode", "json"]
        command += [*flags, "model.mzn"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60, check=False)
        solutions, status, text = [], None, done.stdout.strip()
        while text:
            message, end = json.JSONDecoder(strict=False).raw_decode(text)
            text = text[end:].lstrip()
            if message["type"] == "solution":
                solutions.append(message["output"]["json"])
            elif message["type"] in ("status", "error"):
                status = message.get("status") or message["message"]
        sys.stderr.write(done.stderr)
        return solutions, status

    return run


@pytest.fixture
def model_of(tmp_path):
    def read(text):
        (tmp_path / "model.fzn").write_text(text, encoding="utf-8")
        return read_model(str(tmp_path / "model.fzn"))

    return read


@pytest.fixture
def solve(tmp_path):
    """Run the command on some FlatZinc, in the temporary folder."""

    def run(text, *flags):
        command = [sys.executable, "-m", "fzn_sched", *flags, "-"]
        return subprocess.run(
            command, input=text, cwd=tmp_path, capture_output=True, text=True, timeout=60, check=False
        )

    return run
