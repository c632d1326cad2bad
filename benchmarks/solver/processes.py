"""Run MiniZinc and the solver, and measure them."""

import re
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

SOLVER = str(Path(sys.executable).with_name("fzn-sched"))


def seconds(*command: str | Path) -> float:
    started = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - started


def flatten(model: Path, data: str, target: Path) -> float:
    """Write the FlatZinc, and return the seconds that it took."""
    target.with_suffix(".dzn").write_text(data)
    return seconds("minizinc", "--solver", "fzn-sched", "-c", "-O-", model, target.with_suffix(".dzn"), "--fzn", target)


def first_solution(flatzinc: Path) -> tuple[float, int, int]:
    """Seconds, and the peak resident megabytes of the solver's largest process, and of all together."""
    started, largest, peak = time.perf_counter(), 0, 0
    with tempfile.TemporaryFile() as output:
        process = psutil.Popen([SOLVER, "-f", "-n", "1", flatzinc], stdout=output)
        while process.poll() is None:
            with suppress(psutil.Error):
                sizes = [each.memory_info().rss for each in (process, *process.children())]
                largest, peak = max(largest, *sizes), max(peak, sum(sizes))
            time.sleep(0.01)
        output.seek(0)
        if b"----------" not in output.read():
            raise SystemExit(f"no solution for {flatzinc.name}")
    return time.perf_counter() - started, largest >> 20, peak >> 20


def stop_delay(flatzinc: Path, after: float) -> float:
    """Seconds from SIGTERM to the last line of the best solution."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([SOLVER, "-f", flatzinc], **pipes) as process:
        time.sleep(after)
        started = time.perf_counter()
        process.send_signal(signal.SIGTERM)
        if b"----------\n" not in process.stdout:
            raise SystemExit(f"no solution for {flatzinc.name}")
        return time.perf_counter() - started


def conflicts(solver: str, *files: Path) -> tuple[int, float]:
    """The conflicts of a free search, and the seconds that the solver says it took."""
    command = ["minizinc", "--solver", *solver.split(), "-f", "-s", "--fzn-flags", "-t 20000", *files]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    figures = dict(re.findall(r"%%%mzn-stat: (\w+)=(\S+)", output))
    return int(figures["failures"]), float(figures["solveTime"])
