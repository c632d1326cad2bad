import minizinc
import pytest

import fzn_sched

MODEL = "var opt 0..5: x; constraint occurs(x); constraint deopt(x) mod 3 = 1; solve maximize deopt(x);"


def best(solver):
    instance = minizinc.Instance(solver)
    instance.add_string(MODEL)
    result = instance.solve(free_search=True, random_seed=5, processes=1)
    return result.status, result["x"]


def test_a_solver_with_no_registration(monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("MZN_SOLVER_PATH", raising=False)
    assert best(fzn_sched.solver()) == (minizinc.Status.OPTIMAL_SOLUTION, 4)


def test_the_binding_finds_a_registration(registered):
    assert best(minizinc.Solver.lookup("fzn-sched", refresh=True)) == (minizinc.Status.OPTIMAL_SOLUTION, 4)
    assert minizinc.Solver.load(registered / "fzn-sched.msc").version == fzn_sched.__version__


def test_the_public_names():
    assert [getattr(fzn_sched, name).__name__ for name in fzn_sched.__all__] == ["Task", "filter_tasks", "solver"]
    with pytest.raises(AttributeError):
        _ = fzn_sched.solve
