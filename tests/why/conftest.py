import subprocess
import sys

import pytest

from fzn_sched.why.compiling import Question
from fzn_sched.why.inquiry import Inquiry


@pytest.fixture
def ask(tmp_path, monkeypatch):
    """A function from a model's text to the last answer about it. The model is `m.mzn`."""
    monkeypatch.chdir(tmp_path)

    def answer(text, objective=None):
        (tmp_path / "m.mzn").write_text(text, encoding="utf-8")
        (tmp_path / "work").mkdir()
        return list(Inquiry(Question(["m.mzn"], objective=objective), tmp_path / "work").answers())[-1]

    return answer


@pytest.fixture
def why(tmp_path):
    def run(*arguments, cwd=tmp_path, env=None):
        command = [sys.executable, "-m", "fzn_sched", "why", *map(str, arguments)]
        return subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True, timeout=120, check=False)

    return run
