"""The tasks that `filter_tasks` takes, and the steps that it tells."""

import operator
from dataclasses import dataclass, field
from typing import Any

LARGEST = 10**15


def whole_number(name: str, value: Any, least: int = -LARGEST) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    if not least <= value <= LARGEST:
        raise ValueError(f"{name} must be from {least:,} to {LARGEST:,}, not {value:,}")
    return operator.index(value)


@dataclass(frozen=True, slots=True)
class Task:
    """A task that starts at `est` or later and ends by `lct`.

    `duration` and `demand` are the least that it takes. With no maximum, they are also the most.
    An optional task may be left out, and its bounds hold if it is not. `absent` says that it must be.
    """

    est: int
    lct: int
    duration: int
    demand: int = 1
    max_duration: int | None = None
    max_demand: int | None = None
    optional: bool = False
    absent: bool = field(default=False, kw_only=True)

    def __post_init__(self) -> None:
        for name, least in (("est", -LARGEST), ("lct", -LARGEST), ("duration", 0), ("demand", 0)):
            object.__setattr__(self, name, whole_number(name, getattr(self, name), least))
        for name, least in (("max_duration", self.duration), ("max_demand", self.demand)):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, whole_number(name, getattr(self, name), least))
        for name in ("optional", "absent"):
            if getattr(self, name) not in (True, False):
                raise TypeError(f"{name} must be True or False, not {getattr(self, name)!r}")
            object.__setattr__(self, name, bool(getattr(self, name)))
        if self.absent and not self.optional:
            raise ValueError("only an optional task can be absent")


@dataclass(frozen=True, slots=True)
class Step:
    """One deduction: `rule` changed `field` of the task with index `task` from `old` to `new`.

    `field` is one of a `Task`'s. It may also be "before", with the index of the later task as `new`,
    or "feasible", with no task, in the step that finds a conflict.
    """

    rule: str
    task: int | None
    field: str
    old: int | None
    new: int
    reason: str

    def __str__(self) -> str:
        change = {
            "feasible": "there is no schedule",
            "absent": f"task {self.task} is absent",
            "before": f"task {self.task} is before task {self.new}",
        }.get(self.field, f"{self.field} of task {self.task} goes from {self.old} to {self.new}")
        return f"{self.rule}: {change}, because {self.reason}"
