"""What every filtering rule shares: its counters, and the four kinds of deduction.

A rule's `filter` reads the snapshot and passes a hint with each deduction. If the engine later
wants the reason, `explain` gets the hint back and reads the tasks' past bounds, which are at least
as tight as the snapshot's. A reason argues "if task i is present, then ...", and leaves out that
presence: the methods here add it where it is needed.
"""

import cython
from cython.cimports.fzn_sched.encoding import is_constant, pair_of
from cython.cimports.fzn_sched.engine.literal import Lit, i64, negation
from cython.cimports.fzn_sched.engine.trail import Explainer
from cython.cimports.fzn_sched.scheduling.tasks import Tasks


class Rule(Explainer):
    def __init__(self, tasks: Tasks, name: str) -> None:
        super().__init__(tasks.engine, name)
        self.engine = tasks.engine
        self.tasks = tasks
        self.calls = 0
        self.prunings = 0
        self.conflicts = 0
        # `mirror` may be set to the same rule in the other direction of time, which runs next on the same snapshot.
        self.cost = 4  # the work of a call, for each task

    def filter(self) -> cython.bint:
        """Apply the rule once to the snapshot. False means a conflict."""
        raise NotImplementedError

    def run(self) -> cython.bint:
        before: i64 = self.engine.events.size()
        consistent: cython.bint = self.filter()
        self.calls += 1
        self.engine.work += self.cost * self.tasks.count
        self.prunings += self.engine.events.size() - before
        self.conflicts += not consistent
        return consistent

    def can_tighten(self, i: cython.int, var: cython.int) -> cython.bint:
        """Would a bound on this variable of task i be kept? If not, all that it can do is rule the task out."""
        return self.engine.is_true(self.tasks.views[i].present) or not is_constant(
            self.engine.presence[pair_of(var)].var
        )

    def tighten(self, i: cython.int, lit: Lit, hint: i64) -> cython.bint:
        """Deduce a bound on one of task i's variables. It holds if the task is present."""
        present: Lit = self.tasks.views[i].present
        if self.engine.is_true(lit) or self.engine.is_false(present):
            return True
        if is_constant(present.var) or not is_constant(self.engine.presence[pair_of(lit.var)].var):
            return self.engine.set(lit, self.id, hint)
        # The variable has a value even if the task is absent.
        if not (self.engine.is_true(present) or self.engine.is_false(lit)):
            return True
        self.engine.moment = self.engine.events.size()
        if self.engine.is_false(lit):
            lit.value = self.engine.ub(lit.var) + 1
            self.engine.ask(lit, self.id, hint)
            self.engine.because(negation(lit))
            return self.engine.set(negation(present), self.id, self.engine.store())
        self.engine.ask(lit, self.id, hint)
        self.engine.because(present)
        return self.engine.set(lit, self.id, self.engine.store())

    def rule_out(self, i: cython.int, hint: i64) -> cython.bint:
        """Deduce that task i is absent, which is a conflict if it is present."""
        return self.engine.set(negation(self.tasks.views[i].present), self.id, hint)

    def fail(self, hint: i64) -> cython.bint:
        """Report a conflict. `explain` is asked at once."""
        self.engine.moment = self.engine.events.size()
        self.engine.ask(Lit(0, 1), self.id, hint)
        return self.engine.fail(self.id)

    def order(self, i: cython.int, j: cython.int, hint: i64) -> cython.bint:
        """Deduce that i is before j, if both are present. The reason leaves out both presences."""
        lit: Lit = self.tasks.before(i, j)
        if not self.engine.is_false(lit):
            return self.engine.set(lit, self.id, hint)
        if not self.engine.is_true(self.tasks.views[i].present):
            i, j = j, i
        if not self.engine.is_true(self.tasks.views[i].present) or self.engine.is_false(self.tasks.views[j].present):
            return True
        self.engine.moment = self.engine.events.size()
        self.engine.ask(lit, self.id, hint)
        self.engine.because(negation(lit))
        self.engine.because(self.tasks.views[i].present)
        return self.rule_out(j, self.engine.store())
