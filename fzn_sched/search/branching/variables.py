"""Branching over a list of variables, by the selections and value choices of MiniZinc's `int_search`.

A domain's size is the distance between its bounds. "guided" is this solver's own selection and
value choice: the order and the values of the best solution, and as early as possible where the
objective pulls that way.
"""

import cython
from cython.cimports.fzn_sched.encoding import opposite, pair_of
from cython.cimports.fzn_sched.engine.literal import Lit, Shifted, at_least, at_most, i64, shifted
from cython.cimports.fzn_sched.search.chance import below
from cython.cimports.fzn_sched.search.loop import Brancher, Loop
from cython.cimports.fzn_sched.terms import View
from cython.cimports.libcpp.vector import vector

SELECTIONS = [
    "input_order",
    "first_fail",
    "anti_first_fail",
    "smallest",
    "largest",
    "occurrence",
    "dom_w_deg",
    "guided",
]
CHOICES = [
    *("indomain_min", "indomain_max", "indomain_split", "indomain_reverse_split", "indomain_split_random"),
    *("indomain_middle", "indomain_random", "outdomain_min", "outdomain_max", "outdomain_median", "outdomain_random"),
    "guided",
]
IN_ORDER = cython.declare(cython.int, 0)
FIRST_FAIL = cython.declare(cython.int, 1)
ANTI_FIRST_FAIL = cython.declare(cython.int, 2)
SMALLEST = cython.declare(cython.int, 3)
LARGEST = cython.declare(cython.int, 4)
OCCURRENCE = cython.declare(cython.int, 5)
WEIGHTED = cython.declare(cython.int, 6)


@cython.cclass
class VariableBrancher(Brancher):
    views: vector[Shifted]
    selection: cython.int
    choice: str
    guided: cython.bint
    done: cython.int  # the views before this one are fixed
    weights: vector[cython.double]  # by variable pair: its constraints, and the conflicts that it took part in
    pending: Lit  # the second half of a decision `x == value`

    def __init__(self, loop: Loop, views: list[View], selection: str, choice: str) -> None:
        super().__init__(loop)
        self.selection = SELECTIONS.index(selection)
        self.choice = CHOICES[CHOICES.index(choice)]  # the very object of the constant, so comparing is quick
        self.guided = choice == "guided"
        for view in views:
            self.views.push_back(shifted(view))
        if self.selection in (OCCURRENCE, WEIGHTED):
            self.weights.assign(self.engine.presence.size(), 1)
            var: cython.size_t
            for var in range(self.engine.bounds.size()):
                self.weights[pair_of(var)] += (
                    self.engine.subscribers[var].size() + self.engine.clauses.watches[var].size()
                )
                self.weights[pair_of(var)] += self.engine.precedences.outgoing[var].size()

    @cython.cfunc
    def rewind(self) -> cython.int:
        self.done = 0
        self.pending = at_least(0, 0)
        return 0

    @cython.cfunc
    def notice_conflict(self) -> cython.int:
        if self.selection == WEIGHTED:
            self.weights.resize(self.engine.presence.size())
            for lit in self.engine.analysis.involved:
                self.weights[pair_of(lit.var)] += 1
        return self.rewind()

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def is_open(self, var: cython.int) -> cython.bint:
        present: Lit = self.engine.presence[pair_of(var)]
        return not (self.engine.is_false(present) or (self.engine.is_fixed(var) and self.engine.is_true(present)))

    @cython.cfunc
    def choose(self) -> Lit:
        if not (self.engine.is_true(self.pending) or self.engine.is_false(self.pending)):
            return self.pending
        size: cython.int = self.views.size()
        first: cython.int = self.done
        while self.done < size and not self.is_open(self.views[self.done].var):
            self.done += 1
        self.engine.work += self.done - first
        if self.done == size:
            return at_least(0, 0)
        var: cython.int = self.views[self.done if self.selection == IN_ORDER else self.select()].var
        present: Lit = self.engine.presence[pair_of(var)]
        return self.split(var) if self.engine.is_true(present) else self.loop.preferred(present, True)

    @cython.cfunc
    def select(self) -> cython.int:
        chosen: cython.int = self.done
        least: cython.double = self.rank(self.views[chosen])
        k: cython.int
        for k in range(self.done + 1, self.views.size()):
            if self.is_open(self.views[k].var):
                rank: cython.double = self.rank(self.views[k])
                if rank < least:
                    chosen, least = k, rank
        self.engine.work += self.views.size() - self.done
        return chosen

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def rank(self, view: Shifted) -> cython.double:
        width: cython.double = self.engine.ub(view.var) - self.engine.lb(view.var)
        if self.selection == SMALLEST:
            return self.engine.low(view)
        if self.selection == LARGEST:
            return -self.engine.high(view)
        if self.selection == FIRST_FAIL:
            return width
        if self.selection == ANTI_FIRST_FAIL:
            return -width
        if self.selection == OCCURRENCE:
            return -self.weights[pair_of(view.var)]
        if self.selection == WEIGHTED:
            return (width + 1) / self.weights[pair_of(view.var)]
        if self.loop.has_solution and self.loop.best_has(self.engine.presence[pair_of(view.var)]):
            return self.loop.best[view.var] + view.offset
        # Without a solution: the earliest, and of those the most urgent.
        return self.engine.low(view) + width / (width + 1000)

    @cython.cfunc
    def split(self, var: cython.int) -> Lit:
        low: i64 = self.engine.lb(var)
        high: i64 = self.engine.ub(var)
        middle: i64 = low + (high - low) // 2
        choice: str = self.choice
        if self.guided:
            return self.towards(var, self.guided_value(var, low, high))
        if choice == "indomain_min":
            return at_most(var, low)
        if choice == "indomain_max":
            return at_least(var, high)
        if choice == "outdomain_min":
            return at_least(var, low + 1)
        if choice == "outdomain_max":
            return at_most(var, high - 1)
        if choice == "indomain_middle":
            return self.towards(var, middle)
        if choice == "indomain_split" or (
            choice == "indomain_split_random" and below(cython.address(self.loop.seed), 2)
        ):
            return at_most(var, middle)
        if choice == "indomain_random":
            return self.towards(var, low + below(cython.address(self.loop.seed), high - low + 1))
        if choice == "outdomain_random":
            middle = low + below(cython.address(self.loop.seed), high - low)
        return at_least(var, middle + 1)

    @cython.cfunc
    def guided_value(self, var: cython.int, low: i64, high: i64) -> i64:
        known: cython.bint = self.loop.best[var] == -self.loop.best[opposite(var)]
        leans: cython.char = self.loop.leans_low[var] or self.loop.leans_low[opposite(var)]
        if leans and (not known or (self.loop.has_solution and (high - low > 1 or self.selection != IN_ORDER))):
            return low if self.loop.leans_low[var] else high
        return max(low, min(high, self.loop.best[var] if known else 0))

    @cython.cfunc
    def towards(self, var: cython.int, value: i64) -> Lit:
        if value == self.engine.lb(var):
            return at_most(var, value)
        self.pending = at_most(var, value)
        return at_least(var, value)
