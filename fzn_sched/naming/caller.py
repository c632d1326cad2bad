"""The MiniZinc that started this solve, and what it was asked to compile."""

import json
import os
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import psutil

# Only the flags that shape the FlatZinc are repeated. Others could overwrite the user's files.
FOLDER_FLAGS = ("-I", "--search-dir")
VALUED_FLAGS = (*FOLDER_FLAGS, "--solver", "-D", "--cmdline-data", "--cmdline-json-data", "--stdlib-dir", "-G")
PLAIN_FLAGS = ("-g", "-O0", "-O1", "-O2", "--two-pass", "--no-optimize", "--allow-multiple-assignments")
OUTPUT_FLAGS = ("-o", "--output-to-file", "--report")


class Call(NamedTuple):
    executable: str
    models: list[str]
    folders: list[str]  # searched for includes
    arguments: list[str]  # data files and flags


def caller() -> Call | None:
    """None unless the parent of the solver's processes is MiniZinc."""
    try:
        own = psutil.Process()
        parent = next(process for process in own.parents() if process.cmdline() != own.cmdline())
        return call_of(parent.exe(), parent.cmdline()[1:]) if Path(parent.exe()).name.startswith("minizinc") else None
    except (psutil.Error, StopIteration):
        return None


def call_of(executable: str, command_line: Sequence[str]) -> Call:
    call = Call(executable, [], [], [])
    words = chain.from_iterable(map(unpacked, command_line))
    for word in words:
        if word in OUTPUT_FLAGS:
            next(words, "")
        elif word in VALUED_FLAGS or word.startswith(VALUED_FLAGS) and not word.startswith("--"):
            flag, value = (word, next(words, "")) if word in VALUED_FLAGS else (word[:2], word[2:])
            call.arguments.extend((flag, value))
            call.folders.extend([value] * (flag in FOLDER_FLAGS))
        elif word in PLAIN_FLAGS or word.endswith((".dzn", ".json")) and os.path.isfile(word):
            call.arguments.append(word)
        elif word.endswith(".mzn") and not word.endswith(".mzc.mzn") and os.path.isfile(word):
            call.models.append(word)
    return call


def unpacked(word: str) -> Iterator[str]:
    """A parameter file, which is how the IDE passes flags, stands for its flags."""
    if not word.endswith(".mpc"):
        yield word
        return
    for key, values in json.loads(Path(word).read_text(encoding="utf-8")).items():
        flag = key if key.startswith("-") else f"--{key}"
        for value in values if isinstance(values, list) else [values]:
            if flag == "-O":
                yield f"-O{value}"
            elif value is not False:
                yield from [flag] if value is True else [flag, str(value)]
