"""The solvers that take part: what `--solver` says, and what it means on the machine that runs it."""

import json
import shlex
from dataclasses import dataclass
from pathlib import Path

import minizinc

import fzn_sched
from fzn_sched.compare.errors import CompareError
from fzn_sched.compare.table import one_line, read_bytes

OWN = "fzn-sched"
RESERVED = ("--solver", "-t", "--time-limit", "--solver-time-limit", "--output-mode", "-o", "--output-to-file")


@dataclass(frozen=True)
class Entrant:
    """A solver with its flags. Its label names it in the results."""

    name: str
    flags: tuple[str, ...] = ()

    @classmethod
    def parse(cls, text: str) -> "Entrant":
        try:
            words = shlex.split(text)
        except ValueError as error:
            raise CompareError(f"--solver {text!r}: {str(error).lower()}") from None
        if not words or words[0].startswith("-"):
            raise CompareError(f"--solver {text!r}: start with the solver's name, as in 'chuffed --sbps'")
        if reserved := [flag for flag in words[1:] if flag in RESERVED]:
            raise CompareError(f"--solver {text!r}: leave out {reserved[0]}, which is the same for all solvers")
        return cls(words[0], tuple(words[1:]))

    @property
    def label(self) -> str:
        return one_line(" ".join(shlex.quote(word) if " " in word else word for word in (self.name, *self.flags)))


def default_driver() -> minizinc.Driver:
    if minizinc.default_driver is None:
        raise CompareError("MiniZinc 2.6 or later is not on the PATH; install it from https://www.minizinc.org")
    return minizinc.default_driver


def find_solver(name: str) -> minizinc.Solver:
    """The solver with this id, tag or name, perhaps with `@version`, or the one in this .msc file."""
    installed: dict[str, list[minizinc.Solver]] = default_driver().available_solvers()
    if name.endswith(".msc"):
        return _load(Path(name))
    tag, _, version = name.lower().partition("@")
    for key, solvers in installed.items():
        for solver in solvers:
            if tag in (key.lower(), solver.name.lower()) and version in ("", solver.version.lower()):
                return solver
    if tag == OWN and version in ("", fzn_sched.__version__):
        return fzn_sched.solver()
    known = {solver.id.split(".")[-1] for solvers in installed.values() for solver in solvers}
    raise CompareError(f"no solver '{name}' is installed; there are {', '.join(sorted(known | {OWN}))}")


def _load(path: Path) -> minizinc.Solver:
    """`Solver.load` rejects valid files, such as those whose executable is a list. MiniZinc reads this one itself."""
    try:
        fields = json.loads(read_bytes(path))
        solver = minizinc.Solver(fields["name"], fields["version"], fields["id"], stdFlags=fields.get("stdFlags", []))
    except (ValueError, TypeError, KeyError):
        raise CompareError(f"{path} is not a solver configuration: JSON with an id, a name and a version") from None
    solver._identifier = str(path.resolve())
    return solver
