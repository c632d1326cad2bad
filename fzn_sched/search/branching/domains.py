"""The values that a variable has left: its bounds, less the holes that clauses and false value literals make."""

import cython
from cython.cimports.fzn_sched.encoding import is_negative, opposite, pair_of, positive
from cython.cimports.fzn_sched.engine.clauses import literals
from cython.cimports.fzn_sched.engine.literal import Lit, at_least, i64, lit_of
from cython.cimports.fzn_sched.search.branching.domains import Gap, Range
from cython.cimports.fzn_sched.search.loop import Loop
from cython.cimports.fzn_sched.terms import Literal, View, ge, le, negated
from cython.cimports.libcpp.algorithm import reverse
from cython.cimports.libcpp.vector import vector

MOST_MADE = cython.declare(cython.int, 100_000)  # value literals that the search adds


class Domains:
    def __init__(self, loop: Loop, variables: set[int], equalities: dict[tuple[int, int], Literal]) -> None:
        """Keep track of these positive variables. `equalities` has the value literals, by variable and value."""
        self.loop = loop
        self.engine = loop.engine
        self.gaps = vector[vector[Gap]](self.engine.presence.size())  # by variable pair, in order
        self.ranges = vector[Range]()  # of the variable that was last read
        self.made = 0
        for var, value in sorted([key for key in equalities if key[0] in variables]):
            self.add(var, Gap(value, value, lit_of(equalities[var, value])))
        for clause in self.engine.clauses.permanent:
            lits = literals(clause)
            if clause.size == 2 and lits[0].var == opposite(lits[1].var) and positive(lits[0].var) in variables:
                above: Lit = lits[is_negative(lits[0].var)]
                below: Lit = lits[is_negative(lits[1].var)]
                if 1 - below.value < above.value:
                    self.add(above.var, Gap(1 - below.value, above.value - 1, at_least(0, 1)))

    def add(self, var: cython.int, gap: Gap) -> cython.int:
        gaps = cython.address(self.gaps[pair_of(var)])
        place: cython.size_t = gaps.size()
        while place > 0 and gaps[0][place - 1].first > gap.first:
            place -= 1
        gaps.insert(gaps.begin() + place, gap)
        return 0

    def read(self, var: cython.int) -> i64:
        """Put a variable's values in `ranges`, and return how many they are. Ask at a fixpoint."""
        low: i64 = self.engine.lb(positive(var))
        high: i64 = self.engine.ub(positive(var))
        self.ranges.clear()
        self.engine.work += self.gaps[pair_of(var)].size() >> 2
        for gap in self.gaps[pair_of(var)]:
            if gap.first >= high:
                break
            if gap.last >= low and self.engine.is_false(gap.unless):
                if gap.first > low:
                    self.ranges.push_back(Range(low, gap.first - 1))
                low = gap.last + 1
        self.ranges.push_back(Range(low, high))
        size: i64 = 0
        k: cython.size_t
        for k in range(self.ranges.size()):
            size += self.ranges[k].second - self.ranges[k].first + 1
            if is_negative(var):
                self.ranges[k] = Range(-self.ranges[k].second, -self.ranges[k].first)
        if is_negative(var):
            reverse(self.ranges.begin(), self.ranges.end())
        return size

    def nth(self, index: i64) -> i64:
        """Of the values that were read, counted from 0."""
        k: cython.size_t = 0
        while index > self.ranges[k].second - self.ranges[k].first:
            index -= self.ranges[k].second - self.ranges[k].first + 1
            k += 1
        return self.ranges[k].first + index

    def nearest(self, twice: i64) -> i64:
        """The value that is nearest to half of `twice`, and the lower of two."""
        best: i64 = self.ranges[0].first
        for part in self.ranges:
            value: i64 = max(part.first, min(part.second, twice >> 1))
            if abs(2 * value - twice) < abs(2 * best - twice):
                best = value
        return best

    def equality(self, var: cython.int, value: i64) -> Lit:
        """The literal for a value strictly between the bounds. It is on variable 0 if no more can be made."""
        if is_negative(var):
            var, value = opposite(var), -value
        for gap in self.gaps[pair_of(var)]:
            if gap.first == value:
                return gap.unless
        if self.made == MOST_MADE:
            return at_least(0, 0)
        self.made += 1
        view, equal = View(var), Literal(self.loop.new_var(0, 1), 1)
        self.engine.add_clause([negated(equal), ge(view, value)])
        self.engine.add_clause([negated(equal), le(view, value)])
        self.engine.add_clause([equal, le(view, value - 1), ge(view, value + 1)])
        self.add(var, Gap(value, value, lit_of(equal)))
        return lit_of(equal)
