"""`fzn-sched register` and `unregister`: write and remove the file by which MiniZinc finds the solver.

A registration is FILE_NAME and, for MiniZinc 2.6, the folder LIBRARY_NAME beside it. It is never read back.
"""

import argparse
import json
import os
import shlex
import shutil
import sys
from pathlib import Path

from fzn_sched.installation.configuration import configuration
from fzn_sched.installation.library import compilers_on_path, library_for

FILE_NAME = "fzn-sched.msc"
LIBRARY_NAME = "fzn-sched.mznlib"
DESCRIPTIONS = {
    "register": "Let MiniZinc, its IDE and its Python package find this installation of fzn-sched.",
    "unregister": "Remove what `fzn-sched register` wrote.",
}


def main(command: str, argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog=f"fzn-sched {command}", description=DESCRIPTIONS[command])
    parser.add_argument("--dir", type=Path, help="the folder of solver configurations (default: ~/.minizinc/solvers)")
    folder = Path(os.path.expanduser(parser.parse_args(argv).dir or user_folder())).resolve()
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
    unregister(folder)
    compilers = compilers_on_path()
    library = library_for(compilers, folder / LIBRARY_NAME)
    text = json.dumps(configuration(library), indent=2, ensure_ascii=False)  # MiniZinc 2.6 does not read \u escapes
    (folder / FILE_NAME).write_bytes(os.fsencode(text + "\n"))
    lines = [f"Registered fzn-sched in {folder / FILE_NAME}"]
    searched = [user_folder(), *map(Path, filter(None, os.environ.get("MZN_SOLVER_PATH", "").split(os.pathsep)))]
    if folder not in [path.resolve() for path in searched]:
        lines.append(f"If MiniZinc does not look there: export MZN_SOLVER_PATH={shlex.quote(str(folder))}")
    if not compilers:
        lines.append("There is no `minizinc` on PATH. If yours is older than 2.7, put it there and register again.")
    return "\n".join(lines)


def unregister(folder: Path) -> str:
    """Remove the configuration, and return what to tell the user."""
    if (folder / LIBRARY_NAME).is_dir():
        shutil.rmtree(folder / LIBRARY_NAME)
    try:
        (folder / FILE_NAME).unlink()
    except FileNotFoundError:
        return f"fzn-sched is not registered in {folder}"
    return f"Removed {folder / FILE_NAME}"
