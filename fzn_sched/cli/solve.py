"""The solve command: read FlatZinc, supervise the search, and print the stream that MiniZinc reads."""

import argparse
import gc
import io
import os
import signal
import sys
import time
from typing import TYPE_CHECKING, NoReturn

from fzn_sched.cli.arguments import parse
from fzn_sched.cli.streams import close_output, emit, note, say
from fzn_sched.flatzinc import output
from fzn_sched.flatzinc.reader import read_model
from fzn_sched.model.data import UNBOUNDED, InputError, Model
from fzn_sched.model.polarity import half_reify
from fzn_sched.options import Options
from fzn_sched.workers.solve import FOLLOWING
from fzn_sched.workers.statistics import printed_name
from fzn_sched.workers.supervisor import STOPS, Supervisor

if TYPE_CHECKING:
    from fzn_sched.report.writer_process import WriterProcess

HINT_AFTER = 3.0  # seconds
HINT = "hint: still following the model's search annotation; free search (-f) is usually much faster"


class Printer:
    def __init__(self, model: Model, options: Options, started: float, shows_progress: bool = False) -> None:
        self.model = model
        self.options = options
        self.started = started
        self.streams = model.goal == "satisfy" or options.intermediate
        self.follows = False  # the model's annotation
        self.hinted = False
        self.progress = None
        if shows_progress:
            from fzn_sched.cli.progress import Progress

            self.progress = Progress(model.goal != "satisfy")

    def seconds(self) -> float:
        return time.monotonic() - self.started

    def solution(self, run: Supervisor, finder: str) -> None:
        if self.streams:
            self.print_solution(run)
        if run.cost is not None:
            bound = "" if run.bound is None else f", bound {shown(run, run.bound)}"
            self.log(f"objective {shown(run, run.cost)}{bound}" + (f", from {finder}" if finder else ""))

    def print_solution(self, run: Supervisor) -> None:
        if run.values is not None:
            figures = objective_figures(run) if self.options.statistics else None
            emit(output.format_solution(self.model, run.values, figures))

    def tick(self, run: Supervisor) -> None:
        self.show_progress(run)
        if self.follows and not self.hinted and self.seconds() >= HINT_AFTER:
            self.hinted = True
            say(HINT)

    def show_progress(self, run: Supervisor, is_last: bool = False) -> None:
        if self.progress:
            figures = objective_figures(run)
            best, bound = figures.get("objective"), figures.get("objectiveBound")
            self.progress.show(self.seconds(), run.solutions, best, bound, is_last)

    def warn(self, message: str) -> None:
        say(f"warning: {message}")

    def log(self, message: str) -> None:
        self.follows |= message == FOLLOWING
        if self.options.verbose:
            note(self.seconds(), message)

    def finish(self, run: Supervisor) -> None:
        if run.interrupted:  # MiniZinc, once signalled, reads no further until something comes on standard error
            say("interrupted")
        if not self.streams:
            self.print_solution(run)
        if run.complete:
            emit(output.COMPLETE if run.solutions else output.UNSATISFIABLE)
        elif not run.solutions and not run.error:
            emit(output.UNKNOWN)
        if self.options.statistics:
            emit(output.format_statistics(self.statistics(run)))
        if run.solutions:
            self.show_progress(run, is_last=True)

    def statistics(self, run: Supervisor) -> dict[str, int | float]:
        now = time.monotonic()
        figures: dict[str, int | float] = {
            "initTime": (run.search_started or now) - self.started,
            "solveTime": now - (run.search_started or now),
            "solutions": run.solutions,
        }
        return figures | objective_figures(run) | {printed_name(name): count for name, count in run.counts().items()}

    def print_memory(self, run: Supervisor) -> None:
        """In a block of its own, so that the rest need not wait for the workers to be gone."""
        if self.options.statistics:
            from fzn_sched.cli.memory import peak_memory

            peaks = [child.peak_memory for child in run.children.values()]
            emit(output.format_statistics({"peakMem": peak_memory(peaks)}))


def shown(run: Supervisor, cost: int) -> int | float:
    """In the model's own sign and scale."""
    return run.model.shown_objective(run.sign * cost)


def objective_figures(run: Supervisor) -> dict[str, int | float]:
    """Those that are known. Until a worker has proved a bound, the objective's domain gives one."""
    objective, bound = run.model.objective, run.bound
    if bound is None and run.cost is not None:
        bound = run.cost if isinstance(objective, int) else min(run.sign * objective.lb, run.sign * objective.ub)
    costs = {"objective": run.cost, "objectiveBound": bound}
    return {name: shown(run, cost) for name, cost in costs.items() if cost is not None and cost > -UNBOUNDED}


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
    if flags.time_limit < 0:
        stop_before_search(flags)
    seconds = min(flags.time_limit / 1000, 1e8)
    for stop in (*STOPS, signal.SIGALRM):
        signal.signal(stop, lambda *_: stop_before_search(flags))
    signal.setitimer(signal.ITIMER_REAL, seconds)
    model = read_model(flags.file)
    for warning in model.warnings:
        say(f"warning: {warning}")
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
    printer = Printer(model, options, started, flags.progress)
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
    printer.print_memory(supervisor)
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
