"""Read FlatZinc-JSON. Its sections are decoded one entry at a time, so that an error can name its line."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from math import isnan
from typing import Any

from fzn_sched.flatzinc.builder import Builder, Type
from fzn_sched.flatzinc.limits import DEEPEST_NESTING, TOO_DEEP, parse_integer
from fzn_sched.model.data import UNBOUNDED, Annotation, FloatSet, FloatVar, InputError, IntSet, Model, Var

SECTIONS = {"variables": "{}", "arrays": "{}", "constraints": "[]"}
BASES = {"int": "int", "bool": "bool", "float": "float", "set of int": "set"}
ELEMENTS = {FloatSet: "float set", IntSet: "set", FloatVar: "float", float: "float"}  # the first that an array has
JSON_WORDS: dict[type, str] = {str: "a string", list: "a list", dict: "an object"}
BLANKS = re.compile(r"[ \t\r\n]*")

Entry = tuple[str, Any, int]
"""A key ("" in a list), its value and the line that they start on."""


class Document:
    """A JSON text, and a place in it."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.at = 0
        self.line = 1
        self.decoder = json.JSONDecoder()
        self.move_to(0)

    def sections(self) -> dict[str, list[Entry]]:
        """The entries of each of SECTIONS, and one entry for each other key."""
        found = {}
        for key, line in self.entries("{}"):
            if key in found:
                raise InputError(f'there is a second "{key}"', line)
            entries = self.entries(SECTIONS[key]) if key in SECTIONS else [(key, line)]
            found[key] = [(name, self.value(), start) for name, start in entries]
        if self.at < len(self.text):
            raise self.syntax_error("expected the end of the file", self.at)
        return found

    def entries(self, brackets: str) -> Iterator[tuple[str, int]]:
        """Stop before each value of an object or a list, for the caller to read it."""
        self.expect(brackets[0])
        more = not self.text.startswith(brackets[1], self.at)
        while more:
            key, line = "", self.line
            if brackets == "{}":
                if not self.text.startswith('"', self.at):
                    raise self.syntax_error("expected a name in double quotes", self.at)
                key = self.value()
                self.expect(":")
            yield key, line
            more = self.text.startswith(",", self.at)
            self.move_to(self.at + more)
        self.expect(brackets[1])

    def value(self) -> Any:
        try:
            value, end = self.decoder.raw_decode(self.text, self.at)
        except json.JSONDecodeError as error:
            place = len(self.text) if error.msg.startswith("Unterminated") else error.pos
            raise self.syntax_error(error.msg.lower().removesuffix(" at"), place) from None
        except RecursionError:
            raise InputError(TOO_DEEP, self.line) from None
        except ValueError:
            raise InputError("a number of thousands of digits is out of range", self.line) from None
        self.move_to(end)
        return value

    def expect(self, token: str) -> None:
        if not self.text.startswith(token, self.at):
            raise self.syntax_error(f"expected `{token}`", self.at)
        self.move_to(self.at + 1)

    def move_to(self, place: int) -> None:
        blanks = BLANKS.match(self.text, place)
        end = blanks.end() if blanks else place
        self.line += self.text.count("\n", self.at, end)
        self.at = end

    def syntax_error(self, message: str, place: int) -> InputError:
        last = len(self.text.rstrip())
        if place >= last:
            message, place = "the file ends too soon; is it cut off?", last
        return InputError(f"JSON syntax error: {message}", self.text.count("\n", 0, place) + 1)


