"""The governor decides which rules run. It counts work and not time, so a seed repeats its search.

At the root and in probing every rule runs, since one deduction there can save a whole search. Below
that, a rule has an account for each resource. It pays for its work, and earns a part of the cost of
a conflict each time that conflict analysis needs one of its deductions. A rule in debt rests, until
a small income lets it try again.
"""

import cython
from cython.cimports.fzn_sched.engine.engine import Engine
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.scheduling.governor import Account

WAGE = cython.declare(cython.double, 0.1)  # for a deduction that is needed, in conflicts
INCOME = cython.declare(cython.double, 0.03)  # of all accounts together, as a share of all work
SAVINGS = cython.declare(cython.double, 5)  # the most that an account holds, in conflicts
THOROUGH_WORK = cython.declare(i64, 30_000_000)  # with a tenth of all work, the limit for huge resources at the root
WORTHS = {"cumulative-edge-finding": 10}  # the wages for a deduction, where more than one pays


class Governor:
    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.accounts = 0
        self.thorough_work = 0

    def open(self) -> Account:
        self.accounts += 1
        return Account(0, 0, 0)

    def is_thorough(self) -> cython.bint:
        engine: Engine = self.engine
        is_high: cython.bint = engine.level <= engine.floor + engine.is_probing or not engine.learning
        return is_high and self.thorough_work < THOROUGH_WORK + engine.work // 10

    def allows(self, account: cython.pointer[Account], credits: i64) -> cython.bint:
        """`credits` counts how often the rule's deductions have been needed."""
        engine: Engine = self.engine
        account.balance += (credits - account.credits) * WAGE * engine.conflict_work
        account.balance += (engine.work - account.clock) * INCOME / self.accounts
        account.balance = min(account.balance, SAVINGS * engine.conflict_work)
        account.credits = credits
        account.clock = engine.work
        return account.balance > 0 or self.is_thorough()

    def charge(self, account: cython.pointer[Account], work: i64) -> cython.void:
        if self.is_thorough():
            self.thorough_work += work
        else:
            account.balance -= work
