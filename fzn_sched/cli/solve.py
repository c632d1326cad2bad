"""The solve command: read FlatZinc, supervise the search, and print the stream that MiniZinc reads."""

import argparse
import gc
import io
import os
import signal
import sys
import time
from contextlib import suppress
from typing import TYPE_CHECKING, NoReturn

from fzn_sched.cli.arguments import parse
from fzn_sched.cli.streams import close_output, emit, say
from fzn_sched.flatzinc import output
from fzn_sched.flatzinc.reader import read_model
from fzn_sched.model.data import InputError, Model
from fzn_sched.model.polarity import half_reify
from fzn_sched.options import Options
from fzn_sched.workers.statistics import printed_name
from fzn_sched.workers.supervisor import STOPS, Supervisor

if TYPE_CHECKING:
    from fzn_sched.report.writer_process import WriterProcess


class Printer:
    def __init__(self, model: Model, options: Options, started: float) -> None:
        self.model = model
        self.options = options
        self.started = started
        self.streams = model.goal == "satisfy" or options.intermediate

    def solution(self, run: Supervisor, finder: str) -> None:
        if self.streams and run.values is not None:
            emit(output.format_solution(self.model, run.values))
        if run.cost is not None:
            bound = "" if run.bound is None else f", bound {run.sign * run.bound}"
            self.log(f"objective {run.sign * run.cost}{bound}" + (f", from {finder}" if finder else ""))

    def warn(self, message: str) -> None:
        say(f"warning: {message}")

    def log(self, message: str) -> None:
        if self.options.verbose:
            print(f"% {time.monotonic() - self.started:7.2f} s  {message}", file=sys.stderr, flush=True)

    def finish(self, run: Supervisor) -> None:
        if run.interrupted:  # MiniZinc, once signalled, reads no further until something comes on standard error
            with suppress(OSError):
                say("interrupted")
        if run.values is not None and not self.streams:
            emit(output.format_solution(self.model, run.values))
        if run.complete:
            emit(output.COMPLETE if run.solutions else output.UNSATISFIABLE)
        elif not run.solutions and not run.error:
            emit(output.UNKNOWN)
        if self.options.statistics:
            emit(output.format_statistics(self.statistics(run)))

    def statistics(self, run: Supervisor) -> dict[str, int | float]:
        now = time.monotonic()
        figures: dict[str, int | float] = {
            "initTime": (run.search_started or now) - self.started,
            "solveTime": now - (run.search_started or now),
            "solutions": run.solutions,
        }
        for name, cost in (("objective", run.cost), ("objectiveBound", run.bound)):
            if cost is not None:
                figures[name] = run.sign * cost
        return figures | {printed_name(name): count for name, count in run.counts().items()}


def options_for(model: Model, flags: argparse.Namespace) -> Options:
    wanted = flags.num_solutions
    if wanted is None:
        wanted = 1 if model.goal == "satisfy" and not flags.all_solutions else 0
    return Options(
        solutions=wanted or None,
        intermediate=flags.intermediate or flags.all_solutions or flags.num_solutions is not None,
        free=flags.free_search,
        statistics=flags.statistics,
        verbose=flags.verbose,
        seed=flags.random_seed,
        workers=flags.parallel,
        rules=flags.rules,
        learning=not flags.no_learn,
        without=flags.without,
    )


def start_report(path: str, model: Model, options: Options) -> "WriterProcess":
    from fzn_sched.report.writer_process import WriterProcess

    return WriterProcess(path, model, options)


def stop_before_search(flags: argparse.Namespace) -> NoReturn:
    signal.setitimer(signal.ITIMER_REAL, 0)
    signal.pthread_sigmask(signal.SIG_BLOCK, STOPS)
    try:
        os.write(1, output.UNKNOWN.encode())
        if flags.report:
            start_report(flags.report, Model(), Options()).wait()
    finally:
        os._exit(0)


def run(flags: argparse.Namespace, started: float) -> None:
    seconds = min(flags.time_limit / 1000, 1e8)
    for stop in (*STOPS, signal.SIGALRM):
        signal.signal(stop, lambda *_: stop_before_search(flags))
    signal.setitimer(signal.ITIMER_REAL, seconds)
    model = read_model(flags.file)
    half_reify(model)
    options = options_for(model, flags)
    if flags.explain_limit or flags.report:
        from fzn_sched.naming.paths import restore_names

        restore_names(model, flags.file)
    if flags.explain_limit:
        from fzn_sched.explain.narrated_search import explain

        for line in explain(model, options, flags.explain_limit):
            emit(line)
    signal.setitimer(signal.ITIMER_REAL, 0)
    writer = start_report(flags.report, model, options) if flags.report else None
    printer = Printer(model, options, started)
    supervisor = Supervisor(model, options._replace(statistics=True) if writer else options, printer, started)
    try:
        supervisor.run(started + seconds if seconds else None)
    except MemoryError:
        supervisor.error = InputError("out of memory")
    if model.assumptions and supervisor.complete:
        from fzn_sched.why.cores import core_line

        emit(core_line(supervisor, started + seconds if seconds else None))
    printer.finish(supervisor)
    if writer:
        writer.hand_over(supervisor)
    supervisor.reap()
    if writer:
        if not (supervisor.enough or supervisor.error):
            close_output()  # MiniZinc then waits for the page, rather than kill this process for being late
        writer.wait()
    if supervisor.error:
        raise supervisor.error


def main(argv: list[str]) -> int:
    started = time.monotonic()
    gc.disable()  # reading and presolve make millions of objects, and no cycles worth collecting
    flags = parse(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # as MiniZinc reads it, whatever the locale
    try:
        run(flags, started)
        return 0
    except InputError as error:
        place = "<stdin>" if flags.file == "-" else flags.file
        say(f"{place}:{error.line}: {error}" if error.line else f"{place}: {error}")
    except MemoryError:
        say("out of memory")
    return 1
