"""A worker process: it solves, and sends what it finds down a pipe to the supervisor.

A message is its length, then a marshalled tuple that starts with its kind.
"""

import fcntl
import gc
import marshal
import os
import signal
import time
from collections.abc import Sequence
from typing import TYPE_CHECKING, NoReturn

from fzn_sched.model.data import InputError, Model
from fzn_sched.options import Options
from fzn_sched.search.searcher import Searcher
from fzn_sched.workers.board import Board
from fzn_sched.workers.solve import solve
from fzn_sched.workers.statistics import search_counts
from fzn_sched.workers.wide_variables import OutOfReach

if TYPE_CHECKING:
    from fzn_sched.workers.mail import Mail

HEADER = 4
REPORT_SECONDS = 0.1


class Worker:
    def __init__(self, pipe: int, board: Board | None, mail: "Mail | None", options: Options, role: int) -> None:
        self.pipe = pipe
        self.board = board
        self.mail = mail
        self.options = options
        self.role = role
        self.parent = os.getpid()  # a worker is made before the fork
        self.searcher: Searcher | None = None
        self.found = 0
        self.bound: int | None = None
        self.next_report = 0.0

    def run(self, model: Model, lifeline: int) -> NoReturn:
        try:
            for stop in signal.SIGINT, signal.SIGTERM:  # these reach the whole group, and the supervisor answers them
                signal.signal(stop, signal.SIG_IGN)
            signal.signal(signal.SIGPIPE, signal.SIG_DFL)
            # When the supervisor goes, its end of the lifeline closes and SIGIO ends this process, wherever it is.
            fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
            fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
            self.check_parent()
            proved = solve(model, self.options, self, self.role)
            self.send_counts()
            self.send("done", proved)
        except OutOfReach as error:
            self.send("refusal", error.message_for(model), 0)
        except InputError as error:
            self.send("refusal", str(error), error.line)
        except MemoryError:
            self.searcher = None
            self.send("failure", "out of memory")
        except Exception as error:  # noqa: BLE001
            if self.options.verbose:
                import traceback

                traceback.print_exc()
            self.send("failure", f"internal error ({type(error).__name__}: {error}); please report it")
        finally:
            os._exit(0)

    def check_parent(self) -> None:
        if os.getppid() != self.parent:
            os._exit(0)

    def send(self, *message: object) -> None:
        body = marshal.dumps(message)  # type: ignore[arg-type]
        rest = memoryview(len(body).to_bytes(HEADER) + body)
        while rest:
            rest = rest[os.write(self.pipe, rest) :]

    def send_counts(self) -> None:
        if self.searcher and self.options.statistics:
            self.send("counts", search_counts(self.searcher))

    def warn(self, message: str) -> None:
        self.send("warning", message)

    def log(self, message: str) -> None:
        if self.role <= 1:
            self.send("log", message)

    def begin(self, searcher: Searcher) -> None:
        is_first = self.searcher is None  # a second search has its own variables
        if not (self.mail and is_first and self.mail.join(self.role - 1, searcher)):
            self.mail = None
        self.searcher = searcher
        self.send("begin")
        gc.freeze()
        gc.set_threshold(100_000)  # strategies that are set up later make many objects, and little garbage
        gc.enable()

    def solution(self, values: list[int]) -> None:
        assert self.searcher is not None
        self.found += 1
        if self.searcher.problem.objective is None and self.found == self.options.solutions:
            self.send_counts()
        self.send("solution", values, self.searcher.finder)

    def progress(self, searcher: Searcher) -> None:
        if searcher.problem.objective is not None and searcher.engine.level == 0 and searcher.bound() != self.bound:
            self.bound = searcher.bound()
            self.send("bound", self.bound)
        if time.monotonic() > self.next_report:
            self.next_report = time.monotonic() + REPORT_SECONDS
            self.check_parent()
            self.send_counts()

    def news(self, searcher: Searcher) -> tuple[Sequence[int] | None, int | None]:
        if not self.board:
            return None, None
        values = self.board.better_than(searcher.best)
        if self.mail and values is None:
            self.mail.trade(searcher)
        return values, self.board.bound()
