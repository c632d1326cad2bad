"""The mends for MiniZinc 2.6. On a MiniZinc that does not need them, the same answers must come."""

import subprocess
from itertools import product

import pytest

from fzn_sched.installation.library import NEWER_ONLY, compilers_on_path, library_for, shipped_library

DECLARATIONS = 'include "disjunctive_opt.mzn"; var opt 0..3: x; var opt 0..3: y; var bool: p;'
MODELS = {
    "occurs(x); constraint deopt(x) > 1": lambda x, y, p: x in (2, 3),
    "occurs(x) = occurs(y); constraint occurs(x) -> deopt(x) + 2 = deopt(y)": lambda x, y, p: (
        (x, y) in ((None, None), (0, 2), (1, 3))
    ),
    "occurs(x) /\\ (occurs(y) \\/ p); constraint p <-> disjunctive([x, y], [2, 2])": lambda x, y, p: (
        x is not None and p == (y is None or abs(x - y) >= 2)
    ),
}


@pytest.mark.parametrize("constraints", MODELS)
def test_a_variable_that_is_forced_to_occur(constraints, run_minizinc):
    solutions, _ = run_minizinc(f"{DECLARATIONS} constraint {constraints};", "-a")
    domain = (None, 0, 1, 2, 3)
    expected = {values for values in product(domain, domain, (False, True)) if MODELS[constraints](*values)}
    assert {(solution["x"], solution["y"], solution["p"]) for solution in solutions} == expected


def test_a_count_of_members_under_a_negation(run_minizinc):
    solutions, _ = run_minizinc("var set of {1, 3}: s; var bool: p; constraint 1 < (1 in s) + (3 in s) -> p;", "-a")
    assert len(solutions) == 7
    assert all(solution["p"] for solution in solutions if solution["s"]["set"] == [1, 3])


@pytest.fixture
def mended(tmp_path):
    library = library_for(compilers_on_path()[:1], tmp_path / "mended")
    if library == shipped_library():
        pytest.skip("this MiniZinc needs no mend")
    return library


def errors_with(library):
    command = [
        "minizinc",
        "-I",
        library,
        "--solver",
        "org.minizinc.mzn-fzn",
        "-c",
        "--output-fzn-to-stdout",
        "-O-",
        "-",
    ]
    return subprocess.run(command, input=DECLARATIONS, capture_output=True, text=True, check=False).stderr


def test_a_version_that_needs_the_mend_refuses_to_go_without(mended):
    assert errors_with(mended) == ""
    assert "Run `fzn-sched register` again" in errors_with(shipped_library())


def test_a_mend_from_another_version_is_refused(mended):
    copy = mended / "std" / NEWER_ONLY
    copy.write_text(copy.read_text().replace('= "2.6.', '= "1.6.'))
    assert "Run `fzn-sched register` again" in errors_with(mended)


def test_a_compiler_that_does_not_run_gets_the_plain_library(tmp_path):
    assert library_for([str(tmp_path / "missing"), "false", "true"], tmp_path / "spare") == shipped_library()
    assert not (tmp_path / "spare").exists()
