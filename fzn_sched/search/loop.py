"""The search loop: propagate, learn from a conflict, or take the next decision. It also keeps the best solution."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.fzn_sched.encoding import is_constant, opposite
from cython.cimports.fzn_sched.engine.engine import Engine
from cython.cimports.fzn_sched.engine.literal import Lit, at_least, i64, lit_of, literal_of, negation
from cython.cimports.fzn_sched.engine.trail import DECISION
from cython.cimports.fzn_sched.terms import Literal, View
from cython.cimports.libcpp.vector import vector

from fzn_sched.terms import INFINITY, TRUE

FOUND, EXHAUSTED, PAUSED = range(3)


class Loop:
    def __init__(self, engine: Engine, leanings: set[int], seed: int) -> None:
        self.engine = engine
        self.best = vector[i64](engine.bounds.size(), -INFINITY)  # the bounds in the best solution, or in a hint
        self.leans_low = vector[cython.char](engine.bounds.size(), False)
        for var in leanings:
            self.leans_low[var] = True
        self.seed = seed
        self.has_solution = False
        self.nodes = 0
        self.restarts = 0
        self.peak_depth = 0

    def restart(self, branchers: list[Brancher]) -> bool:
        """Go back to the root and propagate. False means that no solution is left there."""
        self.restarts += self.engine.level > max(self.engine.floor, self.engine.root, self.engine.swept)
        self.engine.restart()
        if self.engine.refuted or not (self.engine.propagate() or self.engine.recover()):
            return False
        self.engine.forget_root()
        brancher: Brancher
        for brancher in branchers:
            brancher.rewind()
        return True

    def run(self, branchers: list[Brancher], conflicts: i64, work: i64, aims: Sequence[Literal] = ()) -> int:
        """Search on until a solution, a refutation or a limit. The aims are the first decisions.

        It also pauses when an aim is false, and `core` then says why.
        """
        engine: Engine = self.engine
        wanted = vector[Lit]()
        for aim in aims:
            wanted.push_back(lit_of(aim))
        met: cython.size_t = 0
        conflicts += engine.conflicts
        work += engine.work
        brancher: Brancher
        while True:
            if not engine.propagate():
                if not engine.resolve():
                    return EXHAUSTED
                for brancher in branchers:
                    brancher.notice_conflict()
                met = 0
                continue
            while met < wanted.size() and engine.is_true(wanted[met]):
                met += 1
            first: Lit = wanted[met] if met < wanted.size() else at_least(0, 0)
            if engine.conflicts >= conflicts or engine.work >= work or engine.is_false(first):
                return PAUSED
            decision: Lit = self.choose(branchers, first)
            if decision.var == 0:
                return FOUND
            engine.decide(decision)
            self.nodes += 1
            self.peak_depth = max(self.peak_depth, engine.level)

    def core(self, aims: list[Literal]) -> list[Literal]:
        """The first aim that does not hold, if it is false, and the aims that made it so."""
        engine: Engine = self.engine
        failed = next((aim for aim in aims if not engine.holds(aim)), TRUE)
        if not engine.is_false(lit_of(failed)):
            return []
        core = [failed]
        seen = vector[cython.char](engine.events.size())
        waiting = vector[Lit](1, negation(lit_of(failed)))
        while not waiting.empty():
            index: cython.int = engine.event_of(waiting.back())
            waiting.pop_back()
            if index >= 0 and engine.events[index].level > 0 and not seen[index]:
                seen[index] = True
                if engine.events[index].source == DECISION:
                    core.append(Literal(engine.events[index].var, engine.events[index].value))
                engine.explain(index, engine.events[index].value)
                waiting.insert(waiting.end(), engine.reason.begin(), engine.reason.end())
                engine.work += 4 + engine.reason.size()
        engine.reason.clear()
        return core if set(core) <= set(aims) else []

    def new_var(self, low: int, high: int) -> int:
        """Add a variable during the search."""
        var: int = self.engine.new_var(low, high)
        self.best.resize(self.engine.bounds.size(), -INFINITY)
        self.leans_low.resize(self.engine.bounds.size(), False)
        self.leans_low[var] = True
        return var

    def choose(self, branchers: list[Brancher], aim: Lit) -> Lit:
        if not self.engine.is_true(aim):
            return aim
        brancher: Brancher
        for brancher in branchers:
            decision: Lit = brancher.choose()
            if decision.var != 0:
                return decision
        return at_least(0, 0)

    def exclude(self, branchers: list[Brancher], variables: list[int]) -> bool:
        """Forbid the values that these variables have now. False means that no other solution is left."""
        literals = [Literal(signed, self.engine.lb(signed)) for var in variables for signed in (var, opposite(var))]
        if not self.engine.exclude(literals):
            return False
        brancher: Brancher
        for brancher in branchers:
            brancher.notice_conflict()
        return True

    def preferred(self, lit: Lit, otherwise: cython.bint) -> Lit:
        """The literal or its negation: as in the best solution, else as the objective pulls, else as told."""
        if self.best_has(lit) or self.best_has(negation(lit)):
            otherwise = self.best_has(lit)
        elif self.leans_low[lit.var] or self.leans_low[opposite(lit.var)]:
            otherwise = self.leans_low[opposite(lit.var)] != 0
        return lit if otherwise else negation(lit)

    # Stepping by hand, for teaching.

    def next_decision(self, branchers: list[Brancher]) -> Literal | None:
        decision: Lit = self.choose(branchers, at_least(0, 0))
        return literal_of(decision) if decision.var else None

    def recover(self, branchers: list[Brancher]) -> bool:
        consistent = self.engine.recover()
        brancher: Brancher
        for brancher in branchers if consistent else []:
            brancher.notice_conflict()
        return consistent

    # The best solution.

    def keep(self) -> None:
        self.best = self.engine.bounds
        self.has_solution = True

    def hint(self, view: View, value: int) -> None:
        if not is_constant(view.var) and abs(value - view.offset) < INFINITY:
            self.best[view.var] = value - view.offset
            self.best[opposite(view.var)] = view.offset - value

    def value(self, view: View) -> int:
        return self.best[view.var] + view.offset

    def values(self, views: list[View]) -> list[int]:
        return [self.best[view.var] + view.offset for view in views]

    def holds(self, literal: Literal) -> bool:
        return self.best_has(lit_of(literal))

    # Neighbourhoods.

    def enter(self) -> None:
        """Open a neighbourhood. Call it at the root, after `restart`."""
        self.engine.enter_neighbourhood()

    def leave(self) -> None:
        self.engine.leave_neighbourhood()

    def impose(self, literals: list[Literal]) -> bool:
        """Take literals as facts of the neighbourhood. False means that one is already false."""
        self.engine.restart()
        self.engine.work += 10 * len(literals)
        for literal in literals:
            if not self.engine.set(lit_of(literal), DECISION, self.engine.store()):
                return False
        return True


class Brancher:
    """A source of decisions. A search asks several in turn, and the last must leave no variable open."""

    def __init__(self, loop: Loop) -> None:
        self.loop = loop
        self.engine = loop.engine

    def choose(self) -> Lit:
        """An open literal, or one on variable 0 if there is none."""
        raise NotImplementedError

    def notice_conflict(self) -> cython.int:
        """The engine has learnt from a conflict and jumped back."""
        raise NotImplementedError

    def rewind(self) -> cython.int:
        """The search starts again from its root."""
        raise NotImplementedError
