"""The fast path: read the items that a compiler writes straight from the bytes, and pass over the rest.

An item that is unusual in any way goes to the grammar, which defines the language and says what is wrong.
Only what would take the grammar long to reach, a cut or a huge number late in an item, is reported here.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import cython

from fzn_sched.flatzinc.builder import Builder, Type
from fzn_sched.flatzinc.limits import CUT_OFF, DEEPEST_NESTING, parse_integer
from fzn_sched.model.data import Annotation, FloatSet, InputError, IntSet

KEYWORDS = frozenset(
    ("array", "bool", "constraint", "false", "float", "infinity", "int", "maximize", "minimize", "of")
    + ("predicate", "satisfy", "set", "solve", "true", "union", "var")
)
MOST_DIGITS = cython.declare(cython.int, 18)  # these always fit in 64 bits
DEEPEST = cython.declare(cython.int, DEEPEST_NESTING // 2)
LONG_ITEM = cython.declare(cython.int, 50_000)  # bytes, which the grammar reads in about 0.1 s

# What an expression is read as.
VALUE = cython.declare(cython.int, 0)
ANNOTATION = cython.declare(cython.int, 1)
IGNORED = cython.declare(cython.int, 2)  # an annotation of which nothing is kept


class Unusual(Exception):
    """The item is left to the grammar."""


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def is_digit(c: cython.char) -> cython.bint:
    return ord("0") <= c <= ord("9")


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def is_letter(c: cython.char) -> cython.bint:
    return ord("a") <= c <= ord("z") or ord("A") <= c <= ord("Z") or c == ord("_")


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def in_word(c: cython.char) -> cython.bint:
    return is_letter(c) or is_digit(c)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def ends_line(c: cython.char) -> cython.bint:
    return c == ord("\n") or c == 0


@cython.final
@cython.cclass
class Scanner:
    """Between tokens, `at` is always at the start of the next one. The text ends with a zero byte."""

    data: bytes
    text: cython.p_char
    at: cython.Py_ssize_t
    line: cython.Py_ssize_t
    builder: Builder
    names: dict[str, Any]
    ranges: dict[tuple[int, int], IntSet]
    boolean: Type

    def __init__(self, text: str, builder: Builder) -> None:
        self.data = text.encode("utf-8", "replace")
        self.text = self.data
        self.line = 1
        self.builder = builder
        self.names = builder.names
        self.ranges = {}
        self.boolean = Type("bool", True)

    def read(self, read_unusual: Callable[[str, int], None]) -> None:
        """Give each item to the builder, or else its text and its first line to `read_unusual`."""
        self.skip(0)
        while self.at < len(self.data):
            start: cython.Py_ssize_t = self.at
            line: cython.Py_ssize_t = self.line
            try:
                self.item(line)
                continue
            except Unusual:
                understood: cython.Py_ssize_t = self.at - start
            self.at = start
            self.line = line
            if not self.pass_item() and understood > LONG_ITEM:
                raise InputError(CUT_OFF, line)
            read_unusual(self.data[start : self.at].decode("utf-8"), line)
            self.skip(0)

    # Tokens

    @cython.cfunc
    @cython.exceptval(check=False)
    def skip(self, length: cython.Py_ssize_t) -> cython.int:
        """Move past a token of this length, and the blanks and comments after it."""
        at: cython.Py_ssize_t = self.at + length
        while True:
            c: cython.char = self.text[at]
            if c == ord("%"):
                while not ends_line(self.text[at + 1]):
                    at += 1
            elif c == ord("\n"):
                self.line += 1
            elif c != ord(" ") and c != ord("\t") and c != ord("\r") and c != ord("\f"):
                self.at = at
                return 0
            at += 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def take(self, token: cython.p_const_char) -> cython.bint:
        """Move past this keyword or punctuation if it is next."""
        length: cython.Py_ssize_t = 0
        while token[length] != 0:
            if self.text[self.at + length] != token[length]:
                return False
            length += 1
        if is_letter(token[0]) and in_word(self.text[self.at + length]):
            return False
        self.skip(length)
        return True

    @cython.cfunc
    def expect(self, token: cython.p_const_char) -> cython.int:
        if not self.take(token):
            raise Unusual
        return 0

    @cython.cfunc
    def name(self) -> str:
        if not is_letter(self.text[self.at]):
            raise Unusual
        end: cython.Py_ssize_t = self.at + 1
        while in_word(self.text[end]):
            end += 1
        name: str = self.text[self.at : end].decode("ascii")
        if name in KEYWORDS:
            raise Unusual
        self.skip(end - self.at)
        return name

    @cython.cfunc
    def number(self) -> object:
        first: cython.Py_ssize_t = self.at + (self.text[self.at] == ord("-"))
        end: cython.Py_ssize_t = first
        value: cython.longlong = 0
        while is_digit(self.text[end]) and end - first < MOST_DIGITS:
            value = 10 * value + (self.text[end] - ord("0"))
            end += 1
        number: object = value if first == self.at else -value
        if is_digit(self.text[end]):
            return self.long_integer(end)
        if end > first and (self.text[end] == ord(".") or self.text[end] == ord("e")):
            whole_end: cython.Py_ssize_t = end
            end = self.float_end(end)
            if end > whole_end:
                number = float(self.data[self.at : end])
        if end == first or in_word(self.text[end]):
            raise Unusual
        self.skip(end - self.at)
        return number

    @cython.cfunc
    @cython.exceptval(check=False)
    def float_end(self, end: cython.Py_ssize_t) -> cython.Py_ssize_t:
        """Past any fraction and exponent that start at `end`."""
        if self.text[end] == ord(".") and is_digit(self.text[end + 1]):
            end += 1
            while is_digit(self.text[end]):
                end += 1
        if self.text[end] == ord("e"):
            digit: cython.Py_ssize_t = end + 1 + (self.text[end + 1] == ord("-") or self.text[end + 1] == ord("+"))
            while is_digit(self.text[digit]):
                digit += 1
                end = digit
        return end

    @cython.cfunc
    def long_integer(self, end: cython.Py_ssize_t) -> object:
        while is_digit(self.text[end]):
            end += 1
        if in_word(self.text[end]) or (self.text[end] == ord(".") and is_digit(self.text[end + 1])):
            raise Unusual
        number = parse_integer(self.data[self.at : end].decode("ascii"), self.line)
        self.skip(end - self.at)
        return number

    @cython.cfunc
    def integer(self) -> int:
        number = self.number()
        if not isinstance(number, int):
            raise Unusual
        return number

    @cython.cfunc
    @cython.exceptval(check=False)
    def string_end(self) -> cython.Py_ssize_t:
        """Where the string or quoted name that opens here closes, or else where its line ends."""
        quote: cython.char = self.text[self.at]
        end: cython.Py_ssize_t = self.at + 1
        while self.text[end] != quote and not ends_line(self.text[end]):
            if self.text[end] == ord("\\") and quote == ord('"') and not ends_line(self.text[end + 1]):
                end += 1
            end += 1
        return end

    @cython.cfunc
    def string(self, mode: cython.int) -> str | None:
        start: cython.Py_ssize_t = self.at + 1
        end: cython.Py_ssize_t = self.string_end()
        if self.text[end] != ord('"') or mode == VALUE:
            raise Unusual
        self.skip(end + 1 - self.at)
        return None if mode == IGNORED else self.data[start:end].decode("utf-8")

    @cython.cfunc
    def pass_item(self) -> cython.bint:
        """Move just past the next semicolon that is not in quotes or a comment. False if there is none."""
        while self.at < len(self.data):
            c: cython.char = self.text[self.at]
            if c == ord(";"):
                self.at += 1
                return True
            if c == ord('"') or c == ord("'"):
                self.at = self.string_end()
                self.skip(self.text[self.at] == c)
            else:
                self.skip(1)
        return False

    # Expressions

    @cython.cfunc
    def expression(self, mode: cython.int, depth: cython.int) -> Any:
        c: cython.char = self.text[self.at]
        if is_letter(c):
            return self.named(mode, depth)
        if c == ord('"'):
            return self.string(mode)
        if c == ord("{"):
            return self.integer_set()
        if c == ord("["):
            if mode == VALUE and depth > 0:
                raise Unusual
            self.skip(1)
            return [] if self.take(b"]") else self.expressions(b"]", mode, depth + 1)
        number = self.number()
        return self.range_from(number) if self.text[self.at] == ord(".") else number

    @cython.cfunc
    def expressions(self, closer: cython.p_const_char, mode: cython.int, depth: cython.int) -> list[Any]:
        if depth > DEEPEST:
            raise Unusual
        items = [self.expression(mode, depth)]
        while self.take(b","):
            items.append(self.expression(mode, depth))
        self.expect(closer)
        return items[:] if len(items) > 1 else items  # a copy has no room to spare

    @cython.cfunc
    def named(self, mode: cython.int, depth: cython.int) -> Any:
        if self.take(b"true"):
            return 1
        if self.take(b"false"):
            return 0
        name = self.name()
        if mode != IGNORED and self.text[self.at] != ord("("):
            value = self.names.get(name)
            if value is not None:
                return value
        if mode == VALUE:
            raise Unusual
        return self.call(name, mode, depth)

    @cython.cfunc
    def call(self, name: str, mode: cython.int, depth: cython.int) -> Annotation | None:
        args = self.expressions(b")", mode, depth + 1) if self.take(b"(") else ()
        return None if mode == IGNORED else Annotation(name, args)

    @cython.cfunc
    def range_from(self, low: object) -> IntSet:
        if not isinstance(low, int):
            raise Unusual
        self.expect(b"..")
        ends = (low, self.integer())
        if ends not in self.ranges:
            self.ranges[ends] = IntSet([ends])
        return self.ranges[ends]

    @cython.cfunc
    def integer_set(self) -> IntSet:
        self.expect(b"{")
        values: list[int] = []
        while not self.take(b"}"):
            if values:
                self.expect(b",")
            values.append(self.integer())
        return IntSet(zip(values, values))

    @cython.cfunc
    def annotations(self, mode: cython.int) -> list[Annotation]:
        """With IGNORED, only those that ask for output are kept."""
        kept = []
        while self.take(b"::"):
            name = self.name()
            annotation = self.call(name, ANNOTATION if name == "output_var" or name == "output_array" else mode, 0)
            if annotation is not None:
                kept.append(annotation)
        return kept

    # Items

    @cython.cfunc
    def item(self, line: int) -> cython.int:
        if self.take(b"constraint"):
            name = self.name()
            self.expect(b"(")
            args = self.expressions(b")", VALUE, 0)
            self.annotations(IGNORED)
            self.expect(b";")
            self.builder.constrain(name, args, line)
        elif self.take(b"solve"):
            self.solve(line)
        elif self.take(b"predicate"):
            self.predicate()
        else:
            kind = self.declared_type()
            self.expect(b":")
            name = self.name()
            annotations = self.annotations(IGNORED)
            value = self.expression(VALUE, 0) if self.take(b"=") else None
            self.expect(b";")
            self.builder.declare(kind, name, annotations, value, line)
        return 0

    @cython.cfunc
    def solve(self, line: int) -> cython.int:
        annotations = self.annotations(ANNOTATION)
        if self.take(b"satisfy"):
            goal, objective = "satisfy", 0
        elif self.take(b"minimize"):
            goal, objective = "minimize", self.expression(VALUE, 1)
        else:
            self.expect(b"maximize")
            goal, objective = "maximize", self.expression(VALUE, 1)
        self.expect(b";")
        self.builder.solve(goal, objective, annotations, line)
        return 0

    @cython.cfunc
    def predicate(self) -> cython.int:
        self.name()
        self.expect(b"(")
        while True:
            if self.take(b"array"):
                for token in (b"[", b"int", b"]", b"of"):
                    self.expect(token)
            self.scalar_type(None)
            self.expect(b":")
            self.name()
            if not self.take(b","):
                break
        self.expect(b")")
        return self.expect(b";")

    @cython.cfunc
    def declared_type(self) -> Type:
        if not self.take(b"array"):
            return self.scalar_type(None)
        self.expect(b"[")
        first = self.integer()
        self.expect(b"..")
        length = self.integer()
        self.expect(b"]")
        self.expect(b"of")
        if first != 1 or length < 0:
            raise Unusual
        return self.scalar_type(length)

    @cython.cfunc
    def scalar_type(self, length: int | None) -> Type:
        is_var: cython.bint = self.take(b"var")
        if self.take(b"bool"):
            return self.boolean if is_var and length is None else Type("bool", is_var, None, length)
        if self.take(b"int"):
            return Type("int", is_var, None, length)
        if self.take(b"set"):
            self.expect(b"of")
            self.expect(b"int")
            return Type("set", is_var, None, length)
        if self.text[self.at] == ord("{"):
            return Type("int", is_var, self.integer_set(), length)
        if self.take(b"float"):
            return Type("float", is_var, None, length)
        low = self.number()
        if isinstance(low, float):
            self.expect(b"..")
            high: Any = self.number()
            return Type("float", is_var, FloatSet([(low, high)]), length)
        return Type("int", is_var, self.range_from(low), length)
