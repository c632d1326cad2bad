"""The report, in a real browser."""

from fzn_sched.compare.report import write_report
from fzn_sched.compare.scoring import score

MARKUP = "</script><b id=x>&amp; <a href='y'>%{x}</a> {{ 1 }} $$é$$"


def test_the_report_shows_ranking_tables_and_plots(browser, row, tmp_path):
    rows = [
        row("slow", 7, history=((100, 9), (2000, 7)), time_ms=10_000),
        row("fast", 5, "optimal", 1000),
        row("liar", 6, "optimal", 10),
        row("slow", None, "unsatisfiable", 3000, instance="two"),
        row("fast", None, "unsatisfiable", 1000, instance="two"),
        row("liar", None, "error", instance="two", message="out of cheese"),
    ]
    write_report(score(rows), 3, tmp_path / "report.html")
    browser.open(tmp_path / "report.html")
    assert [text.split() for text in browser.texts("#ranking tbody tr")] == [
        ["1", "fast", "3.75", "3.50", "1.62", "2", "2", "0", "0"],
        ["2", "slow", "2.25", "2.50", "8.53", "1", "2", "0", "0"],
        ["3", "liar", "0.00", "0.00", "20.00", "0", "0", "1", "1"],
    ]
    assert browser.texts("#complaints li") == ["liar on one: called 6 optimal, but fast found 5 (checked)"]
    assert "3 more instances" in browser.texts("#unfinished")[0]
    assert browser.texts("#instance-1 tbody tr")[0] == "fast optimal 5 0.50 s 1.00 s ok 2.00 2.00 0.62"
    assert browser.texts("#instance-2 .remark") == ["out of cheese"]
    script = "return arguments[0].data.map((trace) => [trace.name, trace.x, trace.y])"
    solved, objective = (browser.driver.execute_script(script, plot) for plot in browser.find(".plot"))
    assert solved[:2] == [["slow", [0, 3, 10], [0, 1, 1]], ["fast", [0, 1, 1, 10], [0, 1, 2, 2]]]
    assert objective == [["slow", [0.1, 2, 10], [9, 7, 7]], ["fast", [0.5, 1], [5, 5]]]


def test_a_late_solution_is_marked(browser, row, tmp_path):
    write_report(score([row("a", history=((10_200, 5),), time_ms=10_300)]), 0, tmp_path / "report.html")
    browser.open(tmp_path / "report.html")
    assert browser.texts("#instance-1 .tag") == ["late"]
    assert browser.texts(".remark") == ["what came after the time limit does not count"]


def test_names_stay_text(browser, row, tmp_path):
    rows = [row(MARKUP, 5, "optimal", instance=MARKUP), row("b", 4, check="wrong", instance=MARKUP, message=MARKUP)]
    write_report(score(rows), 0, tmp_path / "report.html")
    browser.open(tmp_path / "report.html")
    assert browser.texts("#ranking tbody th")[0] == browser.texts("#complaints a")[0] == MARKUP
    assert browser.texts(".remark") == browser.texts("#instance-1 .legendtext") == [MARKUP]
    assert browser.hover(browser.find("#instance-1 .scatterlayer .point")[0]) == [f"{MARKUP}: solution", "5 at 0.5 s"]
    assert not browser.find("#x, .plot a")
