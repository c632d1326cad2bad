import subprocess
import sys

import pytest

from fzn_sched.flatzinc.reader import read_model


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
