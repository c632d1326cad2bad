"""Branching over a list of variables: pick an open one, then split its values."""

import cython
from cython.cimports.fzn_sched.encoding import opposite, pair_of
from cython.cimports.fzn_sched.engine.literal import Lit, at_least, at_most, i64, lit_of, shifted
from cython.cimports.fzn_sched.search.loop import Brancher, Loop
from cython.cimports.fzn_sched.terms import Literal, View
from cython.cimports.libcpp.vector import vector


class VariableBrancher(Brancher):
    """Takes the first open variable, or else the one of least `rank`, and tries its lowest value."""

    def __init__(self, loop: Loop, views: list[View], in_order: bool = True) -> None:
        super().__init__(loop)
        self.in_order = in_order
        self.done = 0  # the views before this one are fixed
        self.pending = at_least(0, 0)  # the second half of a decision `x == value`
        for view in views:
            self.views.push_back(shifted(view))

    def rewind(self) -> cython.int:
        self.done = 0
        self.pending = at_least(0, 0)
        return 0

    def notice_conflict(self) -> cython.int:
        return self.rewind()

    def is_open(self, var: cython.int) -> cython.bint:
        present: Lit = self.engine.presence[pair_of(var)]
        return not (self.engine.is_false(present) or (self.engine.is_fixed(var) and self.engine.is_true(present)))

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
        place: cython.int = self.done if self.in_order else self.select()
        present: Lit = self.engine.presence[pair_of(self.views[place].var)]
        return self.split(place) if self.engine.is_true(present) else self.loop.preferred(present, True)

    def select(self) -> cython.int:
        chosen: cython.int = self.done
        least: cython.double = self.rank(chosen)
        k: cython.int
        for k in range(self.done + 1, self.views.size()):
            if self.is_open(self.views[k].var):
                rank: cython.double = self.rank(k)
                if rank < least:
                    chosen, least = k, rank
        self.engine.work += self.views.size() - self.done
        return chosen

    def rank(self, place: cython.int) -> cython.double:
        raise NotImplementedError

    def split(self, place: cython.int) -> Lit:
        return at_most(self.views[place].var, self.engine.lb(self.views[place].var))

    def towards(self, var: cython.int, value: i64) -> Lit:
        if value == self.engine.lb(var):
            return at_most(var, value)
        self.pending = at_most(var, value)
        return at_least(var, value)


@cython.cclass
class Guided(VariableBrancher):
    """The order and the values of the best solution, and as early as possible where the objective pulls that way."""

    @cython.cfunc
    def rank(self, place: cython.int) -> cython.double:
        view = self.views[place]
        if self.loop.has_solution and self.loop.best_has(self.engine.presence[pair_of(view.var)]):
            return self.loop.best[view.var] + view.offset
        # Without a solution: the earliest, and of those the most urgent.
        width: cython.double = self.engine.ub(view.var) - self.engine.lb(view.var)
        return self.engine.low(view) + width / (width + 1000)

    @cython.cfunc
    def split(self, place: cython.int) -> Lit:
        var: cython.int = self.views[place].var
        low: i64 = self.engine.lb(var)
        high: i64 = self.engine.ub(var)
        known: cython.bint = self.loop.best[var] == -self.loop.best[opposite(var)]
        leans: cython.char = self.loop.leans_low[var] or self.loop.leans_low[opposite(var)]
        if leans and (not known or (self.loop.has_solution and (high - low > 1 or not self.in_order))):
            return self.towards(var, low if self.loop.leans_low[var] else high)
        return self.towards(var, max(low, min(high, self.loop.best[var] if known else 0)))


@cython.cclass
class WarmStart(Brancher):
    """Until there is a solution, decides each of some literals that can still hold."""

    wishes: vector[Lit]
    done: cython.size_t

    def __init__(self, loop: Loop, wishes: list[Literal]) -> None:
        super().__init__(loop)
        for wish in wishes:
            self.wishes.push_back(lit_of(wish))

    @cython.cfunc
    def rewind(self) -> cython.int:
        self.done = 0
        return 0

    @cython.cfunc
    def notice_conflict(self) -> cython.int:
        return self.rewind()

    @cython.cfunc
    def choose(self) -> Lit:
        while self.done < self.wishes.size() and not self.loop.has_solution:
            wish: Lit = self.wishes[self.done]
            if not (self.engine.is_true(wish) or self.engine.is_false(wish)):
                return wish
            self.done += 1
        return at_least(0, 0)
