"""However a solve is cut short, its best solution is printed and no process is left."""

import resource
import signal
import subprocess
import sys
from contextlib import contextmanager
from random import Random

import psutil
import pytest

from fzn_sched.flatzinc.output import SOLUTION_END, UNKNOWN
from tests.search.planted import weighted_starts
from tests.solving.running import COMMAND, solutions_in

ENDLESS = weighted_starts(Random(0), jobs=60)[0]  # quick to find a solution for, and far too hard to prove


@contextmanager
def solving(*flags):
    """The command, once it has a solution, and its workers."""
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*COMMAND, "-f", "-v", *flags, "-"], text=True, **pipes) as process:
        try:
            process.stdin.write(ENDLESS)
            process.stdin.close()
            assert any("objective" in line for line in process.stderr)
            yield process, psutil.Process(process.pid).children()
        finally:
            process.kill()


def assert_best_is_printed(process, status):
    log, stream = process.stderr.read(), process.stdout.read()
    (solution,) = solutions_in(stream)
    assert stream.endswith(SOLUTION_END)
    assert "objective" not in log or f"objective {solution[-1]}," in log[log.rindex("objective") :]
    assert "Traceback" not in log
    assert process.wait() == status
    return log


@pytest.mark.parametrize("workers", ["1", "2"])
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal(stop, workers):
    with solving("-p", workers) as (process, children):
        process.send_signal(stop)
        assert_best_is_printed(process, 0)
        assert not any(child.is_running() for child in children)


def test_the_time_limit():
    with solving("-t", "2000") as (process, _):
        assert_best_is_printed(process, 0)


def test_the_time_limit_while_the_input_is_still_awaited():
    with subprocess.Popen([*COMMAND, "-t", "50", "-"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdout.read().decode() == UNKNOWN
        assert process.wait() == 0


def test_no_worker_outlives_a_killed_parent():
    with solving("-p", "2") as (process, children):
        assert len(children) == 2
        process.kill()
        assert process.stdout.read() == ""  # the workers hold this pipe too, so it ends only when they have


def test_a_solution_outlives_its_worker():
    with solving() as (process, (child,)):
        child.kill()
        assert "a worker was killed" in assert_best_is_printed(process, 1)


def test_the_other_worker_goes_on():
    with solving("-p", "2") as (process, children):
        children[0].kill()
        assert any("the other workers go on" in line for line in process.stderr)
        process.terminate()
        assert_best_is_printed(process, 0)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
@pytest.mark.parametrize("megabytes", [60, 120])
def test_running_out_of_memory(megabytes):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))

    text = "array [1..300000] of var 0..9: x; solve satisfy;"
    done = subprocess.run(
        [*COMMAND, "-"], input=text, capture_output=True, text=True, preexec_fn=limit, timeout=60, check=False
    )
    assert done.returncode == 1
    assert "memory" in done.stderr
    assert done.stderr.count("\n") == 1
