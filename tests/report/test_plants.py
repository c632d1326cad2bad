"""Changeovers, closures, due dates and sequences on the chart, for the ways in which modellers write them."""

import json
import re
import subprocess
from itertools import pairwise
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
TIMES = {"saw[Door]": 4, "saw[Table]": 6, "saw[Shelf]": 3, "saw[Stool]": 5}
SWAPS = [[0, 1, 2, 3], [4, 0, 5, 6], [7, 8, 0, 9], [3, 2, 1, 0]]
DATA = f"""
include "disjunctive.mzn"; include "circuit.mzn"; include "all_different.mzn";
enum Order = {{Door, Table, Shelf, Stool}};
array [Order] of int: time = {list(TIMES.values())};
array [Order] of int: due = [5, 9, 20, 11];
array [Order, Order] of int: swap = array2d(Order, Order, {[each for row in SWAPS for each in row]});
"""
ORDERS = DATA + "array [Order] of var 0..60: saw;"
ONE_SAW = ORDERS + "constraint disjunctive(saw, time);"
SOONEST = "solve minimize max (o in Order) (saw[o] + time[o]);"


class Chart:
    """The first plot of a page."""

    def __init__(self, page):
        figure = json.loads(re.search(r'<script type="application/json">(.*?)</script>', page, re.DOTALL)[1])
        self.titles = figure["layout"]["yaxis"].get("ticktext")
        self.traces = {trace.get("name", trace["type"]): trace for trace in figure["data"]}

    def spans(self, name, row=0):
        """What is drawn on a row, in order: its start, its end, and the lines that pointing at it shows."""
        trace = self.traces.get(name, {})
        columns = zip(*(trace.get(key, []) for key in ("base", "x", "y", "hovertext")), strict=True)
        return [(start, start + length, *text.split("<br>")) for start, length, y, text in columns if y == row]

    def times(self, name, row=0):
        return [span[:2] for span in self.spans(name, row)]

    def lengths(self):
        bars = [bar for row in range(len(self.titles)) for bar in self.spans("bar", row)]
        assert len({bar[2] for bar in bars}) == len(bars)
        return {name: end - start for start, end, name, *_ in bars}

    def due_dates(self):
        trace = self.traces.get("due", {"hovertext": [], "x": []})
        return {text.partition("<br>")[0]: due for text, due in zip(trace["hovertext"], trace["x"], strict=True)}


@pytest.fixture
def chart_of(run_minizinc, tmp_path, capsys):
    def draw(model):
        solutions, _ = run_minizinc(model, "--report", "page.html")
        assert "cannot write" not in capsys.readouterr().err
        return Chart((tmp_path / "page.html").read_text(encoding="utf-8")), solutions[-1]

    return draw


def assert_changeovers(chart):
    """Each task has its own duration, and after it the changeover to the next on its row."""
    assert chart.lengths() == TIMES
    for row in range(len(chart.titles)):
        places = [(end, list(TIMES).index(name)) for _, end, name, *_ in chart.spans("bar", row)]
        assert chart.times("changeover", row) == [(end, end + SWAPS[a][b]) for (end, a), (_, b) in pairwise(places)]


PAIRS = """constraint forall (a, b in Order where a < b) (
  {} saw[a] + time[a] + swap[a, b] <= saw[b] \\/ saw[b] + time[b] + swap[b, a] <= saw[a]);"""
BY_END = "var 0..99: last; constraint forall (o in Order) (saw[o] + time[o] <= last); solve minimize last;"


@pytest.mark.parametrize(
    "model",
    [
        ONE_SAW + PAIRS.format("") + SOONEST,
        ORDERS + PAIRS.format("") + BY_END,
        ORDERS + "array [Order] of var 1..2: on;" + PAIRS.format("on[a] = on[b] ->") + BY_END,
    ],
    ids=["beside a disjunctive", "in pairs alone", "by machine index"],
)
def test_changeovers(model, chart_of):
    chart, _ = chart_of(model)
    assert_changeovers(chart)
    assert chart.due_dates() == {}


def test_a_time_lag_is_no_changeover(chart_of):
    chart, _ = chart_of(ONE_SAW + "constraint forall (o in Table..Stool) (saw[Door] + 9 <= saw[o]);" + SOONEST)
    assert chart.lengths() == TIMES
    assert list(chart.traces) == ["bar"]


