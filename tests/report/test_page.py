"""The page of `--report`, in a real browser."""

import json
import random
from itertools import combinations

from fzn_sched.options import Options
from fzn_sched.report.page import Report
from fzn_sched.report.writer_process import Outcome

MARKUP = "</script><b id=x>&amp;%{x}{{1}}é"
PROJECT = """
var 0..9: X_INTRODUCED_0_; var 0..9: X_INTRODUCED_1_; var 0..9: X_INTRODUCED_2_; var 0..9: extra; var bool: wanted;
var 0..20: gain;
array [1..3] of var int: s :: output_array([0..2]) = [X_INTRODUCED_0_, X_INTRODUCED_1_, X_INTRODUCED_2_];
constraint fzn_cumulative(s, [4, 2, 3], [1, 2, 2], 3);
constraint sched_disjunctive_strict_opt([true, wanted, true], [X_INTRODUCED_1_, extra, X_INTRODUCED_2_], [2, 5, 0]);
solve maximize gain;
"""


def traces(browser, selector):
    return browser.driver.execute_script("return arguments[0].data", browser.find(f"{selector} .plot")[0])


def test_the_page_shows_the_schedule_and_the_search(browser, model_of, tmp_path):
    counts = {"nodes": 1200, "overload calls": 9, "overload prunings": 2, "overload conflicts": 1}
    history = (0.1, 3, None), (0.2, 3, 12), (0.5, 7, 12)
    outcome = Outcome([0, 1, 5, 0, 0, 7], 2, False, "", 2.0, history, tuple(counts.items()))
    Report(model_of(PROJECT), Options()).write(tmp_path / "page.html", outcome)
    browser.open(tmp_path / "page.html")
    assert browser.texts("#status .tag") == ["stopped early"]
    assert browser.texts("#figures div") == [
        "gain 7",
        "upper bound 12",
        "solutions 2",
        "decisions 1,200",
        "seconds 2.0",
    ]
    bars, load, capacity = traces(browser, ".cumulative")
    assert (bars["base"], bars["x"], bars["y"]) == ([0, 1, 5], [4, 2, 3], [0, 1, 0])
    assert dict(zip(load["x"], load["y"], strict=True)) == {0: 1, 1: 3, 3: 1, 4: 0, 5: 2, 8: 0}
    assert capacity["y"] == [3, 3]
    assert browser.hover(browser.find(".cumulative .bars .point path")[1]) == ["s[1]", "from 1 to 3", "demand 2"]
    assert [trace["hovertext"] for trace in traces(browser, "#machines")] == [
        ["s[1]<br>from 1 to 3", "s[2]<br>from 5 to 5"],
        ["s[2]<br>from 5 to 5"],
    ]
    assert browser.texts("#absent tr") == ["resource 2 extra"]
    assert [(trace["x"], trace["y"]) for trace in traces(browser, "#progress")] == [
        ([0.1, 0.5, 2], [3, 7, 7]),
        ([0.2, 2], [12, 12]),
    ]
    assert browser.texts("#rules td.number") == ["9", "1", "2"]
    assert "X_INTRODUCED" not in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_names_stay_text(browser, model_of, tmp_path):
    model = {
        "variables": {name: {"type": "int", "domain": [[0, 9]]} for name in (MARKUP, "b")},
        "arrays": {},
        "constraints": [{"id": "fzn_disjunctive_strict", "args": [[MARKUP, "b"], [8, 1]]}],
        "output": [MARKUP],
        "solve": {"method": "minimize", "objective": MARKUP},
    }
    outcome = Outcome([0, 8], 1, True, "", 1.0, ((0.1, 0, 0),))
    Report(model_of(json.dumps(model)), Options()).write(tmp_path / "page.html", outcome)
    browser.open(tmp_path / "page.html")
    for selector in ("#figures dt", "#values th", "#machines .bartext", "#progress .ytitle"):
        assert browser.texts(selector)[0] == MARKUP
    assert browser.hover(browser.find("#machines .bars .point path")[0])[0] == MARKUP
    assert not browser.find("#x")


