"""A result is at most the entry that is chosen from an array. Posted on negated views, it is at least that entry."""

from __future__ import annotations

import cython
from cython.cimports.fzn_sched.encoding import is_constant, opposite
from cython.cimports.fzn_sched.engine.engine import CHEAP, MODERATE, Engine, Propagator
from cython.cimports.fzn_sched.engine.literal import Lit, Shifted, i64, lit_of, negation, shifted, view_ge, view_le
from cython.cimports.fzn_sched.terms import Literal, View
from cython.cimports.libcpp.vector import vector

LOWERED = cython.declare(cython.int, 0)  # what was deduced; with the entry's place, this is the hint
RAISED = cython.declare(cython.int, 1)
DROPPED = cython.declare(cython.int, 2)


@cython.cclass
class AtMostSome(Propagator):
    """`result <= entry` for some entry whose selector holds, and for every such entry unless its selector is TRUE.

    With TRUE selectors this is half of a maximum; with an index's value literals, half of an element.
    Reason: each other entry is too low, or is not selected.
    """

    result: Shifted
    entries: vector[Shifted]
    selectors: vector[Lit]

    def __init__(self, engine: Engine, name: str, result: View, options: list[tuple[Literal, View]]) -> None:
        super().__init__(engine, name, CHEAP if len(options) <= 8 else MODERATE)
        self.result = shifted(result)
        self.subscribe(result.var)
        for selector, entry in options:
            self.selectors.push_back(lit_of(selector))
            self.entries.push_back(shifted(entry))
            self.subscribe(opposite(selector.var))
            self.subscribe(opposite(entry.var))

    @cython.cfunc
    def propagate(self) -> cython.bint:
        engine: Engine = self.engine
        low: i64 = engine.low(self.result)
        best: i64 = low - 1
        supports: cython.int = 0
        support: cython.int = 0
        k: cython.int
        for k in range(cython.cast(cython.int, self.entries.size())):
            engine.work += 1
            if engine.is_false(self.selectors[k]):
                continue
            high: i64 = engine.high(self.entries[k])
            if high >= low:
                best = max(best, high)
                supports += 1
                support = k
            elif not is_constant(self.selectors[k].var) and not engine.set(
                negation(self.selectors[k]), self.id, 4 * k + DROPPED
            ):
                return False
        if not engine.set(view_le(self.result, best), self.id, LOWERED):
            return False
        return supports > 1 or engine.set(view_ge(self.entries[support], low), self.id, 4 * support + RAISED)

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        engine: Engine = self.engine
        own: cython.int = hint >> 2
        if hint & 3 == LOWERED:
            return self.because_below(self.result.offset - need, -1)
        high: i64
        if hint & 3 == DROPPED:
            high = engine.past_high(self.entries[own])
            engine.because(view_le(self.entries[own], high))
            return engine.because(view_ge(self.result, high + 1))
        high = need + self.entries[own].offset - 1
        k: cython.int
        for k in range(cython.cast(cython.int, self.entries.size())):
            if k != own and not engine.was_true(negation(self.selectors[k])):
                high = max(high, engine.past_high(self.entries[k]))
        engine.because(view_ge(self.result, high + 1))
        return self.because_below(high, own)

    @cython.cfunc
    def pace(self, var: cython.int, hint: i64) -> i64:
        if hint & 3 != LOWERED:
            return self.engine.paces[self.result.var] if hint & 3 == RAISED else 0
        slowest: i64 = -1
        k: cython.size_t
        for k in range(self.entries.size()):
            if not self.engine.was_true(negation(self.selectors[k])):
                pace: i64 = self.engine.paces[opposite(self.entries[k].var)]
                slowest = pace if slowest < 0 else min(slowest, pace)
        return max(slowest, 0)

    @cython.cfunc
    def because_below(self, high: i64, but: cython.int) -> cython.int:
        """Give why no entry other than `but` is both selected and above `high`."""
        self.engine.work += self.entries.size()
        k: cython.int
        for k in range(cython.cast(cython.int, self.entries.size())):
            if k != but:
                dropped: Lit = negation(self.selectors[k])
                self.engine.because(dropped if self.engine.was_true(dropped) else view_le(self.entries[k], high))
        return 0


@cython.cclass
class AtMostIndexed(Propagator):
    """`result <= entries[index]`, from 0, on the index's bounds alone: for arrays too long for value literals.

    Reason: the index's bounds, and that the entries between them are too low.
    """

    result: Shifted
    index: Shifted
    entries: vector[Shifted]

    def __init__(self, engine: Engine, result: View, index: View, entries: list[View]) -> None:
        super().__init__(engine, "element", MODERATE)
        self.result = shifted(result)
        self.index = shifted(index)
        for var in (result.var, index.var, opposite(index.var)):
            self.subscribe(var)
        for entry in entries:
            self.entries.push_back(shifted(entry))
            self.subscribe(opposite(entry.var))

    @cython.cfunc
    def propagate(self) -> cython.bint:
        """A note holds the deduction's kind, the range of entries that it rests on, and the bound on them."""
        engine: Engine = self.engine
        low: i64 = engine.low(self.result)
        first: i64 = engine.low(self.index)
        last: i64 = engine.high(self.index)
        best: i64 = low - 1
        first_fit: i64 = last + 1
        last_fit: i64 = last
        k: i64
        for k in range(first, last + 1):
            high: i64 = engine.high(self.entries[k])
            if high >= low:
                best = max(best, high)
                first_fit = min(first_fit, k)
                last_fit = k
        engine.work += last - first
        lowered: Lit = view_le(self.result, best)
        if not (engine.is_true(lowered) or engine.set(lowered, self.id, engine.note(LOWERED, first, last, 0))):
            return False
        if first_fit > first and not self.drop(view_ge(self.index, first_fit), first, first_fit - 1, low):
            return False
        if last_fit < last and not self.drop(view_le(self.index, last_fit), last_fit + 1, last, low):
            return False
        if first < last or engine.low(self.entries[first]) >= low:
            return True
        return engine.set(view_ge(self.entries[first], low), self.id, engine.note(RAISED, first, last, 0))

    @cython.cfunc
    def drop(self, bound: Lit, first: i64, last: i64, low: i64) -> cython.bint:
        return self.engine.set(bound, self.id, self.engine.note(DROPPED, first, last, low - 1))

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        engine: Engine = self.engine
        note = engine.notes[hint]
        if note.a != DROPPED or var == self.index.var:
            engine.because(view_ge(self.index, note.b))
        if note.a != DROPPED or var != self.index.var:
            engine.because(view_le(self.index, note.c))
        if note.a == RAISED:
            return engine.because(view_ge(self.result, need + self.entries[note.b].offset))
        high: i64 = self.result.offset - need if note.a == LOWERED else note.d
        if note.a == DROPPED:
            engine.because(view_ge(self.result, high + 1))
        k: i64
        for k in range(note.b, note.c + 1):
            engine.because(view_le(self.entries[k], high))
        engine.work += note.c - note.b
        return 0

    @cython.cfunc
    def pace(self, var: cython.int, hint: i64) -> i64:
        note = self.engine.notes[hint]
        if note.a != LOWERED:
            return self.engine.paces[self.result.var] if note.a == RAISED else 0
        slowest: i64 = self.engine.paces[opposite(self.entries[note.b].var)]
        k: i64
        for k in range(note.b, note.c + 1):
            slowest = min(slowest, self.engine.paces[opposite(self.entries[k].var)])
        return slowest
