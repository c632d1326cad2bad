"""The process that the user started. It only listens to its workers, checks solutions and hands them on.

So it can answer a time limit or a signal at once, even during a long propagation, and a worker that
dies takes no solution with it.
"""

import marshal
import os
import select
import signal
import time
from collections.abc import Sequence
from typing import Any, Protocol

from fzn_sched.model.check import Checker
from fzn_sched.model.data import InputError, Model, Var
from fzn_sched.options import Options
from fzn_sched.workers.board import Board
from fzn_sched.workers.statistics import combined
from fzn_sched.workers.worker import HEADER, Worker

STOPS = {signal.SIGINT, signal.SIGTERM}
TICK = 0.25  # the most seconds between two calls of `Observer.tick`


class Observer(Protocol):
    def solution(self, run: "Supervisor", finder: str) -> None: ...

    def tick(self, run: "Supervisor") -> None: ...

    def warn(self, message: str) -> None: ...

    def log(self, message: str) -> None: ...


class Child:
    def __init__(self, pid: int, lifeline: int) -> None:
        self.pid = pid
        self.lifeline = lifeline
        self.unread = bytearray()
        self.counts: dict[str, int] = {}
        self.ended = False  # it said how
        self.peak_memory = 0  # its `ru_maxrss`, once it is reaped


class Supervisor:
    """A cost is the objective, negated if that is maximised."""

    def __init__(self, model: Model, options: Options, observer: Observer, started: float) -> None:
        self.model = model
        self.options = options
        self.observer = observer
        self.started = started
        self.sign = -1 if model.goal == "maximize" else 1
        self.enumerates = model.goal == "satisfy" and options.solutions != 1
        self.count = 1 if self.enumerates else options.workers
        self.board = Board(len(model.variables)) if self.count > 1 and model.goal != "satisfy" else None
        self.mail = None
        if self.board:
            from fzn_sched.workers.mail import Mail

            self.mail = Mail(self.count)
        self.children: dict[int, Child] = {}  # by the pipe that it writes to
        self.open_pipes: list[int] = []
        self.values: Sequence[int] | None = None  # the best solution, or the last
        self.solutions = 0
        self.cost: int | None = None
        self.bound: int | None = None
        self.history: list[tuple[float, int | None, int | None]] = []  # seconds, cost and bound at each change
        self.search_started: float | None = None
        self.complete = False
        self.enough = False
        self.interrupted = False
        self.error: InputError | None = None
        self.warned: set[str] = set()

    def run(self, deadline: float | None) -> None:
        """Return at the end of the search, at the deadline, or on SIGINT or SIGTERM, with no worker left."""
        signal.pthread_sigmask(signal.SIG_BLOCK, STOPS)
        alarm, bell = os.pipe()
        try:
            for index in range(self.count):
                self.fork(0 if self.count == 1 else index + 1)
            os.set_blocking(bell, False)
            signal.set_wakeup_fd(bell, warn_on_full_buffer=False)
            for stop in STOPS:
                signal.signal(stop, lambda *_: None)
            signal.pthread_sigmask(signal.SIG_UNBLOCK, STOPS)
            self.checker = Checker(self.model)
            while self.open_pipes and not self.enough:
                self.observer.tick(self)
                wait = TICK if deadline is None else min(TICK, deadline - time.monotonic())
                if wait <= 0:
                    break
                ready = select.select([alarm, *self.open_pipes], [], [], wait)[0]
                if alarm in ready:
                    self.interrupted = True
                    break
                for pipe in ready:
                    self.read(pipe)
        finally:
            for child in self.children.values():
                child.ended = True
                os.kill(child.pid, signal.SIGKILL)
        while self.open_pipes and not self.enough and (ready := select.select(self.open_pipes, [], [], 0)[0]):
            for pipe in ready:
                self.read(pipe)

    def reap(self) -> None:
        """Wait until the workers are gone. A large one takes a while, so print first."""
        for child in self.children.values():
            if self.options.statistics:  # `wait4` loads a module
                child.peak_memory = os.wait4(child.pid, 0)[2].ru_maxrss
            else:
                os.waitpid(child.pid, 0)

    def fork(self, role: int) -> None:
        reader, writer = os.pipe()
        lifeline, held = os.pipe()
        worker = Worker(writer, self.board, self.mail, self.options, role)
        pid = os.fork()
        if pid == 0:
            for descriptor in (reader, held, *self.children, *(child.lifeline for child in self.children.values())):
                os.close(descriptor)
            worker.run(self.model, lifeline)
        os.close(writer)
        os.close(lifeline)
        self.children[reader] = Child(pid, held)
        self.open_pipes.append(reader)

    def read(self, pipe: int) -> None:
        child = self.children[pipe]
        data = os.read(pipe, 1 << 16)
        child.unread += data
        while not self.enough and len(child.unread) >= (end := HEADER + int.from_bytes(child.unread[:HEADER])):
            kind, *details = marshal.loads(child.unread[HEADER:end])
            del child.unread[:end]
            self.receive(child, kind, details)
        if not data:
            self.open_pipes.remove(pipe)
            if not child.ended:
                self.receive(child, "failure", ["a worker was killed, perhaps for lack of memory"])

    def receive(self, child: Child, kind: str, details: list[Any]) -> None:
        if kind == "solution":
            self.accept(*details)
        elif kind == "bound":
            self.raise_bound(details[0])
        elif kind == "counts":
            child.counts = details[0]
        elif kind == "begin":
            self.search_started = self.search_started or time.monotonic()
        elif kind == "log":
            self.observer.log(details[0])
        elif kind == "warning":
            self.warn(details[0])
        elif kind == "done":
            self.complete, self.enough = details[0], True
            if self.complete and self.cost is not None:
                self.raise_bound(self.cost)
        elif kind == "refusal" or all(other.ended for other in self.children.values() if other is not child):
            self.error, self.enough = InputError(*details), True
        else:
            child.ended = True
            self.warn(f"{details[0]}; the other workers go on")

    def warn(self, message: str) -> None:
        if message not in self.warned:
            self.warned.add(message)
            self.observer.warn(message)

    def accept(self, values: list[int], finder: str) -> None:
        objective = self.model.objective
        cost = self.sign * (values[objective.index] if isinstance(objective, Var) else objective)
        if self.cost is not None and cost >= self.cost:
            return
        if (violation := self.checker.violated(values)) is not None:
            self.error = InputError(f"internal error: a solution was withheld because {violation}; please report it")
            self.enough = True
            return
        self.values = values
        self.solutions += 1
        if self.model.goal != "satisfy":
            self.cost = cost
            self.bound = None if self.bound is None else min(self.bound, cost)
            self.history.append((time.monotonic() - self.started, cost, self.bound))
            if self.board:
                self.board.post_solution(cost, values)
        self.observer.solution(self, finder)
        self.enough = self.solutions == self.options.solutions

    def raise_bound(self, bound: int) -> None:
        """A worker's bound holds for the solutions that are better than its best."""
        bound = bound if self.cost is None else min(bound, self.cost)
        if self.bound is None or bound > self.bound:
            self.bound = bound
            self.history.append((time.monotonic() - self.started, self.cost, bound))
            if self.board:
                self.board.post_bound(bound)

    def counts(self) -> dict[str, int]:
        return combined([child.counts for child in self.children.values()])
