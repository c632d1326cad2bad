"""Read FlatZinc that has marks in it: calls `sched_mark_KIND("text", term)`, which say something about a term."""

import re
from collections import Counter
from typing import NamedTuple

from fzn_sched.flatzinc.reader import parse_model
from fzn_sched.model.data import Model, Term

STRING = r'"((?:[^"\\\n]|\\.)*)"'
MARK = re.compile(rf"^constraint sched_mark_(\w+)\({STRING}, ?('[^'\n]+'|[^)\n]+)\).*", re.MULTILINE)
PREDICATE = re.compile(r"^predicate .*", re.MULTILINE)


class Mark(NamedTuple):
    kind: str
    text: str
    term: Term


def unescaped(text: str) -> str:
    return re.sub(r"\\(.)", lambda match: {"n": "\n", "t": "\t"}.get(match[1], match[1]), text)


def read_marked(flatzinc: str) -> tuple[Model, list[Mark]]:
    """The model without its marks, on the same lines. Its `words` are the names that labels.mzn has marked."""
    found: list[tuple[str, str]] = []

    def as_array(mark: re.Match[str]) -> str:
        """So the reader finds what the term stands for."""
        found.append((mark[1], unescaped(mark[2])))
        return f"array [1..1] of var int: sched_mark_{len(found)} = [{mark[3]}];"

    model = parse_model(MARK.sub(as_array, PREDICATE.sub("", flatzinc)))
    marks = [Mark(kind, text, *model.arrays.pop(f"sched_mark_{k}")) for k, (kind, text) in enumerate(found, 1)]
    model.words = words_in(marks)
    return model, marks


def words_in(marks: list[Mark]) -> list[tuple[str, Term]]:
    """Optional variables come last, and of those the longer arrays, so that a task is named before its modes."""
    values = [(text, term) for kind, text, term in marks if kind == "value"]
    sizes = Counter(name.partition("[")[0] for name, _ in values)
    return [
        *((text, term) for kind, text, term in marks if kind in ("name", "truth")),
        *sorted(values, key=lambda word: sizes[word[0].partition("[")[0]]),
    ]
