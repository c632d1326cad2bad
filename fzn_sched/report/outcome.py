"""What the supervisor hands to the process that writes the page."""

import time
from typing import NamedTuple

from fzn_sched.workers.supervisor import Supervisor


class Outcome(NamedTuple):
    """How a run ended. Objectives and bounds have the model's sign and scale."""

    values: list[int] | None = None
    solutions: int = 0
    complete: bool = False
    error: str = ""
    seconds: float | None = None  # None if the run ended before it could say
    history: tuple[tuple[float, float | None, float | None], ...] = ()  # seconds, objective and bound
    counts: tuple[tuple[str, int], ...] = ()


def outcome_of(run: Supervisor) -> Outcome:
    def shown(cost: int | None) -> float | None:
        return None if cost is None else run.model.shown_objective(run.sign * cost)

    return Outcome(
        None if run.values is None else list(run.values),
        run.solutions,
        run.complete,
        str(run.error or ""),
        time.monotonic() - run.started,
        tuple((seconds, shown(cost), shown(bound)) for seconds, cost, bound in run.history),
        tuple(run.counts().items()),
    )
