"""Tell whether the pieces in which a variable is the only unknown define it."""

from typing import NamedTuple

from fzn_sched.presolve.derivation.pieces import Piece
from fzn_sched.presolve.problem import Problem
from fzn_sched.terms import Literal, negated, opposite, pair_of, var_of


class Least(NamedTuple):
    """A signed variable is as low as these pieces let it be."""

    var: int
    pieces: list[Piece]
    implied: tuple[Piece, ...] = ()  # these then hold too
    is_equation: bool = False


class Push(NamedTuple):
    """If the condition is broken, `factor * var >= terms + constant`."""

    var: int
    condition: Piece
    factor: int
    terms: tuple[tuple[int, int], ...]
    constant: int


def push_of(piece: Piece, var: int) -> Push:
    """A piece as a lower bound on the signed variable that it pushes."""
    for guard in piece.guards:
        if guard.var == opposite(var):
            rest = Piece(
                tuple(other for other in piece.guards if other != guard), piece.terms, piece.bound, piece.differs
            )
            return Push(var, rest, 1, (), negated(guard).value)
    factor = next(factor for factor, other in piece.terms if other == opposite(var))
    return Push(
        var, Piece(piece.guards), factor, tuple(term for term in piece.terms if term[1] != opposite(var)), -piece.bound
    )


def exclusive(first: Piece, second: Piece, pair: int) -> bool:
    """Is it plain that, whatever the pair's value, the two are never both in force and broken?"""
    if any(negated(guard) in second.guards for guard in first.guards if pair_of(guard.var) != pair):
        return True
    if first.differs:
        return not second.differs and (second.has_sum_of(first) or second.has_sum_of(first.complement()))
    return (
        bool(first.terms)
        and not second.differs
        and second.terms == first.complement().terms
        and first.bound + second.bound >= -1
    )


def as_gate(pair: int, ready: list[Piece]) -> Least | None:
    """A Boolean that one piece pushes up, and that others over the same variables push down when that one does not."""
    if len(ready) < 2:
        return None
    sides = [piece.side(pair) for piece in ready]
    for piece, side in sorted(zip(ready, sides, strict=True), key=lambda item: not item[0].differs)[:8]:
        inputs = piece.pairs()
        others = [
            p for p, other in zip(ready, sides, strict=True) if side and other == opposite(side) and p.pairs() <= inputs
        ]
        if others and len(inputs) > 1 and inputs == set().union(*(other.pairs() for other in others)):
            return Least(side, [piece], tuple(other for other in others if exclusive(piece, other, pair)))
    return None


def by_cases(problem: Problem, pair: int, ready: list[Piece], are_all_ready: bool) -> Least | None:
    """An integer that equals one thing under one condition, and another under another."""
    pushes = {piece: push_of(piece, side) for piece in ready if (side := piece.side(pair))}
    stated = {(push.var, frozenset(push.condition.guards), push.terms, push.constant) for push in pushes.values()}
    cases: set[frozenset[Literal]] = set()
    for var, condition, _, terms, constant in pushes.values():
        guards = frozenset(condition.guards)
        reverse = opposite(var), guards, Piece((), terms).complement().terms, -constant
        if guards and (reverse in stated or (not terms and constant >= -problem.bounds[opposite(var)])):
            cases.add(guards)
    literals = {guard for guards in cases for guard in guards}
    if len(cases) > 1 and (are_all_ready or any(negated(guard) in literals for guard in literals)):
        return Least(
            var_of(pair),
            [piece for piece, push in pushes.items() if push.var == var_of(pair) and push.condition.guards],
        )
    return None
