"""Find `mznlib/`, and for MiniZinc 2.6 add mended copies of two files of the user's own standard library.

That version stands for an optional integer x by a presence b and a value, and remembers the value under the
pair (x, b). Once b is fixed the pair is another, so a later `deopt(x)` gets a new, unrelated variable and
the model has wrong solutions. The copy of OPTION_TYPES remembers the value under x alone.

It also half-reifies the wrong way under a negated comparison, so the copy of SETS has no `_imp` predicates.
"""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
from collections.abc import Iterable
from pathlib import Path

OPTION_TYPES = "stdlib/stdlib_opt.mzn"
SETS = "nosets.mzn"
FAULTY_HEAD = re.compile(r"(deopt_internal_int\(var opt int ?: x), var bool ?: b(\)[^=]*=\s*let \{)")

VERSION_CHECK = """
constraint assert(
  mzn_version_to_string(mzn_compiler_version()) = "{version}",
  "fzn-sched was registered with MiniZinc {version}. Run `fzn-sched register` again."
);
"""

# The copies suit no later MiniZinc, and the language has no conditional include. But an include is sought in
# the standard library before the including file's folder, and this name is there only from version 2.7.1.
NEWER_ONLY = "redefinitions-2.7.1.mzn"
SWITCH = f"""% From MiniZinc 2.7.1 this is a file of the standard library. Before, it holds the mended copies.
include "../std/{NEWER_ONLY}";
"""
UNSHADOW = f"""% Only read from MiniZinc 2.7.1, which uses its own files.
include "../std/{OPTION_TYPES}";
include "../std/{SETS}";
"""


def shipped_library() -> Path:
    """`mznlib/` is inside an installed package, and beside the package in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "mznlib" if (package / "mznlib").is_dir() else package.parent / "mznlib"


def standard_library(compiler: str) -> Path:
    return Path(json.loads(ask(compiler, "--config-dirs"))["mznStdlibDir"], "std")


def libraries_of(compiler: str) -> list[Path]:
    """Where the included files are that are not the modeller's own."""
    return [shipped_library(), standard_library(compiler)]


def compilers_on_path() -> list[str]:
    found = (shutil.which("minizinc", path=folder) for folder in os.get_exec_path())
    return list(dict.fromkeys(os.path.realpath(compiler) for compiler in found if compiler))


def library_for(compilers: Iterable[str], spare: Path) -> Path:
    """The library to use with these MiniZinc executables. The folder `spare` is made if one needs the mend."""
    mended = next(filter(None, map(mended_copies, compilers)), None)
    if mended is None:
        return shipped_library()
    files = {OPTION_TYPES: SWITCH, SETS: f"% See {OPTION_TYPES}.\n", f"std/{NEWER_ONLY}": mended, NEWER_ONLY: UNSHADOW}
    for name, text in files.items():
        (spare / name).parent.mkdir(parents=True, exist_ok=True)
        (spare / name).write_text(text, encoding="utf-8")
    for file in shipped_library().iterdir():
        (spare / file.name).symlink_to(file)
    return spare


def mended_copies(compiler: str) -> str | None:
    """None if this MiniZinc does not have the fault, or does not run."""
    try:
        folder = standard_library(compiler)
        text, sets = ((folder / name).read_text(encoding="utf-8") for name in (OPTION_TYPES, SETS))
        version = re.findall(r"version (\d+\.\d+\.\d+)", ask(compiler, "--version"))[0]
    except (OSError, ValueError, LookupError, subprocess.SubprocessError):
        return None
    text, faults = FAULTY_HEAD.subn(r"\1\2 var bool: b = occurs_internal_int(x);", text)
    if not faults:
        return None
    text = text.replace("deopt_internal_int(x, b)", "deopt_internal_int(x)")
    text = text.replace("occurs_internal_int", "occurs_mended_int")  # redefinitions.mzn refuses the old name
    return "\n".join([text, sets.replace("_imp(", "_unused("), VERSION_CHECK.format(version=version)])


def ask(compiler: str, flag: str) -> str:
    return subprocess.run([compiler, flag], capture_output=True, encoding="utf-8", check=True, timeout=30).stdout
