"""The examples, and the snippets of the tutorial. Chuffed proved the same optima, and CP-SAT the plant's."""

import doctest
import re
import shlex
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
TUTORIAL = ROOT / "docs" / "tutorial.md"
OPTIMA = {"jobshop": 24, "openshop": 30, "flexible": 15, "optional_steps": 18, "rcpsp": 19, "crews": 12, "plant": 85}
SESSIONS = re.findall(r"^\$ (.*?)\n(.*?)(?=^\$ |^```)", TUTORIAL.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("name", OPTIMA)
def test_an_example_has_its_known_optimum(name, run_minizinc):
    model = ROOT / "examples" / f"{name}.mzn"
    solutions, status = run_minizinc(model.read_text(), "--output-objective", str(model.with_suffix(".dzn")))
    assert (status, solutions[-1]["_objective"]) == ("OPTIMAL_SOLUTION", OPTIMA[name])


def test_the_tutorial_runs_every_example():
    commands = " ".join(command for command, _ in SESSIONS)
    files = {path.relative_to(ROOT).as_posix() for path in (ROOT / "examples").rglob("*.?zn")}
    assert set(re.findall(r"examples/\S+", commands)) == files
    assert "--rules" not in commands


@pytest.mark.parametrize(
    ("rule", "deduction", "heir"),
    [
        ("detectable-precedences", "saw[Table] >= 6", "precedence-graph"),
        ("precedence-graph", "saw[Table] >= 7", None),
        ("optional-edge-finding", "saw[Stool] is absent", None),
        ("cumulative-edge-finding", "bake[Cake] >= 4", None),
        ("max-energy", "drying <= 4", None),
    ],
)
def test_who_makes_a_papers_deduction_at_the_root(rule, deduction, heir, registered):
    def finder(*flags):
        model = ROOT / "examples" / "papers" / f"{rule.replace('-', '_')}.mzn"
        told = subprocess.check_output(["minizinc", "--solver", "fzn-sched", "--explain", *flags, model], text=True)
        found = re.search(rf"(\S+): {re.escape(deduction)},", told.partition("Decision 1")[0])
        return found and found[1]

    assert (finder(), finder("--without", rule)) == (rule, heir)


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