def test_two_thousand_tasks(browser, model_of, tmp_path):
    rng = random.Random(0)
    text = "".join(f"var 0..9999: s{k};\n" for k in range(2000))
    for machine in range(40):
        starts = ",".join(f"s{k}" for k in range(machine, 2000, 40))
        text += f"constraint fzn_disjunctive_strict([{starts}], {[rng.randint(1, 99) for _ in range(50)]});\n"
    outcome = Outcome([k // 40 * 100 for k in range(2000)], 1, False, "", 1.0)
    Report(model_of(text + "solve satisfy;"), Options()).write(tmp_path / "page.html", outcome)
    browser.open(tmp_path / "page.html")
    assert len(browser.texts("#machines .bars .point")) == 2000
    assert browser.texts("#machines .ytick") == [f"resource {number}" for number in range(1, 41)]


def test_machines_are_recovered_from_pairs_and_jobs_from_precedences(model_of):
    text = "".join(f"var 0..20: {step}{job};\n" for step in "ab" for job in range(3))
    pairs = [(f"{step}{i}", f"{step}{j}") for step in "ab" for i, j in combinations(range(3), 2)]
    text += "".join(f"var bool: {x}{y}; var bool: {y}{x};\n" for x, y in pairs)
    for x, y in pairs:
        text += "".join(f"constraint int_lin_le_reif([1, -1], [{p}, {q}], -2, {p}{q});\n" for p, q in ((x, y), (y, x)))
        text += f"constraint bool_clause([{x}{y}, {y}{x}], []);\n"
    text += "".join(f"constraint int_lin_le([1, -1], [a{job}, b{job}], -2);\n" for job in range(3))
    outcome = Outcome([0, 2, 4, 2, 4, 6, *[1, 0] * 6], 1, False, "", 1.0)
    first, second = Report(model_of(text + "solve satisfy;"), Options()).contents(outcome)["usages"]
    assert first.recovered and second.recovered
    assert [bar[:3] for bar in first.bars] == [("a0", 0, 2), ("a1", 2, 4), ("a2", 4, 6)]
    assert [bar.job for bar in first.bars] == [bar.job for bar in second.bars]
    assert len({bar.job for bar in first.bars}) == 3


def test_a_page_without_a_chart_says_why(browser, model_of, tmp_path):
    report = Report(model_of("var 1..3: x :: output_var; solve satisfy;"), Options())
    for outcome, status, values in (
        (Outcome([2], 1, False, "", 0.1), "satisfied", ["x 2"]),
        (Outcome(None, 0, True, "", 0.1), "unsatisfiable", []),
        (Outcome(None, 0, False, "", 0.1), "stopped early No solution was found", []),
        (Outcome(None, 0, False, "out of memory", 0.1), "error The solver stopped: out of memory", []),
    ):
        report.write(tmp_path / "page.html", outcome)
        browser.open(tmp_path / "page.html")
        assert browser.texts("#status")[0].startswith(status)
        assert browser.texts("#values tr") == values
        assert len(browser.find("#no-resources")) == len(values)


def test_resources_that_no_task_uses(model_of):
    text = "var 0..9: a; var 0..1: size; constraint fzn_cumulative([a, 3], [2, size], [size, 1], size);"
    text += "constraint fzn_disjunctive_strict([], []); solve satisfy;"
    used = Report(model_of(text), Options()).contents(Outcome([0, 0], 1, False, "", 1.0))["usages"]
    assert [(usage.capacity, usage.bars, usage.absent) for usage in used] == [(0, [], ["a", "task 1.2"]), (1, [], [])]


def test_floats_are_shown_in_the_models_scale(browser, solve, tmp_path):
    text = "var 3..9: end :: output_var; var float: f; var float: cost :: output_var; constraint int2float(end, f);"
    solve(text + "constraint float_times(f, 0.2000000000000028, cost); solve minimize cost;", "--report", "page.html")
    browser.open(tmp_path / "page.html")
    assert browser.texts("#figures div")[:2] == ["cost 0.6", "lower bound 0.6"]
    assert [trace["y"][-1] for trace in traces(browser, "#progress")] == [0.6, 0.6]
    assert browser.texts("#values tr") == ["end 3", "cost 0.6"]
    assert "is read as 1/5" in browser.texts(".warning")[0]
