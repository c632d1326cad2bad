"""The variable selections and value choices of `int_search`, as MiniZinc's handbook defines them."""

from sys import intern

import cython
from cython.cimports.fzn_sched.encoding import is_constant, pair_of
from cython.cimports.fzn_sched.engine.literal import Lit, at_least, at_most, i64, negation
from cython.cimports.fzn_sched.search.branching.domains import Domains
from cython.cimports.fzn_sched.search.branching.variables import VariableBrancher
from cython.cimports.fzn_sched.search.chance import below
from cython.cimports.fzn_sched.terms import View
from cython.cimports.libcpp.vector import vector


@cython.cclass
class Annotated(VariableBrancher):
    domains: Domains
    selection: str
    choice: str
    weights: vector[cython.double]  # by variable pair: its constraints, and for `dom_w_deg` its conflicts too
    impacts: vector[cython.double]  # by variable pair: the bounds that a decision on it has lately moved
    last: cython.int  # the variable pair of the last decision, until its impact is known

    def __init__(self, domains: Domains, views: list[View], selection: str, choice: str, degrees: list[int]) -> None:
        """`degrees` counts the constraints on each view."""
        super().__init__(domains.loop, views, selection == "input_order")
        self.domains = domains
        self.selection = intern(selection)  # so that comparing it with a constant is quick
        self.choice = intern(choice)
        if degrees:
            self.weights.assign(self.engine.presence.size(), 0)
            for view, degree in zip(views, degrees, strict=True):
                self.weights[pair_of(view.var)] = degree
        if selection == "impact":
            self.impacts.assign(self.engine.presence.size(), 0)

    @cython.cfunc
    def notice_conflict(self) -> cython.int:
        if self.selection == "dom_w_deg":
            self.weights.resize(self.engine.presence.size())
            for lit in self.engine.analysis.involved:
                self.weights[pair_of(lit.var)] += 1
        self.notice_impact(self.engine.presence.size())
        return self.rewind()

    @cython.cfunc
    def notice_impact(self, moved: cython.double) -> cython.int:
        if self.last and not self.impacts.empty():
            self.impacts[self.last] += (moved - self.impacts[self.last]) / 4
        self.last = 0
        return 0

    @cython.cfunc
    def choose(self) -> Lit:
        if self.engine.level > 0:
            self.notice_impact(self.engine.events.size() - self.engine.marks.back().events)
        return VariableBrancher.choose(self)

    @cython.cfunc
    def rank(self, place: cython.int) -> cython.double:
        view = self.views[place]
        selection: str = self.selection
        if selection == "smallest":
            return self.engine.low(view)
        if selection == "largest":
            return -self.engine.high(view)
        if selection == "occurrence":
            return -self.weights[pair_of(view.var)]
        if selection == "impact":
            return -self.impacts[pair_of(view.var)]
        size: cython.double = self.domains.read(view.var)
        if selection == "first_fail":
            return size
        if selection == "dom_w_deg":
            return size / (self.weights[pair_of(view.var)] + 1e-9)
        if selection == "most_constrained":
            return size + 1 / (self.weights[pair_of(view.var)] + 2)
        if selection == "max_regret":
            return self.domains.nth(0) - self.domains.nth(size > 1)
        return -size

    @cython.cfunc
    def split(self, place: cython.int) -> Lit:
        var: cython.int = self.views[place].var
        low: i64 = self.engine.lb(var)
        high: i64 = self.engine.ub(var)
        seed = cython.address(self.loop.seed)
        self.last = pair_of(var)
        size: i64 = self.domains.read(var)
        middle: i64 = low + (high - low) // 2
        if self.choice == "indomain_interval" and self.domains.ranges.size() > 1:
            return at_most(var, self.domains.ranges[0].second)
        if self.choice == "indomain_reverse_split" or (self.choice == "indomain_split_random" and below(seed, 2)):
            return at_least(var, middle + 1)
        if self.choice in ("indomain_split", "indomain_split_random", "indomain_interval"):
            return at_most(var, middle)
        value: i64 = low
        if self.choice.endswith("_max"):
            value = high
        elif self.choice.endswith("_middle"):
            value = self.domains.nearest(low + high)
        elif self.choice.endswith("_median"):
            value = self.domains.nth((size - 1) // 2)
        elif self.choice.endswith("_random"):
            value = self.domains.nth(below(seed, size))
        excludes: cython.bint = self.choice.startswith("outdomain")
        equal: Lit = at_most(var, low) if value == low else at_least(var, high)
        if low < value < high:
            equal = self.domains.equality(var, value)
        if is_constant(equal.var):
            return at_least(var, value + 1) if excludes else self.towards(var, value)
        return negation(equal) if excludes else equal
