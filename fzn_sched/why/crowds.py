"""The tasks of a conflict, their windows, and whether those alone show that a resource is too small.

A task's window is what the conflict's constraints other than its resources leave it.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fzn_sched.explain.windows import FAR, MOST_NAMED, Known, bounded, doing, named, overfull
from fzn_sched.filtering.reasons import listed
from fzn_sched.model.data import Constraint, Term, Var
from fzn_sched.why.answer import Crowd
from fzn_sched.why.parts import STARTS, Piece
from fzn_sched.why.selection import SECOND, variables_in
from fzn_sched.why.wording import Wording

EFFORT = SECOND // 5


class Task(NamedTuple):
    present: Term
    start: Term
    duration: Term
    demand: Term


def tasks_of(resource: Constraint | None) -> list[Task]:
    if resource is None or resource.name == "fzn_all_different_int":
        return []
    columns = [argument for argument in resource.args if isinstance(argument, list)]
    ones = [1] * len(columns[0])
    columns = [ones] * (STARTS[resource.name] == 0) + columns + [ones]
    return [Task(*task) for task in zip(*columns[:4], strict=True)]


def in_window(task: Known) -> str:
    window = f" between {task.est} and {task.lct}" if bounded(task.est) and bounded(task.lct) else ""
    return f"{task.name} (needs {task.p}{window})"


class Crowds:
    def __init__(self, wording: Wording, conflict: Sequence[Piece]) -> None:
        self.wording = wording
        self.parts = parts = wording.parts
        self.resources: dict[str, list[int]] = {}  # the tasks that matter, by key
        for key, task in conflict:
            if task is not None and tasks_of(parts.global_of(key)):
                self.resources.setdefault(key, []).append(task)
        self.others = [piece for piece in conflict if piece.key not in self.resources]

    def extreme(self, pieces: Sequence[Piece], goal: str, term: Term, present: Term = 1) -> int:
        if isinstance(term, int):
            return term
        selection = self.parts.select(pieces, [term, present]).given({present: 1} if isinstance(present, Var) else {})
        outcome = selection.attempt(EFFORT, goal, term)
        if outcome.proved and outcome.value is not None:
            return outcome.value
        return max(term.lb, -FAR) if goal == "minimize" else min(term.ub, FAR)

    def known(self, name: str, task: Task, below: Sequence[Piece], above: Sequence[Piece]) -> Known:
        """The pieces `below` give the least values, and those `above` the latest start."""
        est, p, c = (self.extreme(below, "minimize", term, task.present) for term in task[1:])
        lst = self.extreme(above, "maximize", task.start, task.present)
        return Known(name, max(p, 0), max(c, 0), est, lst, est + max(p, 0), lst + max(p, 0))

    def find(self) -> tuple[tuple[Crowd, ...], tuple[str, ...]]:
        """What to draw, and what to say."""
        if not self.resources:
            return tuple(self.loose()), ()
        crowds, sentences = zip(*map(self.on_resource, self.resources), strict=True)
        if any(sentences):
            return crowds, tuple(filter(None, sentences))
        if len(crowds) == 1:
            title, tasks, _, _ = crowds[0]
            windows = listed([in_window(task) for task in tasks]) if len(tasks) <= MOST_NAMED else named(tasks)
            return crowds, (f"These do not fit on {title} in any order: {windows}.",)
        titles = listed([crowd.title for crowd in crowds]) if len(crowds) <= 3 else f"these {len(crowds)} resources"
        return crowds, (f"No order of the tasks fits on {titles} at once.",)

    def on_resource(self, key: str) -> tuple[Crowd, str]:
        resource, title = self.parts.global_of(key), self.wording.title(key)
        assert resource is not None
        tasks = {place: tasks_of(resource)[place] for place in self.resources[key]}
        known = {
            place: self.known(self.wording.task(key, place), task, self.others, self.others)
            for place, task in tasks.items()
        }
        sure = [known[k] for k, task in tasks.items() if self.extreme(self.others, "minimize", task.present)]
        crowd = Crowd(title, list(known.values()), [task.name for task in known.values() if task not in sure])
        capacity = self.extreme(self.others, "maximize", resource.args[-1]) if "cumulative" in resource.name else 1
        for task in sure:
            if task.p and task.c > capacity:
                return crowd, f"{task.name} needs {task.c} of {title} at once, and its capacity is {capacity}."
        if not (window := overfull(sure, None, capacity)):
            return crowd, ""
        inside = [task for task in sure if task.energy_in(*window)]
        need, length = sum(task.energy_in(*window) for task in inside), window[1] - window[0]
        room = f"{capacity * length}" + (f" ({length} at capacity {capacity})" if capacity != 1 else "")
        sentence = f"{doing(inside, 'need')} {need} on {title} between {window[0]} and {window[1]}"
        return crowd._replace(overfull=window), f"{sentence}, and there is room for {room}."

    def loose(self) -> Iterator[Crowd]:
        """With no resource in the conflict, its tasks are those whose starts it speaks of.

        Its upper bounds give their latest starts, and all else their earliest.
        """
        always = set(self.parts.select([]).constraints)
        own = [constraint for constraint in self.parts.select(self.others).constraints if constraint not in always]
        used = {var for constraint in own for var in variables_in(constraint.args)}
        everywhere = (task for key in self.parts.owned for task in tasks_of(self.parts.global_of(key)))
        tasks = {name: task for task in everywhere if task.start in used and (name := self.wording.name(task.start))}
        above = [piece for piece in self.others if any(knob.rises for knob in self.parts.knobs.get(piece.key, ()))]
        below = [piece for piece in self.others if piece not in above]
        if tasks:
            yield Crowd("the tasks", [self.known(name, task, below, above) for name, task in tasks.items()], [])
