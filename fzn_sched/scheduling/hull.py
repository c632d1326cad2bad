"""The bound that a span or an alternative gets from its parts.

Some part is present, and the whole's value is at least that part's. So the whole is at least the
least of the parts that are not absent.

Cost: O(parts). Reason: each part is absent or at least that large.
"""

import cython
from cython.cimports.fzn_sched.encoding import opposite
from cython.cimports.fzn_sched.engine.engine import CHEAP, Engine, Propagator
from cython.cimports.fzn_sched.engine.literal import Lit, Shifted, i64, lit_of, negation, shifted, view_ge
from cython.cimports.fzn_sched.terms import Literal, View
from cython.cimports.libcpp.vector import vector


@cython.cclass
class Hull(Propagator):
    """If the whole is optional, its view must be of an optional variable."""

    whole: Shifted
    parts: vector[Shifted]
    presences: vector[Lit]

    def __init__(self, engine: Engine, whole: View, parts: list[tuple[View, Literal]]) -> None:
        super().__init__(engine, "alternative", CHEAP)
        self.whole = shifted(whole)
        for view, present in parts:
            self.parts.push_back(shifted(view))
            self.presences.push_back(lit_of(present))
            self.subscribe(view.var)
            self.subscribe(opposite(present.var))

    @cython.cfunc
    def propagate(self) -> cython.bint:
        known: i64 = self.engine.low(self.whole)
        least: i64 = known
        k: cython.size_t
        for k in range(self.parts.size()):
            if not self.engine.is_false(self.presences[k]):
                low: i64 = self.engine.low(self.parts[k])
                if low <= known:
                    return True
                least = low if least == known else min(least, low)
        return self.engine.set(view_ge(self.whole, least), self.id, 0)

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        k: cython.size_t
        for k in range(self.parts.size()):
            large: Lit = view_ge(self.parts[k], need + self.whole.offset)
            self.engine.because(large if self.engine.was_true(large) else negation(self.presences[k]))
        return 0

    @cython.cfunc
    def pace(self, var: cython.int, hint: i64) -> i64:
        slowest: i64 = -1
        k: cython.size_t
        for k in range(self.parts.size()):
            if not self.engine.is_premise(negation(self.presences[k])):
                pace: i64 = self.engine.paces[self.parts[k].var]
                slowest = pace if slowest < 0 else min(slowest, pace)
        return max(slowest, 0)
