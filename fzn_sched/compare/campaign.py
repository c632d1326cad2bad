"""A whole comparison: check the input, do the runs that are left, and report."""

import contextlib
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Protocol

from tqdm import tqdm

from fzn_sched.compare.errors import CompareError
from fzn_sched.compare.instances import find_instances
from fzn_sched.compare.local import Local
from fzn_sched.compare.report import summary, write_report
from fzn_sched.compare.results import Results, Row
from fzn_sched.compare.resume import remaining
from fzn_sched.compare.run import Job
from fzn_sched.compare.scoring import score
from fzn_sched.compare.solvers import Entrant


class Place(Protocol):
    """Where the runs happen: this machine, or a cluster."""

    def versions(self, entrant: Entrant) -> str: ...
    def run_all(self, jobs: Sequence[Job], record: Callable[[Row], None]) -> None: ...
    def close(self) -> None: ...


def compare(
    model: Path, data: list[Path], solvers: list[str], limit_ms: int, out: Path, jobs: int | None, dask: str | None
) -> None:
    instances = find_instances(model, data)
    entrants = _entrants(solvers)
    if out.exists() and not out.is_dir():
        raise CompareError(f"--out {out} is a file, not a folder")
    results = Results(out / "results.csv")
    place = _place(jobs or 1, dask)
    with contextlib.ExitStack() as on_exit, contextlib.closing(place):
        versions = {entrant: place.versions(entrant) for entrant in entrants}
        planned = [Job(each, entrant, limit_ms, versions[entrant]) for each in instances for entrant in entrants]
        todo = remaining(planned, results)
        out.mkdir(parents=True, exist_ok=True)
        results.rewrite()
        on_exit.callback(_report, planned, results)  # also after an interrupt, once the solvers are gone
        _run(place, todo, len(planned), results)


def _entrants(solvers: list[str]) -> list[Entrant]:
    entrants: dict[str, Entrant] = {}
    for entrant in map(Entrant.parse, solvers):
        if entrants.setdefault(entrant.label, entrant) is not entrant:
            raise CompareError(f"--solver {entrant.label!r} is given twice")
    return list(entrants.values())


def _place(jobs: int, dask: str | None) -> Place:
    if dask is None:
        if jobs > (os.cpu_count() or jobs):
            print(f"--jobs {jobs} is more than the {os.cpu_count()} cores, so times will be unfair", file=sys.stderr)
        return Local(jobs)
    try:
        from fzn_sched.compare.cluster import Cluster
    except ImportError:
        raise CompareError("--dask needs Dask: pip install 'dask[distributed]'") from None
    return Cluster(dask)


def _run(place: Place, todo: list[Job], total: int, results: Results) -> None:
    if len(todo) < total:
        print(f"{total - len(todo)} of {total} runs are in {results.path} already", file=sys.stderr)
    with tqdm(total=total, initial=total - len(todo), unit="run", dynamic_ncols=True, disable=not todo) as bar:

        def record(row: Row) -> None:
            results.add(row)
            if row.status in ("error", "overrun"):
                bar.write(f"{row.solver} on {row.instance}: {row.status}: {row.message}", file=sys.stderr)
            bar.set_postfix_str(f"{row.solver} on {row.instance}: {row.status}", refresh=False)
            bar.update()

        place.run_all(todo, record)


def _report(planned: list[Job], results: Results) -> None:
    """Only the instances that every solver has finished are scored."""
    rows = [results.rows.get((job.instance.name, job.entrant.label)) for job in planned]
    unfinished = {job.instance.name for job, row in zip(planned, rows, strict=True) if row is None}
    scores = score(row for row in rows if row and row.instance not in unfinished)
    if scores.instances:
        page = results.path.with_name("report.html")
        write_report(scores, len(unfinished), page)
        print(f"{summary(scores, len(unfinished))}\n\nResults: {results.path}\nReport:  {page}")