class Reader:
    """Gives a builder the entries of a document. `line` is that of the entry in hand."""

    def __init__(self, text: str) -> None:
        self.sections = Document(text).sections()
        self.builder = Builder()
        self.line = 0
        self.unprinted: dict[str, int] = {}  # outputs that are not declared yet, with the line that asks for them
        self.booleans: set[str] = set()

    def read(self) -> Model:
        if "solve" not in self.sections:
            raise InputError('the JSON has no "solve", so it is not FlatZinc; give data files to `minizinc`', 1)
        for _, names in self.entries("output"):
            self.unprinted = {self.need(name, str, "an output"): self.line for name in self.need(names, list, "output")}
        places = {name: place for place, name in enumerate(self.unprinted)}
        for defined in (False, True):  # a right-hand side may name a later variable
            for name, variable in self.entries("variables"):
                if ("rhs" in self.need(variable, dict, f"`{name}`")) == defined:
                    self.variable(name, variable)
        for name, array in self.entries("arrays"):
            self.array(name, array)
        for name, line in self.unprinted.items():
            raise InputError(f"the output `{name}` is not declared", line)
        for _, constraint in self.entries("constraints"):
            args = [self.value(argument) for argument in self.field(constraint, "args", list)]
            self.builder.constrain(self.field(constraint, "id", str), args, self.line)
        for _, solve in self.entries("solve"):
            self.solve(solve)
        model = self.builder.finish(self.line)
        model.outputs.sort(key=lambda output: places[output.name])
        return model

    def entries(self, section: str) -> Iterator[tuple[str, Any]]:
        for key, value, line in self.sections.get(section, ()):
            self.line = line
            yield key, value

    def need(self, value: Any, kind: type, what: str) -> Any:
        if not isinstance(value, kind):
            raise InputError(f"{what} must be {JSON_WORDS[kind]}", self.line)
        return value

    def field(self, entry: Any, key: str, kind: type) -> Any:
        if not isinstance(entry, dict) or key not in entry:
            raise InputError(f'expected an object with "{key}"', self.line)
        return self.need(entry[key], kind, f'"{key}"')

    def variable(self, name: str, entry: dict[str, Any]) -> None:
        base = BASES.get(self.field(entry, "type", str))
        if base is None:
            raise InputError(f"`{name}` has the unknown type `{entry['type']}`", self.line)
        has_domain = base in ("int", "float") and "domain" in entry
        domain = self.number_set(entry["domain"], base == "float") if has_domain else None
        if base == "int" and isinstance(domain, FloatSet):
            raise InputError(f"the domain of the integer variable `{name}` has floats", self.line)
        if base == "bool":
            self.booleans.add(name)
        outputs = [Annotation("output_var")] if self.unprinted.pop(name, 0) else []
        value = self.value(entry["rhs"]) if "rhs" in entry else None
        self.builder.declare(Type(base, True, domain), name, outputs, value, self.line)

    def array(self, name: str, entry: Any) -> None:
        items = self.field(entry, "a", list)
        values = self.value(items)
        outputs = []
        if self.unprinted.pop(name, 0):
            outputs = [hint for hint in self.annotations(entry) if hint.name == "output_array"]
            outputs.append(Annotation("output_array", [[IntSet([(1, len(values))])]]))
        kinds = set(map(type, values))
        base = next((base for kind, base in ELEMENTS.items() if kind in kinds), "int")
        if items and all(map(self.is_bool, items)):
            base = "bool"
        is_var = Var in kinds or FloatVar in kinds
        self.builder.declare(Type(base, is_var, None, len(values)), name, outputs, values, self.line)

    def is_bool(self, item: Any) -> bool:
        return isinstance(item, bool) or (isinstance(item, str) and item in self.booleans)

    def solve(self, entry: Any) -> None:
        goal = self.field(entry, "method", str)
        if goal not in ("satisfy", "minimize", "maximize"):
            raise InputError(f'"method" must be satisfy, minimize or maximize, not `{goal}`', self.line)
        objective = 0 if goal == "satisfy" else self.value(self.field(entry, "objective", object))
        self.builder.solve(goal, objective, self.annotations(entry), self.line)

    def annotations(self, entry: dict[str, Any]) -> list[Annotation]:
        found = self.value(self.need(entry.get("ann", []), list, '"ann"'), in_annotation=True)
        if not all(isinstance(item, Annotation) for item in found):
            raise InputError('"ann" must hold only annotations', self.line)
        return list(found)

    def value(self, item: Any, in_annotation: bool = False, depth: int = 0) -> Any:
        if isinstance(item, str):
            if item not in self.builder.names and not in_annotation:
                raise InputError(f"`{item}` is not declared", self.line)
            return self.builder.names[item] if item in self.builder.names else Annotation(item)
        if isinstance(item, int):
            return int(item) if abs(item) < UNBOUNDED else parse_integer(str(item), self.line)
        if isinstance(item, float) and not isnan(item):
            return item
        if depth > DEEPEST_NESTING:
            raise InputError(TOO_DEEP, self.line)
        if isinstance(item, list):
            return [self.value(member, in_annotation, depth + 1) for member in item]
        if isinstance(item, dict) and "set" in item:
            return self.number_set(item["set"])
        if isinstance(item, dict) and "string" in item:
            return self.field(item, "string", str)
        if isinstance(item, dict) and in_annotation:
            return Annotation(self.field(item, "id", str), self.value(self.field(item, "args", list), True, depth))
        raise InputError("expected a number, a Boolean, a name, a set or a list", self.line)

    def number_set(self, ranges: Any, of_floats: bool = False) -> IntSet | FloatSet:
        ends = []
        for pair in self.need(ranges, list, "a set"):
            if not isinstance(pair, list) or len(pair) != 2 or not all(isinstance(end, int | float) for end in pair):
                raise InputError("a set must be a list of [low, high] pairs", self.line)
            ends += self.value(pair)
        kind = FloatSet if of_floats or isinstance(sum(ends), float) else IntSet
        return kind(zip(ends[::2], ends[1::2], strict=True))
