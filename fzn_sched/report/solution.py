"""The values that a solution gives a problem's variables."""

from collections.abc import Sequence

from fzn_sched.model.data import UNSET
from fzn_sched.presolve.problem import Difference, Problem
from fzn_sched.terms import Literal, View, is_constant, opposite


class Solution:
    def __init__(self, problem: Problem, values: Sequence[int]) -> None:
        """`values` are those of the model's variables. What presolve added for a recovered task follows from them."""
        self.problem = problem
        self.known = {0: 0, 1: 0}
        for view, number in zip(problem.views, values, strict=True):
            self.learn(view, number)
        for view, number, literal in problem.equalities:
            self.learn(View(literal.var), literal.value - (self.value(view) != number))
        for (start, length), end in problem.ends.items():
            if start in self.known and end.var in self.known:
                self.learn(View(length), self.value(end) - self.known[start])

    def learn(self, view: View, number: int) -> None:
        if not is_constant(view.var) and view.var not in self.known:
            self.known[view.var], self.known[opposite(view.var)] = number - view.offset, view.offset - number

    def value(self, view: View) -> int:
        return self.known[view.var] + view.offset if view.var in self.known else int(self.problem.low(view))

    def holds(self, literal: Literal) -> bool:
        return self.value(View(literal.var)) >= literal.value

    def is_unset(self, literal: Literal) -> bool:
        """The search gives no value to a guard that presolve has removed."""
        return self.value(View(literal.var)) == UNSET < self.problem.bounds[literal.var]

    def slack(self, difference: Difference) -> int:
        """How much later its first variable could be."""
        before, after, weight, length, _, _ = difference
        return self.value(View(after)) - self.value(View(before, weight)) - self.value(View(length))
