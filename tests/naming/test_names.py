import subprocess

import pytest

from fzn_sched.building.build import prepare
from fzn_sched.naming.names import Names
from fzn_sched.options import Options
from fzn_sched.terms import ge, le

VARIABLES = "".join(f"var 0..20: X_INTRODUCED_{k}_;\n" for k in range(4))
STARTS = "[X_INTRODUCED_0_, X_INTRODUCED_1_, X_INTRODUCED_2_, X_INTRODUCED_3_]"


@pytest.fixture
def names_in(model_of):
    def names(text):
        model = model_of(f"{VARIABLES}{text}\nsolve satisfy;")
        return Names(model, prepare(model, Options()))

    return names


@pytest.mark.parametrize(
    ("declaration", "expected"),
    [
        ("s :: output_array([0..1, 5..6])", ["s[0,5]", "s[0,6]", "s[1,5]", "s[1,6]"]),
        ("s", ["s[1]", "s[2]", "s[3]", "s[4]"]),
        ("X_INTRODUCED_9_ :: output_array([1..4])", ["task 1.1", "task 1.2", "task 1.3", "task 1.4"]),
    ],
)
def test_a_task_has_the_name_of_its_start(names_in, declaration, expected):
    names = names_in(
        f"array [1..4] of var int: {declaration} = {STARTS};\n"
        f"constraint fzn_disjunctive_strict({STARTS}, [1, 2, 3, 4]);"
    )
    assert [names.task(task) for task in names.resources[0].tasks] == expected


def test_a_fixed_start_keeps_its_name_if_its_value_is_unique(names_in):
    names = names_in(
        "array [1..4] of var int: s = [X_INTRODUCED_0_, 4, 7, 7];\nconstraint fzn_cumulative(s, [1,1,1,1], [1,1,1,1], 2);"
    )
    assert [names.task(task) for task in names.resources[0].tasks][:3] == ["s[1]", "s[2]", "the task fixed at 7"]


def test_what_presolve_adds_is_named_through_its_task(names_in):
    names = names_in(
        "var 0..9: a; var 0..9: b; var bool: X_INTRODUCED_7_; var bool: X_INTRODUCED_8_;\n"
        "constraint sched_disjunctive_strict_opt([X_INTRODUCED_7_, true], [a, b], [2, X_INTRODUCED_0_]);\n"
        "constraint sched_disjunctive_strict_opt([X_INTRODUCED_8_, true], [a, b], [3, X_INTRODUCED_0_]);"
    )
    problem = names.problem
    optional, stretchy = problem.resources[1].tasks
    assert names.literal(optional.present) == "a is on resource 2"
    assert names.literal(le(problem.start_of(optional), 4)) == "a (if on resource 2) <= 4"
    assert names.literal(ge(problem.end_of(stretchy), 5)) == "the end of b >= 5"
    assert names.literal(ge(stretchy.duration, 2)) == "the duration of b >= 2"


def test_paths_name_an_array_that_is_not_printed(registered):
    model = 'array [1..2] of var 0..9: s; constraint s[1] + 3 <= s[2]; solve satisfy; output ["done"];'
    command = ["minizinc", "--solver", "fzn-sched", "--explain", "--keep-paths", "-"]
    assert "s[2] >= 3, because it is at least 3 after s[1]" in subprocess.check_output(command, input=model, text=True)
