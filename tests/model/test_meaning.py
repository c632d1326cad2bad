from random import Random

import pytest

from fzn_sched.model.check import holds
from fzn_sched.model.data import Constraint, IntSet
from fzn_sched.model.signatures import SIGNATURES
from tests.model.definitions import is_true

LARGEST = 2**63 - 1
POOLS = [(0, 1, 2), (-2, -1, 0, 1, 2, 3, 4), (0, 1, -1, 2, 2**32, 2**62, LARGEST - 1, LARGEST, -LARGEST)]


def argument(kind, length, pool, rng):
    if kind.isupper():
        return [argument(kind.lower(), length, pool, rng) for _ in range(length)]
    if kind == "s":
        return IntSet((rng.choice(pool), rng.choice(pool)) for _ in range(length))
    return rng.choice((0, 1) if kind in "bt" else pool)


@pytest.mark.parametrize("name", SIGNATURES)
def test_against_the_definition(name):
    rng = Random(name)
    seen = set()
    for _ in range(1000):
        length, pool = rng.randrange(5), rng.choice(POOLS)
        args = [argument(kind, length, pool, rng) for kind in SIGNATURES[name]]
        found = holds(Constraint(name, args), ())
        assert found == is_true(name, args), args
        seen.add(found)
    assert seen == {False, True}


def test_a_sum_may_pass_128_bits():
    assert not holds(Constraint("int_lin_le", [[LARGEST] * 3, [LARGEST] * 3, 0]), ())
    assert not holds(Constraint("int_lin_eq", [[2**62] * 16, [2**62] * 16, 0]), ())
    assert holds(Constraint("int_lin_eq", [[LARGEST] * 8 + [1], [LARGEST] * 4 + [-LARGEST] * 4 + [5], 5]), ())
