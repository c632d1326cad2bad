from array import array

import pytest

from fzn_sched.flatzinc.reader import parse_model
from fzn_sched.model.check import Checker, holds
from fzn_sched.model.data import Constraint, Model

MODEL = """var 0..9: x; var {1,3}: y; var int: z;
constraint int_lt(x, y);
constraint set_in(z, 5..infinity);
solve satisfy;"""


@pytest.mark.parametrize(
    ("values", "fault"),
    [
        ([0, 1, 2**63 - 1], None),
        (array("q", [2, 3, 5, 77]), None),
        ([3, 3, 5], "line 2: int_lt(x, y) is false, as int_lt(3, 3)"),
        ([-1, 1, 5], "x = -1 is outside its domain"),
        ([10, 1, 5], "x = 10 is outside its domain"),
        ([0, 2, 5], "y = 2 is outside its domain"),
        ([0, 1, 2**63], "a value does not fit in 64 bits"),
        ([0, 1], "there are 2 values for 3 variables"),
    ],
)
def test_the_first_fault_is_described(values, fault):
    assert Checker(parse_model(MODEL)).violated(values) == fault


def test_a_model_with_nothing_in_it():
    assert Checker(Model()).violated([]) is None


def test_constraints_that_share_a_long_array():
    model = Model()
    starts = [model.new_var(f"s{i}", 0, 10**6) for i in range(10_000)]
    twos = [2] * len(starts)
    model.constraints += [
        Constraint("fzn_all_different_int", [starts]),
        Constraint("fzn_cumulative", [starts, twos, twos, 4]),
        Constraint("fzn_disjunctive", [starts, twos]),
    ]
    checker = Checker(model)
    assert checker.violated(range(0, 20_000, 2)) is None
    fault = checker.violated(range(10_000))
    assert fault.startswith("fzn_disjunctive([s0, s1,") and len(fault) < 1000


def test_one_constraint_needs_only_its_own_values():
    constraint = parse_model(MODEL).constraints[0]
    assert holds(constraint, {0: 1, 1: 3})
    assert not holds(constraint, {0: 3, 1: 3})
