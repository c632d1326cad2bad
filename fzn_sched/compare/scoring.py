"""Judge each run beside the others on its instance, and rank the solvers by the MiniZinc Challenge's rules.

On each instance every solver meets every other. A better answer takes the point, and no answer takes nothing.
The complete score counts a proof of optimality and splits a tie by speed. The incomplete score does neither,
unless there is no objective. The area score is the smaller, the sooner good solutions come.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from fzn_sched.compare.points import Array, areas, better, borda, shares_by_time
from fzn_sched.compare.results import Objective, Row


@dataclass(frozen=True)
class Entry:
    """A run, judged beside the others on its instance."""

    row: Row
    answered: bool  # it has a solution or a proof within the limit, and neither is known to be wrong
    proved: bool  # optimal or unsatisfiable, with nothing against it
    wrong: bool = False
    complaint: str = ""  # why it is wrong, or in dispute
    complete: float = 0.0
    incomplete: float = 0.0
    area: float = 0.0

    @property
    def solved(self) -> bool:
        """Nothing is left to find."""
        return self.proved or (self.answered and self.row.goal == "satisfy")


@dataclass(frozen=True)
class Standing:
    solver: str
    entries: list[Entry]
    rank: int
    complete: float
    incomplete: float

    @property
    def area(self) -> float:
        return math.fsum(entry.area for entry in self.entries)


@dataclass(frozen=True)
class Scores:
    instances: dict[str, list[Entry]]
    ranking: list[Standing]

    @property
    def complaints(self) -> list[Entry]:
        return [entry for entries in self.instances.values() for entry in entries if entry.complaint]


def score(rows: Iterable[Row]) -> Scores:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(row.instance, []).append(row)
    instances = {name: _score_instance(group) for name, group in groups.items()}
    solvers: dict[str, list[Entry]] = {}
    for entries in instances.values():
        for entry in entries:
            solvers.setdefault(entry.row.solver, []).append(entry)
    totals = {
        solver: (math.fsum(entry.complete for entry in entries), math.fsum(entry.incomplete for entry in entries))
        for solver, entries in solvers.items()
    }
    ranking = [
        Standing(solver, solvers[solver], 1 + sum(other > total for other in totals.values()), *total)
        for solver, total in totals.items()
    ]
    return Scores(instances, sorted(ranking, key=lambda standing: standing.rank))


def _score_instance(rows: Sequence[Row]) -> list[Entry]:
    beats = better([_cost(row.goal, row.history) for row in rows])  # a late solution is still evidence
    entries = [_judge(row, list(compress(rows, beats[:, place]))) for place, row in enumerate(rows)]
    complete, incomplete = (points.sum(axis=1).tolist() for points in duels(entries))
    runs = [
        [(time, _cost(entry.row.goal, [(time, value)])) for time, value in entry.row.in_time if value is not None]
        if entry.answered
        else []
        for entry in entries
    ]
    area = areas(runs, _times_used(entries), np.array([row.limit_ms for row in rows])).tolist()
    return [
        replace(entry, complete=complete[place], incomplete=incomplete[place], area=area[place])
        for place, entry in enumerate(entries)
    ]


def duels(entries: Sequence[Entry]) -> tuple[Array, Array]:
    """At [s, t], the points that s takes from t: for the complete score, and for the incomplete one."""
    answered, proved = np.array([(entry.answered, entry.proved) for entry in entries]).T
    by_time = shares_by_time(_times_used(entries))
    beats = better([_cost(entry.row.goal, entry.row.in_time) for entry in entries])
    if any(entry.row.goal == "satisfy" for entry in entries):
        return (points := borda(answered, [beats], by_time)), points
    return borda(answered, [beats, proved[:, None] & ~proved], by_time), borda(answered, [beats], 0.5)


def _judge(row: Row, better_rows: Sequence[Row]) -> Entry:
    """A checked solution refutes a proof. An unchecked one only puts it in dispute, and it counts as no proof."""
    if row.check == "wrong":
        return Entry(row, answered=False, proved=False, wrong=True, complaint=row.message or "its solution is wrong")
    if row.status not in ("optimal", "unsatisfiable") or row.time_ms > row.limit_ms:
        return Entry(row, answered=bool(row.in_time), proved=False)
    witnesses = [other for other in better_rows if other.check != "wrong"]
    if not witnesses:
        return Entry(row, answered=True, proved=True)
    witness = min(witnesses, key=lambda other: (other.check != "ok", _cost(other.goal, other.history)))
    wrong = witness.check == "ok"
    claim = f"called {row.objective} optimal" if row.history else "called the instance unsatisfiable"
    found = "a solution" if witness.objective is None else witness.objective
    complaint = f"{claim}, but {witness.solver} found {found} ({'checked' if wrong else 'not checked'})"
    return Entry(row, answered=bool(row.in_time) and not wrong, proved=False, wrong=wrong, complaint=complaint)


def _cost(goal: str, history: Sequence[tuple[int, Objective]]) -> int | float:
    """Of the last solution."""
    return (history[-1][1] or 0) * (-1 if goal == "maximize" else 1) if history else math.inf


def _times_used(entries: Sequence[Entry]) -> Array:
    """Crashing or giving up early is no way to win on speed."""
    rows = [(entry.row, entry.answered and entry.row.status != "error") for entry in entries]
    return np.array([min(row.time_ms, row.limit_ms) if finished else row.limit_ms for row, finished in rows])
