"""Read a FlatZinc file, text or JSON, into a Model. Whatever is wrong with it is an InputError."""

from __future__ import annotations

import gc
import os
import sys

from fzn_sched.flatzinc.builder import Builder
from fzn_sched.flatzinc.limits import LARGEST_FILE
from fzn_sched.flatzinc.scanner import Scanner
from fzn_sched.model.data import InputError, Model
from fzn_sched.text import decode


def read_model(path: str | os.PathLike[str]) -> Model:
    """The model in a file, or on standard input if `path` is "-"."""
    try:
        text = decode(_read_bytes(os.fspath(path)))
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from None
    except ValueError as error:
        raise InputError(str(error)) from None
    return parse_model(text)


def _read_bytes(path: str) -> bytes:
    with open(sys.stdin.fileno() if path == "-" else path, "rb", closefd=path != "-") as file:
        return file.read(LARGEST_FILE)


def parse_model(text: str) -> Model:
    """The model in a FlatZinc text."""
    collecting = gc.isenabled()
    gc.disable()  # nothing made here is garbage, and looking for it would take most of the time
    try:
        return _parse_items(text)
    finally:
        if collecting:
            gc.enable()


def _parse_items(text: str) -> Model:
    builder = Builder()

    def read_unusual(item: str, line: int) -> None:
        from fzn_sched.flatzinc.grammar import Item

        Item(builder, line).read(item)

    Scanner(text, builder).read(read_unusual)
    return builder.finish(text.count("\n"))
