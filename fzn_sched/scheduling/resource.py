"""The propagator that runs some of a resource's rules, in order, until one of them prunes.

The engine then propagates everything cheaper before it comes back, so a dear rule only ever sees
the fixpoint of the cheap ones. With `backs_off`, a rule that keeps finding nothing sits out more
and more calls, and is back to every call as soon as it prunes.
"""

import cython
from cython.cimports.fzn_sched.encoding import opposite
from cython.cimports.fzn_sched.engine.engine import Propagator
from cython.cimports.fzn_sched.engine.literal import Lit, i64
from cython.cimports.fzn_sched.scheduling.rule import Rule
from cython.cimports.fzn_sched.scheduling.tasks import Tasks

PATIENCE = cython.declare(cython.int, 8)  # idle calls for each further call that is sat out
LONGEST_PAUSE = cython.declare(cython.int, 64)


@cython.cclass
class RuleSet(Propagator):
    tasks: Tasks
    rules: list[Rule]
    backs_off: cython.bint

    def __init__(self, tasks: Tasks, rules: list[Rule], priority: int, backs_off: bool, reads_orders: bool) -> None:
        super().__init__(tasks.engine, "resource", priority)
        self.tasks = tasks
        self.rules = rules
        self.backs_off = backs_off
        for views in tasks.views:
            for var in (views.start.var, views.end.var):
                self.subscribe(var)
                self.subscribe(opposite(var))
            self.subscribe(views.duration.var)
            self.subscribe(views.demand.var)
            self.subscribe(views.present.var)
        self.subscribe(opposite(tasks.capacity_view.var))
        if reads_orders:
            lit: Lit
            for lit in tasks.orders:
                self.subscribe(lit.var)

    @cython.cfunc
    def propagate(self) -> cython.bint:
        before: cython.size_t = self.engine.events.size()
        fresh: cython.bint = False
        rule: Rule
        for rule in self.rules:
            if rule.tasks is self.tasks and self.engine.events.size() > before:
                break  # but a rule's mirror image still gets the snapshot that the rule had
            if rule.pause > 0 and self.engine.level > self.engine.floor:
                rule.pause -= 1
                continue
            if not fresh:
                self.tasks.refresh()
                fresh = True
            self.engine.work += 4 * self.tasks.count
            found: i64 = rule.prunings
            if not rule.run():
                rule.idle = 0
                return False
            if self.backs_off:
                rule.idle = 0 if rule.prunings > found else min(rule.idle + 1, PATIENCE * LONGEST_PAUSE)
                rule.pause = rule.idle // PATIENCE
        if self.engine.events.size() > before:
            self.engine.wake(self.id)
        return True
