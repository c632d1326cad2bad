"""Run a series of ever better results in a process of its own, so that a time limit or a signal is answered at once."""

import fcntl
import gc
import os
import signal
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from typing import Any, NoReturn, TypeVar

from fzn_sched.model.data import InputError
from fzn_sched.workers.supervisor import STOPS

Result = TypeVar("Result")


def last_of(
    results: Iterable[Result], best: Result, deadline: float | None, show: Callable[[Result], None] | None = None
) -> Result:
    """The last result that came in time, or else `best`. From then on, SIGINT and SIGTERM are ignored."""
    reader, writer = Pipe(duplex=False)
    lifeline, held = os.pipe()
    signal.pthread_sigmask(signal.SIG_BLOCK, STOPS)
    pid = os.fork()
    if pid == 0:
        os.close(held)
        work(results, writer, lifeline)
    with suppress(OSError):  # it may have done so itself
        os.setpgid(pid, pid)
    writer.close()
    try:
        for stop in STOPS:
            signal.signal(stop, interrupt)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOPS)
        while (wait := 1e6 if deadline is None else deadline - time.monotonic()) > 0:
            if reader.poll(min(wait, 1e6)):
                kind, content = reader.recv()
                if kind == "done":
                    break
                if kind == "error":
                    raise InputError(content)
                best = content
                if show:
                    show(best)
        ignore_stops()
    except KeyboardInterrupt:
        pass
    except EOFError:
        raise InputError("the search was killed, perhaps for lack of memory") from None
    finally:
        with suppress(OSError):
            os.killpg(pid, signal.SIGKILL)
        os.waitpid(pid, 0)
        os.close(held)
        os.close(lifeline)
    return best


def ignore_stops() -> None:
    for stop in STOPS:
        signal.signal(stop, signal.SIG_IGN)


def interrupt(*_: object) -> NoReturn:
    ignore_stops()
    raise KeyboardInterrupt


def work(results: Iterable[Any], writer: Connection, lifeline: int) -> NoReturn:
    try:
        os.setpgid(0, 0)
        # When the parent goes, its end of the lifeline closes and SIGIO ends this group, MiniZinc included.
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, -os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
        gc.enable()
        for result in results:
            writer.send(("result", result))
        writer.send(("done", None))
    except InputError as error:
        writer.send(("error", str(error)))
    except MemoryError:
        writer.send(("error", "out of memory"))
    except Exception as error:  # noqa: BLE001
        writer.send(("error", f"internal error ({type(error).__name__}: {error}); please report it"))
    finally:
        os._exit(0)
