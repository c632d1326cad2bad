"""Read a CSV file as people and spreadsheets save it."""

import csv
import io
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from fzn_sched.compare.errors import CompareError
from fzn_sched.text import decode

DELIMITERS = ",;\t|"
END = "\0"  # put after the last line: it is a row of its own unless a quote is still open


@dataclass(frozen=True)
class Table:
    columns: list[str]  # in lower case
    rows: list[tuple[int, dict[str, str]]]  # each with its line in the file


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise CompareError(f"cannot read {path}: {error.strerror}") from None
    except UnicodeError:
        raise CompareError(f"cannot read {path}: this locale cannot spell the name; set PYTHONUTF8=1") from None


def parse_table(data: bytes, path: Path, key: str) -> Table:
    """The header is the first row that has a column named `key`; it also settles the delimiter."""
    try:
        text = decode(data)
    except ValueError as error:
        raise CompareError(f"{path}: {error}; expected a CSV file") from None
    if not text.strip():
        raise CompareError(f"{path}: the file is empty")
    lines = io.StringIO(text + "\n").readlines()
    for number, line in enumerate(lines, 1):
        for delimiter in DELIMITERS if key in line.lower() else "":
            columns = [cell.strip().lower() for cell in _split(line, delimiter)]
            if key in columns:
                named = [column for column in columns if column]
                if repeated := [column for column in named if named.count(column) > 1]:
                    raise CompareError(f"{path}:{number}: the column '{repeated[0]}' appears twice")
                return Table(named, list(_rows(lines, number, delimiter, columns, path)))
    raise CompareError(f"{path}: no header row with a column named '{key}'")


def _split(line: str, delimiter: str) -> list[str]:
    return next(csv.reader([line[: csv.field_size_limit()]], delimiter=delimiter, skipinitialspace=True))


def _rows(
    lines: list[str], header: int, delimiter: str, columns: list[str], path: Path
) -> Iterator[tuple[int, dict[str, str]]]:
    body = [*lines[header:], END]
    reader = csv.reader(body, delimiter=delimiter, skipinitialspace=True)
    width = max(index for index, column in enumerate(columns, 1) if column)
    number = header + 1
    try:
        for row in reader:
            if row == [END]:
                return
            if row and row[-1].endswith(END):
                raise CompareError(f"{path}:{number}: a quote is never closed")
            cells = [cell.strip() for cell in row]
            if any(cells[width:]):
                raise CompareError(
                    f"{path}:{number}: more cells than the header has; put quotes around a cell that has a {delimiter!r}"
                )
            cells += [""] * (len(columns) - len(cells))
            if any(cells) and [cell.lower() for cell in cells] != columns:
                yield number, {column: cell for column, cell in zip(columns, cells, strict=False) if column}
            number = header + reader.line_num + 1
    except csv.Error as error:
        raise CompareError(f"{path}:{number}: not valid CSV ({error}); check the quotes") from None


def one_line(text: str) -> str:
    """Printable text on one line, as every cell that `compare` writes is."""
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())
