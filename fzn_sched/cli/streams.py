"""Standard output and standard error."""

import os
import sys


def emit(text: str) -> None:
    sys.stdout.write(text)
    sys.stdout.flush()


def say(message: str) -> None:
    print(f"fzn-sched: {message}", file=sys.stderr, flush=True)


def close_output() -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
