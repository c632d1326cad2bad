"""Run MiniZinc on the model as it is, and on its rewritten form. The solver need not be registered."""

import json
import re
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from fzn_sched.flatzinc.reader import parse_model
from fzn_sched.installation.configuration import UNREGISTERED_ID, configuration
from fzn_sched.installation.library import libraries_of, library_for
from fzn_sched.model.data import InputError, Model
from fzn_sched.naming.declarations import LABELS, Declaration
from fzn_sched.naming.marks import STRING, unescaped
from fzn_sched.naming.source import items_of
from fzn_sched.why.objective import OBJECTIVE, demand_for
from fzn_sched.why.parts import Parts
from fzn_sched.why.rewriting import Rewriter, Site, lines_of

SWITCHES = Path(__file__).with_name("templates") / "switches.mzn"
REWRITTEN = "sched_rewritten.mzn"
ROOT_MARK = re.compile(rf"^constraint sched_mark_root(_reif)?\({STRING}(.*)", re.MULTILINE)
INCONSISTENT = re.compile(r"model inconsistency detected.*?(?=\n\n|\nWarning|\Z)", re.DOTALL)
ERROR = re.compile(r"^(?!Warning)[\w: ]*error.*", re.MULTILINE | re.DOTALL | re.IGNORECASE)


class Question(NamedTuple):
    files: list[str]  # models and data
    assignments: Sequence[str] = ()
    folders: Sequence[str] = ()
    objective: str | None = None


class Inconsistent(Exception):
    """MiniZinc finds that a declaration, or a global that cannot be switched off, is false by itself."""

    def __init__(self, site: Site) -> None:
        self.site = site


class Compiler:
    def __init__(self, question: Question, folder: Path) -> None:
        """Raises InputError, with MiniZinc's message, if that refuses the model."""
        if not (executable := shutil.which("minizinc")):
            raise InputError("there is no `minizinc` on PATH")
        self.folder = folder
        solver = folder / "fzn-sched.msc"
        fields = configuration(library_for([executable], folder / "mznlib")) | {"id": UNREGISTERED_ID}
        solver.write_text(json.dumps(fields, ensure_ascii=False), encoding="utf-8")
        models = [file for file in question.files if file.endswith(".mzn")]
        self.command = [executable, "--solver", str(solver), "-c", "-O-", "--fzn", str(folder / "model.fzn")]
        self.command += [file for file in question.files if file not in models]
        self.command += [word for text in question.assignments for word in ("-D", text)]
        self.command += [word for text in question.folders for word in ("-I", text)]
        flatzinc = self.compile_plain(models)
        libraries = libraries_of(executable)
        self.globals = {file.stem for library in libraries for file in library.glob("*.mzn")}
        items = items_of(models, libraries, question.folders)
        self.demand = None if question.objective is None else demand_for(items, question.objective)
        self.plain: Model = read(flatzinc)
        self.plain.constraints += [self.demand.constraint(self.plain)] if self.demand else []
        self.rewriter = Rewriter(items)

    def save(self, name: str, text: str) -> str:
        (self.folder / name).write_text(text, encoding="utf-8")
        return str(self.folder / name)

    def run(self, arguments: Sequence[str]) -> tuple[str | None, str]:
        """The FlatZinc, if there is any, and MiniZinc's messages."""
        done = subprocess.run([*self.command, *arguments], stdin=subprocess.DEVNULL, capture_output=True, check=False)
        messages = done.stderr.decode(errors="replace").strip()
        if done.returncode:
            return None, messages or f"it ended with status {done.returncode}"
        return (self.folder / "model.fzn").read_text(encoding="utf-8", errors="replace"), messages

    def compile_plain(self, models: Sequence[str]) -> str:
        flatzinc, messages = self.run(models)
        if flatzinc is None:
            raise InputError(f"MiniZinc cannot compile the model:\n{messages}")
        return flatzinc

    def parts(self, widened: Sequence[Declaration] = (), globals_kept: Sequence[str] | None = None) -> Parts:
        """Compile the rewritten model, with a plainer form of each site that MiniZinc stops at."""
        while True:
            lines = self.rewriter.text(widened, globals_kept).split("\n")
            model = self.save(REWRITTEN, "\n".join(lines))
            flatzinc, messages = self.run(["-g", "--no-half-reifications", model, str(SWITCHES), str(LABELS)])
            trouble = (ERROR if flatzinc is None else INCONSISTENT).search(messages)
            told = trouble[0] if trouble else messages
            if flatzinc is None or trouble:
                sites = self.blamed(told, lines)
            elif not (sites := sites_not_at_root(flatzinc)):
                return self.with_demand(Parts(flatzinc))
            if not widened and any([self.rewriter.demote(site) for site in sites]):  # noqa: C419
                continue
            if sites and flatzinc is not None and trouble:
                raise Inconsistent(self.rewriter.sites[sites[0]])
            place = f" at {self.rewriter.sites[sites[0]].place()}" if sites else ""
            raise InputError(f"MiniZinc cannot compile the constraints apart{place}: {told.partition(chr(10))[0]}")

    def with_demand(self, parts: Parts) -> Parts:
        if self.demand:
            self.demand.add_to(parts, f"{self.rewriter.number(Site(self.demand.tokens), 'objective')}\t{OBJECTIVE}")
        return parts

    def blamed(self, message: str, lines: Sequence[str]) -> list[int]:
        """MiniZinc compiles a global under a switch only later, and then no longer knows where it stood."""
        stack = [lines[int(number) - 1] for number in re.findall(rf"{REWRITTEN}:(\d+)", message)]
        if sites := [int(match[1]) for line in stack if (match := re.match(r"/\*(\d+)\*/", line))]:
            return sites[-1:]
        named = {name for name in self.globals if re.search(rf"(\b|_){name}(\b|_)", message)}
        return self.rewriter.callers_of(named) or self.rewriter.callers_of(self.globals)


def sites_not_at_root(flatzinc: str) -> list[int]:
    """Those that were to be tagged, but stand under a condition on variables."""
    marks = ROOT_MARK.finditer(flatzinc)
    return list({lines_of(unescaped(mark[2]))[-1][0] for mark in marks if mark[1] or "sched_why_in(" not in mark[3]})


def read(flatzinc: str) -> Model:
    try:
        return parse_model(flatzinc)
    except InputError as error:
        raise InputError(f"the solver cannot take this model: {error}") from None
