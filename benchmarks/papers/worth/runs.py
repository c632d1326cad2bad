"""Run one instance through MiniZinc, and compare two such runs."""

import math
import re
import subprocess
from pathlib import Path
from typing import NamedTuple


class Run(NamedTuple):
    cost: float  # the objective, negated if it is maximised; infinite with no solution
    bound: float  # on the cost
    proved: bool
    seconds: float  # the solver's own, without flattening
    failures: int

    def gap(self) -> float:
        """From 0 for a proof, to 1 for no solution."""
        if self.proved or self.cost == self.bound:
            return 0.0
        return 1.0 if math.isinf(self.cost) else (self.cost - self.bound) / max(abs(self.cost), abs(self.bound))


def solve(model: Path, data: Path, free: bool, without: list[str], milliseconds: int, seed: int) -> Run:
    flags = f"-t {milliseconds}" + (f" --without {','.join(without)}" if without else "")
    command = ["minizinc", "--solver", "fzn-sched", "-s", "-r", str(seed), *["-f"] * free, "--fzn-flags", flags]
    done = subprocess.run([*command, model, data], capture_output=True, text=True, check=False)
    if done.returncode:
        raise SystemExit(f"MiniZinc failed on {model.name}:\n{done.stderr}")
    figures = dict(re.findall(r"%%%mzn-stat: (\w+)=(\S+)", done.stdout))
    sign = -1 if "maximize" in figures["method"] else 1
    return Run(
        cost=sign * float(figures.get("objective", sign * math.inf)),
        bound=sign * float(figures.get("objectiveBound", -sign * math.inf)),
        proved="==========" in done.stdout,
        seconds=float(figures["initTime"]) + float(figures["solveTime"]),
        failures=int(figures.get("failures", 0)),
    )


def points(ours: Run, theirs: Run) -> float:
    """Our share of one point: the better solution takes it, then the proof, and two proofs share it by time."""
    if ours.cost < theirs.bound or theirs.cost < ours.bound:
        raise AssertionError(f"one run's solution is beyond the other's bound: {ours}, {theirs}")
    if ours.cost != theirs.cost:
        return float(ours.cost < theirs.cost)
    if ours.proved != theirs.proved:
        return float(ours.proved)
    return theirs.seconds / (ours.seconds + theirs.seconds) if ours.proved else 0.5
