"""What would help: the least change of one bound that resolves a conflict, and what the whole model then says."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from fzn_sched.filtering.reasons import listed
from fzn_sched.model.data import InputError, Var
from fzn_sched.naming.declarations import Declaration
from fzn_sched.naming.source import split, written
from fzn_sched.why.compiling import Compiler, Inconsistent
from fzn_sched.why.objective import OBJECTIVE
from fzn_sched.why.parts import Knob, Parts, Piece
from fzn_sched.why.rewriting import lines_of
from fzn_sched.why.selection import Outcome, Selection, variables_in
from fzn_sched.why.wording import Wording


class Bound(NamedTuple):
    """A bound or capacity. If the instances of a loop share it, each has a knob, and all move together."""

    subject: str
    where: str
    parts: Parts
    knobs: list[Knob]
    is_declared: bool = False  # the end of a range, which is tried only so far out

    def least(self, selection: Selection, effort: float) -> Outcome:
        var, rises, _, _ = self.knobs[0]
        together = selection.given({knob.var: var for knob in self.knobs})
        return together.attempt(effort, "minimize" if rises else "maximize", var)

    def change(self, conflict: Sequence[Piece], effort: float) -> str | None:
        """A sentence, unless no change is known to resolve the conflict."""
        knob = self.knobs[0]
        least = self.least(self.parts.select(conflict), effort)
        if least.value is None or least.value == knob.value():
            return None
        old, new = knob.shown(knob.value()), knob.shown(least.value)
        subject = "the limit" if self.subject == old else self.subject
        text = f"{'Raise' if knob.rises else 'Lower'} {subject} from {old} to {new} {self.where}"
        return f"{text}{'' if least.proved else ' (less may do)'}: {self.sequel(least.value, effort)}."

    def sequel(self, value: int, effort: float) -> str:
        whole = self.parts.whole()
        then = whole.given({knob.var: value for knob in self.knobs}).attempt(effort)
        if then.value is not None:
            return "the whole model then has a solution"
        if not then.proved:
            return "whether the whole model then has a solution is not known"
        enough = self.least(whole, effort)
        text = "the whole model still has no solution"
        if enough.value is not None:
            return f"{text}, but with {self.knobs[0].shown(enough.value)} it has"
        return text + ", whatever the value" * (enough.proved and not self.is_declared)


def stated_bounds(wording: Wording, conflict: Sequence[Piece]) -> Iterator[Bound]:
    """The instances of a condition share a bound if it is the same in all, as `deadline` is and `due[j]` is not."""
    parts = wording.parts

    def path(key: str) -> tuple[int, ...]:
        return tuple(number for number, _, _ in lines_of(key))

    own = {key: parts.knobs[key] for key, _ in conflict if key in parts.knobs}
    paths = set(map(path, own))
    alike: dict[tuple[tuple[int, ...], str], list[Knob]] = defaultdict(list)
    for key, knobs in parts.knobs.items():
        if path(key) in paths:
            alike[path(key), wording.subject(key, knobs[0])] += knobs
    for key, knobs in own.items():
        (*callers, site), name, loops, _ = wording.instance(key)
        subject, where = wording.subject(key, knobs[0]), f"at {site.place()}"
        where = "in --objective" if name == OBJECTIVE else where + (f" (from {callers[0].place()})" if callers else "")
        shared = alike.get((path(key), subject), [])
        if len({knob.value() for knob in shared}) > 1:
            yield Bound(subject, f"{where} for {', '.join(loops)}", parts, knobs)
        elif shared:
            yield Bound(subject, where, parts, alike.pop((path(key), subject)))


def declared_bounds(compiler: Compiler, conflict: Sequence[Piece], relevant: set[str] | None) -> Iterator[Bound]:
    """The upper ends of declared ranges, such as a horizon. Each takes a compilation with that end further out."""
    rewriter = compiler.rewriter
    fixed = {"int", "bool", "float", "1", *(item[1].text for item in rewriter.items if item[0].text == "enum")}
    groups: dict[tuple[str, bool], list[Declaration]] = defaultdict(list)
    for declaration in rewriter.declarations:
        ends = split(declaration.item[declaration.domain], "..")
        groups[written(ends[-1]), len(ends) == 2].append(declaration)
    for (end, is_range), group in groups.items():
        if end not in fixed and (relevant is None or relevant & {each.name for each in group}):
            with suppress(InputError, Inconsistent):
                parts = compiler.parts(group)
                if parts.knobs.get("") and all(piece.key in parts.owned for piece in conflict):
                    where = f"in the declared range of {listed([each.name for each in group])}"
                    yield Bound(end if is_range else f"max({end})", where, parts, parts.knobs[""], True)


def mentioned(wording: Wording, conflict: Sequence[Piece]) -> set[str]:
    """The names of the declarations that a conflict could rest on."""
    parts = wording.parts
    used: set[Var] = {var for each in parts.select(conflict).constraints for var in variables_in(each.args)}
    tokens = (token for piece in conflict for site in wording.instance(piece.key).sites for token in site.tokens)
    return {parts.names[var].partition("[")[0] for var in used if var in parts.names} | {token.text for token in tokens}
