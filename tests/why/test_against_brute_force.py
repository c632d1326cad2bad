import pytest

from tests.why.random_conflicts import check


@pytest.mark.parametrize("seed", range(6))
def test_the_conflict_is_minimal_and_the_changes_are_least(seed, tmp_path):
    check(seed, tmp_path)
