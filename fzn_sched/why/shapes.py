"""The shapes of MiniZinc expression that `why` looks into. A function gives None for any other shape."""

from typing import NamedTuple

from fzn_sched.naming.source import Tokens, bracketed, outer, split, split_at

LOGIC = ("<->", "->", "<-", "\\/", "xor", "/\\")


class Call(NamedTuple):
    name: str
    arguments: list[Tokens]


class Loop(NamedTuple):
    generators: Tokens
    body: Tokens

    def names(self) -> list[str]:
        """Of `i, j in S, k = i + j`, only `i` and `j`."""
        pieces = split(self.generators, ",")
        return [
            piece[0].text for piece in pieces if piece[0].text != "_" and (len(piece) == 1 or piece[1].text == "in")
        ]


class Predicate(NamedTuple):
    name: str
    parameters: Tokens
    body: Tokens


def operators(tokens: Tokens, *texts: str) -> list[int]:
    """The places of these operators, up to the first `let`, which takes all that follows it."""
    end = next(iter(outer(tokens, "let")), len(tokens))
    return [place for place in outer(tokens, *texts) if place < end]


def inside(tokens: Tokens, opening: str) -> Tokens | None:
    if not tokens or tokens[0].text != opening:
        return None
    content, rest = bracketed(tokens)
    return None if rest and (rest[0].text != "::" or not annotations_only(rest)) else content


def annotations_only(tokens: Tokens) -> bool:
    return all(len(piece) == 1 or inside(piece[1:], "(") is not None for piece in split(tokens, "::"))


def conjuncts(tokens: Tokens) -> list[Tokens]:
    if operators(tokens, *LOGIC[:-1]):
        return [tokens]
    if places := operators(tokens, "/\\"):
        return [conjunct for piece in split_at(tokens, places) for conjunct in conjuncts(piece)]
    content = inside(tokens, "(")
    return conjuncts(content) if content and not outer(tokens, "::") else in_range(tokens) or [tokens]


def in_range(tokens: Tokens) -> list[Tokens] | None:
    """`x in a..b` as its two bounds."""
    marks = operators(tokens, "in", "..", "not", "union", "diff", "symdiff", "intersect", "=", "==", "!=")
    if [tokens[place].text for place in marks] != ["in", ".."]:
        return None
    subject, *ends = split_at(tokens, marks)
    if not all(ends):
        return None
    return [
        [*subject, tokens[marks[0]]._replace(text=sign, spaced=True), end[0]._replace(spaced=True), *end[1:]]
        for sign, end in zip((">=", "<="), ends, strict=True)
    ]


def implication(tokens: Tokens) -> tuple[Tokens, Tokens] | None:
    arrows = operators(tokens, "->")
    return (tokens[: arrows[-1]], tokens[arrows[-1] + 1 :]) if arrows and not operators(tokens, "<->", "<-") else None


def comparison(tokens: Tokens) -> tuple[Tokens, Tokens, bool] | None:
    """The lesser side, the greater side, and whether they must differ."""
    signs = operators(tokens, "<", "<=", ">", ">=")
    if len(signs) != 1 or operators(tokens, *LOGIC):
        return None
    sign = tokens[signs[0]].text
    lesser, greater = split_at(tokens, signs)[:: 1 if "<" in sign else -1]
    return lesser, greater, "=" not in sign


def is_equation(tokens: Tokens) -> bool:
    return bool(operators(tokens, "=", "==")) and not operators(tokens, *LOGIC)


def call(tokens: Tokens) -> Call | None:
    content = inside(tokens[1:], "(")
    if content is None or tokens[0].text in ("not", "if", "(", "-") or operators(content, "where"):
        return None
    return Call(tokens[0].text, split(content, ","))


def loop(tokens: Tokens) -> Loop | None:
    """`forall (generators) (body)`, or `forall([body | generators])`."""
    if tokens[0].text != "forall" or len(tokens) < 3 or tokens[1].text != "(":
        return None
    first, rest = bracketed(tokens[1:])
    if body := inside(rest, "("):
        return Loop(first, body)
    content = inside(first, "[") if call(tokens) else None
    pieces = split(content or [], "|")
    return Loop(pieces[1], pieces[0]) if content and len(outer(content, "|")) == 1 and len(pieces) == 2 else None


def is_named(tokens: Tokens) -> bool:
    """Whether it is `(...) :: "name"`, or a call or loop with such a name."""
    has_name = tokens[-1].text.startswith('"') and outer(tokens, "::")[-1:] == [len(tokens) - 2]
    return has_name and bool(call(tokens) or loop(tokens) or inside(tokens, "("))


def plain_let(tokens: Tokens) -> tuple[Tokens, Tokens] | None:
    """The head and the body of a `let` that only gives names. One that constrains is a condition as a whole."""
    if tokens[0].text != "let":
        return None
    declared, rest = bracketed(tokens[1:])
    for item in split_at(declared, outer(declared, ";", ",")):
        words = [item[place].text for place in range(len(item)) if item[place].depth == item[0].depth]
        has_range = "var" in words and words[words.index(":") - 1] not in ("int", "bool")
        if "constraint" in words or has_range and "=" in words:
            return None
    return tokens[: len(tokens) - len(rest) + 1], rest[1:]


def predicate(item: Tokens) -> Predicate | None:
    if item[0].text != "predicate" or item[2].text != "(" or not (equals := outer(item, "=")):
        return None
    return Predicate(item[1].text, bracketed(item[2:])[0], item[equals[0] + 1 :])
