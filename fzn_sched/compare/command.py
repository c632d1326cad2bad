"""The command line of `fzn-sched compare`. The slow imports wait until the arguments are known to be good."""

import argparse
import contextlib
import io
import signal
import sys
import threading
import warnings
from collections.abc import Iterator
from pathlib import Path

from fzn_sched.compare.errors import CompareError

LONGEST_LIMIT = 2_000_000  # seconds; MiniZinc keeps milliseconds in 32 bits
EPILOG = """example:
  fzn-sched compare jobshop.mzn ft06.dzn ft10.dzn --solver fzn-sched \\
      --solver "chuffed --sbps" --time-limit 20 --out race
"""


def main(argv: list[str]) -> int:
    arguments = _parser().parse_intermixed_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # the terminal may lack a letter of a name
    try:
        with _one_interrupt():
            with warnings.catch_warnings(action="ignore"):  # a missing MiniZinc gets our own message
                from fzn_sched.compare.campaign import compare
            compare(**vars(arguments))
    except CompareError as error:
        print(f"fzn-sched compare: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        raise
    except OSError as error:
        print(f"fzn-sched compare: {error.filename or arguments.out}: {error.strerror or error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("fzn-sched compare: interrupted; give the same command again to resume", file=sys.stderr)
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="fzn-sched compare",
        description="Run MiniZinc solvers on instances, check their solutions, and score them\n"
        "as the MiniZinc Challenge does.",
        epilog=EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "model", type=Path, metavar="MODEL", help="a .mzn file, or a CSV with columns model, data, name"
    )
    parser.add_argument("data", type=Path, nargs="*", metavar="DATA", help=".dzn or .json files, each one instance")
    parser.add_argument(
        "--solver",
        dest="solvers",
        action="append",
        required=True,
        metavar="SOLVER",
        help="a solver, in quotes with any flags of its own; once for each solver",
    )
    parser.add_argument(
        "--time-limit",
        dest="limit_ms",
        type=_milliseconds,
        required=True,
        metavar="SECONDS",
        help="for each run, compiling included",
    )
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="gets results.csv and report.html")
    place = parser.add_mutually_exclusive_group()
    place.add_argument("--jobs", type=_count, metavar="N", help="runs at a time on this machine (default: 1)")
    place.add_argument("--dask", metavar="ADDRESS", help="run on the cluster of this Dask scheduler")
    return parser


def _milliseconds(text: str) -> int:
    with contextlib.suppress(ValueError):
        if 0.001 <= float(text) <= LONGEST_LIMIT:
            return round(float(text) * 1000)
    raise argparse.ArgumentTypeError(f"'{text}' is not a number of seconds from 0.001 to {LONGEST_LIMIT}")


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number from 1 up")
    return int(text)


@contextlib.contextmanager
def _one_interrupt() -> Iterator[None]:
    """Termination and a closed terminal act as Ctrl-C, and a second one does not cut the cleaning up short."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    numbers = signal.SIGINT, signal.SIGTERM, signal.SIGHUP
    before = {number: signal.getsignal(number) for number in numbers if signal.getsignal(number) != signal.SIG_IGN}

    def interrupt(*_: object) -> None:
        for number in before:
            signal.signal(number, lambda *_: None)
        raise KeyboardInterrupt

    for number in before:
        signal.signal(number, interrupt)
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
