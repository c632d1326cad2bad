"""The engine: variables and constraints go in at level 0; then it propagates, decides and learns.

A variable whose bounds pass `reach` gets bounds that are only assumed. They are the decisions of
level 1, which is then the `floor` that search never goes below. A refutation that rests on one of
them is no proof.
"""

import cython
from cython.cimports.fzn_sched.encoding import is_constant, is_negative, opposite, pair_of
from cython.cimports.fzn_sched.engine.analysis import Analysis
from cython.cimports.fzn_sched.engine.clauses import Clauses
from cython.cimports.fzn_sched.engine.creep import Creep
from cython.cimports.fzn_sched.engine.engine import DEAR, Waiting
from cython.cimports.fzn_sched.engine.literal import Lit, at_least, i64, lit_of, literal_of, negation
from cython.cimports.fzn_sched.engine.precedences import Precedences
from cython.cimports.fzn_sched.engine.trail import AXIOM, DECISION, Explainer, Trail
from cython.cimports.fzn_sched.terms import Literal, View, ge, le, negated
from cython.cimports.libcpp.algorithm import pop_heap, push_heap
from cython.cimports.libcpp.deque import deque
from cython.cimports.libcpp.vector import vector

from fzn_sched.terms import INFINITY, TRUE, Bound, check_range

DEFAULT_REACH = 2**50

LONGEST_SHARED = cython.declare(cython.int, 60)


