"""The propagator that runs some of a resource's rules, in order, until one of them prunes.

The engine then propagates everything cheaper before it comes back, so a dear rule only ever sees
the fixpoint of the cheap ones.
"""

from __future__ import annotations

import cython
from cython.cimports.fzn_sched.encoding import opposite
from cython.cimports.fzn_sched.engine.engine import Engine, Propagator
from cython.cimports.fzn_sched.engine.literal import Lit, i64
from cython.cimports.fzn_sched.scheduling.governor import Account, Governor
from cython.cimports.fzn_sched.scheduling.rule import Rule
from cython.cimports.fzn_sched.scheduling.tasks import Tasks
from cython.cimports.libcpp.vector import vector

from fzn_sched.scheduling.governor import WORTHS


@cython.cclass
class RuleSet(Propagator):
    tasks: Tasks
    rules: list[Rule]
    governor: Governor
    accounts: vector[Account]
    worths: vector[i64]  # by rule: the wages for a deduction

    def __init__(self, tasks: Tasks, rules: list[Rule], priority: int, governor: Governor | None = None) -> None:
        """Without a governor, every rule always runs."""
        super().__init__(tasks.engine, "resource", priority)
        self.tasks = tasks
        self.rules = rules
        if governor is not None:
            self.governor = governor
            for rule in rules:
                self.accounts.push_back(self.governor.open())
                self.worths.push_back(WORTHS.get(rule.name, 1))
        for views in tasks.views:
            for var in (views.start.var, views.end.var):
                self.subscribe(var)
                self.subscribe(opposite(var))
            self.subscribe(views.duration.var)
            self.subscribe(views.demand.var)
            self.subscribe(views.present.var)
        self.subscribe(opposite(tasks.capacity_view.var))
        if "precedence-graph" in [rule.name for rule in rules]:
            lit: Lit
            for lit in tasks.orders:
                self.subscribe(lit.var)

    @cython.cfunc
    def propagate(self) -> cython.bint:
        engine: Engine = self.engine
        before: cython.size_t = engine.events.size()
        fresh: cython.bint = False
        k: cython.int
        rule: Rule
        for k, rule in enumerate(self.rules):
            if self.governor is not None and not self.governor.allows(
                cython.address(self.accounts[k]), self.worths[k] * rule.credits()
            ):
                continue
            work: i64 = engine.work
            if not fresh:
                self.tasks.refresh()
                fresh = True
            consistent: cython.bint = rule.run() and (rule.mirror is None or rule.mirror.run())
            if self.governor is not None:
                self.governor.charge(cython.address(self.accounts[k]), engine.work - work)
            if not consistent:
                return False
            if engine.events.size() > before:
                engine.wake(self.id)
                break
        return True
