"""Make a long sum incremental: as a sum of parts, a change to one term adds up only its own part again.

Reasons get shorter too, since they can name a part.
"""

from math import gcd, isqrt

from fzn_sched.constraints.poster import Poster, Term
from fzn_sched.terms import View, is_negative, opposite, positive

LONGEST = 200


class Parts:
    def __init__(self, poster: Poster) -> None:
        self.poster = poster
        self.engine = poster.engine
        self.totals: dict[tuple[Term, ...], int] = {}

    def shorten(self, terms: list[Term]) -> list[Term]:
        """The widest term, which is often the total, and a variable for each part of the others."""
        engine = self.engine
        if len(terms) <= LONGEST or sum(factor * engine.magnitude(View(var)) for factor, var in terms) >= engine.reach:
            return terms
        terms = sorted(terms, key=lambda term: positive(term[1]))
        widest = max(terms, key=lambda term: term[0] * (engine.upper(term[1]) - engine.lower(term[1])))
        terms.remove(widest)
        size = isqrt(len(terms)) + 1
        return [widest, *[self.total(terms[first : first + size]) for first in range(0, len(terms), size)]]

    def total(self, terms: list[Term]) -> Term:
        """A sum and its negation share their parts."""
        if len(terms) == 1:
            return terms[0]
        if is_negative(terms[0][1]):
            factor, var = self.total([(factor, opposite(var)) for factor, var in terms])
            return factor, opposite(var)
        divisor = gcd(*[factor for factor, _ in terms])
        part = tuple((factor // divisor, var) for factor, var in terms)
        if part not in self.totals:
            least = sum(factor * self.engine.lower(var) for factor, var in part)
            most = sum(factor * self.engine.upper(var) for factor, var in part)
            self.totals[part] = total = self.engine.new_var(least, most)
            self.poster.linear_le([*part, (1, opposite(total))], 0)
            self.poster.linear_le([*[(factor, opposite(var)) for factor, var in part], (1, total)], 0)
        return divisor, self.totals[part]
