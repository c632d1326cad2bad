import pytest

from tests.solving.fuzz import check


@pytest.mark.parametrize("first", range(0, 300, 50))
def test_random_models(first):
    for seed in range(first, first + 50):
        check(seed)
