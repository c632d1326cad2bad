"""On any model, what the chart draws must agree with itself."""

import random
from itertools import pairwise

import pytest

from fzn_sched.building.build import prepare
from fzn_sched.model.data import InputError
from fzn_sched.naming.names import Names
from fzn_sched.options import Options
from fzn_sched.presolve.lowering import lower
from fzn_sched.report.charts import Gantt
from fzn_sched.report.schedule import Schedule
from tests.solving.random_models import RandomModel
from tests.solving.running import Run


class FirstSolution(Run):
    values = None

    def solution(self, values):
        self.values = list(values)
        super().solution(values)

    def wanted(self):
        return 1


def usages_of(seed):
    try:
        run = FirstSolution(RandomModel(random.Random(seed)).text(), work=10**6)
    except InputError:
        return []
    if run.values is None:
        return []
    return Schedule(Names(run.model, prepare(run.model, Options())), lower(run.model), run.values).usages()


@pytest.mark.parametrize("first", [0, 100, 200, 2500])
def test_tasks_and_changeovers_of_a_row_do_not_overlap(first):
    rows = 0
    for seed in range(first, first + 100):
        usages = usages_of(seed)
        gantt = Gantt(usages)
        for usage in usages:
            assert all(gantt.label(bar.name, usage.words) for bar in usage.bars), seed
            bars = [bar for bar in usage.bars if bar.start < bar.end] if usage.unary else []
            assert all(one.end + one.changeover <= other.start for one, other in pairwise(bars)), seed
            assert max(usage.load()[1], default=0) <= usage.capacity, seed
            rows += 1
    assert rows > 10
