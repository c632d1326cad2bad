"""Each model in cases/ shows a kind of fault that backends have had. Its .json has every solution, or the optimum."""

import json
from pathlib import Path

import pytest


def in_order(solutions):
    return sorted(json.dumps(solution, sort_keys=True) for solution in solutions)


CASES = Path(__file__).with_name("cases")


@pytest.mark.parametrize("model", sorted([*CASES.glob("*.mzn"), *CASES.glob("wide/*.mzn")]), ids=lambda path: path.stem)
def test_case(model, run_minizinc):
    expected = json.loads(model.with_suffix(".json").read_text())
    solutions, status = run_minizinc(model.read_text(), "-a", "--output-objective")
    if "optimum" in expected:
        assert (status, solutions[-1]["_objective"]) == ("OPTIMAL_SOLUTION", expected["optimum"])
    else:
        assert status == ("ALL_SOLUTIONS" if expected["solutions"] else "UNSATISFIABLE")
        assert in_order(solutions) == in_order(expected["solutions"])
