"""Random models under random flags, against brute force: `python -m tests.solving.fuzz COUNT [FIRST_SEED]`."""

import os
import signal
import sys
import traceback
from contextlib import ExitStack
from itertools import permutations
from math import inf
from random import Random
from unittest.mock import patch

from fzn_sched.building import gaps, resources
from fzn_sched.cli.arguments import parse
from fzn_sched.cli.solve import options_for
from fzn_sched.constraints import long_sums, poster
from fzn_sched.engine import creep
from fzn_sched.flatzinc import output
from fzn_sched.flatzinc.reader import parse_model
from fzn_sched.options import TECHNIQUES, Options
from fzn_sched.scheduling.rules import RULES
from fzn_sched.search.strategies import complete
from tests.solving.brute_force import TooLargeError, all_solutions
from tests.solving.random_models import RandomModel
from tests.solving.running import Run, command, printed, solutions_in, value_of

THROUGH_THE_COMMAND = 25  # one seed in so many
LARGER = 10  # one seed in so many also tries a model that is too large for brute force
PLAIN = Options(free=True, rules=["cumulative-time-table"], without=frozenset(TECHNIQUES))
WORK = 20_000_000  # for such a model
SECONDS = 30  # for one seed
BATCH = 200
LIMITS = [
    (creep, "LAPS", 2),
    (resources, "MOST_PAIRS", 0),
    (complete, "MANY_SOLUTIONS", 2),
    (gaps, "LEAST_WIDTH", 1),
    (long_sums, "LONGEST", 2),
    (poster, "FEW_LITERALS", 0),
]


def random_flags(rng):
    flags = ["-a", "-r", str(rng.randrange(1000))]
    for probability, more in (
        (0.5, ["-f"]),
        (0.12, ["--no-learn"]),
        (0.4, ["--rules", rng.choice(["all", *[",".join(rng.sample(list(RULES), k)) for k in (1, 1, 2, 4)]])]),
        (0.25, ["--without", ",".join(rng.sample(list(TECHNIQUES), rng.randint(1, 4)))]),
    ):
        flags += more if rng.random() < probability else []
    return flags


def solved_model(rng):
    """A model and its solutions. Most that have none are passed over, since they test little."""
    while True:
        written = RandomModel(rng)
        model = parse_model(written.text())
        try:
            solutions = all_solutions(model, written.domains)
        except TooLargeError:
            continue
        if solutions or rng.random() < 0.3:
            return written, model, solutions


def check(seed):
    """Some seeds treat a small model as the solver treats a large or a wide one."""
    rng = Random(f"limits {seed}")
    with ExitStack() as stack:
        for module, name, value in LIMITS:
            if rng.random() < 0.3:
                stack.enter_context(patch.object(module, name, value))
        check_small(seed)
        if seed % LARGER == 1:
            check_larger(seed)


def check_larger(seed):
    """No proof may deny a solution, between a run under random flags and one with every technique off."""
    rng = Random(seed)
    while not (written := RandomModel(rng, scale=3)).ends:
        pass
    text, flags, role = written.text(), random_flags(rng), rng.randrange(3)
    runs = Run(text, options_for(parse_model(text), parse([*flags, "-"])), role, WORK), Run(text, PLAIN, work=WORK)
    for run, other in permutations(runs):
        claims = [*run.bounds, min(run.objectives, default=inf)] if run.proved else run.bounds
        assert max(claims, default=-inf) <= min(other.objectives, default=inf), f"{seed=} {role=} {flags=}\n{text}"


def check_small(seed):
    rng = Random(seed)
    written, model, solutions = solved_model(rng)
    flags, role = random_flags(rng), rng.choice([0, 0, 0, 1, 2])
    try:
        if seed % THROUGH_THE_COMMAND:
            run = Run(written.text(), options_for(model, parse([*flags, "-"])), role)
            found, proved = run.solutions, run.proved
            if solutions and run.bounds:
                sign = 1 if model.goal == "minimize" else -1
                assert max(run.bounds) <= min(sign * value_of(model.objective, values) for values in solutions)
        else:
            flags += ["-p", "2"]
            done = command(written.text(), *flags)
            assert done.returncode == 0, done.stderr
            found = solutions_in(done.stdout)
            proved = done.stdout.endswith(output.COMPLETE if found else output.UNSATISFIABLE)
        assert proved or (written.is_wide and "--no-learn" in flags), "no proof"
        compare(model, solutions, found)
    except Exception as error:
        error.add_note(f"seed {seed}, role {role}, flags {' '.join(flags)}\n{written.text()}")
        raise


def compare(model, solutions, found):
    expected = {printed(model, values) for values in solutions}
    assert expected.issuperset(found), f"not solutions: {set(found) - expected}"
    if model.goal == "satisfy" or not solutions:
        assert sorted(found) == sorted(expected), f"{len(found)} solutions instead of {len(expected)}"
    else:
        best = (min if model.goal == "minimize" else max)(value_of(model.objective, values) for values in solutions)
        optima = {printed(model, values) for values in solutions if value_of(model.objective, values) == best}
        assert found and found[-1] in optima, f"the optimum is {best}, as in {min(optima)}, but found {found[-1:]}"


def passes(seeds):
    """In a process of its own, so that a crash or a hang is one failure among others."""
    if (pid := os.fork()) == 0:
        try:
            for seed in seeds:
                signal.alarm(SECONDS)
                check(seed)
        except Exception:  # noqa: BLE001
            if len(seeds) == 1:
                traceback.print_exc(limit=-2)
            os._exit(1)
        os._exit(0)
    return os.waitpid(pid, 0)[1] == 0


def main(count, first=0):
    seeds, failed = range(first, first + count), []
    for start in range(0, count, BATCH):
        if not passes(batch := seeds[start : start + BATCH]):
            failed += [seed for seed in batch if not passes([seed])] or [batch]
        print(f"{start + len(batch)} models, {len(failed)} failed: {failed}", flush=True)
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
