"""Read a FlatZinc file, text or JSON, into a Model. Whatever is wrong with it is an InputError."""

from __future__ import annotations

import gc
import os

from fzn_sched.flatzinc.builder import Builder
from fzn_sched.flatzinc.limits import LARGEST_FILE, TOO_LARGE
from fzn_sched.flatzinc.scanner import Scanner
from fzn_sched.model.data import InputError, Model
from fzn_sched.text import decode

CHUNK = 2**24


def read_model(path: str | os.PathLike[str]) -> Model:
    """The model in a file, or on standard input if `path` is "-"."""
    try:
        text = decode(_read_bytes(path))
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from None
    except ValueError as error:
        raise InputError(str(error)) from None
    return parse_model(text)


def _read_bytes(path: str | os.PathLike[str]) -> bytes:
    """Reading stops early where more would not help, since a pipe or a device may never end."""
    chunks: list[bytes] = []
    with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
        size = os.fstat(file.fileno()).st_size
        while size <= LARGEST_FILE:
            chunks.append(file.read(CHUNK))
            if len(chunks[-1]) < CHUNK or bytes(8) in chunks[-1][:4096]:  # no encoding of text has 8 zero bytes
                return b"".join(chunks)
            size = max(size, len(chunks) * CHUNK)
    raise InputError(TOO_LARGE)


def parse_model(text: str) -> Model:
    """The model in a FlatZinc text."""
    first = text.lstrip()[:1]
    if not first:
        raise InputError("the file is empty")
    collecting = gc.isenabled()
    gc.disable()  # little that is made here is garbage, and looking for it would take most of the time
    try:
        return _parse_json(text) if first == "{" else _parse_items(text)
    finally:
        if collecting:
            gc.enable()


def _parse_json(text: str) -> Model:
    from fzn_sched.flatzinc.json_reader import Reader

    return Reader(text).read()


def _parse_items(text: str) -> Model:
    builder = Builder()

    def read_unusual(item: str, line: int) -> None:
        from fzn_sched.flatzinc.grammar import Item

        Item(builder, line).read(item)

    Scanner(text, builder).read(read_unusual)
    return builder.finish(text.count("\n") + (not text.endswith("\n")))
