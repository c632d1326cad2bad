"""Run jobs on a Dask cluster. Each job carries its files, so workers need not share a file system with the client."""

import contextlib
import logging
import os
import sys
import tempfile
import uuid
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from distributed import Client, Event, as_completed

from fzn_sched.compare.errors import CompareError
from fzn_sched.compare.instances import Instance
from fzn_sched.compare.process import Stop, probe
from fzn_sched.compare.results import Row
from fzn_sched.compare.run import Job, run
from fzn_sched.compare.solvers import Entrant
from fzn_sched.compare.table import one_line, read_bytes

CONNECT_SECONDS = 10


class Cluster:
    def __init__(self, address: str) -> None:
        self._address = address
        logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # it logs what we explain, with tracebacks
        try:
            self._client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise CompareError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self._stop = Event(f"fzn-sched-stop-{uuid.uuid4().hex}", self._client)

    def versions(self, entrant: Entrant) -> str:
        """Every worker must have the solver, in one version."""
        with self._explained():
            if not self._client.nthreads():
                print(f"waiting for a worker to join {self._address}", file=sys.stderr)
                self._client.wait_for_workers(1)
            answers = self._client.run(probe, entrant, on_error="return")
        for worker, answer in answers.items():
            if isinstance(answer, Exception):
                raise CompareError(f"worker {worker}: {answer}")
        versions = sorted(set(answers.values()))
        if len(versions) != 1:
            raise CompareError(f"the workers differ in '{entrant.label}': {' against '.join(versions)}")
        return str(versions[0])

    def run_all(self, jobs: Sequence[Job], record: Callable[[Row], None]) -> None:
        """A run that the cluster loses is no fault of the solver's, so it gets no row."""
        packed = {instance: _pack(instance) for instance in {job.instance for job in jobs}}
        lost = []
        with self._explained():
            futures = {
                self._client.submit(_run_packed, job, packed[job.instance], self._stop, pure=False): job for job in jobs
            }
        for future in as_completed(futures, loop=self._client.loop):
            try:
                row = future.result()
            except Exception as error:  # noqa: BLE001 - whatever the worker or the connection raised
                lost.append(f"{futures[future].entrant.label} on {futures[future].instance.name}: {error}")
            else:
                record(row)
        if lost:
            raise CompareError(f"the cluster lost {len(lost)} of the runs, first {one_line(lost[0])}")

    def close(self) -> None:
        """Dask cannot cancel a task that has begun, so the runs watch an event."""
        if self._client.status == "running":
            with contextlib.suppress(OSError):
                self._stop.set()
        self._client.close()

    @contextlib.contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            raise CompareError(
                f"the cluster at {self._address} failed ({one_line(str(error))}); "
                "its scheduler and workers need the same releases of fzn-sched and Dask as this machine"
            ) from error


def _pack(instance: Instance) -> dict[str, bytes]:
    """The instance's files, in order, by their paths from the folder that holds them all."""
    paths = (*instance.files, *instance.includes)
    root = os.path.commonpath([path.parent for path in paths])
    return {path.relative_to(root).as_posix(): read_bytes(path) for path in paths}


def _run_packed(job: Job, contents: dict[str, bytes], stop: Stop) -> Row:
    if (versions := probe(job.entrant)) != job.versions:  # the worker may have joined late
        raise CompareError(f"a worker has {versions}, not {job.versions}")
    with tempfile.TemporaryDirectory(prefix="fzn-sched-") as folder:
        paths = [Path(folder, name) for name in contents]
        for path, content in zip(paths, contents.values(), strict=True):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        instance = replace(job.instance, files=tuple(paths[: len(job.instance.files)]))
        return run(replace(job, instance=instance), stop)
