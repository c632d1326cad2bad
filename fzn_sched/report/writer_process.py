"""The process that writes the page of `--report`.

MiniZinc kills the solver's process group 200 ms after asking it to stop, which is less than loading
the plotting library takes. So the writer leaves that group before the search starts, and gets ready
while the search runs. It writes the page as soon as the supervisor hands over or dies, and then ends.
"""

import gc
import os
import pickle
import signal
import sys
import tempfile
from pathlib import Path
from typing import NoReturn

from fzn_sched.model.data import Model
from fzn_sched.options import Options
from fzn_sched.report.outcome import Outcome, outcome_of
from fzn_sched.workers.supervisor import STOPS, Supervisor


class WriterProcess:
    def __init__(self, path: str, model: Model, options: Options) -> None:
        """SIGINT and SIGTERM stay blocked in the caller, until its supervisor is ready for them."""
        # With a pipe for the outcome, the supervisor would have to wait for a writer that is not ready.
        self.parcel = tempfile.TemporaryFile()  # noqa: SIM115
        bell, self.button = os.pipe()
        signal.pthread_sigmask(signal.SIG_BLOCK, STOPS)
        self.pid = os.fork()
        if self.pid == 0:
            os.close(self.button)
            self.work(Path(path), model, options, bell)
        os.setpgid(self.pid, self.pid)
        os.close(bell)

    def hand_over(self, run: Supervisor) -> None:
        pickle.dump(outcome_of(run), self.parcel)
        self.parcel.flush()
        try:
            os.write(self.button, b"!")
        except BrokenPipeError:
            pass  # it has failed, and said why

    def wait(self) -> None:
        os.close(self.button)
        os.waitpid(self.pid, 0)

    def work(self, path: Path, model: Model, options: Options, bell: int) -> NoReturn:
        try:
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            for stop in STOPS:  # one may have come before this process left the group
                signal.signal(stop, signal.SIG_IGN)
            from fzn_sched.report.page import Report

            report = Report(model, options)
            gc.freeze()
            os.read(bell, 1)
            self.parcel.seek(0)
            try:
                outcome = pickle.load(self.parcel)
            except (EOFError, pickle.UnpicklingError):
                outcome = Outcome()
            report.write(path, outcome)
        except Exception as error:  # noqa: BLE001
            print(f"fzn-sched: warning: cannot write the report {path}: {error}", file=sys.stderr, flush=True)
        finally:
            os._exit(0)
