"""The bounds of all variables, and the trail of changes that lets them be explained and undone.

A deduction is `set(literal, source, hint)`. Its reason is built only if someone asks, by the
source's `explain`, which calls `because` for each premise. A source may instead call `because`
first and pass `store()` as the hint.

An optional variable has a presence literal. A bound on it means "absent, or within this bound", so
bounds that cross make it absent. A premise on an optional variable therefore proves nothing about
other variables unless its presence is a premise too.
"""

from __future__ import annotations

import cython
from cython.cimports.fzn_sched.encoding import pair_of
from cython.cimports.fzn_sched.engine.literal import Lit, at_least, i64, lit_of, literal_of, negation
from cython.cimports.fzn_sched.engine.trail import Borrowed, Event, Mark, Note
from cython.cimports.fzn_sched.terms import Literal
from cython.cimports.libcpp.vector import vector

from fzn_sched.terms import TRUE


class Explainer:
    """A source of deductions."""

    def __init__(self, trail: Trail, name: str) -> None:
        self.name = name
        self.id = len(trail.explainers)
        trail.explainers.append(self)
        trail.sources.push_back(cython.cast(Borrowed, self))
        trail.credits.push_back(0)

    def explain(self, var: cython.int, need: i64, hint: i64) -> cython.int:
        """Give premises that imply `var >= need`, which may be weaker than the bound that was set."""
        raise NotImplementedError(f"{self.name} stores its reasons")

    def pace(self, var: cython.int, hint: i64) -> i64:
        """Right after `explain`: if each premise rose by n times its pace in `paces`, `var` would by n times this."""
        return 0


class Trail:
    def __init__(self) -> None:
        self.bounds = vector[i64]()
        self.latest = vector[cython.int]()  # each signed variable's last event
        self.presence = vector[Lit]()  # by variable pair
        self.events = vector[Event]()
        self.marks = vector[Mark]()  # where each decision level starts
        self.notes = vector[Note]()
        self.stored = vector[Lit]()  # reasons, each led by an entry that holds its length
        self.reason = vector[Lit]()
        self.conflict = vector[Lit]()  # true literals that cannot hold together
        self.sources = vector[Borrowed]()
        self.credits = vector[i64]()  # by source: how often conflict analysis has needed it
        self.paces = vector[i64]()  # by signed variable, for creep.py
        self.explainers = []
        self.conflict_source = 0
        self.moment = 0
        self.level = 0
        self.work = 0  # a repeatable stand-in for time
        Explainer(self, "decision")
        Explainer(self, "axiom")

    def add_bounds(self, low: int, high: int, presence: Literal = TRUE) -> int:
        var: cython.int = self.bounds.size()
        self.bounds.push_back(low)
        self.bounds.push_back(-high)
        self.latest.resize(var + 2, -1)
        self.presence.push_back(lit_of(presence))
        return var

    def set(self, lit: Lit, source: cython.int, hint: i64) -> cython.bint:
        """Make a literal true. False means a conflict."""
        event = cython.declare(Event)
        event.old = self.bounds[lit.var]
        if lit.value <= event.old:
            return True
        if self.is_false(lit):
            return self.cross(lit, source, hint)
        event.value = lit.value
        event.hint = hint
        event.var = lit.var
        event.previous = self.latest[lit.var]
        event.source = source
        event.level = self.level
        self.bounds[lit.var] = lit.value
        self.latest[lit.var] = self.events.size()
        self.events.push_back(event)
        return True

    def cross(self, lit: Lit, source: cython.int, hint: i64) -> cython.bint:
        """Deal with a deduction that would empty its variable."""
        if self.is_false(self.presence[pair_of(lit.var)]):
            return True
        if hint >= 0:
            lit.value = self.ub(lit.var) + 1
        self.moment = self.events.size()
        self.ask(lit, source, hint)
        self.because(negation(lit))
        return self.rule_out(lit.var, source)

    def rule_out(self, var: cython.int, source: cython.int) -> cython.bint:
        """The premises given leave `var` no value: it is absent, or else there is a conflict."""
        present: Lit = self.presence[pair_of(var)]
        if not self.is_true(present):
            return self.set(negation(present), source, self.store())
        self.because(present)
        return self.fail(source)

    def fail(self, source: cython.int) -> cython.bint:
        """The premises given cannot hold together."""
        self.conflict.swap(self.reason)
        self.reason.clear()
        self.conflict_source = source
        return False

    def note(self, a: i64, b: i64, c: i64, d: i64) -> i64:
        """Return a hint that finds these four numbers in `notes`, for as long as the level lasts."""
        self.notes.push_back(Note(a, b, c, d))
        return self.notes.size() - 1

    def store(self) -> i64:
        """Return a hint that stands for the premises given."""
        start: i64 = self.stored.size()
        self.stored.push_back(at_least(self.reason.size(), 0))
        self.stored.insert(self.stored.end(), self.reason.begin(), self.reason.end())
        self.reason.clear()
        return ~start

    def explain(self, index: cython.int, need: i64) -> cython.int:
        """Put in `reason` why an event's variable is at least `need`. The caller clears it."""
        self.moment = index
        return self.ask(at_least(self.events[index].var, need), self.events[index].source, self.events[index].hint)

    def ask(self, lit: Lit, source: cython.int, hint: i64) -> cython.int:
        self.reason.clear()
        if hint >= 0:
            return cython.cast(Explainer, self.sources[source]).explain(lit.var, lit.value, hint)
        k: i64
        for k in range(self.stored[~hint].var):
            self.reason.push_back(self.stored[~hint + 1 + k])
        return 0

    def level_of(self, lit: Lit) -> cython.int:
        index: cython.int = self.event_of(lit)
        return self.events[index].level if index >= 0 else 0

    def open_level(self) -> cython.int:
        self.marks.push_back(Mark(self.events.size(), self.notes.size(), self.stored.size()))
        self.level += 1
        return 0

    def backtrack(self, level: cython.int) -> cython.int:
        if level >= self.level:
            return 0
        mark: Mark = self.marks[level]
        index: cython.int
        for index in range(cython.cast(cython.int, self.events.size()) - 1, mark.events - 1, -1):
            self.retract(index)
        self.events.resize(mark.events)
        self.notes.resize(mark.notes)
        self.stored.resize(mark.stored)
        self.marks.resize(level)
        self.level = level
        return 0

    # What Python code may read.

    def lower(self, var: int) -> int:
        return self.lb(var)

    def upper(self, var: int) -> int:
        return self.ub(var)

    def holds(self, literal: Literal) -> bool:
        return self.is_true(lit_of(literal))

    def presence_of(self, var: int) -> Literal:
        present: Lit = self.presence[pair_of(var)]
        return Literal(present.var, present.value)

    def variable_count(self) -> int:
        """The number of signed variables."""
        return self.bounds.size()

    def event_count(self) -> int:
        return self.events.size()

    def deduction(self, index: int, need: int | None = None) -> tuple[Literal, Explainer, list[Literal]]:
        """An event's literal (weakened to `need`), its source and its premises."""
        event: Event = self.events[index]
        value: i64 = event.value if need is None else need
        self.explain(index, value)
        premises = [literal_of(lit) for lit in self.reason]
        self.reason.clear()
        return Literal(event.var, value), self.explainers[event.source], premises

    def cause_of(self, literal: Literal) -> int:
        """The event that made a true literal true, or -1 if it always was."""
        return self.event_of(lit_of(literal))

    def last_conflict(self) -> tuple[Explainer, list[Literal]]:
        return self.explainers[self.conflict_source], [literal_of(lit) for lit in self.conflict]
