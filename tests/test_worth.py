"""The arithmetic behind the table of what each paper is worth."""

import math

import pytest

from benchmarks.papers.worth.__main__ import figures
from benchmarks.papers.worth.runs import Run, points

QUICK = Run(cost=10, bound=10, proved=True, seconds=1, failures=9)
SLOW = QUICK._replace(seconds=3, failures=39)
UNPROVED = SLOW._replace(bound=8, proved=False)
WORSE = UNPROVED._replace(cost=16)
NOTHING = UNPROVED._replace(cost=math.inf)


@pytest.mark.parametrize(
    ("ours", "theirs", "share"),
    [(QUICK, SLOW, 0.75), (SLOW, UNPROVED, 1), (UNPROVED, WORSE, 1), (WORSE, NOTHING, 1), (WORSE, WORSE, 0.5)],
)
def test_two_runs_share_one_point(ours, theirs, share):
    assert (points(ours, theirs), points(theirs, ours)) == (share, 1 - share)


def test_runs_that_contradict_each_other_are_not_scored():
    with pytest.raises(AssertionError):
        points(QUICK, QUICK._replace(cost=9, bound=9))


def test_failures_compare_where_both_proved_and_gaps_elsewhere():
    pairs = [(QUICK, SLOW), (QUICK, WORSE), (UNPROVED, NOTHING)]
    assert figures(pairs) == ["92%", "2 : 1", "× 0.25", "10.0% : 75.0%"]
