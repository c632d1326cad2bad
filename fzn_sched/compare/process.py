"""Run MiniZinc once through the `minizinc` package, and leave no process behind."""

import asyncio
import json
import re
import subprocess
import time
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from pathlib import Path
from typing import Any, Protocol

import minizinc
from minizinc.error import MiniZincWarning

from fzn_sched.compare.binding import Instance
from fzn_sched.compare.errors import CompareError
from fzn_sched.compare.solvers import Entrant, default_driver, find_solver
from fzn_sched.compare.table import one_line

GRACE = 2.0  # seconds past the limit before a run is ended by force; MiniZinc itself allows a solver one
POLL = 0.1
MESSAGE_LENGTH = 400
OBJECTIVE = re.compile(r"^_objective = (-?\d[\d.e+-]*);$", re.MULTILINE)


class Stop(Protocol):
    """An event of `threading` or of Dask, set when the user has interrupted the comparison."""

    def is_set(self) -> bool: ...


@dataclass
class Outcome:
    method: minizinc.Method | None = None  # unknown if the model does not compile
    status: minizinc.Status = minizinc.Status.UNKNOWN
    solution: str = ""  # the last one, as the text of a data file
    history: list[tuple[float, Any]] = field(default_factory=list)  # the seconds and objective of each solution
    seconds: float = 0.0
    error: str = ""


def solve(
    entrant: Entrant,
    files: Sequence[Path],
    seconds: float,
    stop: Stop,
    enough: Callable[[Outcome], bool] = lambda outcome: False,
) -> Outcome:
    """Solve until the limit, `stop` or `enough`.

    Whatever goes wrong in MiniZinc or the solver is the outcome's `error`, beside the solutions so far.
    """
    warnings.simplefilter("ignore", MiniZincWarning)
    outcome = Outcome()
    instance = Instance(entrant)
    try:
        for file in files:
            instance.add_file(file, parse_data=False)
        outcome.method = instance.method
        asyncio.run(_supervise(instance, outcome, seconds, lambda: stop.is_set() or enough(outcome)))
    except Exception as error:  # noqa: BLE001 - the package raises many kinds on output that it does not expect
        outcome.error = _describe(error)
    finally:
        instance.driver.kill_session()
    return outcome


async def _supervise(instance: Instance, outcome: Outcome, seconds: float, stopped: Callable[[], bool]) -> None:
    started = time.monotonic()
    driver = instance.driver

    def note(text: str) -> None:
        objective = OBJECTIVE.search(text)
        if not objective and outcome.method is not minizinc.Method.SATISFY:
            raise ValueError("a solution has no objective")
        if (now := time.monotonic() - started) <= seconds or not outcome.history:
            outcome.history.append((now, json.loads(objective[1]) if objective else None))
            outcome.solution = OBJECTIVE.sub("", text)

    async def read() -> None:
        options: dict[str, Any] = {"output-mode": "dzn"}
        async for result in instance.solutions(time_limit=timedelta(seconds=seconds), **options):
            outcome.status = result.status

    instance.on_solution = note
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


def _describe(error: Exception) -> str:
    """One short line, with the place in the model if MiniZinc gives it."""
    if not isinstance(error, minizinc.MiniZincError):
        return one_line(f"unexpected output ({type(error).__name__}: {error})")[:MESSAGE_LENGTH]
    text = one_line(str(error).split("\nFile fragment:")[0])
    if error.location and error.location.file and str(error.location.file) not in text:
        return one_line(f"{Path(error.location.file).name}:{error.location.lines[0]}: {text}")[:MESSAGE_LENGTH]
    return text if len(text) <= MESSAGE_LENGTH else "…" + text[-MESSAGE_LENGTH:]  # a log ends with the cause


def probe(entrant: Entrant) -> str:
    """The versions of the solver and of MiniZinc, once MiniZinc has accepted the solver's flags."""
    solver = find_solver(entrant.name)
    with solver.configuration() as configuration:
        flags = ["--solver", configuration, *entrant.flags, "--model-interface-only", "--input-from-stdin"]
        trial = subprocess.run(
            [default_driver().executable, *flags], input=b"solve satisfy;", capture_output=True, check=False
        )
    output = (trial.stderr + trial.stdout).decode(errors="replace").strip()
    if "More info with" in output:  # how a usage error ends; other errors may be for want of the real model
        raise CompareError(f"--solver {entrant.label!r}: {output.splitlines()[0]}")
    version = ".".join(map(str, default_driver().parsed_version))
    return one_line(f"{solver.name} {solver.version}, MiniZinc {version}")
