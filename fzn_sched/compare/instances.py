"""The instances to run: from a model with its data files, or from a CSV list."""

import hashlib
import os
import re
import sys
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from fzn_sched.compare.errors import CompareError
from fzn_sched.compare.table import one_line, parse_table, read_bytes

LIST_SUFFIXES = (".csv", ".tsv", ".txt")
DATA_SUFFIXES = (".dzn", ".json")
DATA_COLUMN = re.compile(r"data[ _]?(file|\d+)?")
INCLUDE = re.compile(rb'%[^\n]*|/\*.*?\*/|\binclude\s*"([^"\n]+)"|"(?:[^"\\\n]|\\.)*"', re.DOTALL)


@dataclass(frozen=True)
class Instance:
    name: str
    files: tuple[Path, ...]  # the model, then its data; all absolute
    includes: tuple[Path, ...]  # what the model includes from outside MiniZinc's library
    fingerprint: str  # of the content of all those files


def find_instances(first: Path, data: Sequence[Path]) -> list[Instance]:
    """A list's instances, or one instance of a model for each data file."""
    if first.suffix.lower() in LIST_SUFFIXES:
        if data:
            raise CompareError(f"{first} lists its own data files, so {data[0]} cannot follow it")
        return _read_list(first)
    if not data:
        return [_instance(first.stem, [first])]
    paths = list({os.path.abspath(path): path for path in data}.values())
    stems = Counter(path.stem for path in paths)
    return [_instance(path.stem if stems[path.stem] == 1 else path.as_posix(), [first, path]) for path in paths]


def _read_list(path: Path) -> list[Instance]:
    table = parse_table(read_bytes(path), path, "model")
    data_columns = [column for column in table.columns if DATA_COLUMN.fullmatch(column)]
    if ignored := [column for column in table.columns if column not in ("name", "model", *data_columns)]:
        print(f"{path}: ignoring the columns {', '.join(ignored)}", file=sys.stderr)
    instances = []
    first_line: dict[str, int] = {}
    for number, row in table.rows:
        try:
            if not row["model"]:
                raise CompareError("the row has no model")
            files = [_locate(row[column], path.parent) for column in ("model", *data_columns) if row[column]]
            instance = _instance(row.get("name") or "/".join(file.stem for file in files), files)
        except CompareError as error:
            raise CompareError(f"{path}:{number}: {error}") from None
        if first_line.setdefault(instance.name, number) != number:
            raise CompareError(
                f"{path}:{number}: line {first_line[instance.name]} is also called '{instance.name}'; "
                "give each row its own name in a 'name' column"
            )
        instances.append(instance)
    if not instances:
        raise CompareError(f"{path}: no instances under the header")
    return instances


def _locate(cell: str, folder: Path) -> Path:
    """A list from Windows has backslashes, and one from macOS may spell an accent as a character of its own."""
    spellings = [cell, *(unicodedata.normalize(form, cell.replace("\\", "/")) for form in ("NFC", "NFD"))]
    return folder / next((each for each in spellings if os.path.exists(folder / each)), spellings[1])


def _instance(name: str, files: list[Path]) -> Instance:
    model, *data = files
    if model.suffix != ".mzn":
        raise CompareError(f"{model} is not a model (.mzn)")
    for path in data:
        if path.suffix not in DATA_SUFFIXES:
            raise CompareError(f"{path} is not a data file (.dzn or .json); to run several models, list them in a CSV")
    includes = _includes(_absolute(model), read_bytes(model))
    digest = hashlib.sha256()
    for path in (*files, *includes):
        digest.update(hashlib.sha256(read_bytes(path).replace(b"\r\n", b"\n")).digest())
    return Instance(one_line(name), tuple(map(_absolute, files)), includes, f"sha256:{digest.hexdigest()[:16]}")


def _includes(model: Path, text: bytes) -> tuple[Path, ...]:
    sources = [(model, text)]
    for source, content in sources:  # grows on the way
        for name in filter(None, INCLUDE.findall(content)):
            for folder in (source.parent, model.parent):
                path = _absolute(folder / os.fsdecode(name))
                if os.path.isfile(path) and path not in dict(sources):
                    sources.append((path, read_bytes(path)))
    return tuple(path for path, _ in sources[1:])


def _absolute(path: Path) -> Path:
    return Path(os.path.realpath(path.parent), path.name)
