"""results.csv, a stored format that every later release must open. docs/compare.md defines it."""

import csv
import io
import json
import math
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from fzn_sched.compare.errors import CompareError
from fzn_sched.compare.table import one_line, parse_table, read_bytes

FORMAT = 1
COLUMNS = (
    *("format", "instance", "solver", "goal", "status", "objective", "time_ms", "check", "message", "history"),
    *("limit_ms", "versions", "fingerprint"),  # the fingerprint comes last: a line that has it is whole
)
TEXT_COLUMNS = ("instance", "solver", "message", "versions")
CHOICES = {
    "goal": ("minimize", "maximize", "satisfy", ""),
    "status": ("optimal", "unsatisfiable", "feasible", "unknown", "error", "overrun"),
    "check": ("ok", "wrong", "unchecked", ""),
}
FINGERPRINT = r"sha256:[0-9a-f]{16}"
# What a spreadsheet could take for a formula, a number, a date or a truth value.
NOT_PLAIN = re.compile(
    r"[\W\d_]|(true|false)$|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W*\d", re.IGNORECASE
)

Objective = int | float | None


@dataclass(frozen=True)
class Row:
    """One solver's run on one instance."""

    instance: str
    solver: str
    goal: str
    status: str
    time_ms: int
    check: str
    message: str
    history: tuple[tuple[int, Objective], ...]  # the milliseconds and objective of the solutions, in order
    limit_ms: int
    versions: str
    fingerprint: str

    @property
    def objective(self) -> Objective:
        return self.history[-1][1] if self.history else None

    @property
    def in_time(self) -> tuple[tuple[int, Objective], ...]:
        """The solutions that count."""
        return tuple(solution for solution in self.history if solution[0] <= self.limit_ms)


class Results:
    """The rows of a results file, which may have been cut short or saved again by a spreadsheet."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.rows: dict[tuple[str, str], Row] = {}
        self._columns = list(COLUMNS)
        self._cells: dict[tuple[str, str], dict[str, str]] = {}  # as read, with any columns that the user added
        data = _without_torn_line(read_bytes(path)) if path.exists() else b""
        if not data:
            return
        table = parse_table(data, path, "format")
        self._columns[-1:-1] = [column for column in table.columns if column not in COLUMNS]
        for number, cells in table.rows:
            try:
                row = _parse(cells)
            except ValueError as error:
                raise CompareError(f"{path}:{number}: {error}") from None
            self.rows[row.instance, row.solver] = row
            self._cells[row.instance, row.solver] = cells
        if not table.rows and not set(COLUMNS) <= set(table.columns):
            raise CompareError(f"{path} is not a results file of fzn-sched compare")

    def rewrite(self) -> None:
        """Put the file in its plain form, ready for `add`. An interruption leaves the old file whole."""
        draft = self.path.with_suffix(".csv.new")
        lines = ({**self._cells.get(key, {}), **_format(row)} for key, row in self.rows.items())
        self._write(draft, "w", [dict(zip(self._columns, self._columns, strict=True)), *lines])
        draft.replace(self.path)

    def add(self, row: Row) -> None:
        self._write(self.path, "a", [_format(row)])
        self.rows[row.instance, row.solver] = row

    def _write(self, path: Path, mode: str, lines: Iterable[dict[str, str]]) -> None:
        text = io.StringIO()
        csv.DictWriter(text, self._columns, quoting=csv.QUOTE_ALL, lineterminator="\n").writerows(lines)
        with path.open(mode, encoding="utf-8-sig", newline="") as file:
            file.write(text.getvalue())
            file.flush()
            os.fsync(file.fileno())


def _without_torn_line(data: bytes) -> bytes:
    """Drop a last line whose writing was cut short. Only a file in the form that `Results` writes can have one."""
    header = ('\ufeff"' + '","'.join(COLUMNS[:-1])).encode()
    last = data.rpartition(b"\n")[2]
    if header.startswith(data[: len(header)]) and not re.search(f'{FINGERPRINT}"'.encode(), last):
        return data.removesuffix(last)
    return data


def _format(row: Row) -> dict[str, str]:
    cells = {column: str(getattr(row, column)) for column in COLUMNS if column != "format"}
    cells.update({column: "'" + cells[column] for column in TEXT_COLUMNS if NOT_PLAIN.match(cells[column])})
    objective = "" if row.objective is None else str(row.objective)
    history = json.dumps(row.history, separators=(",", ":"))
    return {**cells, "format": str(FORMAT), "objective": objective, "history": history}


def _parse(cells: dict[str, str]) -> Row:
    """The objective comes from the history, where a spreadsheet cannot round it."""
    if _whole(cells, "format") != FORMAT:
        raise ValueError(f"format {cells['format']} is not known to this release, which reads format {FORMAT}")
    if missing := [column for column in COLUMNS if column not in cells]:
        raise ValueError(f"the column '{missing[0]}' is missing")
    for column, choices in CHOICES.items():
        if cells[column] not in choices:
            raise ValueError(f"{column} is '{cells[column]}', but must be one of {', '.join(filter(None, choices))}")
    if not re.fullmatch(FINGERPRINT, cells["fingerprint"]):
        raise ValueError("the row is cut off or has no fingerprint; delete it to have it run again")
    return Row(
        **{column: one_line(cells[column].removeprefix("'")) for column in TEXT_COLUMNS},
        **{column: cells[column] for column in (*CHOICES, "fingerprint")},
        time_ms=_whole(cells, "time_ms"),
        limit_ms=_whole(cells, "limit_ms"),
        history=_history(cells["history"], cells["goal"]),
    )


def _whole(cells: dict[str, str], column: str) -> int:
    if not (digits := re.fullmatch(r"(\d{1,15})([.,]00?)?", cells[column])):  # 1.000 could be a thousand
        raise ValueError(f"{column} is '{cells[column]}', but must be a whole number, in digits alone")
    return int(digits[1])


def _history(text: str, goal: str) -> tuple[tuple[int, Objective], ...]:
    try:
        history = tuple((int(time), objective) for time, objective in json.loads(text))
        if all(objective is None if goal == "satisfy" else math.isfinite(objective) for _, objective in history):
            return history
    except (ValueError, TypeError, OverflowError):
        pass
    raise ValueError(f"history is '{text[:40]}', but must be a list such as [[120,58],[340,55]]")
