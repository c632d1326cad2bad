"""Draw a result of `filter_tasks` in a notebook: plain HTML with SVG, which needs no script and no network."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import jinja2

from fzn_sched.filtering.records import Step, Task

LEFT, WIDTH = 60, 420  # of the time axis, in pixels
MOST_STEPS = 40
MOST_TASKS = 200
MOST_BYSTANDERS = 12  # with more tasks, a step shows only the one that it changes
SIZES = {"duration": "lasts", "demand": "needs"}


class Row(NamedTuple):
    task: int
    before: Task
    after: Task
    note: str


def undone(tasks: Sequence[Task], step: Step) -> list[Task]:
    earlier = list(tasks)
    if step.task is not None and step.field != "before":
        change: dict[str, Any] = {step.field: step.old}
        earlier[step.task] = replace(tasks[step.task], **change)
    return earlier


def note(before: Task, after: Task) -> str:
    def size(task: Task, name: str) -> str:
        least, most = getattr(task, name), getattr(task, f"max_{name}")
        return f"{least}..{most}" if most not in (None, least) else str(least)

    def change(old: str, new: str) -> str:
        return new if old == new else f"{old} → {new}"

    parts = [change(*(f"[{task.est}, {task.lct})" for task in (before, after)))]
    for name, verb in SIZES.items():
        if name == "duration" or size(before, name) != "1":
            parts.append(f"{verb} {change(size(before, name), size(after, name))}")
    return ", ".join([*parts, *["absent" if after.absent else "optional"] * after.optional])


def rows(before: Sequence[Task], after: Sequence[Task], shown: Sequence[int]) -> list[Row]:
    return [Row(index, before[index], after[index], note(before[index], after[index])) for index in shown]


def draw(feasible: bool, tasks: Sequence[Task], steps: Sequence[Step]) -> str:
    everyone = range(min(len(tasks), MOST_TASKS))
    state: Sequence[Task] = tasks
    frames = []
    for number, step in reversed(list(enumerate(steps, 1))):
        after, state = state, undone(state, step)
        if number <= MOST_STEPS:
            shown = everyone if len(state) <= MOST_BYSTANDERS else [step.task] if step.task is not None else []
            frames.append((step, rows(state, after, shown)))
    first = min((min(task.est, task.lct) for task in state), default=0)
    last = max([first + 1, *(max(task.lct, task.est + task.duration) for task in state)])
    ticks = min(12, WIDTH // (10 * max(len(str(first)), len(str(last)))))
    spacing = next(k * 10**power for power in range(20) for k in (1, 2, 5) if last - first <= ticks * k * 10**power)
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("fzn_sched.filtering"), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    return environment.get_template("filtered.html").render(
        result={"feasible": feasible, "tasks": tasks, "steps": steps},
        overview=rows(state, tasks, everyone),
        frames=frames[::-1],
        ticks=range(-(-first // spacing) * spacing, last + 1, spacing),
        x=lambda time: round(LEFT + WIDTH * (time - first) / (last - first), 1),
        right=LEFT + WIDTH,
    )
