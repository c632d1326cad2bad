"""Conflict analysis: resolve a conflict to its first unique implication point, then minimise.

Each event is asked only for the bound that is needed of it, which may be less than the bound it
set. Of several bounds on one variable, the nogood keeps the strongest.
"""

import cython
from cython.cimports.fzn_sched.encoding import opposite
from cython.cimports.fzn_sched.engine.analysis import IMPLIED, NEEDED, OPEN, UNSEEN, Premise, Status
from cython.cimports.fzn_sched.engine.literal import Lit, at_least, i64, negation
from cython.cimports.fzn_sched.engine.trail import DECISION, Trail
from cython.cimports.libcpp.vector import vector

MAX_DEPTH = cython.declare(cython.int, 12)


class Analysis:
    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.root = 0  # bounds from this level and below are taken as facts
        self.open = 0  # events of the conflict's level that are still to be resolved
        self.status = vector[Status]()  # by event
        self.touched = vector[cython.int]()
        self.nogood = vector[Premise]()  # the premises from earlier levels
        self.slot = vector[cython.int]()  # each signed variable's place in the nogood, or -1
        self.stack = vector[Lit]()
        self.has_level = vector[cython.char]()
        self.clause = vector[Lit]()  # the result: the literal to assert, then the latest of the rest
        self.involved = vector[Lit]()  # every bound that took part, for the branching heuristic
        self.lbd = 0
        self.jump = 0

    def learn(self, root: cython.int) -> cython.int:
        """Analyse the trail's conflict, which has a literal of the current level. The caller must then jump back.

        Events are retracted as they are passed, so that looking up a past bound skips no later ones.
        """
        trail: Trail = self.trail
        self.root = root
        self.open = 0
        self.involved.clear()
        self.nogood.clear()
        if self.status.size() < trail.events.size():
            self.status.resize(trail.events.size())
        self.slot.resize(trail.bounds.size(), -1)
        self.has_level.assign(trail.level + 1, False)
        trail.credits[trail.conflict_source] += 1
        for lit in trail.conflict:
            self.visit(lit)
        index: cython.int = trail.events.size()
        while True:
            index -= 1
            if self.status[index].state != OPEN:
                trail.retract(index)
                continue
            self.status[index].state = UNSEEN
            if self.open == 1:
                break
            self.open -= 1
            trail.credits[trail.events[index].source] += 1
            trail.explain(index, self.status[index].need)
            trail.retract(index)
            trail.work += 4 + 2 * trail.reason.size()
            for lit in trail.reason:
                self.visit(lit)
        self.minimise()
        return self.finish(negation(at_least(trail.events[index].var, self.status[index].need)))

    def visit(self, lit: Lit) -> cython.int:
        index: cython.int = self.trail.event_of(lit)
        if index < 0:
            return 0
        level: cython.int = self.trail.events[index].level
        if level <= self.root:
            return 0
        if level == self.trail.level:
            if self.status[index].state == OPEN:
                self.status[index].need = max(self.status[index].need, lit.value)
                return 0
            self.status[index] = Status(lit.value, OPEN)
            self.open += 1
        else:
            self.has_level[level] = True
            place: cython.int = self.slot[lit.var]
            if place >= 0:
                if self.nogood[place].lit.value < lit.value:
                    self.nogood[place] = Premise(lit, index)
                return 0
            self.slot[lit.var] = self.nogood.size()
            self.nogood.push_back(Premise(lit, index))
        self.involved.push_back(lit)
        return 0

    def minimise(self) -> cython.int:
        """Mark, with event -1, the premises that follow from earlier ones."""
        redundant = vector[cython.int]()
        k: cython.size_t
        for k in range(self.nogood.size()):
            if self.is_implied(self.nogood[k].event, self.nogood[k].lit.value, 0):
                redundant.push_back(k)
        for place in redundant:
            self.nogood[place].event = -1
        for index in self.touched:
            self.status[index].state = UNSEEN
        self.touched.clear()
        self.trail.reason.clear()
        return 0

    def is_implied(self, event: cython.int, need: i64, depth: cython.int) -> cython.bint:
        """Does this event's bound `need` follow from premises of the nogood that came before it?"""
        trail: Trail = self.trail
        known: Status = self.status[event]
        if known.state == IMPLIED and need <= known.need:
            return True
        if known.state == NEEDED or depth > MAX_DEPTH:
            return False
        if trail.events[event].source == DECISION or not self.has_level[trail.events[event].level]:
            return False
        trail.explain(event, need)
        trail.work += 4 + trail.reason.size()
        base: cython.size_t = self.stack.size()
        for lit in trail.reason:
            place: cython.int = self.slot[lit.var]
            if place < 0 or self.nogood[place].lit.value < lit.value or self.nogood[place].event >= event:
                self.stack.push_back(lit)
        implied: cython.bint = True
        while implied and self.stack.size() > base:
            premise: Lit = self.stack.back()
            self.stack.pop_back()
            cause: cython.int = trail.event_of(premise)
            if cause >= 0 and trail.events[cause].level > self.root:
                implied = self.is_implied(cause, premise.value, depth + 1)
        self.stack.resize(base)
        self.status[event] = Status(need, IMPLIED if implied else NEEDED)
        self.touched.push_back(event)
        return implied

    def finish(self, asserted: Lit) -> cython.int:
        """Write the clause, its number of levels, and the level at which it first deduces something."""
        self.clause.clear()
        self.clause.push_back(asserted)
        self.has_level.assign(self.trail.level + 1, False)
        self.lbd = 1
        self.jump = 0
        for premise in self.nogood:
            self.slot[premise.lit.var] = -1
            if premise.event < 0 or premise.lit.var == opposite(asserted.var):
                continue
            level: cython.int = self.trail.events[premise.event].level
            self.lbd += not self.has_level[level]
            self.has_level[level] = True
            self.clause.push_back(negation(premise.lit))
            if level > self.jump:
                self.jump = level
                self.clause[self.clause.size() - 1] = self.clause[1]
                self.clause[1] = negation(premise.lit)
        return 0

    def rests_on_decision(self) -> cython.bint:
        """Does the trail's conflict depend on any bound that was assumed?"""
        trail: Trail = self.trail
        asked: dict[int, int] = {}
        self.stack = trail.conflict
        found: cython.bint = False
        while not found and not self.stack.empty():
            lit: Lit = self.stack.back()
            self.stack.pop_back()
            index: cython.int = trail.event_of(lit)
            if index < 0 or trail.events[index].level == 0 or asked.get(index, lit.value - 1) >= lit.value:
                continue
            asked[index] = lit.value
            found = trail.events[index].source == DECISION
            trail.explain(index, lit.value)
            self.stack.insert(self.stack.end(), trail.reason.begin(), trail.reason.end())
        self.stack.clear()
        trail.reason.clear()
        return found
