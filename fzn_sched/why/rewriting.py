"""Rewrite a model so that each of its conditions can be switched off in the FlatZinc.

Dropping FlatZinc constraints would not do, even with `-g`: MiniZinc simplifies each constraint by the others, and
leaves no trace of what it used. So a condition becomes `switch -> condition`, from which nothing follows while it
is compiled. Only a global that the solver takes whole stays as it is, and its FlatZinc is tagged.

A key names one instance of a condition. It has a line for each call of the modeller's predicates that leads there,
and one for the condition. A line holds the site's number, the constraint's name and the loop values, between tabs.
"""

import json
import re
from collections import Counter
from collections.abc import Container, Sequence
from itertools import pairwise
from typing import NamedTuple

from fzn_sched.installation.library import shipped_library
from fzn_sched.naming.declarations import Declaration, declarations
from fzn_sched.naming.source import Token, Tokens, outer, split, split_at, written
from fzn_sched.why import shapes

NO_NAME = '""'
FLOAT = re.compile(r"\bfloat\b|[0-9]\.[0-9]")
WRAPPERS = ("redundant_constraint", "implied_constraint", "symmetry_breaking_constraint")
CHECKS = {"assert": 3, "trace": 2}  # with this many arguments, they stand for the last


class Scope(NamedTuple):
    name: str = NO_NAME  # the constraint's, as a MiniZinc expression
    parameters: tuple[str, ...] = ()  # of the predicate, which has the start of the key as `sched_why_key`
    in_predicate: bool = False
    loops: tuple[str, ...] = ()
    premises: tuple[str, ...] = ()  # of the implications that lead here


def lines_of(key: str) -> list[tuple[int, str, list[str]]]:
    lines = (line.split("\t") for line in key.split("\n"))
    return [(int(number), name, values) for number, name, *values in lines]


class Site(NamedTuple):
    """A place in the model: a condition, or an item that is no constraint."""

    tokens: Tokens
    scope: Scope = Scope()

    def place(self) -> str:
        return f"{self.tokens[0].file}:{self.tokens[0].line}"


