"""What `why` has found out so far, as plain data and as text."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from fzn_sched.explain.windows import Known

MOST_ALIKE = 20  # instances of one line that are listed while the conflict is not yet minimal


class Entry(NamedTuple):
    """A constraint of the conflict."""

    place: str
    about: str  # its name and its loop values
    text: str
    narrowed: str = ""  # to which tasks


class Crowd(NamedTuple):
    """Tasks of the conflict, each with the window that the conflict's other constraints leave it."""

    title: str
    tasks: list[Known]
    optional: list[str]  # the names of those that need not be present
    overfull: tuple[int, int] | None = None


class Answer(NamedTuple):
    verdict: str = "It is not known whether there is a solution."
    conflict: tuple[Entry, ...] = ()
    minimal: bool = False
    sentences: tuple[str, ...] = ()
    crowds: tuple[Crowd, ...] = ()
    changes: tuple[str, ...] = ()
    unfinished: str = "the search for one had not ended"  # what was going on, if that matters
    note: str = ""
    warnings: tuple[str, ...] = ()  # from reading the FlatZinc

    def lead(self) -> str:
        if not self.conflict:
            return self.verdict
        if len(self.conflict) == 1:
            claim = "This constraint cannot hold"
        else:
            claim = f"These {len(self.conflict)} constraints cannot hold together"
            claim += ", and none of them can be dropped" * self.minimal
        return f"{self.verdict} {claim}{'' if self.minimal else ' (perhaps not minimal)'}:"

    def listed(self) -> Iterator[Entry]:
        totals, seen = Counter(entry.place for entry in self.conflict), Counter[str]()
        for entry in self.conflict:
            seen[entry.place] += 1
            if self.minimal or seen[entry.place] <= MOST_ALIKE:
                yield entry
            elif seen[entry.place] == MOST_ALIKE + 1:
                yield Entry(entry.place, "", f"and {totals[entry.place] - MOST_ALIKE} more from this line")

    def text(self) -> str:
        entries = [
            "  " + ": ".join(filter(None, (place, about, text))) + (f"\n      {narrowed}" if narrowed else "")
            for place, about, text, narrowed in self.listed()
        ]
        changes = ["What would help, each by itself:", *(f"  {change}" for change in self.changes)]
        paragraphs = [self.lead()], entries, self.sentences, changes * bool(self.changes), [self.note] * bool(self.note)
        return "\n\n".join("\n".join(lines) for lines in paragraphs if lines) + "\n"
