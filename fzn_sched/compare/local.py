"""Run jobs on this machine."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed

from fzn_sched.compare.process import probe
from fzn_sched.compare.results import Row
from fzn_sched.compare.run import Job, run
from fzn_sched.compare.solvers import Entrant


class Local:
    def __init__(self, at_a_time: int) -> None:
        self._pool = ThreadPoolExecutor(at_a_time)
        self._stop = threading.Event()

    def versions(self, entrant: Entrant) -> str:
        return probe(entrant)

    def run_all(self, jobs: Sequence[Job], record: Callable[[Row], None]) -> None:
        for future in as_completed([self._pool.submit(run, job, self._stop) for job in jobs]):
            record(future.result())

    def close(self) -> None:
        """End the runs under way, and wait until their solvers are gone."""
        self._stop.set()
        self._pool.shutdown(cancel_futures=True)