def test_a_machine_index_gives_a_row_for_each_value(chart_of):
    chart, solution = chart_of(
        ORDERS
        + """array [Order] of var 1..4: on; constraint on[Door] != 1 /\\ all_different(on);
        array [Order] of var int: end = [saw[o] + time[o] + on[o] | o in Order];
        constraint forall (a, b in Order where a < b) (on[a] = on[b] -> end[a] <= saw[b] \\/ end[b] <= saw[a]);
        solve satisfy;"""
    )
    drawn = {
        name: chart.titles[row].partition(": ")[2] for row in range(4) for _, _, name, _ in chart.spans("bar", row)
    }
    assert drawn == {name: f"on[..] = {on}" for name, on in zip(TIMES, solution["on"], strict=True)}


@pytest.mark.parametrize(
    "rule",
    [
        "saw[o] mod 10 + time[o] <= 7",
        "(saw[o] + 3) mod 10 in 3..10 - time[o]",
        "exists (k in 0..5) (10 * k <= saw[o] /\\ saw[o] + time[o] <= 10 * k + 7)",
        "forall (k in 1..5) (saw[o] + time[o] <= 10 * k - 3 \\/ saw[o] >= 10 * k)",
        "saw[o] in {t | t in 0..60 where t mod 10 + time[o] <= 7}",
        "[t mod 10 + time[o] <= 7 | t in 0..60][saw[o] + 1]",
    ],
    ids=["mod", "shifted mod", "shifts", "breaks", "domain", "table"],
)
def test_closures(rule, chart_of):
    chart, _ = chart_of(ONE_SAW + f"constraint forall (o in Order) ({rule});" + SOONEST)
    assert chart.times("closed") == [(7, 10), (17, 20)]


@pytest.mark.parametrize(
    "rule",
    [
        "saw[o] mod 10 + length[o] <= 7 /\\ length[o] >= time[o]",
        "exists (k in 0..5) (10 * k <= saw[o] /\\ saw[o] + length[o] <= 10 * k + 7) /\\ length[o] >= time[o]",
        "saw[o] mod 10 < 7 /\\ length[o] = time[o] + 3 * (saw[o] mod 10 + time[o] > 7) /\\ saw[Table] in 4..5",
    ],
    ids=["mod", "shifts", "pauses"],
)
def test_closures_of_tasks_whose_duration_varies(rule, chart_of):
    model = ORDERS + "array [Order] of var 1..9: length; constraint disjunctive(saw, length);"
    chart, _ = chart_of(model + f"constraint forall (o in Order) ({rule});" + SOONEST)
    assert chart.times("closed") == [(7, 10), (17, 20)]


def test_what_binds_only_some_tasks_closes_nothing(chart_of):
    rules = "constraint saw[Door] mod 10 <= 2 /\\ forall (o in Order) (saw[o] >= 2 /\\ saw[o] mod 2 = 0);"
    chart, _ = chart_of(ONE_SAW + rules + SOONEST)
    assert list(chart.traces) == ["bar"]


def test_fixed_tasks(chart_of):
    chart, _ = chart_of(ORDERS + "constraint disjunctive([saw[o] | o in Order] ++ [7], [4, 6, 3, 5, 2]);" + SOONEST)
    assert chart.lengths() == TIMES
    assert chart.times("fixed") == [(7, 9)]


@pytest.mark.parametrize(
    "goal",
    [
        "solve minimize sum (o in Order) (max(0, saw[o] + time[o] - due[o]));",
        "solve minimize sum (o in Order) (max(saw[o] + time[o], due[o]));",
        """array [Order] of var 0..60: late; constraint forall (o in Order) (late[o] >= saw[o] + time[o] - due[o]);
        solve minimize sum(late);""",
    ],
    ids=["tardiness", "the later of two", "a variable"],
)
@pytest.mark.parametrize("varies", [False, True])
def test_due_dates(goal, varies, chart_of):
    model = ONE_SAW + goal
    if varies:
        model = model.replace("of int: time = [4, 6, 3, 5]", "of var 3..6: time")
    chart, _ = chart_of(model)
    assert chart.due_dates() == dict(zip(TIMES, [5, 9, 20, 11], strict=True))


def test_a_makespan_is_no_due_date(chart_of):
    chart, _ = chart_of(ONE_SAW + BY_END.replace("<= last", "<= last + 1"))
    assert list(chart.traces) == ["bar"]


