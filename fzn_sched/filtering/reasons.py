"""Put a deduction's reason into words: the rule's principle, then what was known about each task."""

from collections.abc import Iterable
from typing import NamedTuple

PRINCIPLES = {
    "window": "a task must fit between its earliest start and its latest end",
    "precedence": "a task starts only when those before it have ended",
    "time-table": "no task overlaps the time when another surely runs",
    "overload": "the tasks inside a window cannot take longer than it lasts",
    "detectable-precedences": "a task that must start before another can end is before it",
    "precedence-graph": "order passes on through present tasks, and those on one side of a task all need their time",
    "not-first-last": "a task that cannot be first or last of a set has one of the set on that side",
    "edge-finding": "a task that does not fit among a set of tasks goes before or after them all",
    "optional-edge-finding": "a task that does not fit among a set of tasks goes before or after them all",
    "cumulative-time-table": "the tasks that surely run at one time must fit in the capacity",
    "cumulative-overload": "the tasks inside a window cannot need more energy than it holds",
    "max-energy": "a task gets no more energy than the others leave in a window around it",
    "cumulative-edge-finding": "a task that reaches past a set of tasks must leave them the energy that they need",
}
PHRASES = {
    "present": "is present",
    "absent": "is absent",
    "est": "starts at {} or later",
    "lct": "ends by {}",
    "duration": "lasts at least {}",
    "max_duration": "lasts at most {}",
    "demand": "needs at least {}",
    "max_demand": "needs at most {}",
    "before": "is before task {}",
}


class Fact(NamedTuple):
    """One premise. `field` is a key of `PHRASES`; the value of "before" is another task."""

    task: int
    field: str
    value: int = 0


def reason_in_words(rule: str, facts: Iterable[Fact]) -> str:
    """Of several bounds on one field, only the strongest is told."""
    strongest: dict[tuple[int, str, int], int] = {}
    for task, field, value in facts:
        key = task, field, value if field == "before" else 0
        choose = min if field in ("lct", "max_duration", "max_demand") else max
        strongest[key] = choose(value, strongest.get(key, value))
    told: dict[int, list[str]] = {}
    for key in sorted(strongest, key=lambda key: (key[0], list(PHRASES).index(key[1]), key[2])):
        task, field, other = key
        told.setdefault(task, []).append(PHRASES[field].format(other if field == "before" else strongest[key]))
    clauses = [f"task {task} {listed(phrases)}" for task, phrases in told.items()]
    return f"{PRINCIPLES[rule]}: {'; '.join(clauses)}" if clauses else PRINCIPLES[rule]


def listed(phrases: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(phrases[:-1]), phrases[-1]]))
