"""Call a rule once, or many times for a time, on tasks that nothing else constrains."""

import time

import cython
from cython.cimports.fzn_sched.engine.engine import Engine
from cython.cimports.fzn_sched.engine.literal import i64, lit_of, view_ge, view_le
from cython.cimports.fzn_sched.engine.trail import DECISION
from cython.cimports.fzn_sched.scheduling.rule import Rule
from cython.cimports.fzn_sched.scheduling.tasks import Tasks


def load(tasks: Tasks, numbers: list, literals: list) -> None:
    """Undo everything, and give each task its `(est, lct, duration, demand)`. Sizes keep their maxima."""
    engine: Engine = tasks.engine
    engine.backtrack(0)
    engine.open_level()
    hint: i64 = engine.store()
    i: cython.int
    est: i64
    lct: i64
    p: i64
    c: i64
    for i, (est, lct, p, c) in enumerate(numbers):
        engine.set(tasks.starts_from(i, est), DECISION, hint)
        engine.set(tasks.starts_by(i, lct - p), DECISION, hint)
        engine.set(tasks.ends_from(i, est + p), DECISION, hint)
        engine.set(tasks.ends_by(i, lct), DECISION, hint)
        engine.set(view_ge(tasks.views[i].duration, p), DECISION, hint)
        engine.set(view_le(tasks.views[i].duration, lct - est), DECISION, hint)
        engine.set(view_ge(tasks.views[i].demand, c), DECISION, hint)
    for literal in literals:
        engine.set(lit_of(literal), DECISION, hint)


@cython.ccall
def call(rule: Rule) -> cython.bint:
    rule.tasks.refresh()
    return rule.run()


def bounds_after(rule: Rule, variables: list) -> list | None:
    """The lower bounds of signed variables after one call, which is then undone. None means a conflict."""
    rule.engine.open_level()
    bounds = [rule.engine.lb(var) for var in variables] if call(rule) else None
    rule.engine.backtrack(rule.engine.level - 1)
    return bounds


def microseconds(groups: list, budget: float) -> list:
    """For each group of rules, the CPU time of a call and its snapshot.

    A group's rules take turns, so that no one input trains the processor. So do the groups, so that
    a change in the machine's speed hits them all.
    """
    rounds = [1 + int(budget / 20 / seconds(rules, 1)) for rules in groups]
    spent = [0.0] * len(groups)
    turns = 0
    while sum(spent) < budget * len(groups):
        spent = [before + seconds(rules, count) for before, rules, count in zip(spent, groups, rounds, strict=True)]
        turns += 1
    return [
        1e6 * total / (turns * count * len(rules)) for total, rules, count in zip(spent, groups, rounds, strict=True)
    ]


def seconds(rules: list, rounds: i64) -> float:
    rule: Rule
    started = time.process_time()
    for _ in range(rounds):
        for rule in rules:
            rule.engine.open_level()
            if not call(rule):
                raise AssertionError(f"{rule.name} refuses tasks that have a schedule")
            rule.engine.backtrack(rule.engine.level - 1)
    return time.process_time() - started
