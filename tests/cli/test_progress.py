"""`--progress`, and the hint about -f."""

import re
import shlex
import subprocess
import sys
from random import Random

import pytest

from fzn_sched.cli.progress import Progress, gap
from tests.search.planted import weighted_starts
from tests.solving.running import COMMAND, command

X = "var 1..5: x :: output_var;\n"
ENDLESS = weighted_starts(Random(0), jobs=60)[0]
HASTY = "import sys, fzn_sched.cli.solve as s; s.HINT_AFTER = 0.05; sys.exit(s.main(sys.argv[1:]))"


def states(log):
    return [re.fullmatch(r"% +\d+\.\d\d s  (.*)", line)[1] for line in log.splitlines()]


@pytest.mark.parametrize(("goal", "last"), [("maximize x", "best 5, bound 5, gap 0%"), ("satisfy", "5 solutions")])
def test_progress_goes_to_standard_error_alone(goal, last):
    text = X + f"solve {goal};"
    done = command(text, "-a", "--progress")
    assert done.stdout == command(text, "-a").stdout
    assert (states(done.stderr)[0], states(done.stderr)[-1]) == ("no solution yet", last)


def test_a_line_comes_with_a_change_but_not_too_often_and_after_a_long_silence(capsys):
    progress = Progress(optimises=True)
    for seconds, best in (0, None), (0.1, 100), (0.15, 90), (0.3, 90), (5, 90), (11, 90):
        progress.show(seconds, 1, best, 45, is_last=False)
    assert capsys.readouterr().err.splitlines() == [
        "%    0.00 s  no solution yet, bound 45",
        "%    0.30 s  best 90, bound 45, gap 50.00%",
        "%   11.00 s  best 90, bound 45, gap 50.00%",
    ]


def test_the_gap():
    pairs = (0, 0), (0, -4), (30, 40), (10**9 + 1, 10**9)
    assert [gap(*pair) for pair in pairs] == ["0%", "100.00%", "25.00%", "<0.01%"]


def test_a_closed_standard_error_changes_nothing():
    line = f"{shlex.join(COMMAND)} --progress - 2>&-"
    done = subprocess.run(line, shell=True, input=X + "solve maximize x;", capture_output=True, text=True, check=True)
    assert done.stdout == "x = 5;\n----------\n==========\n"


@pytest.mark.parametrize(
    ("annotation", "flags", "hints"),
    [("restart_luby(50)", [], 1), ("restart_luby(50)", ["-f"], 0), ("warm_start([], [])", [], 0)],
)
def test_the_hint_comes_once_and_only_while_an_annotation_is_followed(annotation, flags, hints):
    text = re.sub(r"solve.*minimize", f"solve :: {annotation} minimize", ENDLESS)
    line = [sys.executable, "-c", HASTY, "-t", "800", *flags, "-"]
    done = subprocess.run(line, input=text, capture_output=True, text=True, check=True)
    assert done.stderr.count("(-f) is usually much faster") == len(done.stderr.splitlines()) == hints
    assert "hint" not in done.stdout
