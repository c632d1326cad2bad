"""Nogoods between workers, with the workers run one after the other in this process."""

from math import inf
from random import Random

import pytest

from fzn_sched.solving.mail import Mail
from fzn_sched.solving.options import Options
from tests.search.planted import flexible_shop, job_shop, project, weighted_starts
from tests.solving.running import Run

PLAIN = Options(free=True, without=frozenset(["local-search", "lns"]))


class Trader(Run):
    """It opens its mail once its best objective is at most `ready`."""

    def __init__(self, text, mail, index, ready=inf):
        self.mail, self.index, self.ready = mail, index, ready
        self.taken = 0
        super().__init__(text, PLAIN, role=index + 1)

    def begin(self, state):
        super().begin(state)
        assert self.mail.join(self.index, state)
        state.engine.short_lbd = 20
        learn = state.learn

        def count(nogoods):
            self.taken += len(nogoods)
            learn(nogoods)

        state.learn = count

    def news(self, state):
        if state.best is not None and state.best <= self.ready:
            self.mail.trade(state)
        return None, None


@pytest.mark.parametrize("make", [job_shop, flexible_shop, project, weighted_starts])
def test_the_nogoods_of_a_worker_that_is_ahead_cut_off_no_optimum(make):
    """The second worker is never told the first one's solutions, so it must find the optimum itself."""
    taken = 0
    for seed in range(12):
        text, optimum = make(Random(seed))
        for ready in inf, optimum + 3, optimum + 1:
            mail = Mail(2)
            Trader(text, mail, 0)
            run = Trader(text, mail, 1, ready)
            assert (run.proved, run.objectives[-1]) == (True, optimum)
            taken += run.taken
    assert taken > 0
