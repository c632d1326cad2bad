"""The MiniZinc Challenge's Borda scores, and the claims that contradict each other.

On each instance every solver meets every other. A better answer takes the point, and no answer takes nothing.
The complete score counts a proof of optimality and splits a tie by speed; the incomplete score does neither.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from fzn_sched.compare.results import Row


@dataclass(frozen=True)
class Entry:
    """A run, judged beside the others on its instance."""

    row: Row
    answered: bool  # it has a solution or a proof, and neither is known to be wrong
    proved: bool  # optimal or unsatisfiable, with nothing against it
    wrong: bool = False
    complaint: str = ""  # why it is wrong, or in dispute
    complete: float = 0.0
    incomplete: float = 0.0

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
    entries = [_judge(row, rows) for row in rows]
    return [
        replace(
            entry,
            complete=sum(_points(entry, other, complete=True) for other in entries if other is not entry),
            incomplete=sum(_points(entry, other, complete=False) for other in entries if other is not entry),
        )
        for entry in entries
    ]


def _judge(row: Row, rows: Sequence[Row]) -> Entry:
    """A checked solution refutes a proof. An unchecked one only puts it in dispute, and it counts as no proof."""
    if row.check == "wrong":
        return Entry(row, answered=False, proved=False, wrong=True, complaint=row.message or "its solution is wrong")
    if row.status not in ("optimal", "unsatisfiable"):
        return Entry(row, answered=bool(row.history), proved=False)
    witnesses = [other for other in rows if other.check != "wrong" and _is_better(other, row)]
    if not witnesses:
        return Entry(row, answered=True, proved=True)
    witness = min(witnesses, key=lambda other: (other.check != "ok", _cost(other)))
    wrong = witness.check == "ok"
    claim = f"called {row.objective} optimal" if row.history else "called the instance unsatisfiable"
    found = "a solution" if witness.objective is None else witness.objective
    complaint = f"{claim}, but {witness.solver} found {found} ({'checked' if wrong else 'not checked'})"
    return Entry(row, answered=bool(row.history) and not wrong, proved=False, wrong=wrong, complaint=complaint)


def _cost(row: Row) -> float:
    if not row.history:
        return math.inf
    return (row.objective or 0) * (-1 if row.goal == "maximize" else 1)


def _is_better(row: Row, other: Row) -> bool:
    """Integers are compared exactly, and floats to six digits."""
    ours, theirs = _cost(row), _cost(other)
    return ours < theirs and not (isinstance(ours, float) and math.isclose(ours, theirs, rel_tol=1e-6, abs_tol=1e-9))


def _points(ours: Entry, theirs: Entry, complete: bool) -> float:
    if not ours.answered or not theirs.answered:
        return float(ours.answered)
    if _is_better(ours.row, theirs.row) or _is_better(theirs.row, ours.row):
        return float(_is_better(ours.row, theirs.row))
    if not complete:
        return 0.5
    if ours.proved != theirs.proved:
        return float(ours.proved)
    total = _time_used(ours.row) + _time_used(theirs.row)
    return _time_used(theirs.row) / total if total else 0.5


def _time_used(row: Row) -> int:
    """Crashing early is no way to win on speed."""
    return row.limit_ms if row.status == "error" else min(row.time_ms, row.limit_ms)
