"""The MiniZinc Challenge's three scores on one instance. Each array has a place for each solver."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Steps = Sequence[tuple[int, int | float]]
"""The milliseconds and cost of a solver's solutions. A cost is the objective, negated if that is maximised."""


def better(costs: Sequence[int | float]) -> Array:
    """At [s, t], whether s has the lower cost. Integers are compared exactly, and floats to six digits."""
    exact, rough = np.array(costs, dtype=object), np.array(costs, dtype=float)
    is_float = np.array([isinstance(cost, float) for cost in costs])
    close = (is_float[:, None] | is_float) & np.isclose(rough[:, None], rough, rtol=1e-6, atol=1e-9)
    lower: Array = (exact[:, None] < exact) & ~(close | close.T)
    return lower


def shares_by_time(milliseconds: Array) -> Array:
    """At [s, t], what s takes of a tie with t. Only whole seconds count."""
    seconds = milliseconds // 1000
    both = seconds[:, None] + seconds
    return np.where(both > 0, seconds / np.maximum(both, 1), 0.5)


def borda(answered: Array, merits: Sequence[Array], ties: Array | float) -> Array:
    """At [s, t], the points that s takes from t. Each merit says who beats whom, and the first that does decides."""
    cases = [~answered[:, None], ~answered, *(side for wins in merits for side in (wins, wins.T))]
    points = np.select(cases, [0.0, 1.0] + [1.0, 0.0] * len(merits), ties)
    np.fill_diagonal(points, 0.0)
    return points


def areas(runs: Sequence[Steps], milliseconds: Array, limit: Array) -> Array:
    """The seconds under each solver's step function, as the Challenge's own script computes them.

    It is 1 until the first solution, and 0 after the end of the run. Between, it falls from 3/4 at the worst first
    solution of any solver to 1/4 at the best of all. With no solution from anyone, the area is the time used.
    """
    solved = [steps for steps in runs if steps]
    if not solved:
        return milliseconds / 1000
    best, worst = min(steps[-1][1] for steps in solved), max(steps[0][1] for steps in solved)
    found: Array = limit.astype(float)
    for solver, steps in enumerate(runs):
        if steps:
            times = np.array([time for time, _ in steps] + [max(milliseconds[solver], steps[-1][0])])
            heights = np.array([(cost - best) / (worst - best) if worst > best else 0 for _, cost in steps])
            found[solver] = 0.75 * times[0] + 0.5 * heights @ np.diff(times) + 0.25 * times[-1]
    return found / 1000
