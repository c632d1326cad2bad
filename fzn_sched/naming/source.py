"""A MiniZinc model as items and tokens. That is enough to find declarations, loops and conjunctions.

It is no parser, and takes for granted that MiniZinc has accepted the model.
"""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

TOKEN = re.compile(
    r"""(?P<gap>(?:\s+|%[^\n]*|/\*.*?\*/)+)
    | '[^'\n]+' | \w+ | <-> | -> | <- | \\/ | /\\ | <?\.\.<? | <> | ~?[<>=!]= | ~= | :: | .""",
    re.VERBOSE | re.DOTALL,
)
STRING_PART = re.compile(r'(?:[^"\\]|\\[^(])*("|\\\(|.?\Z)', re.DOTALL)
OPENING, CLOSING = ("(", "[", "{", "if"), (")", "]", "}", "endif")
SPELLINGS = dict(zip("∀∈←→↔∧∨≤≥≠", ("forall", "in", "<-", "->", "<->", "/\\", "\\/", "<=", ">=", "!="), strict=True))


class Token(NamedTuple):
    text: str
    file: str
    line: int
    offset: int
    depth: int  # how many brackets it is in; `if` and `endif` count as brackets
    spaced: bool  # from the token before


Tokens = list[Token]


def string_end(text: str, start: int) -> int:
    """Where the string ends that opens at `start`. Its interpolations may hold more strings."""
    at, depth = start + 1, 0
    while at < len(text):
        if depth and text[at] == '"':
            at = string_end(text, at)
        elif match := (TOKEN if depth else STRING_PART).match(text, at):
            at = match.end()
            if not depth and match[1] != "\\(":
                break
            depth += (match[0] == "(") - (match[0] == ")") if depth else 1
    return at


def tokens_of(text: str, file: str) -> Tokens:
    tokens: Tokens = []
    at, line, depth, spaced = 0, 1, 0, False
    while match := TOKEN.match(text, at):
        word = text[at : string_end(text, at)] if match[0] == '"' else match[0]
        if not match["gap"]:
            depth -= word in CLOSING
            tokens.append(Token(SPELLINGS.get(word, word), file, line, at, depth, spaced or word in SPELLINGS))
            depth += word in OPENING
        at, line, spaced = at + len(word), line + word.count("\n"), bool(match["gap"]) or word in SPELLINGS
    return tokens


def written(tokens: Tokens) -> str:
    """On one line, without comments."""
    return "".join(" " * token.spaced + token.text for token in tokens).strip().replace("\n", " ")


def outer(tokens: Tokens, *texts: str) -> list[int]:
    """The places of these tokens, outside all brackets."""
    return [k for k, token in enumerate(tokens) if token.text in texts and token.depth == tokens[0].depth]


def split_at(tokens: Tokens, places: Sequence[int]) -> list[Tokens]:
    return [tokens[start + 1 : end] for start, end in zip([-1, *places], [*places, len(tokens)], strict=True)]


def split(tokens: Tokens, separator: str) -> list[Tokens]:
    return [piece for piece in split_at(tokens, outer(tokens, separator)) if piece]


def bracketed(tokens: Tokens) -> tuple[Tokens, Tokens]:
    """What is inside the bracket that the tokens start with, and what follows it."""
    end = outer(tokens, *CLOSING)[0]
    return tokens[1:end], tokens[end + 1 :]


def items_of(files: Sequence[str], libraries: Sequence[Path], folders: Sequence[str] = ()) -> list[Tokens]:
    """The items of the modeller's own files. Only the includes of files in `libraries` are left as they are."""
    seen: set[Path] = set()

    def read(file: Path) -> Iterator[Tokens]:
        if file.resolve() in seen:
            return
        seen.add(file.resolve())
        for item in split(tokens_of(file.read_text(encoding="utf-8-sig", errors="replace"), str(file)), ";"):
            own = included(item[-1].text[1:-1], file) if item[0].text == "include" else None
            yield from read(own) if own else [item]

    def included(name: str, by: Path) -> Path | None:
        for folder in (*map(Path, folders), *libraries, by.parent, Path()):
            if (folder / name).is_file():
                return None if folder in libraries and not Path(name).is_absolute() else folder / name
        return None

    return [item for file in files for item in read(Path(file))]