def test_optional_tasks_have_all_three(chart_of):
    chart, _ = chart_of(
        DATA
        + """include "disjunctive_opt.mzn"; array [Order] of var opt 0..60: saw; constraint disjunctive(saw, time);
        constraint forall (a, b in Order where a < b) (occurs(saw[a]) /\\ occurs(saw[b]) ->
          deopt(saw[a]) + time[a] + swap[a, b] <= deopt(saw[b]) \\/ deopt(saw[b]) + time[b] + swap[b, a] <= deopt(saw[a]));
        constraint forall (o in Order) (occurs(saw[o]) -> deopt(saw[o]) + time[o] <= 7 \\/ deopt(saw[o]) >= 10);
        solve minimize sum (o in Order) (100 * absent(saw[o]) + max(0, deopt(saw[o]) + time[o] - due[o]));"""
    )
    assert_changeovers(chart)
    assert chart.times("closed") == [(7, 10)]
    assert chart.due_dates() == dict(zip(TIMES, [5, 9, 20, 11], strict=True))


@pytest.mark.parametrize(
    "rule",
    [
        "forall (a, b in Order where a != b) (next[a] = b -> saw[a] + time[a] + swap[a, b] <= saw[b])",
        "forall (a, b in Order where a != b) (next[b] = a -> saw[a] + time[a] + swap[a, b] <= saw[b])",
        """forall (a in Order) (saw[a] + time[a] + ([swap[a, b] | b in Order] ++ [0, 0])[next[a]]
          <= ([saw[b] | b in Order] ++ [60, 60])[next[a]])""",
    ],
    ids=["successors", "predecessors", "looked up"],
)
def test_a_circuit_gives_a_row_for_each_line(rule, chart_of):
    chart, _ = chart_of(ORDERS + f"array [1..6] of var 1..6: next; constraint circuit(next) /\\ {rule};" + BY_END)
    assert len(chart.titles) == 2
    assert_changeovers(chart)


@pytest.mark.parametrize(
    ("rule", "is_end"),
    [
        ("at[p, m] = needs[job[p], m] + max(at[p - 1, m] default 0, at[p, m - 1] default 0)", True),
        (
            """at[p, m] >= needs[job[p], m] + (at[p - 1, m] default 0) /\\
            (m > 1 -> at[p, m] >= needs[job[p], m] + at[p, m - 1])""",
            True,
        ),
        (
            """at[p, m] + needs[job[p], m] <= if p < 4 then at[p + 1, m] else last endif /\\
            (m < 3 -> at[p, m] + needs[job[p], m] <= at[p, m + 1])""",
            False,
        ),
    ],
    ids=["equations", "ends", "starts"],
)
def test_a_permutation_gives_a_row_for_each_machine(rule, is_end, chart_of):
    needs = [[4, 2, 7], [6, 3, 1], [3, 8, 2], [5, 1, 4]]
    chart, solution = chart_of(
        f"""include "all_different.mzn"; array [1..4] of var 1..4: job; constraint all_different(job);
        array [1..4, 1..3] of int: needs = array2d(1..4, 1..3, {[each for row in needs for each in row]});
        array [1..4, 1..3] of var 0..50: at; var 0..50: last;
        constraint forall (p in 1..4, m in 1..3) ({rule}); solve minimize last + at[4, 3];"""
    )
    assert chart.titles == [f"resource {m}: at[..,{m}]" for m in (1, 2, 3)]
    for m in range(3):
        expected = []
        for p, job in enumerate(solution["job"]):
            start = solution["at"][p][m] - is_end * needs[job - 1][m]
            expected.append((start, start + needs[job - 1][m], f"at[{p + 1},{m + 1}]", f"job[{p + 1}] = {job}"))
        assert [bar[:4] for bar in chart.spans("bar", m)] == expected


def test_the_plant_example_in_a_browser(registered, browser, tmp_path):
    files = [EXAMPLES / "plant.mzn", EXAMPLES / "plant.dzn"]
    subprocess.run(
        ["minizinc", "--solver", "fzn-sched", "-f", "--report", "page.html", *files], cwd=tmp_path, check=True
    )
    browser.open(tmp_path / "page.html")
    stations = "Mix", "Fill", "Pack"
    assert browser.texts("#machines .ytick") == [f"resource {k}: start[..,{s}]" for k, s in enumerate(stations, 1)]
    assert browser.texts("#machines .bartext").count("Clinic") == 3
    assert browser.texts("#key .key") == ["changeover", "closed", "due date, met", "due date, missed"]
    dates = {row.split()[0]: row.split()[1] for row in browser.texts("#due tbody tr")}
    assert (len(dates), dates["start[Barn,Pack]"]) == (10, "420")
    assert "(closed from 240 to 270, from 480 to 510," in (tmp_path / "page.html").read_text(encoding="utf-8")
