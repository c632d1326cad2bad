"""How MiniZinc finds and calls this installation of the solver."""

from __future__ import annotations

import atexit
import os
import shutil
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fzn_sched import __version__
from fzn_sched.installation.library import compilers_on_path, library_for

if TYPE_CHECKING:
    import minizinc

SOLVER_ID = "org.fzn-sched.fzn-sched"  # the Python binding looks a solver up by the last part
UNREGISTERED_ID = "org.fzn-sched.unregistered.fzn-sched"  # of two configurations with one id, the registered one wins


def executable() -> str | list[str]:
    """Never Python itself: MiniZinc would follow the link, and so leave a virtual environment."""
    script = Path(sys.executable).with_name("fzn-sched")
    if script.is_file():
        return str(script)
    return ["/usr/bin/env", sys.executable, "-P", "-m", "fzn_sched"]  # -P: import nothing from the model's folder


def configuration(library: Path) -> dict[str, Any]:
    """The fields of a solver configuration. MiniZinc 2.6.4 and the Python binding both reject keys new to them."""
    return {
        "id": SOLVER_ID,
        "name": "fzn-sched",
        "version": __version__,
        "description": "A learning constraint solver for scheduling",
        "executable": executable(),
        "mznlib": str(library),
        "tags": ["cp", "lcg", "int"],
        "stdFlags": ["-a", "-n", "-i", "-f", "-s", "-v", "-r", "-t", "-p"],
        "extraFlags": [
            ["--rules", "Filtering rules to use, with commas between them, or all", "string", ""],
            ["--no-learn", "Do not learn from conflicts", "bool", "false"],
            ["--without", "Techniques to switch off, with commas between them", "string", ""],
            ["--progress", "Show the time, the best value, the bound and the gap as they change", "bool", "false"],
            ["--report", "Write the schedule and the search to this HTML file", "string", ""],
            ["--explain", "Tell what the rules deduce at the root and over the first decisions", "bool", "false"],
            ["--explain-limit", "The most steps that --explain tells", "int", "50"],
        ],
        "supportsMzn": False,
        "supportsFzn": True,
        "needsSolns2Out": True,
    }


def solver() -> minizinc.Solver:
    """This solver for the `minizinc` package. It needs no registration, and is good until this process ends."""
    import minizinc

    driver = minizinc.default_driver
    fields = configuration(_temporary_library(str(driver.executable) if driver else "minizinc"))
    fields["id"] = UNREGISTERED_ID
    fields["extraFlags"] = [tuple(flag) for flag in fields["extraFlags"]]
    return minizinc.Solver(**fields)


@cache
def _temporary_library(compiler: str) -> Path:
    folder = tempfile.mkdtemp(prefix="fzn-sched-")
    owner = os.getpid()

    @atexit.register
    def remove() -> None:
        if os.getpid() == owner:  # and not a forked child
            shutil.rmtree(folder, ignore_errors=True)

    return library_for([compiler, *compilers_on_path()], Path(folder, "mznlib"))
