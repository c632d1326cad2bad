"""A model whose times are scaled up and jittered costs about what the small one does."""

from random import Random

import pytest

from fzn_sched.options import Options
from tests.solving.running import Run
from tests.solving.writer import Writer

SCALE = 3_600_000
JITTER = 9
JOBS, STEPS, HORIZON = 3, 2, 40


def shop(seed, goal, scale, jitter):
    """With whole times in the small shop, its optimum is the wide one's but for the jitter."""
    rng, shake, model = Random(seed), Random(seed), Writer()

    def time():
        return model.int(0, HORIZON * scale)

    starts = [[time() for _ in range(STEPS)] for _ in range(JOBS)]
    lengths = [[rng.randint(1, 5) * scale - shake.randint(0, jitter) for _ in job] for job in starts]
    ends = [time() for _ in starts]
    for job, durations, end in zip(starts, lengths, ends, strict=True):
        model.before(job[0], durations[0], job[1])
        model.post("int_lin_eq", [1, -1], [end, job[1]], durations[1])
    for step in range(STEPS):
        tasks = [job[step] for job in starts], [durations[step] for durations in lengths]
        if rng.random() < 0.5:
            model.post("fzn_disjunctive", *tasks)
        else:
            model.post("fzn_cumulative", *tasks, [rng.randint(1, 2) for _ in starts], 3)
    firsts, cost = [job[0] for job in starts], model.int(-JOBS * HORIZON * scale, JOBS * HORIZON * scale)
    if goal == "flow time":
        model.post("int_lin_eq", [1] * JOBS + [-1] * (JOBS + 1), [*ends, *firsts, cost], 0)
    elif goal == "span":
        model.post("array_int_maximum", last := time(), ends)
        model.post("array_int_minimum", first := time(), firsts)
        model.post("int_lin_eq", [1, -1, -1], [last, first, cost], 0)
    elif goal == "mean end":
        model.post("int_lin_eq", [1] * JOBS + [-1], [*ends, total := model.int(0, JOBS * HORIZON * scale)], 0)
        model.post("int_div", total, JOBS, cost)
    else:
        lates = [time() for _ in ends]
        for end, late in zip(ends, lates, strict=True):
            over = model.int(-HORIZON * scale, HORIZON * scale)
            model.post("int_lin_eq", [1, -1], [end, over], rng.randint(2, 8) * scale)
            model.post("int_max", over, 0, late)
        model.post("int_lin_eq", [1] * JOBS + [-1], [*lates, cost], 0)
    model.goal = f"minimize {cost}"
    return model.text()


@pytest.mark.parametrize("goal", ["flow time", "span", "mean end", "tardiness"])
@pytest.mark.parametrize("free", [False, True])
def test_wide_times_cost_about_what_small_ones_do(goal, free):
    for seed in range(8):
        small = Run(shop(seed, goal, 1, 0), Options(free=free))
        work = 20 * small.searcher.engine.work + 2_000_000  # the allowance is about 20 ms
        wide = Run(shop(seed, goal, SCALE, JITTER), Options(free=free), work=work)
        assert small.proved and wide.proved, seed
        assert (wide.objectives[-1] + JITTER * JOBS * JOBS * STEPS) // SCALE == small.objectives[-1], seed
