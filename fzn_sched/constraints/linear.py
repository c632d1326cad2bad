"""Linear constraints over terms `coefficient * var`, with positive coefficients on signed variables."""

from __future__ import annotations

import cython
from cython.cimports.fzn_sched.constraints.values import Values
from cython.cimports.fzn_sched.encoding import opposite
from cython.cimports.fzn_sched.engine.engine import CHEAP, MODERATE, Engine, Propagator
from cython.cimports.fzn_sched.engine.literal import Lit, at_least, at_most, i64, lit_of, negation
from cython.cimports.fzn_sched.terms import Literal
from cython.cimports.libcpp.algorithm import make_heap, pop_heap, push_heap
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector

from fzn_sched.terms import INFINITY

LARGE = cython.declare(i64, 2**61)
LONG = cython.declare(cython.int, 32)  # a longer sum waits until the short ones are done


@cython.cclass
class LinearLe(Propagator):
    """`guard -> sum <= bound`. No term may exceed its least value by more than the sum's slack.

    Cost: one pass to add up, then only the terms that were wider than the slack when posted.
    Reason: the other terms' lower bounds. What they have to spare goes to undo their latest events.
    """

    coefficients: vector[i64]
    variables: vector[cython.int]
    spans: vector[i64]  # each term's greatest value less its least, in falling order
    bound: i64
    guard: Lit
    causes: vector[pair[cython.int, cython.int]]  # (event, term)

    def __init__(self, engine: Engine, terms: list[tuple[int, int]], bound: int, guard: Literal) -> None:
        super().__init__(engine, "linear", CHEAP if len(terms) <= LONG else MODERATE)
        self.bound = bound
        self.guard = lit_of(guard)
        self.subscribe(self.guard.var)
        spans = [(factor * (engine.upper(var) - engine.lower(var)), factor, var) for factor, var in terms]
        for span, factor, var in sorted(spans, reverse=True):
            self.spans.push_back(min(span, INFINITY))
            self.coefficients.push_back(factor)
            self.variables.push_back(var)
            self.subscribe(var)
        self.causes.reserve(len(terms))

    @cython.cfunc
    def propagate(self) -> cython.bint:
        engine: Engine = self.engine
        if engine.is_false(self.guard):
            return True
        size: cython.int = self.variables.size()
        slack: i64 = self.bound
        k: cython.int
        for k in range(size):
            slack -= self.coefficients[k] * engine.lb(self.variables[k])
        engine.work += size >> 1
        if slack < 0:
            return engine.set(negation(self.guard), self.id, size)
        if not engine.is_true(self.guard):
            return True
        for k in range(size):
            if self.spans[k] <= slack:
                break
            engine.work += 1
            var: cython.int = self.variables[k]
            if self.coefficients[k] * (engine.ub(var) - engine.lb(var)) > slack:
                engine.set(at_most(var, engine.lb(var) + slack // self.coefficients[k]), self.id, k)
        return True

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        """The hint is the term that was lowered, or the number of terms for the guard."""
        engine: Engine = self.engine
        size: cython.int = self.variables.size()
        spare: i64 = -self.bound - 1
        if hint < size:
            engine.because(self.guard)
            spare += self.coefficients[hint] * (1 - need)
        self.causes.clear()
        k: cython.int
        for k in range(size):
            if k == hint:
                continue
            low: i64 = engine.lb(self.variables[k])
            event: cython.int = engine.latest[self.variables[k]]
            while event >= engine.moment:
                low = engine.events[event].old
                event = engine.events[event].previous
            spare += self.coefficients[k] * low
            if event >= 0:
                self.causes.push_back(pair[cython.int, cython.int](event, k))
        engine.work += size
        return self.because_weakest(spare)

    @cython.cfunc
    def pace(self, var: cython.int, hint: i64) -> i64:
        size: cython.int = self.variables.size()
        total: i64 = 0
        k: cython.int
        for k in range(size):
            pace: i64 = 0 if k == hint else self.engine.paces[self.variables[k]]
            if pace and self.engine.rests_on(self.variables[k]):
                total = min(total + self.coefficients[k] * min(pace, LARGE // self.coefficients[k]), LARGE)
        return total // self.coefficients[hint] if hint < size else 0

    @cython.cfunc
    def because_weakest(self, spare: i64) -> cython.int:
        """Give the bounds in `causes`, lowered so that their sum falls by at most `spare`."""
        engine: Engine = self.engine
        first: cython.size_t = engine.reason.size()
        factor: i64 = 0  # the coefficient of the first premise kept
        if spare > 0:
            make_heap(self.causes.begin(), self.causes.end())
        while spare > 0 and not self.causes.empty():
            engine.work += 2
            pop_heap(self.causes.begin(), self.causes.end())
            event = cython.address(engine.events[self.causes.back().first])
            term: cython.int = self.causes.back().second
            self.causes.pop_back()
            if event.level == 0 or event.value - event.old > spare // self.coefficients[term]:
                factor = factor or self.coefficients[term]
                engine.because(at_least(event.var, event.value))
                continue
            spare -= (event.value - event.old) * self.coefficients[term]
            if event.previous >= 0:
                self.causes.push_back(pair[cython.int, cython.int](event.previous, term))
                push_heap(self.causes.begin(), self.causes.end())
        for cause in self.causes:
            engine.because(at_least(engine.events[cause.first].var, engine.events[cause.first].value))
        if factor and engine.events[engine.event_of(engine.reason[first])].level > 0:
            engine.reason[first].value -= spare // factor
        return 0


@cython.cclass
class LinearNe(Propagator):
    """`guard -> sum != bound`. Once one term is left open, it loses a value.

    A variable without value literals loses it only when it is one of its bounds.
    Reason: the other terms' values.
    """

    coefficients: vector[i64]
    variables: vector[cython.int]
    values: list[Values]
    bound: i64
    guard: Lit

    def __init__(
        self,
        engine: Engine,
        terms: list[tuple[int, int]],
        bound: int,
        guard: Literal,
        values: list[Values],
    ) -> None:
        super().__init__(engine, "not-equal", CHEAP)
        self.bound = bound
        self.guard = lit_of(guard)
        self.values = values
        self.subscribe(self.guard.var)
        for factor, var in terms:
            self.coefficients.push_back(factor)
            self.variables.push_back(var)
            self.subscribe(var)
            self.subscribe(opposite(var))

    @cython.cfunc
    def propagate(self) -> cython.bint:
        engine: Engine = self.engine
        if engine.is_false(self.guard):
            return True
        rest: i64 = self.bound
        left: cython.int = -1
        k: cython.int
        for k in range(cython.cast(cython.int, self.variables.size())):
            engine.work += 1
            if engine.is_fixed(self.variables[k]):
                rest -= self.coefficients[k] * engine.lb(self.variables[k])
            elif left >= 0:
                return True
            else:
                left = k
        if left < 0:
            return rest != 0 or engine.set(negation(self.guard), self.id, engine.note(-1, 0, 0, 0))
        if not engine.is_true(self.guard) or rest % self.coefficients[left]:
            return True
        values: Values = self.values[left]
        value: i64 = rest // self.coefficients[left]
        return not values.allows(value) or engine.set(values.without(value), self.id, engine.note(left, value, 0, 0))

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        note = self.engine.notes[hint]  # the term that lost a value, or -1 for the guard; and that value
        values: Values
        k: cython.int
        for k, values in enumerate(self.values):
            if k == note.a:
                self.engine.because(self.guard)
                values.because_reached(var, note.b)
            else:
                values.because_is(self.engine.lb(self.variables[k]))
        return 0
