from fractions import Fraction
from math import pi, sqrt
from random import Random

import pytest

from fzn_sched.flatzinc.floats.literals import Literals
from tests.flatzinc.floats.random_floats import printed


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("0.09999999999999999", "1/10"),
        ("-0.1428571428571428", "-1/7"),
        ("4.800009999999999", "4.80001"),
        ("3.333333333333333e-13", "1/3000000000000"),
        ("17636.68414285714", "123456789/7000"),
        ("-0.0", "0"),
    ],
)
def test_rounding_error_is_taken_off(text, meaning):
    literals = Literals()
    assert (literals.read(float(text), 1), literals.doubts) == (Fraction(meaning), [])


@pytest.mark.parametrize(
    "text", ["0.333333333333", "0.99999999999999", "1.0000000001", "1e-12", "1e30", printed(pi), printed(sqrt(2))]
)
def test_other_numbers_are_read_as_written(text):
    literals = Literals()
    assert (literals.read(float(text), 1), literals.doubts) == (Fraction(text), [])


@pytest.mark.parametrize(
    ("number", "meaning"), [(100.3 - 100.1, "1/5"), (0.1 + 0.2 - 0.3, "0"), (1.00000000000001, "1.00000000000001")]
)
def test_a_doubtful_reading_is_told(number, meaning):
    literals = Literals()
    assert literals.read(float(printed(number)), 7) == Fraction(meaning)
    (doubt,) = literals.doubts
    assert f"{printed(number)} on line 7" in doubt


def test_products_and_quotients_of_short_numbers_are_recovered():
    rng = Random(0)
    for _ in range(500):
        rate, share, count = (
            Fraction(rng.randint(-9999, 9999), 100),
            Fraction(rng.randint(1, 99), 100),
            rng.randint(1, 500),
        )
        computed = float(rate) * float(share) * (1 / count)
        assert Literals().read(float(printed(computed)), 1) == rate * share / count
