"""Keep a variable's bounds and its literals `variable == value` in step.

Three clauses for each value say the same. But every move of a bound would then visit all of them, and a bound
would cross a row of holes one move at a time.
"""

import cython
from cython.cimports.fzn_sched.encoding import opposite
from cython.cimports.fzn_sched.engine.engine import CHEAP, Engine, Propagator
from cython.cimports.fzn_sched.engine.literal import Lit, at_least, at_most, i64, lit_of, negation
from cython.cimports.fzn_sched.terms import Literal
from cython.cimports.libcpp.vector import vector

SKIPPED = cython.declare(cython.int, 0)  # what was deduced; with a value's place, this is the hint
PASSED_UP = cython.declare(cython.int, 1)
PASSED_DOWN = cython.declare(cython.int, 2)
FIXED = cython.declare(cython.int, 3)
NOTED = cython.declare(cython.int, 4)


@cython.final
@cython.cclass
class Channel(Propagator):
    """A bound skips the values whose literals are false, and makes false those that it passes."""

    var: cython.int
    seen: cython.int  # a variable that holds the bounds as they were at the last call, so backtracking restores them
    first: i64
    literals: vector[Lit]  # by value, from `first` on. A value without one has TRUE
    taking: "Taking"

    def __init__(self, engine: Engine, var: int) -> None:
        super().__init__(engine, "value", CHEAP)
        self.var = var
        self.first = engine.lb(self.var)
        self.seen = engine.new_var(engine.lb(self.var), engine.ub(self.var))
        self.literals.assign(engine.ub(self.var) - self.first + 1, at_least(0, 0))
        self.taking = Taking(engine, self)
        self.subscribe(self.var)
        self.subscribe(opposite(self.var))

    def add(self, value: i64, literal: Literal) -> None:
        """The value is within the bounds, and the literal is not TRUE."""
        self.literals[value - self.first] = lit_of(literal)
        self.subscribe(opposite(literal.var))
        self.taking.subscribe(literal.var)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def at(self, value: i64) -> Lit:
        return self.literals[value - self.first]

    @cython.cfunc
    def propagate(self) -> cython.bint:
        engine: Engine = self.engine
        low: i64 = engine.lb(self.var)
        high: i64 = engine.ub(self.var)
        while low <= high and engine.is_false(self.at(low)):
            low += 1
        if not engine.set(at_least(self.var, low), self.id, 8 * (engine.lb(self.var) - self.first) + SKIPPED):
            return False
        while engine.is_false(self.at(high)):
            high -= 1
        engine.set(at_most(self.var, high), self.id, 8 * (engine.ub(self.var) - self.first) + SKIPPED)
        if not (
            self.drop(engine.lb(self.seen), low, PASSED_UP)
            and self.drop(high + 1, engine.ub(self.seen) + 1, PASSED_DOWN)
        ):
            return False
        engine.set(at_least(self.seen, low), self.id, NOTED)
        engine.set(at_most(self.seen, high), self.id, NOTED)
        return low < high or engine.set(self.at(low), self.id, 8 * (low - self.first) + FIXED)

    @cython.cfunc
    def drop(self, low: i64, end: i64, why: cython.int) -> cython.bint:
        self.engine.work += end - low
        value: i64
        for value in range(low, end):
            lit: Lit = self.at(value)
            if (lit.var or lit.value) and not self.engine.set(negation(lit), self.id, 8 * (value - self.first) + why):
                return False
        return True

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        engine: Engine = self.engine
        value: i64 = self.first + (hint >> 3)
        if hint & 7 == PASSED_UP:
            return engine.because(at_least(self.var, value + 1))
        if hint & 7 == PASSED_DOWN:
            return engine.because(at_most(self.var, value - 1))
        if hint & 7 == FIXED:
            engine.because(at_least(self.var, value))
            return engine.because(at_most(self.var, value))
        if hint & 7 == NOTED:
            return engine.because(at_least(self.var if var == self.seen else opposite(self.var), need))
        sign: i64 = 1 if var == self.var else -1
        engine.because(at_least(var, sign * value))
        passed: i64
        for passed in range(sign * value, need):
            engine.because(negation(self.at(sign * passed)))
        return 0


@cython.final
@cython.cclass
class Taking(Propagator):
    """A literal that has become true fixes the variable."""

    channel: Channel

    def __init__(self, engine: Engine, channel: Channel) -> None:
        super().__init__(engine, "value", CHEAP)
        self.channel = channel

    @cython.cfunc
    def propagate(self) -> cython.bint:
        engine: Engine = self.engine
        var: cython.int = self.channel.var
        engine.work += (engine.ub(var) - engine.lb(var)) // 2
        value: i64
        for value in range(engine.lb(var), engine.ub(var) + 1):
            if self.channel.at(value).var and engine.is_true(self.channel.at(value)):
                place: i64 = value - self.channel.first
                return engine.set(at_least(var, value), self.id, place) and engine.set(
                    at_most(var, value), self.id, place
                )
        return True

    @cython.cfunc
    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        return self.engine.because(self.channel.literals[hint])
