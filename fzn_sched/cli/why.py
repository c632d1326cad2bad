"""`fzn-sched why`: its flags, and printing the best answer that there is time for."""

import argparse
import io
import os
import re
import sys
import tempfile
import time
from pathlib import Path
from typing import NoReturn

from fzn_sched.cli.arguments import natural, page
from fzn_sched.cli.streams import emit, say
from fzn_sched.model.data import InputError
from fzn_sched.why.answer import Answer
from fzn_sched.why.background import last_of
from fzn_sched.why.compiling import Question
from fzn_sched.why.inquiry import Inquiry

CLEAR_LINE = "\r\x1b[K"


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"fzn-sched: {message}\nRun `fzn-sched why --help` for the flags.\n")


def input_file(text: str) -> str:
    if not os.path.isfile(text):
        raise argparse.ArgumentTypeError(f"cannot read {text}: there is no such file")
    if not text.endswith((".mzn", ".dzn", ".json")):
        raise argparse.ArgumentTypeError(f"{text} is neither a MiniZinc model (.mzn) nor data (.dzn or .json)")
    return text


def number(text: str) -> str:
    if not re.fullmatch(r"-?([0-9]{1,18}(\.[0-9]{1,40})?|\.[0-9]{1,40})([eE][-+]?[0-9]{1,2})?", text):
        raise argparse.ArgumentTypeError(f"expected a number such as 12 or 7.5, of at most 18 digits, but got '{text}'")
    return text


def parse(argv: list[str]) -> argparse.Namespace:
    parser = Parser(
        prog="fzn-sched why",
        description="Find constraints of a MiniZinc model that cannot hold together, and say what would help.",
        allow_abbrev=False,
    )
    flag = parser.add_argument
    flag("model", type=input_file, metavar="MODEL", help="a .mzn file")
    flag("data", type=input_file, nargs="*", default=[], metavar="DATA", help=".dzn, .json or more .mzn files")
    flag("--objective", type=number, metavar="VALUE", help="ask why no solution is this good")
    flag("--report", type=page, metavar="FILE.html", help="draw the conflict's tasks and windows on an offline page")
    flag("-t", "--time-limit", type=natural, default=0, metavar="MS", help="stop after MS milliseconds; 0 means never")
    flag("-D", action="append", default=[], dest="assignments", metavar="DATA", help="data as text, as for MiniZinc")
    flag("-I", action="append", default=[], dest="folders", metavar="FOLDER", help="also look here for included files")
    flags = parser.parse_intermixed_args(argv)
    if not any(file.endswith(".mzn") for file in (flags.model, *flags.data)):
        parser.error(f"{flags.model} is data; name the model (.mzn) too")
    return flags


def show_progress(answer: Answer) -> None:
    if answer.conflict:
        doing = "trying changes" if answer.minimal else "making it smaller"
        sys.stderr.write(f"{CLEAR_LINE}A conflict of {len(answer.conflict)}; {doing}. Ctrl-C prints it as it is.")
        sys.stderr.flush()


def main(argv: list[str]) -> int:
    started = time.monotonic()
    flags = parse(argv)
    question = Question([flags.model, *flags.data], flags.assignments, flags.folders, flags.objective)
    deadline = started + flags.time_limit / 1000 if flags.time_limit else None
    watched = sys.stderr.isatty()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with tempfile.TemporaryDirectory(prefix="fzn-sched-", ignore_cleanup_errors=True) as folder:
            answers = Inquiry(question, Path(folder)).answers()
            try:
                answer = last_of(answers, Answer(), deadline, show_progress if watched else None)
            finally:
                sys.stderr.write(CLEAR_LINE * watched)
                sys.stderr.flush()
    except InputError as error:
        say(str(error))
        return 1
    if answer.unfinished:
        answer = answer._replace(note=f"Stopped early: {answer.unfinished}.")
    for warning in answer.warnings:
        say(f"warning: {warning}")
    emit(answer.text())
    if flags.report:
        from fzn_sched.why.page import write_report

        write_report(flags.report, answer)
    return 0
