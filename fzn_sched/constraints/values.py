"""A view's values, for propagators that take single values away.

A narrow view has a literal for each. A wide one can lose a value only when that is one of its bounds.
"""

import cython
from cython.cimports.fzn_sched.engine.engine import Engine
from cython.cimports.fzn_sched.engine.literal import Lit, at_least, i64, lit_of, negation, shifted, view_ge, view_le
from cython.cimports.fzn_sched.terms import Literal, View
from cython.cimports.libcpp.vector import vector


class Values:
    def __init__(self, engine: Engine, view: View, literals: list[Literal], low: int = 0) -> None:
        """The literals are for all the view's values from `low` on, or there are none."""
        self.engine = engine
        self.view = shifted(view)
        self.low = low
        self.literals = vector[Lit]()
        for literal in literals:
            self.literals.push_back(lit_of(literal))

    def without(self, value: i64) -> Lit:
        """What to set, to take away a value that is allowed. It is already true if there is no way to."""
        if not self.literals.empty():
            return negation(self.literals[value - self.low])
        if value == self.engine.low(self.view):
            return view_ge(self.view, value + 1)
        return view_le(self.view, value - 1) if value == self.engine.high(self.view) else at_least(0, 0)

    def because_reached(self, var: cython.int, value: i64) -> cython.int:
        """The premise of `without`, when it moved the bound of `var` past the value."""
        if not self.literals.empty():
            return 0
        return self.engine.because(view_ge(self.view, value) if var == self.view.var else view_le(self.view, value))

    def because_is(self, value: i64) -> cython.int:
        if not self.literals.empty() and self.engine.was_true(self.literals[value - self.low]):
            return self.engine.because(self.literals[value - self.low])
        self.engine.because(view_ge(self.view, value))
        return self.engine.because(view_le(self.view, value))

    def because_is_not(self, value: i64) -> cython.int:
        if self.engine.was_true(view_ge(self.view, value + 1)):
            return self.engine.because(view_ge(self.view, value + 1))
        if self.engine.was_true(view_le(self.view, value - 1)):
            return self.engine.because(view_le(self.view, value - 1))
        return self.engine.because(negation(self.literals[value - self.low]))
