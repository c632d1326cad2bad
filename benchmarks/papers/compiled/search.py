"""Depth-first search whose tree depends only on the fixpoints, so that equal rules make equal backtracks."""

import cython
from cython.cimports.fzn_sched.encoding import opposite, pair_of
from cython.cimports.fzn_sched.engine.engine import Engine
from cython.cimports.fzn_sched.engine.literal import Lit, at_least, at_most, i64, negation
from cython.cimports.fzn_sched.engine.trail import DECISION
from cython.cimports.fzn_sched.scheduling.tasks import Tasks, forever
from cython.cimports.fzn_sched.terms import Literal
from cython.cimports.libcpp.vector import vector


@cython.cclass
class Search:
    """A subclass chooses the decisions. Variable 0 means that none is left."""

    engine: Engine
    backtracks = cython.declare(i64, visibility="readonly")
    choices = cython.declare(i64, visibility="readonly")

    @cython.cfunc
    def choose(self) -> Lit:
        raise NotImplementedError

    def solve(self, limit: i64) -> bool | None:
        """Is there a schedule? None after `limit` more backtracks. Nothing is learnt, and the root stays as it is."""
        engine: Engine = self.engine
        root: cython.int = engine.level
        path = vector[Lit]()
        limit += self.backtracks
        found = None
        engine.open_level()
        while found is None and self.backtracks < limit:
            if engine.propagate():
                lit: Lit = self.choose()
                if lit.var == 0:
                    found = True
                else:
                    self.choices += 1
                    path.push_back(lit)
                    engine.decide(lit)
            elif path.empty():
                found = False
            else:
                self.backtracks += 1
                engine.backtrack(engine.level - 1)
                engine.set(negation(path.back()), DECISION, engine.store())
                path.pop_back()
        engine.backtrack(root)
        return found

    def minimum(self, var: cython.int) -> int:
        """The least value of a variable, found with learning. It uses up the engine."""
        engine: Engine = self.engine
        while not engine.refuted and (engine.propagate() or engine.recover()):
            lit: Lit = self.choose()
            if lit.var != 0:
                engine.decide(lit)
            else:
                best = engine.lb(var)
                engine.restart()
                engine.add_clause([Literal(opposite(var), 1 - best)])
        return best


@cython.cclass
class PairSearch(Search):
    """Take the pair whose better order has least slack for its durations. Decide its presences, then that order."""

    resources: list[Tasks]

    def __init__(self, engine: Engine, resources: list) -> None:
        self.engine = engine
        self.resources = resources

    @cython.cfunc
    def choose(self) -> Lit:
        engine: Engine = self.engine
        least: i64 = forever()
        best: Lit = at_least(0, 0)
        tasks: Tasks
        i: cython.int
        j: cython.int
        for tasks in self.resources:
            tasks.refresh()
            for i in range(tasks.size):
                for j in range(i if tasks.state[i] else 0):
                    if not tasks.state[j] or engine.is_fixed(tasks.before(i, j).var):
                        continue
                    forward: i64 = tasks.lst[j] - tasks.ect[i] + 1
                    backward: i64 = tasks.lst[i] - tasks.ect[j] + 1
                    key: i64 = 10_000 * max(forward, backward) // (tasks.p[i] * tasks.p[j])
                    if key < least:
                        least = key
                        best = tasks.before(i, j) if forward >= backward else tasks.before(j, i)
                        best = best if engine.is_true(tasks.views[j].present) else tasks.views[j].present
                        best = best if engine.is_true(tasks.views[i].present) else tasks.views[i].present
        for tasks in self.resources:
            for i in range(tasks.size if best.var == 0 else 0):
                if not engine.is_fixed(tasks.views[i].present.var):
                    return tasks.views[i].present
        return best


@cython.cclass
class PlacementSearch(Search):
    """Give a row to the object with the fewest rows left, and when all have one, fix the earliest start."""

    objects: vector[vector[cython.int]]  # each object's optional start in each row

    def __init__(self, engine: Engine, objects: list) -> None:
        self.engine = engine
        self.objects = objects

    @cython.cfunc
    def choose(self) -> Lit:
        engine: Engine = self.engine
        fewest: i64 = forever()
        earliest: i64 = forever()
        row: Lit = at_least(0, 0)
        start: Lit = at_least(0, 0)
        k: cython.size_t
        for k in range(self.objects.size()):
            rows: cython.int = 0
            for var in self.objects[k]:
                present: Lit = engine.presence[pair_of(var)]
                if not engine.is_fixed(present.var):
                    rows += 1
                    last: Lit = present
                elif engine.is_true(present) and engine.lb(var) < min(earliest, engine.ub(var)):
                    earliest = engine.lb(var)
                    start = at_most(var, earliest)
            if 0 < rows < fewest:
                fewest, row = rows, last
        return row if row.var else start


@cython.cclass
class SplitSearch(Search):
    """Halve the domain of a start, chosen by a fixed pseudo-random sequence."""

    starts: vector[cython.int]
    random: cython.ulonglong

    def __init__(self, engine: Engine, starts: list) -> None:
        self.engine = engine
        self.starts = starts

    @cython.cfunc
    def choose(self) -> Lit:
        self.random = self.random * cython.cast(cython.ulonglong, 6364136223846793005) + 1
        k: cython.size_t
        for k in range(self.starts.size()):
            var: cython.int = self.starts[((self.random >> 33) + k) % self.starts.size()]
            if not self.engine.is_fixed(var):
                lower: Lit = at_most(var, (self.engine.lb(var) + self.engine.ub(var)) >> 1)
                return lower if self.random >> 63 else negation(lower)
        return at_least(0, 0)
