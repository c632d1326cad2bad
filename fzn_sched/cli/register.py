"""`fzn-sched register` and `unregister`: write and remove the one file by which MiniZinc finds the solver."""

import argparse
import json
import os
import shlex
import shutil
import sys
from pathlib import Path

from fzn_sched.configuration import configuration

FILE_NAME = "fzn-sched.msc"
DESCRIPTIONS = {
    "register": "Let MiniZinc, its IDE and its Python package find this installation of fzn-sched.",
    "unregister": "Remove what `fzn-sched register` wrote.",
}


def main(command: str, argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog=f"fzn-sched {command}", description=DESCRIPTIONS[command])
    parser.add_argument("--dir", type=Path, help="the folder of solver configurations (default: ~/.minizinc/solvers)")
    folder = (parser.parse_args(argv).dir or user_folder()).expanduser().resolve()
    try:
        print(register(folder) if command == "register" else unregister(folder))
    except OSError as error:
        print(f"fzn-sched: cannot {command} in {folder}: {error.strerror}", file=sys.stderr)
        return 1
    return 0


def user_folder() -> Path:
    return Path.home() / ".minizinc" / "solvers"


def register(folder: Path) -> str:
    """Write the configuration, and return what to tell the user."""
    folder.mkdir(parents=True, exist_ok=True)
    text = json.dumps(configuration(), indent=2, ensure_ascii=False)  # MiniZinc 2.6 does not read \u escapes
    (folder / FILE_NAME).write_bytes(os.fsencode(text + "\n"))
    lines = [f"Registered fzn-sched in {folder / FILE_NAME}"]
    searched = [user_folder(), *map(Path, filter(None, os.environ.get("MZN_SOLVER_PATH", "").split(os.pathsep)))]
    if folder not in [path.resolve() for path in searched]:
        lines.append(f"If MiniZinc does not look there: export MZN_SOLVER_PATH={shlex.quote(str(folder))}")
    if shutil.which("minizinc") is None:
        lines.append("There is no `minizinc` on PATH. MiniZinc is at https://www.minizinc.org/downloads/")
    return "\n".join(lines)


def unregister(folder: Path) -> str:
    """Remove the configuration, and return what to tell the user."""
    try:
        (folder / FILE_NAME).unlink()
    except FileNotFoundError:
        return f"fzn-sched is not registered in {folder}"
    return f"Removed {folder / FILE_NAME}"
