"""What `compare` needs of the `minizinc` package beyond its public interface. pyproject.toml pins its version."""

import asyncio
import contextlib
import os
import signal
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import minizinc
import psutil

from fzn_sched.compare.solvers import Entrant, default_driver, find_solver

UNWANTED = ("--output-output-item", "--statistics")  # the package asks for them, on the solver's clock


class Driver(minizinc.Driver):
    """Adds a solver's flags to every call, the analysis included, and keeps hold of the process that solves."""

    def __init__(self, flags: Sequence[str]) -> None:  # the default driver has checked the executable already
        self._executable = default_driver().executable
        self.flags = flags
        self.process: asyncio.subprocess.Process | None = None

    def _run(self, args: list[str | Path], solver: minizinc.Solver | None = None) -> Any:
        return super()._run([*self.flags, *args], solver)

    async def _create_process(self, args: list[str | Path], solver: str | None = None) -> asyncio.subprocess.Process:
        args = [arg for arg in args if arg not in UNWANTED]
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
        if self.process:
            for pid in psutil.pids():
                with contextlib.suppress(OSError):
                    if os.getsid(pid) == self.process.pid:
                        os.kill(pid, signal.SIGKILL)


class Instance(minizinc.Instance):
    """Hands over each solution as it arrives, as the text of a data file: JSON loses index sets and enums."""

    def __init__(self, entrant: Entrant) -> None:
        self.driver = Driver(entrant.flags)
        super().__init__(find_solver(entrant.name), driver=self.driver)
        self.output_type = dict  # spares building a class from the model's names
        self.on_solution: Callable[[str], None] = lambda text: None

    def _parse_stream_obj(self, obj: dict[str, Any], statistics: dict[str, Any]) -> Any:
        if obj["type"] == "solution":
            self.on_solution(obj["output"].get("dzn", ""))
        return None, minizinc.Status.from_str(obj["status"]) if obj["type"] == "status" else None, statistics
