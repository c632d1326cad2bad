from fzn_sched import Task, filter_tasks


def shown(browser, tmp_path, result):
    html = result._repr_html_()
    assert "<script" not in html
    (tmp_path / "cell.html").write_text(
        f'<meta charset="utf-8"><link rel="icon" href="data:,">{html}', encoding="utf-8"
    )
    browser.open(tmp_path / "cell.html")


def test_windows_before_and_after_each_step(browser, tmp_path):
    tasks = [Task(0, 9, 3), Task(1, 9, 3), Task(0, 21, 4), Task(0, 9, 4, optional=True)]
    result = filter_tasks(tasks, ["overload", "edge-finding"])
    shown(browser, tmp_path, result)
    assert browser.texts("div > svg .note")[2:] == ["[0, 21) → [6, 21), lasts 4", "[0, 9), lasts 4, absent"]
    before, after = (browser.find(f"div > svg .{name}")[2].rect for name in ("before", "after"))
    assert (after["x"] - before["x"]) / before["width"] == 6 / 21
    assert len(browser.find("div > svg .after")) == 3
    assert browser.texts("summary") == [f"Step {number}. {step}" for number, step in enumerate(result.steps, 1)]
    assert browser.texts("details .note")[2::4] == ["[0, 21), lasts 4", "[0, 21) → [6, 21), lasts 4"]


def test_a_conflict_no_tasks_and_many_steps(browser, tmp_path):
    shown(browser, tmp_path, filter_tasks([Task(10**12, 10**12 + 3, 2)] * 2, ["overload"]))
    assert browser.texts("b") == ["There is no schedule, after 1 step."]
    shown(browser, tmp_path, filter_tasks([], ["overload"]))
    assert browser.texts("b") == ["No conflict, after 0 steps."]
    shown(browser, tmp_path, filter_tasks([Task(0, 5, 5), *[Task(0, 999, 1)] * 50], ["time-table"]))
    assert len(browser.find("details .task")) == 40
    assert browser.texts("p")[-1] == "10 more are in steps."
