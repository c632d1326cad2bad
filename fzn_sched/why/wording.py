"""Parts, bounds and tasks in the model's words."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import groupby
from typing import NamedTuple

from fzn_sched.filtering.reasons import listed
from fzn_sched.model.data import Term
from fzn_sched.naming.marks import unescaped
from fzn_sched.naming.source import written
from fzn_sched.why import shapes
from fzn_sched.why.answer import Entry
from fzn_sched.why.parts import STARTS, Knob, Parts, Piece
from fzn_sched.why.rewriting import NO_NAME, Site, lines_of
from fzn_sched.why.selection import variables_in

LONGEST_TEXT = 120
LONGEST_ARGUMENT = 30
NARROWED = re.compile(r"all_?different|cumulative|disjunctive(_strict)?")
WORD = re.compile(r"\"[^\"]*\"|'[^']*'|(?<!\w\.)\b\w+")
GENERATOR = re.compile(r"[(|,] ?((?:\w+, ?)*\w+) in ")
INDEX_SUM = re.compile(r"([\[,] ?)([0-9]+) ?([+-]) ?([0-9]+)(?=[,\]])")
ATOM = re.compile(r"[\w']+([\[(][^\[\]()]*[\])])?")


class Instance(NamedTuple):
    """What a key says."""

    sites: list[Site]  # the calls that lead to the condition, and then the condition
    name: str
    loops: list[str]  # each as `o = Door`
    meanings: dict[str, str]  # of the loop variables and parameters that the condition can see


def filled(text: str, meanings: Mapping[str, str]) -> str:
    """With its meaning in the place of each name, unless a loop in the text has a variable of that name."""
    own = set(re.findall(r"\w+", " ".join(GENERATOR.findall(text))))
    text = WORD.sub(lambda word: word[0] if word[0] in own else meanings.get(word[0], word[0]), text)
    return INDEX_SUM.sub(lambda found: f"{found[1]}{int(found[2]) + int(found[3] + found[4])}", text)


class Wording:
    def __init__(self, parts: Parts, sites: Sequence[Site]) -> None:
        self.parts = parts
        self.sites = sites
        self.by_flatzinc_name = {var.name: name for var, name in parts.names.items()}
        self.instance = cache(self.read_key)
        self.entry = cache(self.describe)

    def read_key(self, key: str) -> Instance:
        sites: list[Site] = []
        name, loops, meanings = "", [], dict[str, str]()
        for number, own_name, values in lines_of(key):
            site = self.sites[number]
            call = shapes.call(sites[-1].tokens) if sites else None
            arguments = [filled(written(each), meanings) for each in call.arguments] if call else []
            meanings = {
                parameter: text if ATOM.fullmatch(text) else f"({text})"
                for parameter, text in zip(site.scope.parameters, arguments, strict=True)
                if len(text) <= LONGEST_ARGUMENT
            }
            for loop, shown in zip(site.scope.loops, values, strict=True):
                # A loop over variables has their FlatZinc names as its values.
                value = WORD.sub(lambda word: self.by_flatzinc_name.get(word[0], word[0]), shown)
                meanings[loop] = loop if "X_INTRODUCED" in value else value
                loops += [f"{loop} = {value}"] * (meanings[loop] == value)
            name = name if own_name == NO_NAME else unescaped(own_name)
            sites.append(site)
        return Instance(sites, name, loops, meanings)

    def is_stable(self, pieces: Sequence[Piece]) -> bool:
        """Whether another compilation gives the same keys. It may not, in a loop over undeclared variables."""
        made_up = (name for key, _ in pieces for name in re.findall(r"X_INTRODUCED_\d+_", key))
        return all(name in self.by_flatzinc_name for name in made_up)

    def entries(self, pieces: Sequence[Piece]) -> tuple[Entry, ...]:
        groups = groupby(pieces, lambda piece: piece.key)
        return tuple(self.entry(key, tuple(task for _, task in group if task is not None)) for key, group in groups)

    def describe(self, key: str, tasks: tuple[int, ...]) -> Entry:
        (*callers, site), name, loops, meanings = self.instance(key)
        text = written(site.tokens)
        for place, premise in enumerate(reversed(site.scope.premises)):
            text = (
                f"{premise} -> ({text})"
                if place or shapes.operators(site.tokens, *shapes.LOGIC)
                else f"{premise} -> {text}"
            )
        text = filled(text, meanings)
        text = text if len(text) <= LONGEST_TEXT else text[: LONGEST_TEXT - 4].rstrip() + " ..."
        for knob in self.parts.knobs.get(key, [])[:1]:
            if (subject := self.subject(key, knob)) != (value := knob.shown(knob.value())):
                text += f", where {subject} is {value}"
        if callers:
            text += f" (called from {', from '.join(caller.place() for caller in reversed(callers))})"
        narrowed = f"only for {listed([self.task(key, task) for task in tasks])}" if tasks else ""
        return Entry(site.place(), ", ".join(filter(None, [name, *loops])), text, narrowed)

    def subject(self, key: str, knob: Knob) -> str:
        """The expression that a bound or capacity has in the model."""
        instance = self.instance(key)
        sides, call = shapes.comparison(instance.sites[-1].tokens), shapes.call(instance.sites[-1].tokens)
        tokens = (sides[1] if knob.rises else sides[0]) if sides else call.arguments[-1] if call else []
        return filled(written(tokens), instance.meanings)

    def title(self, key: str) -> str:
        """Of a resource."""
        sites, name, loops, _ = self.instance(key)
        return (name or f"the resource at {sites[-1].place()}") + (f" ({', '.join(loops)})" if loops else "")

    def starts(self, key: str) -> list[Term]:
        """Of the tasks of a part, if it is a global that can be narrowed to some of them."""
        call, found = shapes.call(self.instance(key).sites[-1].tokens), self.parts.global_of(key)
        return found.args[STARTS[found.name]] if found and call and NARROWED.fullmatch(call.name) else []

    def task(self, key: str, task: int) -> str:
        start = self.starts(key)[task]
        return self.name(start) or f"number {task + 1}" + (f" (fixed at {start})" if isinstance(start, int) else "")

    def name(self, start: Term) -> str | None:
        """A start that is no declared variable may be one plus a constant."""
        if isinstance(start, int):
            return None
        if start in self.parts.names:
            return self.parts.names[start]
        for definition in self.parts.definitions.get(start, ()):
            if definition.name == "int_lin_eq" and sorted(definition.args[0]) == [-1, 1]:
                for var in variables_in(definition.args):
                    if var in self.parts.names:
                        sign = definition.args[0][definition.args[1].index(start)]
                        return f"{self.parts.names[var]}{sign * definition.args[2]:+}"
        return None
