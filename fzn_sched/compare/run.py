"""One solver on one instance, from the start of MiniZinc to a checked row."""

import heapq
from dataclasses import dataclass

from minizinc import Method, Status

from fzn_sched.compare.check import check
from fzn_sched.compare.instances import Instance
from fzn_sched.compare.process import Outcome, Stop, solve
from fzn_sched.compare.results import Objective, Row
from fzn_sched.compare.solvers import Entrant

HISTORY_LENGTH = 200
OVERRUN = 1.0  # seconds past the limit, at which MiniZinc stops waiting for a solver
PROOFS = {Status.OPTIMAL_SOLUTION: "optimal", Status.UNSATISFIABLE: "unsatisfiable"}


@dataclass(frozen=True)
class Job:
    instance: Instance
    entrant: Entrant
    limit_ms: int
    versions: str


def run(job: Job, stop: Stop) -> Row:
    """The row means nothing if `stop` was set meanwhile."""
    seconds = job.limit_ms / 1000
    outcome = solve(job.entrant, job.instance.files, seconds, stop)
    status, message = _status(outcome, seconds)
    verdict, reason = "", ""
    if outcome.history and not stop.is_set():
        verdict, reason = check(outcome, job.entrant, job.instance.files, seconds, stop)
    return Row(
        instance=job.instance.name,
        solver=job.entrant.label,
        goal=outcome.method.name.lower() if outcome.method else "",
        status=status,
        time_ms=round(outcome.seconds * 1000),
        check=verdict,
        message="; ".join(filter(None, (message, reason))),
        history=_thin([(round(time * 1000), objective) for time, objective in outcome.history]),
        limit_ms=job.limit_ms,
        versions=job.versions,
        fingerprint=job.instance.fingerprint,
    )


def _status(outcome: Outcome, seconds: float) -> tuple[str, str]:
    unproved = "feasible" if outcome.history else "unknown"
    if outcome.error:
        return "error", outcome.error
    if outcome.seconds >= seconds + OVERRUN:
        return "overrun", f"still running {outcome.seconds - seconds:.1f} s after the time limit"
    if outcome.status is Status.UNBOUNDED:
        return unproved, "called the instance unbounded"
    if outcome.status not in PROOFS or (outcome.history and outcome.method is Method.SATISFY):
        return unproved, ""
    if bool(outcome.history) != (outcome.status is Status.OPTIMAL_SOLUTION):
        return "error", f"said {PROOFS[outcome.status]} {'after' if outcome.history else 'without'} a solution"
    if outcome.seconds > seconds:
        return unproved, f"said {PROOFS[outcome.status]} only after the time limit"
    return PROOFS[outcome.status], ""


def _thin(history: list[tuple[int, Objective]]) -> tuple[tuple[int, Objective], ...]:
    """The first solution, the last, and those that stood the longest, so that the cell fits a spreadsheet."""
    inner = range(1, len(history) - 1)
    kept = heapq.nlargest(HISTORY_LENGTH - 2, inner, key=lambda index: history[index + 1][0] - history[index][0])
    return tuple(history[index] for index in sorted({0, *kept, len(history) - 1})) if history else ()
