"""Run MiniZinc once through the `minizinc` package, and leave no process behind."""

import asyncio
import contextlib
import os
import signal
import time
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from pathlib import Path
from typing import Any, Protocol

import minizinc
import psutil
from minizinc.error import MiniZincWarning

from fzn_sched.compare.errors import CompareError
from fzn_sched.compare.solvers import Entrant, default_driver, find_solver
from fzn_sched.compare.table import one_line

GRACE = 2.0  # seconds past the limit before a run is ended by force; MiniZinc itself allows a solver one
LATE = 0.5  # seconds past the limit in which a solver may print what it had found by then
POLL = 0.1
MESSAGE_LENGTH = 400


class Stop(Protocol):
    """An event of `threading` or of Dask, set when the user has interrupted the comparison."""

    def is_set(self) -> bool: ...


@dataclass
class Outcome:
    method: minizinc.Method | None = None  # unknown if the model does not compile
    status: minizinc.Status = minizinc.Status.UNKNOWN
    solution: dict[str, Any] | None = None  # the last one
    history: list[tuple[float, Any]] = field(default_factory=list)  # the seconds and objective of each solution
    seconds: float = 0.0
    error: str = ""


class _Driver(minizinc.Driver):
    """Adds a solver's flags to every call, the analysis included, and keeps hold of the process that solves.

    The package has no public way to do either, so pyproject.toml pins its minor version.
    """

    def __init__(self, flags: Sequence[str]) -> None:  # the default driver has checked the executable already
        self._executable = default_driver().executable
        self.flags = flags
        self.process: asyncio.subprocess.Process | None = None

    def _run(self, args: list[str | Path], solver: minizinc.Solver | None = None) -> Any:
        return super()._run([*self.flags, *args], solver)

    async def _create_process(self, args: list[str | Path], solver: str | None = None) -> asyncio.subprocess.Process:
        args = [arg for arg in args if arg != "--output-output-item"]  # formatting it would be on the solver's clock
        self.process = await asyncio.create_subprocess_exec(
            self.executable,
            *("--solver", str(solver), "--allow-multiple-assignments", "--json-stream", *self.flags, *args),
            stdin=asyncio.subprocess.DEVNULL,
            stdout=asyncio.subprocess.PIPE,
            stderr=asyncio.subprocess.PIPE,
            start_new_session=True,
        )
        # The package calls this after an error, and asyncio's own raises if the process has just ended.
        self.process.terminate = self.terminate  # type: ignore[method-assign]
        return self.process

    def terminate(self) -> None:
        if self.process and self.process.returncode is None:
            with contextlib.suppress(OSError):
                os.kill(self.process.pid, signal.SIGTERM)

    def kill_session(self) -> None:
        """MiniZinc gives the solver a process group of its own, but all that it starts share its session."""
        if self.process and hasattr(os, "getsid"):
            for pid in psutil.pids():
                with contextlib.suppress(OSError):
                    if os.getsid(pid) == self.process.pid:
                        os.kill(pid, signal.SIGKILL)


def solve(
    entrant: Entrant,
    files: Sequence[Path],
    seconds: float,
    stop: Stop,
    fixed: Mapping[str, Any] | None = None,
    enough: Callable[[Outcome], bool] = lambda outcome: False,
) -> Outcome:
    """Solve with the variables in `fixed` given as data, until the limit, `stop` or `enough`.

    Whatever goes wrong in MiniZinc or the solver is the outcome's `error`, beside the solutions so far.
    """
    warnings.simplefilter("ignore", MiniZincWarning)
    outcome = Outcome()
    driver = _Driver(entrant.flags)
    instance = minizinc.Instance(find_solver(entrant.name), driver=driver)
    try:
        for file in files:
            instance.add_file(file, parse_data=False)
        for name, value in (fixed or {}).items():
            instance[name] = value
        instance.output_type = dict
        outcome.method = instance.method
        asyncio.run(_supervise(instance, driver, outcome, seconds, lambda: stop.is_set() or enough(outcome)))
    except Exception as error:  # noqa: BLE001 - the package raises many kinds on output that it does not expect
        outcome.error = describe(error)
    finally:
        driver.kill_session()
    return outcome


async def _supervise(
    instance: minizinc.Instance, driver: _Driver, outcome: Outcome, seconds: float, stopped: Callable[[], bool]
) -> None:
    started = time.monotonic()

    class Solution:
        """The package builds one of these as each solution arrives, also when the solver goes on to crash."""

        def __init__(self, /, **values: Any) -> None:
            values.pop("_checker", None)
            optimising = outcome.method is not minizinc.Method.SATISFY
            objective = values.pop("objective") if optimising else None
            if optimising and type(objective) not in (int, float):
                raise ValueError(f"the solver gave {objective!r} as the objective")
            if (now := time.monotonic() - started) <= seconds + LATE or not outcome.history:
                outcome.history.append((now, objective))
                outcome.solution = values

    async def read() -> None:
        async for result in instance.solutions(time_limit=timedelta(seconds=seconds)):
            outcome.status = result.status

    instance.output_type = Solution
    reading = asyncio.create_task(read())
    while not reading.done() and time.monotonic() < started + seconds + GRACE and not stopped():
        await asyncio.wait([reading], timeout=POLL)
        if driver.process and driver.process.returncode is not None:
            driver.kill_session()  # a stray child would hold the pipes open
    outcome.seconds = time.monotonic() - started
    if reading.done():
        return reading.result()
    for end in (driver.terminate, driver.kill_session):
        end()
        await asyncio.wait([reading], timeout=5 * POLL)
    if reading.done():
        reading.exception()  # being ended is not the solver's error


def describe(error: Exception) -> str:
    """One short line, with the place in the model if MiniZinc gives it."""
    if not isinstance(error, minizinc.MiniZincError):
        return one_line(f"unexpected output ({type(error).__name__}: {error})")[:MESSAGE_LENGTH]
    text = one_line(str(error).split("\nFile fragment:")[0].split("minizinc: MiniZinc driver.")[0])
    if error.location and error.location.file and str(error.location.file) not in text:
        return one_line(f"{Path(error.location.file).name}:{error.location.lines[0]}: {text}")[:MESSAGE_LENGTH]
    return text if len(text) <= MESSAGE_LENGTH else "…" + text[-MESSAGE_LENGTH:]  # a log ends with the cause


def probe(entrant: Entrant) -> str:
    """The versions of the solver and of MiniZinc, once MiniZinc has accepted the solver's flags."""
    solver = find_solver(entrant.name)
    instance = minizinc.Instance(solver, driver=_Driver(entrant.flags))
    instance.add_string("solve satisfy;")
    try:
        instance.analyse()
    except (minizinc.MiniZincError, AssertionError) as error:  # the rest may be for want of the real model
        if "unrecognized option" in str(error).lower():
            raise CompareError(f"--solver {entrant.label!r}: {describe(error)}") from None
    version = ".".join(map(str, default_driver().parsed_version))
    return one_line(f"{solver.name} {solver.version}, MiniZinc {version}")