class Engine(Trail):
    def __init__(self, reach: int = DEFAULT_REACH) -> None:
        super().__init__()
        self.clauses = Clauses(self)
        self.precedences = Precedences(self)
        self.analysis = Analysis(self)
        self.creep = Creep(self)
        self.since = 0  # the first event of this propagation
        self.next_look = 0  # and the one at which to look for creeping
        self.subscribers = vector[vector[cython.int]]()
        self.queues = vector[deque[cython.int]](DEAR + 1)
        self.queued = vector[cython.char]()
        self.priorities = vector[cython.char]()
        self.propagated = vector[i64]()  # the bound up to which each signed variable has been propagated
        self.last_side = vector[cython.char]()  # by variable pair: 1 if its upper bound moved last
        self.adding = vector[Lit]()
        self.head = 0
        self.times = vector[Waiting]()
        self.assumed = []
        self.short = []  # learnt clauses for other workers
        self.short_lbd = 0  # the most levels that one of those may span
        self.reach = reach
        self.refuted = False
        self.floor = 0
        self.root = 0  # above 0 only inside a neighbourhood
        self.swept = 0  # up to this level, all solutions on the other side of some decisions are known
        self.is_probing = False  # the first decision is a bound on the objective
        self.conflict_work = 1000  # the recent work for each conflict, leaving out long spells without any
        self.last_conflict_at = 0
        self.learning = True
        self.conflicts = 0
        self.nogoods = 0
        self.levels_learnt = 0  # the sum of the learnt clauses' LBD
        self.propagations = 0
        self.new_var(0, 0)

    # Stating the problem.

    def new_var(self, low: Bound, high: Bound, presence: Literal = TRUE) -> int:
        """Make a variable, optional if it has a presence literal. A bound may be infinite."""
        if low > high:
            self.add_clause([negated(presence)])
            low = high = 0
        check_range(int(max(low, -high, 0)))
        var: cython.int = self.add_bounds(int(max(low, -INFINITY)), int(min(high, INFINITY)), presence)
        self.propagated.push_back(self.lb(var))
        self.propagated.push_back(self.lb(opposite(var)))
        self.last_side.push_back(1)
        self.subscribers.resize(var + 2)
        self.clauses.watches.resize(var + 2)
        self.precedences.outgoing.resize(var + 2)
        self.precedences.triggers.resize(var + 2)
        self.precedences.lengthened.resize(var + 2)
        if low < -self.reach or high > self.reach:
            limits = ge(View(var), int(min(high, 0)) - self.reach), le(View(var), int(max(low, 0)) + self.reach)
            self.assumed += [literal for literal in limits if not self.holds(literal)]
        return var

    def new_literal(self) -> Literal:
        return Literal(self.new_var(0, 1), 1)

    def range_of(self, view: View) -> tuple[Bound, Bound]:
        """A view's bounds before search, infinite where it has none."""
        low, high = self.lower(view.var), self.upper(view.var)
        return (
            low + view.offset if low > -INFINITY else float("-inf"),
            high + view.offset if high < INFINITY else float("inf"),
        )

    def magnitude(self, view: View) -> int:
        """The largest absolute value that a view's variable and offset can add up to during search."""
        low, high = self.lower(view.var), self.upper(view.var)
        widest = max(low, -high, 0) + self.reach
        return int(min(max(-low, high), widest) + abs(view.offset))

    def add_clause(self, literals: list[Literal], learnt: cython.bint = False) -> cython.int:
        """Require one of the literals. Call it at the floor. A learnt clause may be deleted later."""
        lits = cython.address(self.adding)
        slots = cython.address(self.analysis.slot)  # it is all -1 between conflicts
        slots.resize(self.bounds.size(), -1)
        lits.clear()
        holds: cython.bint = False
        literal: Literal
        for literal in literals:
            lit: Lit = lit_of(literal)
            holds |= self.is_true(lit)
            if slots[0][lit.var] >= 0:  # of two bounds on one variable, the weaker is enough
                lits[0][slots[0][lit.var]].value = min(lit.value, lits[0][slots[0][lit.var]].value)
            elif not (self.is_false(lit) and self.level_of(negation(lit)) == 0):
                slots[0][lit.var] = lits.size()
                lits.push_back(lit)
        unfalsified: cython.int = 0  # those go to the front
        k: cython.size_t
        for k in range(lits.size()):
            slots[0][lits[0][k].var] = -1
            if not self.is_false(lits[0][k]):
                lits[0][unfalsified], lits[0][k] = lits[0][k], lits[0][unfalsified]
                unfalsified += 1
        if holds:
            return 0
        if unfalsified > 1 and learnt:
            self.clauses.learnt.push_back(self.clauses.attach(lits[0], min(unfalsified, self.short_lbd)))
        elif unfalsified > 1:
            self.clauses.permanent.push_back(self.clauses.attach(lits[0], 1))
        else:
            for k in range(1, lits.size()):
                self.because(negation(lits[0][k]))
            self.refuted |= not self.set(at_least(0, 1) if lits.empty() else lits[0][0], AXIOM, self.store())
        return 0

    def add_precedence(self, before: View, after: View, guard: Literal = TRUE, length: int = 0) -> None:
        """Require `guard -> before + length <= after`, where `length` is a signed variable."""
        check_range(self.magnitude(before) + self.magnitude(after) + self.magnitude(View(length)))
        if self.is_false(lit_of(guard)):
            return
        weight = before.offset - after.offset
        if self.is_fixed(length):
            weight, length = weight + self.lower(length), 0
        if before.var == after.var and self.presence_of(before.var) == TRUE:
            self.add_clause([negated(guard), ge(View(opposite(length)), weight)])
        elif before.var != after.var or weight > 0 or length:
            self.precedences.add(before.var, after.var, weight, length, lit_of(TRUE if self.holds(guard) else guard))

    def start(self) -> bool:
        """End the statement of the problem and propagate. False means that it has no solution."""
        if self.assumed and not self.refuted:
            self.floor = 1
            self.open_level()
            for literal in self.assumed:
                if not self.set(lit_of(literal), DECISION, self.store()):
                    raise OverflowError("a variable's values lie outside the range that can be searched")
        self.refuted = self.refuted or not (self.precedences.start() and self.propagate())
        return not self.refuted

    # Propagation.

    def wake(self, propagator: cython.int) -> cython.int:
        if not self.queued[propagator]:
            self.queued[propagator] = True
            self.queues[self.priorities[propagator]].push_back(propagator)
        return 0

    def propagate(self) -> cython.bint:
        """Run to the fixpoint, cheapest first. False means a conflict."""
        self.since = self.head
        self.next_look = self.events.size() + self.creep.laps * self.creep.laps
        while self.propagate_bounds():
            priority: cython.int = 0
            while self.queues[priority].empty():
                priority += 1
                if priority > DEAR:
                    return True
            propagator: cython.int = self.queues[priority].front()
            self.queues[priority].pop_front()
            self.queued[propagator] = False
            self.propagations += 1
            self.work += 8
            if not cython.cast(Propagator, self.sources[propagator]).propagate():
                break
        return False

    def propagate_bounds(self) -> cython.bint:
        """Run the clauses and precedences on each bound that has risen.

        Times wait in a heap, by their old bound. That is a topological order of the precedences
        which held, so a time is passed on once, after all that push it.
        """
        var: cython.int
        while True:
            if self.head >= self.next_look:
                self.next_look = 2 * self.events.size() - self.since
                if not self.creep.check(self.since):
                    return False
            if self.head < cython.cast(cython.int, self.events.size()):
                event = cython.address(self.events[self.head])
                self.head += 1
                var = event.var
                if event.old != self.propagated[var]:
                    continue  # an earlier event stands for this one
                if not self.precedences.outgoing[var].empty():
                    self.times.push_back(Waiting(-event.old, var))
                    push_heap(self.times.begin(), self.times.end())
                    continue
            elif self.times.empty():
                return True
            else:
                pop_heap(self.times.begin(), self.times.end())
                var = self.times.back().second
                self.times.pop_back()
            old: i64 = self.propagated[var]
            self.propagated[var] = self.lb(var)
            self.work += 6
            if not (self.clauses.watches[var].empty() or self.clauses.propagate(var, old)):
                return False
            if not self.precedences.propagate(var, old):
                return False
            for propagator in self.subscribers[var]:
                if not self.queued[propagator]:
                    self.wake(propagator)

    # Search.

    def decide(self, lit: Lit) -> cython.int:
        self.open_level()
        self.set(lit, DECISION, self.store())
        return 0

    def backtrack(self, level: cython.int) -> cython.int:
        if level >= self.level:
            return 0
        self.head = self.marks[level].events
        self.times.clear()
        index: cython.int
        for index in range(self.head, cython.cast(cython.int, self.events.size())):
            var: cython.int = self.events[index].var
            self.propagated[var] = min(self.propagated[var], self.events[index].old)
            self.last_side[pair_of(var)] = is_negative(var)
        for index in range(DEAR + 1):
            for propagator in self.queues[index]:
                self.queued[propagator] = False
            self.queues[index].clear()
        return Trail.backtrack(self, level)

    def resolve(self) -> cython.bint:
        """Learn from the conflict and jump back. False means that there is nowhere left to go."""
        self.conflicts += 1
        self.clauses.clock += 1
        self.conflict_work += (min(self.work - self.last_conflict_at, 8 * self.conflict_work) - self.conflict_work) / 64
        self.last_conflict_at = self.work
        base: cython.int = max(self.floor, self.root, self.swept)
        top: cython.int = 0
        for lit in self.conflict:
            top = max(top, self.level_of(lit))
        if 0 < top <= self.swept:
            return self.sweep(top)
        if top <= base:
            self.refuted = self.root == 0
            return False
        self.backtrack(top)
        if not self.learning:
            return self.flip()
        self.analysis.learn(self.root)
        self.nogoods += 1
        self.levels_learnt += self.analysis.lbd
        if self.analysis.lbd <= self.short_lbd and base == 0 and self.analysis.clause.size() <= LONGEST_SHARED:
            self.short.append([literal_of(lit) for lit in self.analysis.clause])
        self.backtrack(max(self.analysis.jump, base))
        if self.analysis.clause.size() == 1:
            return self.set(self.analysis.clause[0], self.clauses.id, self.store())
        if cython.cast(cython.int, self.clauses.learnt.size()) >= self.clauses.limit:
            self.clauses.reduce()
        clause = self.clauses.attach(self.analysis.clause, self.analysis.lbd)
        if self.root:
            self.clauses.local.push_back(clause)
        else:
            self.clauses.learnt.push_back(clause)
        return self.set(self.analysis.clause[0], self.clauses.id, cython.cast(i64, clause))

    def flip(self) -> cython.bint:
        """Without learning: undo the last decision and take its negation."""
        last: Lit = at_least(self.events[self.marks.back().events].var, self.events[self.marks.back().events].value)
        self.backtrack(self.level - 1)
        self.analysis.involved = self.conflict
        if self.floor and self.level == self.floor:  # without a reason, take it that the assumed bounds mattered
            return self.set(negation(last), DECISION, self.store())
        for mark in self.marks:
            if mark.events < cython.cast(cython.int, self.events.size()):
                self.because(at_least(self.events[mark.events].var, self.events[mark.events].value))
        return self.set(negation(last), AXIOM, self.store())

    def sweep(self, level: cython.int) -> cython.bint:
        """No new solution lies under this level's decision. Take its other side, and never jump back over that."""
        event = self.events[self.marks[level - 1].events]
        self.backtrack(level - 1)
        self.swept = self.level
        self.analysis.involved.clear()
        return self.set(negation(at_least(event.var, event.value)), DECISION, self.store())

    def exclude(self, literals: list[Literal]) -> bool:
        """Forbid for good that these true literals, one per signed variable, hold together.

        That takes no clause if all decisions so far were on their variables.
        """
        top: cython.int = 0
        pairs: set[int] = set()
        literal: Literal
        for literal in literals:
            top = max(top, self.level_of(lit_of(literal)))
            pairs.add(pair_of(literal.var))
        level: cython.int = self.swept
        while level < top and not self.floor and pair_of(self.events[self.marks[level].events].var) in pairs:
            level += 1
        if 0 < top <= level:
            return self.sweep(top)
        self.conflict.clear()
        for literal in sorted(literals, key=self.cause_of, reverse=True):
            if self.level_of(lit_of(literal)) > 0:
                self.conflict.push_back(lit_of(literal))
        if self.conflict.size() > 1:
            lits = vector[Lit]()
            for lit in self.conflict:
                lits.push_back(negation(lit))
            self.clauses.permanent.push_back(self.clauses.attach(lits, 1))
        elif self.conflict.size() == 1:
            only: Lit = negation(self.conflict[0])
            self.restart()
            return self.set(only, AXIOM, self.store()) or self.resolve()
        return self.resolve()

    def enter_neighbourhood(self) -> cython.int:
        """Open a level whose bounds count as facts. What is learnt is forgotten on leaving."""
        self.open_level()
        self.root = self.level
        return 0

    def leave_neighbourhood(self) -> cython.int:
        self.backtrack(self.floor)
        self.root = 0
        return self.clauses.drop_local()

    def restart(self) -> cython.int:
        return self.backtrack(max(self.floor, self.root, self.swept))

    def forget_root(self) -> None:
        """Drop the events of level 0, which nothing will ask about. Call it at a fixpoint."""
        if self.level == 0:
            if self.events.size() > self.precedences.arcs.size() // 500:
                self.precedences.drop_disabled()
            for event in self.events:
                self.latest[event.var] = -1
            self.events.clear()
            self.notes.clear()
            self.stored.clear()
            self.head = 0

    def take_short(self) -> list[list[Literal]]:
        short, self.short = self.short, []
        return short

    def is_proof(self) -> bool:
        """Once refuted: does the refutation hold without the assumed bounds?"""
        return self.floor == 0 or not self.analysis.rests_on_decision()

    def propagator_count(self) -> int:
        return sum(isinstance(explainer, Propagator) for explainer in self.explainers)

    # Stepping by hand, for probing, teaching and tests.

    def assume(self, literal: Literal) -> bool:
        """Decide an open literal and propagate."""
        self.decide(lit_of(literal))
        return self.propagate()

    def recover(self) -> bool:
        """Learn from the last conflict, and from those that follow, until a fixpoint or a refutation."""
        while self.resolve():
            if self.propagate():
                return True
        return False

    def undo(self, level: int) -> None:
        self.backtrack(level)


class Propagator(Explainer):
    """A constraint that runs once at the start, and whenever a lower bound that it subscribes to rises."""

    def __init__(self, engine: Engine, name: str, priority: int) -> None:
        super().__init__(engine, name)
        self.engine = engine
        engine.queued.resize(self.id + 1, False)
        engine.priorities.resize(self.id + 1, priority)
        engine.wake(self.id)

    def subscribe(self, var: cython.int) -> cython.int:
        if not is_constant(var) and (
            self.engine.subscribers[var].empty() or self.engine.subscribers[var].back() != self.id
        ):
            self.engine.subscribers[var].push_back(self.id)
        return 0

    def propagate(self) -> cython.bint:
        """Deduce what follows from the bounds. False means a conflict."""
        raise NotImplementedError
