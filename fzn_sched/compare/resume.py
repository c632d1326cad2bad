"""Decide which runs are left to do, and refuse to mix results that cannot be compared."""

from collections.abc import Sequence

from fzn_sched.compare.errors import CompareError
from fzn_sched.compare.results import Results
from fzn_sched.compare.run import Job


def remaining(jobs: Sequence[Job], results: Results) -> list[Job]:
    """The jobs with no row yet. An error row is dropped from `results` once its model or solver has changed."""
    fingerprints = {job.instance.name: job.instance.fingerprint for job in jobs}
    versions = {job.entrant.label: job.versions for job in jobs}
    limit_ms = jobs[0].limit_ms
    for key, row in list(results.rows.items()):
        if row.limit_ms != limit_ms:
            raise CompareError(
                f"{results.path} was made with --time-limit {row.limit_ms / 1000:g}, not {limit_ms / 1000:g}; "
                "use that limit, or another --out"
            )
        if fingerprints.get(row.instance, row.fingerprint) != row.fingerprint:
            change = f"the model or data of '{row.instance}' has changed"
        elif versions.get(row.solver, row.versions) != row.versions:
            change = f"'{row.solver}' was {row.versions} and is now {versions[row.solver]}"
        else:
            continue
        if row.status != "error" or row.history:
            raise CompareError(f"{results.path}: {change}; delete its rows, or use another --out")
        del results.rows[key]
    return [job for job in jobs if (job.instance.name, job.entrant.label) not in results.rows]
