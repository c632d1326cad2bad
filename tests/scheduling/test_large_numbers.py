"""Near the limit of 64-bit arithmetic, the rules find what they find for small numbers."""

import random
from dataclasses import replace

import pytest

from fzn_sched import Task, filter_tasks

SCALE = 380  # with capacity 3 and times near 10^15, twice the horizon's energy is just below 2^61


def moved(tasks, shift):
    return tuple(
        replace(task, est=task.est + shift, lct=task.lct + shift, demand=task.demand * SCALE) for task in tasks
    )


@pytest.mark.parametrize("shift", [10**15 - 20, -(10**15)])
@pytest.mark.parametrize("rule", ["cumulative-overload", "max-energy", "cumulative-edge-finding", "all"])
def test_shifting_time_and_scaling_demands_changes_nothing(rule, shift):
    steps = 0
    for seed in range(60):
        rng = random.Random(seed)
        tasks = [
            Task(
                rng.randint(0, 5), rng.randint(9, 16), rng.randint(1, 4), rng.randint(1, 3), 9, None, rng.random() < 0.3
            )
            for _ in range(8)
        ]
        small, large = filter_tasks(tasks, rule, 3), filter_tasks(moved(tasks, shift), rule, 3 * SCALE)
        assert large.feasible == small.feasible
        if small.feasible:
            assert [task for task in large.tasks if not task.absent] == [
                task for task in moved(small.tasks, shift) if not task.absent
            ]
        steps += len(small.steps)
    assert steps >= 10
