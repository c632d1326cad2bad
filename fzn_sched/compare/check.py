"""Check a solution: give its values to the model as data, and let MiniZinc and a second solver complete it."""

import re
import tempfile
from collections.abc import Sequence
from pathlib import Path

from minizinc import Method, Status

from fzn_sched.compare.process import Outcome, Stop, solve
from fzn_sched.compare.solvers import OWN, Entrant, default_driver

LEAST_SECONDS = 30.0
# With the standard library, MiniZinc evaluates the global constraints itself. Solvers may skip symmetry breaking.
FLAGS = ("-G", "std", "-D", "mzn_ignore_symmetry_breaking_constraints=true")
FLOAT = re.compile(r"\b\d+(\.\d|e[+-]?\d)")
ASSIGNMENT = re.compile(r"^(\w+|'[^'\n]+') = (.*?);$", re.MULTILINE | re.DOTALL)
OUT_OF_RANGE = "value out of range"
MODEL_FLAGS = ("-D", "--cmdline-data", "-d", "--data", "-I", "--search-dir")


def check(run: Outcome, entrant: Entrant, files: Sequence[Path], seconds: float, stop: Stop) -> tuple[str, str]:
    """Whether the run's last solution is "ok", "wrong" or "unchecked", and why if it is not ok."""
    claimed = run.history[-1][1]
    if isinstance(claimed, float) or FLOAT.search(run.solution):
        return "unchecked", "not checked: floats are printed rounded"
    sign = -1 if run.method is Method.MAXIMIZE else 1

    def confirmed(outcome: Outcome) -> bool:
        return bool(outcome.history) and (claimed is None or sign * outcome.history[-1][1] <= sign * claimed)

    def complete(name: str, text: str) -> Outcome:
        with tempfile.TemporaryDirectory(prefix="fzn-sched-") as folder:
            Path(folder, name).write_text(text, encoding="utf-8")
            return solve(_checker(entrant), [*files, Path(folder, name)], max(seconds, LEAST_SECONDS), stop, confirmed)

    found = complete("solution.dzn", run.solution)
    if found.error and OUT_OF_RANGE not in found.error and not stop.is_set():
        # MiniZinc 2.6 cannot compile its globals on an absent constant. Constraints avoid that, but compile slowly.
        found = complete("solution.mzn", ASSIGNMENT.sub(r"constraint \1 = (\2);", run.solution))
    if confirmed(found):
        if run.status is Status.OPTIMAL_SOLUTION and run.seconds <= seconds and found.history[-1][1] != claimed:
            return "wrong", f"called {claimed} optimal, but its own solution gives {found.history[-1][1]}"
        return "ok", ""
    if found.status is Status.UNSATISFIABLE or OUT_OF_RANGE in found.error:
        return "wrong", "its solution breaks the model's constraints"
    if found.status is Status.OPTIMAL_SOLUTION:
        return "wrong", f"gave the objective as {claimed}, but its solution gives {found.history[-1][1]}"
    return "unchecked", f"not checked: {found.error or 'the check ran out of time'}"


def _checker(entrant: Entrant) -> Entrant:
    """It needs those of the entrant's flags that complete the model."""
    flags = list(FLAGS)
    for flag, value in zip(entrant.flags, (*entrant.flags[1:], ""), strict=False):
        if flag in MODEL_FLAGS:
            flags += [flag, value]
        elif flag.startswith(("-D", "-I")):
            flags.append(flag)
    return Entrant("gecode" if "gecode" in default_driver().available_solvers() else OWN, tuple(flags))
