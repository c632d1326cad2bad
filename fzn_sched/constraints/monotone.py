"""`z = f(x, y)` on naturals, for a function that never falls as x or y rises: a product or a power.

Every deduction completes one of two nogoods, for some corner (a, b):

    LOW:  x >= a, y >= b, z < f(a, b)
    HIGH: x <= a, y <= b, z > f(a, b)

Bisection finds the corner, so a step costs the logarithm of a domain's width. Values of f saturate
at HUGE, which is above every bound, so nothing overflows.
"""

from __future__ import annotations

import cython
from cython.cimports.fzn_sched.encoding import opposite, pair_of
from cython.cimports.fzn_sched.engine.engine import CHEAP, Engine, Propagator
from cython.cimports.fzn_sched.engine.literal import Shifted, i64, shifted, view_ge, view_le
from cython.cimports.fzn_sched.terms import View

from fzn_sched.terms import SAFE

HUGE = cython.declare(i64, SAFE + 1)
LOW = cython.declare(cython.int, 0)
HIGH = cython.declare(cython.int, 1)
X = cython.declare(cython.int, 0)
Y = cython.declare(cython.int, 2)
Z = cython.declare(cython.int, 4)


@cython.cfunc
@cython.exceptval(check=False)
def product(a: i64, b: i64) -> i64:
    if (a | b) >> 30 and b and a > HUGE // b:
        return HUGE
    return a * b


@cython.cfunc
@cython.exceptval(check=False)
def power(base: i64, exponent: i64) -> i64:
    result: i64 = base
    while exponent > 1 and 1 < result < HUGE:
        result = product(result, base)
        exponent -= 1
    return result


@cython.final
@cython.cclass
class Monotone(Propagator):
    """x and z are at least 0 from the start, and so is y in a product. A power waits for `y >= 1`."""

    x: Shifted
    y: Shifted
    z: Shifted
    is_power: cython.bint

    def __init__(self, engine: Engine, x: View, y: View, z: View, is_power: bool) -> None:
        super().__init__(engine, "power" if is_power else "product", CHEAP)
        self.x, self.y, self.z = shifted(x), shifted(y), shifted(z)
        self.is_power = is_power
        for var in (x.var, y.var, z.var):
            self.subscribe(var)
            self.subscribe(opposite(var))

    @cython.cfunc
    @cython.exceptval(check=False)
    def apply(self, place: cython.int, own: i64, other: i64) -> i64:
        """f, with `own` as the argument at `place`."""
        self.engine.work += 1
        if not self.is_power:
            return product(own, other)
        return power(own, other) if place == X else power(other, own)

    @cython.cfunc
    @cython.exceptval(check=False)
    def first_reaching(self, place: cython.int, low: i64, high: i64, other: i64, goal: i64) -> i64:
        """The least argument in `low..high` for which f is at least `goal`, or else `high + 1`."""
        while low <= high:
            middle: i64 = low + (high - low) // 2
            if self.apply(place, middle, other) >= goal:
                high = middle - 1
            else:
                low = middle + 1
        return low

    @cython.cfunc
    def propagate(self) -> cython.bint:
        engine: Engine = self.engine
        if engine.low(self.y) < self.is_power:
            return True
        return (
            engine.set(view_ge(self.z, self.apply(X, engine.low(self.x), engine.low(self.y))), self.id, Z + LOW)
            and engine.set(view_le(self.z, self.apply(X, engine.high(self.x), engine.high(self.y))), self.id, Z + HIGH)
            and self.narrow(X, self.x, self.y)
            and self.narrow(Y, self.y, self.x)
        )

    @cython.cfunc
    def narrow(self, place: cython.int, own: Shifted, other: Shifted) -> cython.bint:
        engine: Engine = self.engine
        value: i64
        if self.apply(place, engine.high(own), engine.low(other)) > engine.high(self.z):
            value = self.first_reaching(
                place, engine.low(own), engine.high(own), engine.low(other), engine.high(self.z) + 1
            )
            if not engine.set(view_le(own, value - 1), self.id, place + LOW):
                return False
        if self.apply(place, engine.low(own), engine.high(other)) >= engine.low(self.z):
            return True
        value = self.first_reaching(place, engine.low(own), engine.high(own), engine.high(other), engine.low(self.z))
        return engine.set(view_ge(own, value), self.id, place + HIGH)

    @cython.cfunc
    def pace(self, var: cython.int, hint: i64) -> i64:
        """With one factor held at its premise, a product is linear in the other."""
        paces = self.engine.paces.data()
        place: cython.int = hint & ~HIGH
        is_high: cython.bint = hint & HIGH != 0
        if self.is_power or len({pair_of(self.x.var), pair_of(self.y.var), pair_of(self.z.var)}) < 3:
            return 0
        if place != Z:
            factor: i64 = self.given(self.y if place == X else self.x, is_high)
            return paces[self.z.var if is_high else opposite(self.z.var)] // factor if factor > 0 else 0
        return max(self.pace_by(self.x, self.y, is_high), self.pace_by(self.y, self.x, is_high))

    @cython.cfunc
    def pace_by(self, moving: Shifted, held: Shifted, is_high: cython.bint) -> i64:
        var: cython.int = opposite(moving.var) if is_high else moving.var
        return product(self.engine.paces[var], self.given(held, is_high)) if self.engine.rests_on(var) else 0

    @cython.cfunc
    def given(self, factor: Shifted, is_high: cython.bint) -> i64:
        """The bound on a factor among the premises, or 0."""
        for lit in self.engine.reason:
            if lit.var == (opposite(factor.var) if is_high else factor.var):
                return max(0, factor.offset + (-lit.value if is_high else lit.value))
        return 0

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        engine: Engine = self.engine
        place: cython.int = hint & ~HIGH
        a: i64
        b: i64
        if hint & HIGH:
            a = need + self.x.offset - 1 if place == X else engine.past_high(self.x)
            b = need + self.y.offset - 1 if place == Y else engine.past_high(self.y)
            engine.because(view_ge(self.y, self.is_power))
            if place != X and b > 0:  # a factor of 0 needs no help from the other
                engine.because(view_le(self.x, a))
            if place != Y and (a > 0 or b == 0):
                engine.because(view_le(self.y, b))
            return 0 if place == Z else engine.because(view_ge(self.z, self.apply(X, a, b) + 1))
        a = self.x.offset - need + 1 if place == X else engine.past_low(self.x)
        b = self.y.offset - need + 1 if place == Y else engine.past_low(self.y)
        goal: i64 = need + self.z.offset if place == Z else self.apply(X, a, b)
        if place != X:
            a = self.first_reaching(X, 0, a, b, goal)
            engine.because(view_ge(self.x, a))
        if place != Y:
            engine.because(view_ge(self.y, self.first_reaching(Y, self.is_power, b, a, goal)))
        return 0 if place == Z else engine.because(view_le(self.z, goal - 1))
