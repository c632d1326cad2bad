"""Nogoods between workers, with the workers run one after the other in this process."""

from math import inf
from random import Random

import pytest

from fzn_sched.options import Options
from fzn_sched.workers.mail import Mail
from tests.search.planted import flexible_shop, job_shop, project, weighted_starts
from tests.solving.running import Run

PLAIN = Options(free=True, without=frozenset(["local-search", "lns"]))


class Trader(Run):
    """It opens its mail once its best objective is at most `ready`."""

    def __init__(self, text, mail, index, ready=inf):
        self.mail, self.index, self.ready = mail, index, ready
        self.taken = 0
        super().__init__(text, PLAIN, role=index + 1)

    def begin(self, searcher):
        super().begin(searcher)
        assert self.mail.join(self.index, searcher)
        searcher.engine.short_lbd = 20
        learn = searcher.learn

        def count(nogoods):
            self.taken += len(nogoods)
            learn(nogoods)

        searcher.learn = count

    def news(self, searcher):
        if searcher.best is not None and searcher.best <= self.ready:
            self.mail.trade(searcher)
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
