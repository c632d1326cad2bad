from libcpp.vector cimport vector

from fzn_sched.engine.engine cimport Engine
from fzn_sched.engine.literal cimport Lit, Shifted, i64, view_ge, view_le
from fzn_sched.scheduling.ordering cimport Ordering

cdef enum:  # a task's state
    ABSENT = 0
    EMPTY = 1  # not absent, but its duration or demand may be 0, so it fits anywhere
    OPTIONAL = 2
    PRESENT = 3

# Before and after all times, also when scaled by a capacity. Any total energy may be added to `never`.
cdef inline i64 never() noexcept:
    return -forever()

cdef inline i64 forever() noexcept:
    return <i64>3 << 61

cdef struct TaskViews:
    Shifted start
    Shifted end
    Shifted duration
    Shifted demand
    Lit present


cdef class Tasks:
    cdef Engine engine
    cdef readonly Tasks mirror
    cdef bint backwards
    cdef readonly dict shared
    cdef readonly int size
    cdef vector[TaskViews] views
    cdef Shifted capacity_view
    cdef vector[Lit] orders

    # The snapshot that `refresh` takes.
    cdef int count  # of tasks that are not absent: the length of each sorted order
    cdef i64 capacity
    cdef vector[char] state
    cdef vector[i64] est
    cdef vector[i64] lct
    cdef vector[i64] ect
    cdef vector[i64] lst
    cdef vector[i64] p
    cdef vector[i64] c
    cdef i64 stamp
    cdef Ordering est_order
    cdef Ordering lct_order
    cdef Ordering ect_order
    cdef Ordering lst_order
    cdef Ordering p_order

    cdef inline int* by_est(self) noexcept:
        return self.est_order.tasks(self.stamp, self.backwards)

    cdef inline int* by_lct(self) noexcept:
        return self.lct_order.tasks(self.stamp, self.backwards)

    cdef inline int* by_ect(self) noexcept:
        return self.ect_order.tasks(self.stamp, self.backwards)

    cdef inline int* by_lst(self) noexcept:
        return self.lst_order.tasks(self.stamp, self.backwards)

    cdef inline int* by_p(self) noexcept:
        return self.p_order.tasks(self.stamp, False)

    # Literals.

    cdef inline Lit starts_from(self, int i, i64 time) noexcept:
        return view_ge(self.views[i].start, time)

    cdef inline Lit starts_by(self, int i, i64 time) noexcept:
        return view_le(self.views[i].start, time)

    cdef inline Lit ends_from(self, int i, i64 time) noexcept:
        return view_ge(self.views[i].end, time)

    cdef inline Lit ends_by(self, int i, i64 time) noexcept:
        return view_le(self.views[i].end, time)

    cdef inline Lit before(self, int i, int j) noexcept:
        # If both are present, i ends before j starts. Only for a resource with order literals.
        return self.orders[i * self.size + j]

    # In `explain`: the task as it was just before the deduction.

    cdef inline bint was_present(self, int i) noexcept:
        return self.engine.was_true(self.views[i].present)

    cdef inline i64 past_est(self, int i) noexcept:
        return self.engine.past_low(self.views[i].start)

    cdef inline i64 past_ect(self, int i) noexcept:
        return self.engine.past_low(self.views[i].end)

    cdef inline i64 past_lst(self, int i) noexcept:
        return self.engine.past_high(self.views[i].start)

    cdef inline i64 past_p(self, int i) noexcept:
        return self.engine.past_low(self.views[i].duration)

    cdef inline i64 past_c(self, int i) noexcept:
        return self.engine.past_low(self.views[i].demand)

    cdef inline i64 past_capacity(self) noexcept:
        return self.engine.past_high(self.capacity_view)

    cdef Ordering ordering(self, const i64* keys)
    cdef int refresh(self) noexcept
    cdef int because_size(self, int i) except -1
    cdef int because_nonempty(self, int i) except -1
    cdef int because_runs(self, int i) except -1
    cdef int because_capacity(self) except -1
