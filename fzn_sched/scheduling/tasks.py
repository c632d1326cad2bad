"""The tasks of one resource, seen in one direction of time.

Rules read a snapshot in the papers' words: `est`, `lct`, `ect`, `lst`, the least duration `p`, the
least demand `c` and the greatest `capacity`. With a variable duration, `ect` may be more than
`est + p` and `lst` less than `lct - p`. The `mirror` has time reversed, so a rule that raises `est`
lowers `lct` when it is given the mirror.
"""

from __future__ import annotations

import cython
from cython.cimports.fzn_sched.engine.engine import Engine
from cython.cimports.fzn_sched.engine.literal import Lit, i64, lit_of, shifted, view_ge, view_le
from cython.cimports.fzn_sched.scheduling.ordering import Ordering
from cython.cimports.fzn_sched.scheduling.tasks import ABSENT, EMPTY, OPTIONAL, PRESENT, TaskViews
from cython.cimports.fzn_sched.terms import Literal, View, minus
from cython.cimports.libcpp.vector import vector

from fzn_sched.scheduling.interval import Interval
from fzn_sched.terms import constant


class Tasks:
    def __init__(
        self,
        engine: Engine,
        intervals: list[Interval],
        capacity: View = constant(1),
        orders: list[list[Literal]] | None = None,
        mirror: Tasks | None = None,
    ) -> None:
        """`orders[i][j]` is the literal for "i before j", the negation of `orders[j][i]`."""
        self.engine = engine
        self.size = len(intervals)
        self.views = vector[TaskViews]()
        for task in intervals:
            start, end = (task.start, task.end) if mirror is None else (minus(task.end), minus(task.start))
            self.views.push_back(
                TaskViews(
                    shifted(start), shifted(end), shifted(task.duration), shifted(task.demand), lit_of(task.present)
                )
            )
        self.capacity_view = shifted(capacity)
        self.orders = vector[Lit]()
        for row in (orders or []) if mirror is None else zip(*orders or [], strict=True):
            for literal in row:
                self.orders.push_back(lit_of(literal))
        self.count = 0
        self.capacity = 0
        self.state = vector[cython.char](self.size)
        self.est = vector[i64](self.size)
        self.lct = vector[i64](self.size)
        self.ect = vector[i64](self.size)
        self.lst = vector[i64](self.size)
        self.p = vector[i64](self.size)
        self.c = vector[i64](self.size)
        self.stamp = 0
        self.shared = {}  # what the rules for this direction need only one of
        self.backwards = mirror is not None
        self.est_order = self.ordering(self.est.data()) if mirror is None else mirror.lct_order
        self.lct_order = self.ordering(self.lct.data()) if mirror is None else mirror.est_order
        self.ect_order = self.ordering(self.ect.data()) if mirror is None else mirror.lst_order
        self.lst_order = self.ordering(self.lst.data()) if mirror is None else mirror.ect_order
        self.p_order = self.ordering(self.p.data()) if mirror is None else mirror.p_order
        self.mirror = Tasks(engine, intervals, capacity, orders, self) if mirror is None else mirror

    def ordering(self, keys: cython.p_const_longlong) -> Ordering:
        ordering: Ordering = Ordering(self.size)
        ordering.keys = keys
        ordering.states = self.state.data()
        return ordering

    def refresh(self) -> cython.int:
        """Take the snapshot, here and in the mirror. An absent task's numbers are not updated."""
        engine: Engine = self.engine
        mirror: Tasks = self.mirror
        count: cython.int = 0
        i: cython.int
        for i in range(self.size):
            views = cython.address(self.views[i])
            state: cython.char = ABSENT
            if not engine.is_false(views.present):
                self.est[i] = engine.low(views.start)
                self.lst[i] = engine.high(views.start)
                self.ect[i] = engine.low(views.end)
                self.lct[i] = engine.high(views.end)
                mirror.est[i] = -self.lct[i]
                mirror.lst[i] = -self.ect[i]
                mirror.ect[i] = -self.lst[i]
                mirror.lct[i] = -self.est[i]
                self.p[i] = mirror.p[i] = engine.low(views.duration)
                self.c[i] = mirror.c[i] = engine.low(views.demand)
                state = (
                    EMPTY
                    if self.p[i] <= 0 or self.c[i] <= 0
                    else PRESENT
                    if engine.is_true(views.present)
                    else OPTIONAL
                )
                count += 1
            self.state[i] = mirror.state[i] = state
        self.count = mirror.count = count
        self.capacity = mirror.capacity = engine.high(self.capacity_view)
        self.stamp = mirror.stamp = self.stamp + 1
        engine.work += self.size
        return 0

    def because_size(self, i: cython.int) -> cython.int:
        """Give a task's least duration and demand as premises."""
        self.engine.because(view_ge(self.views[i].duration, self.past_p(i)))
        return self.engine.because(view_ge(self.views[i].demand, self.past_c(i)))

    def because_nonempty(self, i: cython.int) -> cython.int:
        """Give as premises that a task's duration and demand are not 0."""
        self.engine.because(view_ge(self.views[i].duration, 1))
        return self.engine.because(view_ge(self.views[i].demand, 1))

    def because_runs(self, i: cython.int) -> cython.int:
        """Give as premises that a task is present and takes some of the resource."""
        self.engine.because(self.views[i].present)
        return self.because_nonempty(i)

    def because_capacity(self) -> cython.int:
        return self.engine.because(view_le(self.capacity_view, self.past_capacity()))
