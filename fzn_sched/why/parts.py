"""The FlatZinc of the rewritten model, as parts from which any smaller model can be put together.

A part is one condition of the model, for one set of loop values. What belongs to no part is always there: the
variables' declarations, and definitions of auxiliary variables, which restrict nothing.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fzn_sched.model.data import Constraint, Scale, Term, Var
from fzn_sched.naming.marks import STRING, read_marked, unescaped
from fzn_sched.why.selection import Selection, variables_in

TAG = re.compile(rf"sched_why_in\({STRING}\)")
DEFINES = re.compile(r"defines_var\((\w+)\)")
STARTS = {
    "fzn_all_different_int": 0,
    "fzn_cumulative": 0,
    "fzn_disjunctive": 0,
    "fzn_disjunctive_strict": 0,
    "sched_cumulative_opt": 1,
    "sched_disjunctive_opt": 1,
    "sched_disjunctive_strict_opt": 1,
}
"""The globals that only get weaker by losing a task, and which argument holds the tasks' starts."""


class Piece(NamedTuple):
    """A part, by its key, or one task of a part that is a global."""

    key: str
    task: int | None = None


class Knob(NamedTuple):
    """A bound or capacity as a variable. It rests at one end of its domain."""

    var: Var
    rises: bool
    scale: Scale | None = None  # if it stands for a float
    stated: str = ""  # its value as the user gave it, which may lie between two that it can take

    def value(self) -> int:
        return self.var.lb if self.rises else self.var.ub

    def shown(self, value: int) -> str:
        if self.stated and value == self.value():
            return self.stated
        return str(self.scale.value(value) if self.scale else value)


class Parts:
    def __init__(self, flatzinc: str) -> None:
        self.model, marks = read_marked(flatzinc)
        self.owned: dict[str, list[Constraint]] = {}  # by key, in the model's order
        self.switches: dict[str, list[Var]] = defaultdict(list)
        self.knobs: dict[str, list[Knob]] = defaultdict(list)
        for kind, key, term in marks:
            if kind in ("switch", "root"):
                self.owned.setdefault(key, [])
                if isinstance(term, Var):
                    self.switches[key].append(term)
                elif not term:  # the condition is false as it stands
                    self.switches[key].append(self.model.new_var("", 0, 1, True))
                    self.model.constraints.append(Constraint("bool_clause", [[], self.switches[key][-1:]]))
            elif kind in ("upper", "lower") and isinstance(term, Var):
                self.knobs[key].append(Knob(term, kind == "upper"))
        self.rooted = {key for kind, key, _ in marks if kind == "root"}  # the parts that have no switch
        self.resting: dict[Var, Term] = {var: 0 for group in self.switches.values() for var in group}
        self.resting |= {knob.var: knob.value() for group in self.knobs.values() for knob in group}
        self.always: list[Constraint] = []
        self.definitions: dict[Var, list[Constraint]] = defaultdict(list)
        self.share_out(flatzinc.split("\n"))
        self.names = {term: name for name, term in reversed(self.model.words) if isinstance(term, Var)}

    def share_out(self, lines: Sequence[str]) -> None:
        """A definition is needed only if its variable is, unless a declaration made it: those come first."""
        owners = {var: key for key, group in self.switches.items() for var in group}
        first = min((var.index for var in self.resting), default=len(self.model.variables))
        auxiliary = {var.name: var for var in self.model.variables[first:]}
        for constraint in self.model.constraints:
            line = lines[constraint.line - 1] if constraint.line else ""
            guards = [term for term in constraint.args[1] if term in owners] if constraint.name == "bool_clause" else []
            tag, defines = TAG.search(line), DEFINES.search(line)
            key = owners[guards[0]] if guards else unescaped(tag[1]) if tag else None
            if key is not None:
                self.owned[key].append(constraint)
            if defines and defines[1] in auxiliary:
                self.definitions[auxiliary[defines[1]]].append(constraint)
            elif key is None:
                self.always.append(constraint)

    def add(self, key: str, constraint: Constraint, knob: Knob) -> None:
        """A part that the FlatZinc does not have."""
        self.model.constraints.append(constraint)
        self.owned[key], self.knobs[key], self.resting[knob.var] = [constraint], [knob], knob.value()

    def all(self) -> list[Piece]:
        return [Piece(key) for key in self.owned]

    def whole(self) -> Selection:
        """The model that the user wrote, with nothing left out."""
        return Selection(
            self.model.constraints, self.resting | {var: 1 for each in self.switches.values() for var in each}
        )

    def select(self, pieces: Iterable[Piece], wanted: Sequence[Term] = ()) -> Selection:
        """These pieces, with the definitions that they and the `wanted` terms need."""
        tasks: dict[str, list[int]] = defaultdict(list)
        for key, task in pieces:
            tasks[key] += [] if task is None else [task]
        values = self.resting | {var: 1 for key in tasks for var in self.switches.get(key, ())}
        chosen, true = list(self.always), []
        for key, kept in tasks.items():
            if truth := self.truth_of(key):
                true.append(truth)
            else:
                whole = self.global_of(key) if kept else None
                chosen += [only(each, kept) if each is whole else each for each in self.owned[key]]
        values |= dict.fromkeys(true, 1)
        seen = set(chosen)
        unread = [wanted, true, *(constraint.args for constraint in chosen)]
        while unread:
            for var in variables_in(unread.pop()):
                for definition in self.definitions.get(var, ()):
                    if definition not in seen:
                        seen.add(definition)
                        chosen.append(definition)
                        unread.append(definition.args)
        return Selection(chosen, values)

    def truth_of(self, key: str) -> Var | None:
        """Most parts only make one Boolean true. Fixing it halves what the solver has to read."""
        match self.owned[key]:
            case [Constraint(name="bool_clause", args=[[Var() as truth], [_]])] if key not in self.rooted:
                return truth
        return None

    def weight(self, key: str) -> int:
        """Roughly, how much a part adds to a search: 2 for a global, 1 for a choice, and 0 for a comparison."""
        if key in self.rooted:
            return 2
        return int(any(each.name != "bool_clause" or len(each.args[0]) > 1 for each in self.owned[key]))

    def global_of(self, key: str) -> Constraint | None:
        found = [constraint for constraint in self.owned[key] if constraint.name in STARTS]
        return found[0] if len(found) == 1 else None


def only(constraint: Constraint, tasks: Sequence[int]) -> Constraint:
    arguments = [[each[task] for task in tasks] if isinstance(each, list) else each for each in constraint.args]
    return Constraint(constraint.name, arguments, constraint.line)
