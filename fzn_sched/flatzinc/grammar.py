"""Read items with the grammar in flatzinc.lark, and say what is wrong with those that it rejects."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from math import inf
from pathlib import Path
from typing import Any

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken
from lark.lark import PostLex

from fzn_sched.flatzinc.builder import OUTPUT_ANNOTATIONS, Builder, Type
from fzn_sched.flatzinc.limits import CUT_OFF, DEEPEST_NESTING, TOO_DEEP, parse_integer
from fzn_sched.model.data import UNBOUNDED, Annotation, FloatSet, InputError, IntSet

TOKEN_WORDS = {
    "NAME": "a name",
    "INTEGER": "a number",
    "REAL": "a number",
    "INFINITY": "a number",
    "STRING": "a string",
}


class Limits(PostLex):
    """Stops at the first token that passes a limit."""

    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        depth = 0
        for token in stream:
            depth += (token in ("(", "[")) - (token in (")", "]"))
            if depth > DEEPEST_NESTING:
                raise InputError(TOO_DEEP, token.line or 1)
            if token.type == "INTEGER":
                parse_integer(token, token.line or 1)
            yield token


@cache
def parser() -> Lark:
    grammar = Path(__file__).with_name("flatzinc.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer="basic", postlex=Limits())


def parse(text: str, first_line: int) -> Any:
    """The tree of the item in `text`, which starts on `first_line` of its file."""
    try:
        return parser().parse(text).children[0]
    except UnexpectedCharacters as error:
        message = "a string is not closed" if error.char == '"' else f"unexpected character {error.char!r}"
        message, line = f"syntax error: {message}", error.line
    except UnexpectedToken as error:
        message, line = f"syntax error: expected {expected(error)}, not `{error.token[:40]}`", error.line
        if error.token.type == "$END":
            message, line = CUT_OFF, 1
        elif text.startswith("include"):
            message = "this is MiniZinc, not FlatZinc: run it with `minizinc --solver fzn-sched`"
    except InputError as error:
        message, line = str(error), error.line
    raise InputError(message, first_line + line - 1)


def expected(error: UnexpectedToken) -> str:
    names = error.accepts or error.expected
    if "CONSTRAINT" in names:
        return "a declaration, `constraint` or `solve`"
    words = sorted({TOKEN_WORDS.get(name) or f"`{parser().get_terminal(name).pattern.value}`" for name in names})
    return " or ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def float_set(ranges: list[Any]) -> FloatSet:
    """`infinity` was read as the end of a range of integers."""
    return FloatSet((-inf if low == -UNBOUNDED else low, inf if high == UNBOUNDED else high) for low, high in ranges)


class Item:
    """Gives one item to a builder. The methods have the names of the grammar's rules, and take their parts."""

    def __init__(self, builder: Builder, line: int) -> None:
        self.builder = builder
        self.line = line

    def read(self, text: str) -> None:
        self.evaluate(parse(text, self.line))

    def evaluate(self, tree: Any) -> Any:
        return getattr(self, tree.data)(*tree.children)

    def error(self, message: str, token: Token) -> InputError:
        return InputError(message, self.line + (token.line or 1) - 1)

    def predicate(self, *_: Any) -> None:
        """A declared predicate matters only if it is used."""

    def declaration(self, indices: Any, scalar_type: Any, name: Token, annotations: Any, value: Any) -> None:
        kind = self.evaluate(scalar_type)
        if indices is not None:
            first, kind.length = map(self.evaluate, indices.children)
            if first != 1 or not isinstance(kind.length, int) or kind.length < 0:
                raise self.error(f"the indices of `{name}` must be 1..n", name)
        outputs = [self.evaluate(tree) for tree in annotations.children if tree.children[0] in OUTPUT_ANNOTATIONS]
        self.builder.declare(kind, str(name), outputs, value and self.evaluate(value), self.line)

    def scalar_type(self, var: Token | None, base: Any) -> Type:
        is_var = var is not None
        if not isinstance(base, Tree):
            return Type(str(base), is_var)
        if base.data == "set_type":
            members = self.scalar_type(None, *base.children)
            return Type("float set" if members.base == "float" else "set", is_var)
        domain = self.evaluate(base)
        return Type("int" if isinstance(domain, IntSet) else "float", is_var, domain)

    def constraint(self, name: Token, *parts: Any) -> None:
        self.builder.constrain(str(name), self.array(*parts[:-1]), self.line)

    def solve(self, annotations: Any, goal: Token, objective: Any = None) -> None:
        hints = self.array(*annotations.children)
        self.builder.solve(str(goal), self.evaluate(objective) if objective else 0, hints, self.line)

    def array(self, *items: Any) -> list[Any]:
        return [self.evaluate(item) for item in items]

    def name(self, name: Token) -> Any:
        if name not in self.builder.names:
            raise self.error(f"`{name}` is not declared", name)
        return self.builder.names[name]

    def access(self, name: Token, number: Any) -> Any:
        array, index = self.name(name), self.evaluate(number)
        if not isinstance(array, list) or not isinstance(index, int) or not 1 <= index <= len(array):
            raise self.error(f"`{name}` has no element {index}", name)
        return array[index - 1]

    def true(self) -> int:
        return 1

    def false(self) -> int:
        return 0

    def number(self, token: Token) -> int | float:
        return float(token) if token.type == "REAL" else parse_integer(token)

    def infinity(self, token: Token) -> int:
        return -UNBOUNDED if token.startswith("-") else UNBOUNDED

    def float_infinity(self, token: Token) -> float:
        return float(token)

    def union(self, *parts: Any) -> IntSet | FloatSet:
        sets = self.array(*parts)
        ranges = [ends for part in sets for ends in part.ranges]
        return IntSet(ranges) if all(isinstance(part, IntSet) for part in sets) else float_set(ranges)

    def range(self, *ends: Any) -> IntSet | FloatSet:
        low, high = self.array(*ends)
        if not isinstance(low + high, int):
            return float_set([(low, high)])
        return IntSet([(low, high)] if low < UNBOUNDED and high > -UNBOUNDED else [])

    def set(self, *members: Any) -> IntSet | FloatSet:
        values = self.array(*members)
        return (IntSet if isinstance(sum(values), int) else FloatSet)(zip(values, values, strict=True))

    def string(self, token: Token) -> str:
        return token[1:-1]

    def name_or_annotation(self, name: Token) -> Any:
        return self.builder.names.get(name, Annotation(str(name)))

    def annotation(self, name: Token, *args: Any) -> Annotation:
        return Annotation(str(name), self.array(*args) or ())
