"""The examples, and the snippets of the tutorial. Chuffed proved the same optima."""

import doctest
import re
import shlex
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
TUTORIAL = ROOT / "docs" / "tutorial.md"
OPTIMA = {"jobshop": 24, "openshop": 30, "flexible": 15, "optional_steps": 18, "rcpsp": 19, "crews": 12}
SESSIONS = re.findall(r"```console\n\$ (.*?)\n(.*?)```", TUTORIAL.read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize("name", OPTIMA)
def test_an_example_has_its_known_optimum(name, run_minizinc):
    model = ROOT / "examples" / f"{name}.mzn"
    solutions, status = run_minizinc(model.read_text(), "--output-objective", str(model.with_suffix(".dzn")))
    assert (status, solutions[-1]["_objective"]) == ("OPTIMAL_SOLUTION", OPTIMA[name])


def test_the_tutorial_runs_every_example():
    commands = " ".join(command for command, _ in SESSIONS)
    assert set(re.findall(r"examples/(\S+)", commands)) == {path.name for path in (ROOT / "examples").glob("*.?zn")}


@pytest.mark.parametrize(("command", "expected"), SESSIONS, ids=range(len(SESSIONS)))
def test_a_command_of_the_tutorial(command, expected, registered, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    done = subprocess.run(shlex.split(command), cwd=tmp_path, capture_output=True, text=True, timeout=60, check=True)
    assert doctest.OutputChecker().check_output(expected, done.stdout, doctest.ELLIPSIS), done.stdout
    assert done.stderr == ""
    assert all((tmp_path / page).is_file() for page in re.findall(r"--report (\S+)", command))


def test_the_python_of_the_tutorial():
    result = doctest.testfile(str(TUTORIAL), module_relative=False, optionflags=doctest.ELLIPSIS, encoding="utf-8")
    assert result.attempted and not result.failed
