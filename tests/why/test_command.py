import os
import random
import re
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

HERE = Path(__file__).parent
ROOT = HERE.parents[1]


def test_late_orders_and_their_page(why, browser, tmp_path):
    done = why("late_orders.mzn", "--report", tmp_path / "page.html", cwd=HERE)
    assert (done.returncode, done.stderr) == (0, "")
    places = re.findall(r"^  late_orders.mzn:(\d+): (?:.*o = (\w+):)?", done.stdout, re.MULTILINE)
    assert places == [(line, order) for line in ("11", "12") for order in ("Door", "Shelf", "Bench")] + [("13", "")]
    assert not re.search("Table|Chair|Stool|paint|X_INTRODUCED", done.stdout)
    sentence = 'saw[Door], saw[Shelf] and saw[Bench] need 13 on "one saw" between 10 and 22, and there is room for 12.'
    assert sentence in done.stdout
    browser.open(tmp_path / "page.html")
    assert browser.texts(".sentence") == [sentence]
    assert browser.texts(".crowd .ytick") == ["saw[Door]", "saw[Shelf]", "saw[Bench]"]
    windows, tasks = browser.driver.execute_script("return arguments[0].data", browser.find(".plot")[0])
    assert (windows["base"], windows["x"], tasks["x"]) == ([10, 11, 10], [12, 10, 12], [5, 4, 4])
    assert len(browser.texts("#conflict tbody tr")) == 7 and len(browser.texts("#changes li")) == 6


def test_the_example_of_the_docs(why):
    command, expected = re.findall(r"```console\n\$ (.*?)\n(.*?)```", (ROOT / "docs/why.md").read_text(), re.DOTALL)[0]
    assert why(*shlex.split(command)[2:], cwd=ROOT).stdout == expected


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["none.mzn"], 2, "cannot read none.mzn"),
        (["d.dzn"], 2, "name the model"),
        (["m.mzn", "--objective", "low"], 2, "expected a number"),
        (["m.mzn", "--report", "d.dzn"], 2, "cannot write d.dzn"),
        (["m.mzn"], 1, "MiniZinc cannot compile the model"),
        (["m.mzn", "d.dzn", "--objective", "3"], 1, "needs a model that minimizes or maximizes"),
    ],
)
def test_bad_input_gets_one_message(why, tmp_path, arguments, status, message):
    (tmp_path / "m.mzn").write_text("int: n; var 1..n: x;")
    (tmp_path / "d.dzn").write_text("n = 3;")
    done = why(*arguments)
    assert (done.returncode, done.stdout, done.stderr.count("fzn-sched: ")) == (status, "", 1)
    assert message in done.stderr


def test_without_minizinc(why):
    done = why(HERE / "late_orders.mzn", env={**os.environ, "PATH": ""})
    assert (done.returncode, done.stderr) == (1, "fzn-sched: there is no `minizinc` on PATH\n")


def hard_to_shrink(folder):
    """Two lines clash at once. Whether the second is needed is a subset-sum problem that no solver settles."""
    rng = random.Random(0)
    rows = [[rng.randrange(10**6) for _ in range(70)] for _ in range(6)]
    sums = " \\/ ".join(f"sum (i in 1..70) ({row}[i] * x[i]) != {sum(row) // 2}" for row in rows)
    lines = ["array [1..70] of var 0..1: x; var bool: p; var 0..1: y;", "y = 1;", f"not (p \\/ {sums});", "p;"]
    (folder / "m.mzn").write_text("\nconstraint ".join(lines))


def test_ctrl_c_prints_the_conflict_so_far(tmp_path):
    hard_to_shrink(tmp_path)
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "fzn_sched", "why", "m.mzn", "--time-limit", "60000"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=terminal, text=True) as process:
        os.close(terminal)
        shown = b""
        while b"A conflict of 2;" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        printed = process.communicate(timeout=10)[0]
    os.close(screen)
    assert process.returncode == 0
    assert "(perhaps not minimal)" in printed and re.findall(r"m\.mzn:(\d)", printed) == ["3", "4"]


def test_the_time_limit_holds(why, tmp_path):
    hard_to_shrink(tmp_path)
    started = time.monotonic()
    done = why("m.mzn", "--time-limit", "1000")
    assert done.returncode == 0 and "Stopped early" in done.stdout and time.monotonic() - started < 10


def test_a_float_in_doubt_gets_its_warning(why, browser, tmp_path):
    (tmp_path / "m.mzn").write_text("var 1..3: x; constraint x > 1; solve minimize (100.3 - 100.1) * x;")
    done = why("m.mzn", "--objective", ".3", "--report", "page.html")
    assert re.fullmatch(r"fzn-sched: warning: .* is read as 1/5, .*\n", done.stderr)
    assert "Raise the limit from .3 to 0.4" in done.stdout
    browser.open(tmp_path / "page.html")
    assert "is read as 1/5" in browser.texts(".warning")[0]
