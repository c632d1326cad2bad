"""Every rule, on random walks through a search tree. FZN_SCHED_SEEDS sets the effort, as a percentage."""

import os
import random

import pytest

from fzn_sched.scheduling.rules import RULES
from fzn_sched.terms import TRUE, Literal, negated
from tests.scheduling.plain_rules import PLAIN_RULES
from tests.scheduling.random_resource import RandomResource
from tests.scheduling.reason_check import counterexample

SEEDS = int(os.environ.get("FZN_SCHED_SEEDS", "100"))
RARE_SEEDS = {"not-first-last": [2174], "optional-edge-finding": [862]}  # an optional task whose start is not optional


def resources(rule, count):
    for seed in [*range(count * SEEDS // 100), *RARE_SEEDS.get(rule, [])]:
        rng = random.Random(f"{rule} {seed}")
        yield seed, RandomResource(rng, rule, rng.randint(2, 6))


@pytest.mark.parametrize("rule", RULES)
def test_the_fixpoint_is_as_strong_as_the_plain_statement(rule):
    pruned = 0
    for seed, resource in resources(rule, 600):
        engine = resource.engine
        for consistent in resource.walk(10):
            for mirrored in (False, True) if consistent else ():
                for task, literal in PLAIN_RULES[rule](resource.state(mirrored), resource):
                    kept = task.present or engine.presence_of(literal.var) != TRUE
                    assert engine.holds(literal) if kept else not engine.holds(negated(literal)), (seed, task)
        pruned += sum(each.prunings + each.conflicts for each in resource.rules)
    assert pruned >= 30


@pytest.mark.parametrize("rule", RULES)
def test_each_reason_suffices_also_when_weakened_and_asked_late(rule):
    checked = set()
    for seed, resource in resources(rule, 500):
        for consistent in resource.walk(12):
            for premises, conclusion in reasons(resource, consistent):
                if (seed, *premises, conclusion) not in checked:
                    checked.add((seed, *premises, conclusion))
                    assert counterexample(resource, premises, conclusion) is None, (seed, premises, conclusion)
    assert len(checked) >= 50


def reasons(resource, consistent):
    """The reasons of the rules' deductions that are on the trail, each for a random bound that it set."""
    engine = resource.engine
    if not consistent and engine.last_conflict()[0] in resource.rules:
        premises = engine.last_conflict()[1]
        assert all(map(engine.holds, premises))
        yield premises, None
    for index in range(engine.event_count()):
        deduced, source, _ = engine.deduction(index)
        var, value = deduced.var, deduced.value
        if source in resource.rules:
            needs = [need for need in range(value - 6, value + 1) if engine.cause_of(Literal(var, need)) == index]
            conclusion, _, premises = engine.deduction(index, resource.rng.choice(needs))
            assert all(engine.holds(premise) and engine.cause_of(premise) < index for premise in premises)
            yield premises, conclusion


def test_the_check_refuses_a_reason_that_lacks_a_premise():
    verdicts = []
    for _, resource in resources("detectable-precedences", 30):
        for consistent in resource.walk(4):
            for premises, conclusion in reasons(resource, consistent):
                verdicts.append(counterexample(resource, premises[:-1], conclusion) is not None)
    assert sum(verdicts) > len(verdicts) / 2
