"""Whatever the rules remove is in no schedule, by enumeration."""

import os
import random

import pytest

from fzn_sched import Task, filter_tasks
from fzn_sched.scheduling.rules import RULES, UNARY_RULES

SEEDS = int(os.environ.get("FZN_SCHED_SEEDS", "100"))


def random_task(rng, capacity, origin):
    est, duration, demand = origin + rng.randint(0, 4), rng.randint(0, 4), rng.randint(1, capacity)
    return Task(
        est,
        est + duration + rng.randint(0, 5),
        duration,
        demand,
        duration + 2 if rng.random() < 0.25 else None,
        demand + 1 if rng.random() < 0.2 else None,
        rng.random() < 0.25,
    )


def placements(task):
    """Each (start, end, demand), and None for leaving the task out."""
    return ({None} if task.optional else set()) | {
        (start, start + duration, demand)
        for duration in range(task.duration, (task.max_duration or task.duration) + 1)
        for demand in range(task.demand, (task.max_demand or task.demand) + 1)
        for start in range(task.est, task.lct - duration + 1)
        if not task.absent
    }


def can_finish(options, capacity, precedences, placed=()):
    if len(placed) == len(options):
        return True
    for option in options[len(placed)]:
        now = (*placed, option)
        running = [each for each in now if each]
        if all(sum(c for start, end, c in running if start <= time < end) <= capacity for time, _, _ in running):
            known = [(now[i], now[j]) for i, j in precedences if max(i, j) < len(now)]
            if all(a[1] <= b[0] for a, b in known if a and b) and can_finish(options, capacity, precedences, now):
                return True
    return False


@pytest.mark.parametrize("rule", [*RULES, "all"])
def test_no_schedule_is_lost(rule):
    removals = 0
    for seed in range(2 * SEEDS):
        rng = random.Random(f"{rule} {seed}")
        capacity = 1 if rule in UNARY_RULES else rng.randint(1, 3)
        origin = rng.choice([0, -(10**12)])
        tasks = [random_task(rng, capacity, origin) for _ in range(rng.randint(2, 5))]
        precedences = [tuple(rng.sample(range(len(tasks)), 2)) for _ in range(rng.choice([0, 0, 0, 2]))]
        result = filter_tasks(tasks, [rule], capacity, precedences)
        options = [placements(task) for task in tasks]
        for index, task in enumerate(result.tasks):
            removed = options[index] - placements(task) if result.feasible else options[index]
            removals += bool(removed)
            assert not can_finish([*options[:index], removed, *options[index + 1 :]], capacity, precedences), seed
    assert removals >= 20
