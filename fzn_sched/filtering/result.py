"""What `filter_tasks` returns."""

from dataclasses import dataclass

from fzn_sched.filtering.records import Step, Task


@dataclass(frozen=True, slots=True)
class Filtered:
    """`feasible` is False if the rules found a conflict, and `tasks` are then as they stood at that point."""

    feasible: bool
    tasks: tuple[Task, ...]
    steps: tuple[Step, ...]

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        from fzn_sched.filtering.notebook import draw

        return draw(self.feasible, self.tasks, self.steps)
