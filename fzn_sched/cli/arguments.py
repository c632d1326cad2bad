"""The solve command's flags."""

import argparse
import os
from typing import NoReturn

from fzn_sched.options import RETIRED, TECHNIQUES
from fzn_sched.scheduling.rules import RULES, known_rules

MOST_WORKERS = 256
EXPLAINED = 50
EPILOG = [
    "rules, for --rules and --without:",
    *(f"  {name}" for name in RULES),
    "\ntechniques, for --without:",
    *(f"  {name:22}{meaning}" for name, meaning in TECHNIQUES.items()),
    "\nother commands, each of which takes --help:",
    "  fzn-sched why         say why a MiniZinc model has no solution",
    "  fzn-sched compare     run several solvers on the same instances, and score them",
    "  fzn-sched register    let MiniZinc find this solver",
    "  fzn-sched unregister  undo that",
]


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"fzn-sched: {message}\nRun `fzn-sched --help` for the flags.\n")


def natural(text: str) -> int:
    if not (text.isascii() and text.isdigit()) or len(text) > 20:
        raise argparse.ArgumentTypeError(f"expected a whole number that is not negative, but got '{text}'")
    return int(text)


def milliseconds(text: str) -> int:
    """MiniZinc passes a negative limit when compiling has used up the time."""
    try:
        return -natural(text[1:]) if text.startswith("-") else natural(text)
    except argparse.ArgumentTypeError:
        raise argparse.ArgumentTypeError(f"expected a whole number of milliseconds, but got '{text}'") from None


def workers(text: str) -> int:
    if natural(text) > MOST_WORKERS:
        raise argparse.ArgumentTypeError(f"at most {MOST_WORKERS} workers are possible")
    return max(1, natural(text))


def names_in(text: str) -> list[str]:
    return [name.strip() for name in text.split(",") if name.strip()]


def rules(text: str) -> list[str] | None:
    try:
        return known_rules(names_in(text)) if names_in(text) else None
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def techniques(text: str) -> frozenset[str]:
    for name in names_in(text):
        if name not in {*TECHNIQUES, *RULES, *RETIRED}:
            known = f"the techniques are: {', '.join(TECHNIQUES)}; the rules are: {', '.join(RULES)}"
            raise argparse.ArgumentTypeError(f"unknown technique or rule '{name}'; {known}")
    return frozenset(names_in(text))


def page(text: str) -> str:
    """Refuse now a file that could not be written after the search. An empty name means no page."""
    if not text:
        return ""
    path = os.path.realpath(text)
    folder = os.path.dirname(path)
    for faulty, fault in (
        (not os.path.isdir(folder), f"there is no folder {folder}"),
        (os.path.isdir(path) or text.endswith(os.sep), "it is a folder"),
        (os.path.exists(text) and not os.path.isfile(path), "it is not a regular file"),
        (path.lower().endswith((".fzn", ".json", ".mzn", ".dzn")), "that is the name of an input file; use FILE.html"),
        (os.path.exists(path) and not os.access(path, os.W_OK), "it is read-only"),
    ):
        if faulty:
            raise argparse.ArgumentTypeError(f"cannot write {text}: {fault}")
    try:
        with open(draft := path + ".new", "a"):
            os.remove(draft)
    except OSError as error:
        raise argparse.ArgumentTypeError(f"cannot write {text}: {error.strerror}") from None
    return path


def parse(argv: list[str]) -> argparse.Namespace:
    parser = Parser(
        prog="fzn-sched",
        description="Solve a FlatZinc file. For a MiniZinc model, run: minizinc --solver fzn-sched model.mzn",
        epilog="\n".join(EPILOG),
        formatter_class=lambda prog: argparse.RawDescriptionHelpFormatter(prog, width=100),  # asking for it is slow
        allow_abbrev=False,
    )
    flag = parser.add_argument
    flag("file", help="FlatZinc as text or JSON; - reads standard input")
    flag("-a", "--all-solutions", action="store_true", help="print all solutions, or each better one")
    flag("-n", "--num-solutions", type=natural, metavar="N", help="stop after N solutions; 0 means all")
    flag("-i", "--intermediate", action="store_true", help="print each better solution")
    flag("-f", "--free-search", action="store_true", help="take search annotations only as hints")
    flag("-s", "--statistics", action="store_true", help="print statistics")
    flag("-v", "--verbose", action="store_true", help="say what presolve and the search find")
    flag("-r", "--random-seed", type=int, default=0, metavar="SEED", help="the seed; any integer")
    flag("-t", "--time-limit", type=milliseconds, default=0, metavar="MS", help="stop after MS ms; 0 means never")
    flag("-p", "--parallel", type=workers, default=1, metavar="N", help="search with N worker processes")
    flag("--rules", type=rules, metavar="A,B", help="filter with just these rules, or with all")
    flag("--no-learn", action="store_true", help="do not learn from conflicts")
    flag("--without", type=techniques, default=frozenset(), metavar="A,B", help="switch off these techniques or rules")
    flag("--progress", action="store_true", help="show the time, the best value, the bound and the gap as they change")
    flag("--report", type=page, metavar="FILE.html", help="write the schedule and the search to one offline page")
    flag("--explain", action="store_true", help="tell what the rules deduce at the root and over the first decisions")
    flag("--explain-limit", type=natural, metavar="N", help=f"explain, for N steps rather than {EXPLAINED}")
    flag("--version", action="store_true", help="print the version")
    flags = parser.parse_args(argv)
    if flags.report == os.path.realpath(flags.file):
        parser.error(f"cannot write {flags.file}: it is the input file; use --report FILE.html")
    if flags.explain and flags.explain_limit is None:
        flags.explain_limit = EXPLAINED
    return flags