class Rewriter:
    """A site has several forms, the most telling first. MiniZinc may refuse some, and `demote` takes the next."""

    def __init__(self, items: list[Tokens]) -> None:
        self.items = items
        self.declarations = declarations(items)
        self.floats = {name for item, name, _, domain in self.declarations if FLOAT.search(written(item[domain]))}
        self.predicates = [found for item in items if (found := shapes.predicate(item))]
        self.natives = {file.stem[4:].replace("_", "") for file in shipped_library().glob("fzn_*.mzn")}
        self.sites: list[Site] = []
        self.numbers: dict[tuple[Token, str, str], int] = {}
        self.form_counts: Counter[int] = Counter()
        self.refusals: Counter[int] = Counter()
        self.called: list[shapes.Predicate] = []

    def text(self, widened: Sequence[Declaration], globals_kept: Sequence[str] | None) -> str:
        """The model in one file. A line that starts `/*N*/` is site N.

        The `widened` share a movable upper end. Of the globals without a switch, only those with the given keys stay.
        """
        self.called = []
        lines = [self.item(item, widened) for item in self.items if item[0].text != "output"]
        for name, parameters, body in self.called:  # which grows meanwhile
            each = split(parameters, ",")
            names = tuple(next((own[colon + 1].text for colon in outer(own, ":")), "") for own in each)
            listed = ", ".join(["string: sched_why_key", *map(written, each)])
            lines.append(f"predicate {copy_of(name)}({listed}) = {self.condition(body, Scope(NO_NAME, names, True))};")
        lines += [self.line(Site(each.item), "labels", each.labels(), "") for each in self.declarations]
        keys = (json.dumps(key, ensure_ascii=False) for key in globals_kept or ())
        kept = "true" if globals_kept is None else " \\/ ".join(["false", *(f"key = {key}" for key in keys)])
        return "\n".join([*lines, f"test sched_why_kept(string: key) = {kept};", "output [];"])

    def callers_of(self, names: Container[str]) -> list[int]:
        """The conditions that call one of these, and have a plainer form left."""
        return [
            number
            for number, (tokens, _) in enumerate(self.sites)
            if self.refusals[number] + 1 < self.form_counts[number]
            and any(name.text in names and after.text == "(" for name, after in pairwise(tokens))
        ]

    def demote(self, number: int) -> bool:
        self.refusals[number] += 1
        return self.refusals[number] < self.form_counts[number]

    def number(self, site: Site, role: str) -> int:
        identity = site.tokens[0], written(site.tokens), role
        if identity not in self.numbers:
            self.numbers[identity] = len(self.sites)
            self.sites.append(site)
        return self.numbers[identity]

    def line(self, site: Site, role: str, *forms: str) -> str:
        number = self.number(site, role)
        self.form_counts[number] = len(forms)
        return f"\n/*{number}*/ {forms[min(self.refusals[number], len(forms) - 1)]}\n"

    def item(self, item: Tokens, widened: Sequence[Declaration]) -> str:
        text = written(item)
        if item[0].text == "constraint":
            name, condition = (item[2].text, item[3:]) if item[1].text == "::" else (NO_NAME, item[1:])
            text = "constraint " + self.condition(condition, Scope(name))
        elif item[0].text == "solve":  # without its annotations
            text = "solve " + written(item[outer(item, "satisfy", "minimize", "maximize")[0] :])
        for _, name, dimensions, domain in (each for each in widened if each.item is item):
            before, own, after = map(written, (item[: domain.start], item[domain], item[domain.stop :]))
            elements = f"array1d({name})" if dimensions else f"[{name}]"
            text = (
                f"{before} sched_why_wider({own}) {after}; constraint forall (sched_why_x in {elements}) "
                f'(sched_why_x <= sched_why_upper("", max({own})))'
            )
        return self.line(Site(item), "item", text + ";")

    def condition(self, tokens: Tokens, scope: Scope) -> str:
        return "(" + " /\\ ".join(self.conjunct(piece, scope) for piece in shapes.conjuncts(tokens)) + ")"

    def conjunct(self, tokens: Tokens, scope: Scope) -> str:
        if shapes.is_named(tokens):
            return self.condition(tokens[:-2], scope._replace(name=tokens[-1].text))
        if found := shapes.implication(tokens):
            return self.implication(*found, scope)
        if loop := shapes.loop(tokens):
            inner = scope._replace(loops=tuple(dict.fromkeys([*scope.loops, *loop.names()])))
            return f"forall ({written(loop.generators)}) {self.condition(loop.body, inner)}"
        if found := shapes.plain_let(tokens):
            return f"({written(found[0])} {self.condition(found[1], scope)})"
        if branches := shapes.inside(tokens, "if"):
            marks = outer(branches, "then", "elseif", "else")
            words = ["if", *(branches[place].text for place in marks)]
            pieces = (
                f"{word} {self.condition(piece, scope) if word in ('then', 'else') else written(piece)}"
                for word, piece in zip(words, split_at(branches, marks), strict=True)
            )
            return " ".join(pieces) + " endif"
        name, arguments = shapes.call(tokens) or ("", [])
        if name in WRAPPERS:
            return self.condition(arguments[0], scope)
        if CHECKS.get(name) == len(arguments):
            return f"{name}({', '.join([*map(written, arguments[:-1]), self.condition(arguments[-1], scope)])})"
        if name == "assume":
            return self.conjunct([tokens[0]._replace(text="forall"), *tokens[1:]], scope)
        elements = shapes.inside(arguments[0], "[") if name == "forall" else None
        if elements and not outer(elements, "|", ":"):
            return " /\\ ".join(self.condition(element, scope) for element in split(elements, ","))
        return self.leaf(tokens, scope)

    def implication(self, premise: Tokens, body: Tokens, scope: Scope) -> str:
        """A premise on variables goes inside the switches."""
        scope = scope._replace(premises=(*scope.premises, written(premise)))
        leaves = " /\\ ".join(self.leaf(piece, scope, has_premise=True) for piece in shapes.conjuncts(body))
        return (
            f"(let {{ var bool: sched_why_if = {written(premise)} }} in if not is_fixed(sched_why_if) then {leaves} "
            f"elseif fix(sched_why_if) then {self.condition(body, scope)} else true endif)"
        )

    def leaf(self, tokens: Tokens, scope: Scope, has_premise: bool = False) -> str:
        site, role = Site(tokens, scope), "conclusion" if has_premise else "condition"
        values = "".join(f' ++ "\\t" ++ show({value})' for value in (scope.name, *scope.loops))
        key = 'sched_why_key ++ "\\n" ++ ' * scope.in_predicate + f'"{self.number(site, role)}"{values}'
        return self.line(site, role, *self.forms(tokens, key, has_premise))

    def forms(self, tokens: Tokens, key: str, has_premise: bool) -> list[str]:
        def switched(condition: str) -> str:
            return f"(sched_why_on({key}) -> ({'sched_why_if -> ' * has_premise}({condition})))"

        def tagged(condition: str) -> str:
            marked = f"(sched_mark_root({key}, true) /\\ ({condition})) :: sched_why_in({key})"
            return f"if sched_why_kept({key}) then {marked} else true endif"

        text = written(tokens)
        usual = [switched(text)] if has_premise else [switched(text), tagged(text)]
        if sides := shapes.comparison(tokens):
            lesser, greater, strict = written(sides[0]), written(sides[1]), str(sides[2]).lower()
            return [switched(f"sched_why_less({key}, {strict}, {lesser}, {greater})"), *usual]
        if not has_premise and shapes.is_equation(tokens) and any(token.text in self.floats for token in tokens):
            return [text]  # the solver takes a float only with the equation that determines it
        if has_premise or not (call := shapes.call(tokens)):
            return usual
        name, listed = call.name, [written(argument) for argument in call.arguments]
        if own := [p for p in self.predicates if p.name == name and len(split(p.parameters, ",")) == len(listed)]:
            self.called += [each for each in own if each not in self.called]
            return [f"{copy_of(name)}({', '.join([key, *listed])})", *usual]
        if name == "cumulative" and len(listed) == 4:
            capacity = f"sched_why_capacity({key}, {listed[3]})"
            return [tagged(f"sched_why_cumulative({', '.join(listed[:3])}, {capacity})"), switched(text)]
        is_native = {name.replace("_", "") + suffix for suffix in ("", "int")} & self.natives
        return usual[::-1] if is_native else usual


def copy_of(name: str) -> str:
    return "'sched_why " + name.strip("'") + "'"
