"""A task as Python code hands it to a resource."""

from fzn_sched.terms import TRUE, Literal, View, constant


class Interval:
    """A task that holds `demand` units over `[start, end)` if it is present.

    Whoever makes one also posts `start + duration == end`. If `start` and `end` are optional
    variables, their presence is `present`, and rules tighten them while the task is undecided.
    Otherwise an undecided task can only be ruled out.
    """

    __slots__ = ("demand", "duration", "end", "present", "start")

    def __init__(
        self, start: View, end: View, duration: View, demand: View = constant(1), present: Literal = TRUE
    ) -> None:
        self.start = start
        self.end = end
        self.duration = duration
        self.demand = demand
        self.present = present
