import dataclasses
import random

import numpy
import pytest

from fzn_sched import Task, filter_tasks
from fzn_sched.filtering.reasons import PRINCIPLES
from fzn_sched.scheduling.rules import RULES

CROWDED = [Task(0, 25, 6), Task(1, 11, 4), Task(1, 11, 3)]


def test_a_step_tells_its_rule_its_change_and_its_reason():
    result = filter_tasks(CROWDED, ["edge-finding"])
    assert result.feasible
    assert result.tasks == (Task(8, 25, 6), *CROWDED[1:])
    (step,) = result.steps
    assert (step.rule, step.task, step.field, step.old, step.new) == ("edge-finding", 0, "est", 0, 8)
    assert "task 1 starts at 1 or later, ends by 12 and lasts at least 4" in step.reason
    assert str(step) == f"edge-finding: est of task 0 goes from 0 to 8, because {step.reason}"


def test_only_the_named_rules_run():
    for rules in ([], ["overload"], "overload, time-table"):
        assert filter_tasks(CROWDED, rules).tasks == tuple(CROWDED)
    assert filter_tasks(CROWDED, "all").tasks[0].est == 8


def test_every_rule_has_its_words():
    assert set(RULES) <= set(PRINCIPLES)


def test_the_steps_lead_from_the_tasks_to_the_result_which_is_a_fixpoint():
    fields = set()
    for seed in range(150):
        rng = random.Random(seed)
        tasks = [
            Task(rng.randint(0, 5), rng.randint(7, 14), rng.randint(1, 4), rng.randint(1, 3), 6, 3, rng.random() < 0.4)
            for _ in range(5)
        ]
        result = filter_tasks(tasks, "all", capacity=3)
        for step in result.steps:
            fields.add(step.field)
            if step.field not in ("before", "feasible"):
                assert getattr(tasks[step.task], step.field) == step.old != step.new
                tasks[step.task] = dataclasses.replace(tasks[step.task], **{step.field: step.new})
        assert tuple(tasks) == result.tasks
        if result.feasible:
            assert filter_tasks(tasks, "all", capacity=3).tasks == result.tasks
        else:
            assert result.steps[-1].field == "feasible"
    assert fields == {"est", "lct", "max_duration", "max_demand", "absent", "before", "feasible"}


def test_unary_rules_see_the_tasks_that_need_more_than_half_of_the_capacity():
    assert not filter_tasks([Task(0, 5, 3, 3)] * 2, ["overload"], capacity=5).feasible
    assert filter_tasks([Task(0, 5, 3, 3)] * 2, ["overload"], capacity=6).feasible


def test_precedences_hold_under_any_rules():
    result = filter_tasks([Task(0, 9, 2), Task(0, 9, 3)], [], precedences=[(0, 1)])
    assert result.tasks == (Task(0, 6, 2), Task(2, 9, 3))
    assert {step.rule for step in result.steps} == {"precedence"}


def test_opposite_precedences_forbid_both_tasks_together():
    def run(*optional):
        tasks = [Task(0, 9, 2, optional=each) for each in optional]
        return filter_tasks(tasks, ["precedence-graph"], precedences=[(0, 1), (1, 0)])

    assert not run(False, False).feasible
    assert run(False, True).tasks[1].absent
    assert run(True, True).feasible
    assert not any(task.absent for task in run(True, True).tasks)


def test_a_task_that_is_longer_than_its_window():
    assert not filter_tasks([Task(0, 2, 3)], []).feasible
    result = filter_tasks([Task(0, 2, 3, optional=True)], [])
    assert (result.feasible, result.tasks[0].absent, result.steps[0].rule) == (True, True, "window")


def test_no_tasks_and_numpy_integers():
    assert filter_tasks([], "all").feasible
    task = Task(*numpy.array([0, 5, 2]))
    assert type(task.est) is int
    assert filter_tasks(iter([task, task]), "all", numpy.int64(1), numpy.array([[0, 1]])).tasks[1].est == 2


def test_results_cannot_be_changed():
    result = filter_tasks(CROWDED, ["edge-finding"])
    for record, name in ((result, "feasible"), (result.tasks[0], "est"), (result.steps[0], "new")):
        with pytest.raises(AttributeError):
            setattr(record, name, 0)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: Task(0.5, 5, 1), TypeError, "est must be an integer"),
        (lambda: Task(0, 10**20, 1), ValueError, "lct must be from"),
        (lambda: Task(0, 5, -1), ValueError, "duration must be from 0"),
        (lambda: Task(0, 5, 3, max_duration=2), ValueError, "max_duration must be from 3"),
        (lambda: Task(0, 5, 3, optional="yes"), TypeError, "optional must be True or False"),
        (lambda: Task(0, 5, 3, absent=True), ValueError, "only an optional task"),
        (lambda: filter_tasks(CROWDED[0], []), TypeError, "tasks must be a list"),
        (lambda: filter_tasks([(0, 5, 1)], []), TypeError, r"tasks\[0\] must be"),
        (lambda: filter_tasks(CROWDED, ["edge"]), ValueError, "unknown rule 'edge'.*edge-finding"),
        (lambda: filter_tasks(CROWDED, None), TypeError, "rules must be a list"),
        (lambda: filter_tasks(CROWDED, [], 0), ValueError, "capacity must be from 1"),
        (lambda: filter_tasks(CROWDED, [], 1, (0, 1)), TypeError, r"precedences\[0\] must be a pair"),
        (lambda: filter_tasks(CROWDED, [], 1, [(0, 3)]), ValueError, r"precedences\[0\] is \(0, 3\)"),
        (lambda: filter_tasks(CROWDED, [], 1, [(1, 1)]), ValueError, "two different tasks"),
        (lambda: filter_tasks([Task(0, 10**12, 1)], "max-energy", 10**9), ValueError, "too large"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()
