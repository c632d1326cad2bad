"""The papers' examples, and for each rule a case with numbers that can be checked by hand."""

import pytest

from fzn_sched import Task, filter_tasks


def changes(result, field):
    return [(step.task, step.new) for step in result.steps if step.field == field]


@pytest.mark.parametrize("rule", ["overload", "cumulative-overload"])
def test_fahimi_and_quimper_example_1_completes_at_14(rule):
    assert filter_tasks([Task(4, 14, 5), Task(1, 10, 6), Task(5, 8, 2)], [rule]).feasible
    assert not filter_tasks([Task(4, 13, 5), Task(1, 10, 6), Task(5, 8, 2)], [rule]).feasible


def test_fahimi_and_quimper_example_2_filters_the_blocking_task_first():
    tasks = [Task(0, 19, 4), Task(2, 22, 9), Task(9, 30, 7), Task(12, 20, 6)]
    assert changes(filter_tasks(tasks, ["detectable-precedences"]), "est")[:2] == [(3, 13), (2, 19)]


def test_vilim_two_tasks_of_energy_4_can_grow_to_6():
    """His tasks c and d. The window follows from the text's envelope of 24 and maximum energy of 6."""
    result = filter_tasks([Task(8, 13, 2, 2, max_duration=5)] * 2, ["max-energy"], capacity=2)
    assert [task.max_duration for task in result.tasks] == [3, 3]


def test_the_cumulative_transformation_sees_an_overload_of_one_unit():
    tasks = [Task(0, 2, 1)] * 6
    assert filter_tasks(tasks, ["cumulative-overload"], capacity=3).feasible
    assert not filter_tasks([*tasks, tasks[0]], ["cumulative-overload"], capacity=3).feasible


@pytest.mark.parametrize("rule", ["edge-finding", "optional-edge-finding"])
def test_edge_finding_checks_the_whole_set_for_overload(rule):
    assert not filter_tasks([Task(0, 7, 3), Task(0, 7, 3), Task(0, 8, 3)], [rule]).feasible


def test_only_optional_edge_finding_sees_that_an_optional_task_would_push_another_too_far():
    tasks = [Task(0, 10, 3), Task(0, 10, 3, optional=True), Task(2, 11, 6)]
    assert filter_tasks(tasks, ["optional-edge-finding"]).tasks[1].absent
    assert not filter_tasks(tasks, ["edge-finding"]).tasks[1].absent


def test_time_table_jumps_the_gaps_that_are_too_small():
    parts = [Task(2, 4, 2), Task(6, 8, 2), Task(11, 13, 2)]
    result = filter_tasks([Task(0, 30, 2), Task(0, 30, 3), Task(0, 30, 4), *parts], ["time-table"])
    assert changes(result, "est") == [(1, 8), (2, 13)]


def test_not_last():
    result = filter_tasks([Task(0, 25, 11), Task(1, 27, 10), Task(4, 20, 2)], ["not-first-last"])
    assert result.tasks[2].lct == 17


def test_the_improved_detection_keeps_a_fixed_task_out_of_its_own_set():
    tasks = [Task(0, 4, 4, 2), Task(0, 4, 4, 1)]
    assert filter_tasks(tasks, ["cumulative-edge-finding"], capacity=3).steps == ()


def test_cumulative_edge_finding_adjusts_by_the_best_subset():
    tasks = [Task(0, 5, 1, 3), Task(2, 5, 3, 1), Task(2, 5, 2, 2), Task(0, 100, 3, 2)]
    assert filter_tasks(tasks, ["cumulative-edge-finding"], capacity=3).tasks[3].est == 4


def test_the_closure_goes_through_present_tasks_only():
    def orders(middle):
        tasks = [Task(0, 99, 1), middle, Task(0, 99, 1)]
        return changes(filter_tasks(tasks, ["precedence-graph"], precedences=[(0, 1), (1, 2)]), "before")

    assert orders(Task(0, 99, 1)) == [(0, 2)]
    assert orders(Task(0, 99, 1, optional=True)) == []


def test_a_cycle_rules_out_its_only_optional_task():
    def absent(*optional):
        tasks = [Task(0, 10**12, 1, optional=each) for each in optional]
        result = filter_tasks(tasks, ["precedence-graph"], precedences=[(0, 1), (1, 2), (2, 0)])
        return [task.absent for task in result.tasks] if result.feasible else None

    assert absent(False, False, True) == [False, False, True]
    assert absent(False, True, True) == [False, False, False]
    assert absent(False, False, False) is None


def test_a_graph_wider_than_a_machine_word():
    size = 70
    fan = [(i, size - 2) for i in range(size - 2)] + [(size - 2, size - 1)]
    result = filter_tasks([Task(0, 999, 2)] * size, ["precedence-graph"], precedences=fan)
    assert sorted(changes(result, "before")) == [(i, size - 1) for i in range(size - 2)]
    assert result.tasks[-1].est == 2 * (size - 1)
