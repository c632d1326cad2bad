"""Scaled models have just the solutions that exact fractions give. FZN_SCHED_SEEDS lengthens the run."""

import os
import subprocess
from random import Random

from fzn_sched.options import Options
from tests.flatzinc.floats.random_floats import DOMAINS, POINTS, Flat, Source
from tests.solving.running import Run

SEEDS = int(os.environ.get("FZN_SCHED_SEEDS", "100"))


class Printed(Run):
    """Keeps each solution as it would be printed."""

    def __init__(self, text):
        self.rows = []
        super().__init__(text, Options(solutions=None))

    def solution(self, values):
        named = {output.name: output.numbers(values)[0] for output in self.model.outputs}
        self.rows.append((*(named.pop(name) for name in DOMAINS), *named.values()))
        super().solution(values)


def assert_exact(model, text, note):
    rows = zip(POINTS, model.values, model.holds, strict=True)
    expected = [(*point.values(), float(value)) for point, value, holds in rows if holds]
    run = Printed(text)
    assert run.proved, note
    if model.goal == "satisfy" or not expected:
        assert sorted(run.rows) == expected, note
    else:
        best = (min if model.goal == "minimize" else max)(row[-1] for row in expected)
        assert set(run.rows) <= set(expected), note
        assert run.rows[-1][-1] == run.model.shown_objective(run.objectives[-1]) == best, note


def test_flatzinc_as_text_and_as_json():
    for seed in range(2 * SEEDS):
        model = Flat(Random(seed))
        text = model.as_json() if seed % 2 else model.as_text()
        assert_exact(model, text, f"seed {seed}:\n{text}")


def compiled(source):
    command = ["minizinc", "--solver", "fzn-sched", "-c", "--output-fzn-to-stdout", "-O-", "--input-from-stdin"]
    return subprocess.run(command, input=source, capture_output=True, text=True, check=True).stdout


def test_models_as_minizinc_compiles_them(registered):
    for seed in range(SEEDS // 12):
        model = Source(Random(seed))
        assert_exact(model, compiled(model.text), f"seed {seed}:\n{model.text}")
