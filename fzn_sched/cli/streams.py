"""Standard output and standard error."""

import os
import sys
from contextlib import suppress


def emit(text: str) -> None:
    sys.stdout.write(text)
    sys.stdout.flush()


def say(message: str) -> None:
    remark(f"fzn-sched: {message}")


def note(seconds: float, message: str) -> None:
    remark(f"% {seconds:7.2f} s  {message}")


def remark(line: str) -> None:
    """If nobody listens, the solve goes on."""
    if sys.stderr is not None:
        with suppress(OSError):
            print(line, file=sys.stderr, flush=True)


def close_output() -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
