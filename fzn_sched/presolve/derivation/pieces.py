"""A problem's clauses, precedences and sums in one form, without the rules that the order on a resource stands for."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, KeysView
from typing import Any

import cython
from cython.cimports.fzn_sched.encoding import opposite, pair_of
from cython.cimports.fzn_sched.terms import Literal, View, negated

from fzn_sched.presolve.changeovers import sequenced
from fzn_sched.presolve.problem import Problem, Terms


@cython.final
@cython.cclass
class Piece:
    """If all the guards hold, `terms <= bound`, or `!=` if it `differs`. A clause has no terms, and the bound -1.

    Each variable of a long sum asks about it, so no question takes longer for a longer piece.
    """

    guards = cython.declare(tuple, visibility="readonly")
    terms = cython.declare(tuple, visibility="readonly")
    bound = cython.declare(cython.longlong, visibility="readonly")
    differs = cython.declare(cython.bint, visibility="readonly")
    code: cython.Py_ssize_t
    sides: dict[int, int]
    reverse: Any

    def __init__(
        self,
        guards: tuple[Literal, ...],
        terms: tuple[tuple[int, int], ...] = (),
        bound: int = -1,
        differs: bool = False,
    ) -> None:
        self.guards = guards
        self.terms = terms
        self.bound = bound
        self.differs = differs
        self.code = hash((guards, terms, bound, differs))
        self.sides = {}
        for place, var in enumerate(self.variables()):
            is_hole = pair_of(var) in self.sides or (differs and place >= len(guards))
            self.sides[pair_of(var)] = 0 if is_hole else opposite(var)

    def __hash__(self) -> int:
        return self.code

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Piece):
            return False
        piece = cython.cast(Piece, other)
        return self.guards == piece.guards and self.differs == piece.differs and self.has_sum_of(piece)

    def has_sum_of(self, other: Piece) -> bool:
        return bool(self.bound == other.bound and self.terms == other.terms)

    def variables(self) -> list[int]:
        """The signed variables that break it by rising."""
        return [guard.var for guard in self.guards] + [var for _, var in self.terms]

    def pairs(self) -> KeysView[int]:
        return self.sides.keys()

    def side(self, pair: int) -> int:
        """The signed variable of a pair that it can push up, or 0 if it cuts a hole."""
        return self.sides.get(pair, 0)

    def complement(self) -> Piece:
        """With it, an equation."""
        if self.reverse is None:
            terms = sorted([(factor, opposite(var)) for factor, var in self.terms])
            self.reverse = Piece(self.guards, tuple(terms), -self.bound)
        return cython.cast(Piece, self.reverse)


class Pieces:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.origins: dict[int, tuple[int, Literal]] = {}  # of each optional variable: what it equals if present
        for (var, present), shadow in problem.shadows.items():
            self.origins[shadow] = var, present
            self.origins[opposite(shadow)] = opposite(var), present
        for (start, _), end in problem.ends.items():
            if start in self.origins:
                for var in end.var, opposite(end.var):
                    self.origins[var] = var, self.origins[start][1]

    def all(self) -> list[Piece]:
        found = [piece for piece in self.stated() if piece is not None]
        return list(dict.fromkeys(found))

    def stated(self) -> Iterator[Piece | None]:
        problem = self.problem
        skipped = sequenced(problem)
        extremes = {  # lowering states these beside a maximum or a minimum
            (*((entry.var, args[0].var) if name.endswith("maximum") else (args[0].var, entry.var)), line)
            for name, args, line in problem.calls
            if name.endswith("imum")
            for entry in args[1]
        }
        for clause in problem.clauses:
            if not (skipped and any(pair_of(literal.var) in skipped for literal in clause)):
                yield self.piece([negated(literal) for literal in clause], [], -1)
        for before, after, weight, length, guard, line in problem.differences:
            if pair_of(guard.var) not in skipped and (before, after, line) not in extremes:
                yield self.piece([guard], [(1, before), (1, length), (1, opposite(after))], -weight)
        for terms, bound, guard, differs, _ in problem.linears:
            if pair_of(guard.var) not in skipped:
                yield self.piece([guard], terms, bound, differs)
        for (start, length), end in problem.ends.items():
            if piece := self.piece([], [(1, start), (1, length), (1, opposite(end.var))], end.offset):
                yield from (piece, piece.complement())

    def piece(self, guards: list[Literal], terms: Terms, bound: int, differs: bool = False) -> Piece | None:
        """Fixed variables are left out. None if it is always met."""
        problem, kept = self.problem, []
        for factor, var in terms:
            if var in self.origins:
                var, present = self.origins[var]
                guards = [*guards, present]
            if (value := problem.value(View(var))) is None:
                kept.append((factor, var))
            else:
                bound -= factor * value
        if any(map(problem.is_false, guards)) or (not kept and (bound != 0 if differs else bound >= 0)):
            return None
        guards = [guard for guard in dict.fromkeys(guards) if not problem.is_true(guard)]
        return Piece(tuple(guards), tuple(sorted(kept)), bound, differs) if kept else Piece(tuple(guards))


def without_slack(problem: Problem, pieces: list[Piece], kept: set[int]) -> list[Piece]:
    """A variable that occurs in just one equation only takes up its slack, so its bounds can stand in for it."""
    counts = Counter(pair_of(var) for piece in pieces for var in piece.variables())
    stated = set(pieces)
    found = []
    for piece in pieces:
        slack = [
            term
            for term in piece.terms
            if term[0] == 1 and counts[pair_of(term[1])] == 2 and pair_of(term[1]) not in kept
        ]
        if slack and len(piece.terms) > 2 and not piece.differs and piece.complement() in stated:
            term = max(
                slack, key=lambda term: (-problem.bounds[term[1]] - problem.bounds[opposite(term[1])], pair_of(term[1]))
            )
            rest = tuple(other for other in piece.terms if other != term)
            bound = piece.bound - problem.bounds[term[1]]
            if sum(factor * problem.high(View(var)) for factor, var in rest) > bound:
                found.append(Piece(piece.guards, rest, int(bound)))
        else:
            found.append(piece)
    return found
