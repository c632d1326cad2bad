"""Overload checking on a cumulative resource: no set of tasks needs more energy than its window holds.

With time multiplied by the capacity, and energy in place of duration, this is the unary rule.

Cost and reason: as for `unary/overload.py`.
Source: Vilím, "Max energy filtering", section 3; Fahimi and Quimper, "Overload check".
"""

from fzn_sched.scheduling.tasks import Tasks
from fzn_sched.scheduling.unary.overload import Overload


class CumulativeOverload(Overload):
    def __init__(self, tasks: Tasks, name: str) -> None:
        super().__init__(tasks, name, cumulative=True)
