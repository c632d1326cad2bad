"""A problem's clauses, precedences and sums in one form, without the rules that the order on a resource stands for."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from fzn_sched.presolve.changeovers import sequenced
from fzn_sched.presolve.problem import Problem, Terms
from fzn_sched.terms import Literal, View, negated, opposite, pair_of


class Piece(NamedTuple):
    """If all the guards hold, `terms <= bound`, or `!=` if it `differs`. A clause has no terms, and the bound -1."""

    guards: tuple[Literal, ...]
    terms: tuple[tuple[int, int], ...] = ()
    bound: int = -1
    differs: bool = False

    def variables(self) -> list[int]:
        """The signed variables that break it by rising."""
        return [guard.var for guard in self.guards] + [var for _, var in self.terms]

    def pairs(self) -> set[int]:
        return set(map(pair_of, self.variables()))

    def side(self, pair: int) -> int:
        """The signed variable of a pair that it can push up, or 0 if it cuts a hole."""
        found = [var for var in self.variables() if pair_of(var) == pair]
        return opposite(found[0]) if len(found) == 1 and not (self.differs and self.has_term(found[0])) else 0

    def has_term(self, var: int) -> bool:
        return any(var == other for _, other in self.terms)

    def complement(self) -> "Piece":
        """With it, an equation."""
        return Piece(self.guards, tuple(sorted((factor, opposite(var)) for factor, var in self.terms)), -self.bound)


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
