"""Run the solver's filtering rules on a few tasks, without search, and tell what they deduce."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations

from fzn_sched.engine.engine import Engine
from fzn_sched.filtering.reasons import Fact, reason_in_words
from fzn_sched.filtering.records import Step, Task, whole_number
from fzn_sched.filtering.result import Filtered
from fzn_sched.scheduling.interval import Interval
from fzn_sched.scheduling.rules import CUMULATIVE_RULES, RULES, UNARY_RULES, known_rules, post_rules
from fzn_sched.scheduling.tasks import Tasks
from fzn_sched.terms import SAFE, TRUE, Literal, View, constant, is_negative, negated, opposite, plus

__all__ = ["Task", "filter_tasks"]

WINDOW = ("est", "lct", "duration")


def filter_tasks(
    tasks: Iterable[Task], rules: Iterable[str], capacity: int = 1, precedences: Iterable[tuple[int, int]] = ()
) -> Filtered:
    """Run the named rules, in both directions of time, until they find nothing more.

    `rules` is a list of names, or one string as for `--rules`. A unary rule sees the tasks that need
    more than half of the capacity, since no two of those can overlap. A precedence `(i, j)` says that
    `tasks[i]` ends before `tasks[j]` starts, if both are present.
    """
    given = checked_tasks(tasks)
    capacity = whole_number("capacity", capacity, 1)
    names = checked_rules(rules)
    check_magnitude(given, capacity if set(names) & set(CUMULATIVE_RULES) else None)
    pairs = checked_precedences(precedences, len(given))
    steps = []
    feasible = True
    for index, task in enumerate(given):
        if feasible and task.est + task.duration > task.lct and not task.absent:
            reason = reason_in_words("window", [Fact(index, name, getattr(task, name)) for name in WINDOW])
            feasible = task.optional
            steps.append(
                Step("window", index, "absent", False, True, reason) if feasible else failure("window", reason)
            )
            given[index] = replace(task, absent=feasible)
    if feasible:
        resource = Resource(given, capacity, names, pairs)
        feasible = resource.engine.start()
        steps += resource.steps(feasible)
    return Filtered(feasible, tuple(given), tuple(steps))


def failure(rule: str, reason: str) -> Step:
    return Step(rule, None, "feasible", True, False, reason)


def checked_tasks(tasks: Iterable[Task]) -> list[Task]:
    if not isinstance(tasks, Iterable):
        raise TypeError(f"tasks must be a list of fzn_sched.Task, not {tasks!r}")
    given = list(tasks)
    for index, task in enumerate(given):
        if not isinstance(task, Task):
            raise TypeError(f"tasks[{index}] must be a fzn_sched.Task, not {task!r}")
    return given


def checked_rules(rules: Iterable[str]) -> list[str]:
    if isinstance(rules, str):
        return known_rules(name.strip() for name in rules.split(","))
    names = list(rules) if isinstance(rules, Iterable) else [rules]
    if not all(isinstance(name, str) for name in names):
        raise TypeError(f"rules must be a list of names, not {rules!r}")
    return known_rules(names)


def checked_precedences(precedences: Iterable[tuple[int, int]], size: int) -> list[tuple[int, int]]:
    if not isinstance(precedences, Iterable):
        raise TypeError(f"precedences must be a list of pairs of task indices, not {precedences!r}")
    pairs = []
    for place, pair in enumerate(precedences):
        try:
            i, j = (whole_number("an index", index) for index in pair)
        except (TypeError, ValueError):
            raise TypeError(f"precedences[{place}] must be a pair of task indices, not {pair!r}") from None
        if i == j or not (0 <= i < size and 0 <= j < size):
            raise ValueError(f"precedences[{place}] is {pair!r}, but must name two different tasks of the {size} given")
        pairs.append((i, j))
    return pairs


def check_magnitude(tasks: list[Task], capacity: int | None) -> None:
    """With no capacity, energies are never formed."""
    total = sum(task.duration * (task.demand if capacity else 1) for task in tasks)
    horizon = max((max(abs(task.est), abs(task.lct)) for task in tasks), default=0)
    if max(total, 2 * horizon * (capacity or 1)) > SAFE:
        raise ValueError("the total energy, or the horizon times the capacity, is too large for 64-bit arithmetic")


class Resource:
    """The tasks on an engine. No rule raises a least duration, so a task's end is its start plus that."""

    def __init__(self, tasks: list[Task], capacity: int, rules: list[str], pairs: list[tuple[int, int]]) -> None:
        self.engine = Engine()
        self.tasks = tasks
        self.ordering_rule = "precedence-graph" if "precedence-graph" in rules else "precedence"
        self.meanings: dict[int, Fact] = {}  # by signed variable
        self.orders: dict[tuple[int, int], Literal] = {}
        self.intervals = {index: self.add_task(index, task) for index, task in enumerate(tasks) if not task.absent}
        unary = [index for index in self.intervals if tasks[index].duration and 2 * tasks[index].demand > capacity]
        matrix = None
        if "precedence-graph" in rules:
            for i, j in combinations(unary, 2):
                self.add_order(i, j)
            matrix = [[self.orders.get((i, j), TRUE) for j in unary] for i in unary]
        for i, j in pairs:
            if i in self.intervals and j in self.intervals:
                self.add_precedence(i, j)
        on_unary = Tasks(self.engine, [self.intervals[index] for index in unary], orders=matrix)
        post_rules(on_unary, [name for name in rules if name in UNARY_RULES])
        on_cumulative = Tasks(self.engine, list(self.intervals.values()), constant(capacity))
        post_rules(on_cumulative, [name for name in rules if name in CUMULATIVE_RULES])

    def add_task(self, index: int, task: Task) -> Interval:
        present = self.engine.new_literal() if task.optional else TRUE
        if task.optional:
            self.meanings[present.var] = Fact(index, "present")
            self.meanings[opposite(present.var)] = Fact(index, "absent")

        def variable(lower: str, upper: str, low: int, high: int | None) -> View:
            if high is None:
                return constant(low)
            var = self.engine.new_var(low, high, present)
            self.meanings[var], self.meanings[opposite(var)] = Fact(index, lower), Fact(index, upper)
            return View(var)

        start = variable("est", "lct", task.est, task.lct - task.duration)
        duration = variable("duration", "max_duration", task.duration, task.max_duration)
        demand = variable("demand", "max_demand", task.demand, task.max_demand)
        return Interval(start, plus(start, task.duration), duration, demand, present)

    def add_order(self, i: int, j: int) -> None:
        literal = self.engine.new_literal()
        for first, second, guard in ((i, j, literal), (j, i, negated(literal))):
            self.orders[first, second] = guard
            self.meanings[guard.var] = Fact(first, "before", second)
            self.engine.add_precedence(self.intervals[first].end, self.intervals[second].start, guard)

    def add_precedence(self, i: int, j: int) -> None:
        first, second = self.intervals[i], self.intervals[j]
        if (i, j) not in self.orders:
            self.engine.add_precedence(first.end, second.start)
        elif self.engine.holds(self.orders[j, i]):
            self.engine.add_clause([negated(first.present), negated(second.present)])
        else:
            self.engine.add_clause([self.orders[i, j]])

    def fact(self, literal: Literal) -> Fact:
        var, value = literal.var, literal.value
        task, field, other = self.meanings[var]
        if field == "before":
            return Fact(task, field, other)
        return Fact(
            task, field, (-value if is_negative(var) else value) + (self.tasks[task].duration if field == "lct" else 0)
        )

    def explained(self, source: str, premises: list[Literal]) -> tuple[str, str]:
        """The rule and the reason. Sizes that are constants are no premises, but a reader needs them."""
        rule = source if source in RULES else self.ordering_rule
        facts = [self.fact(literal) for literal in premises]
        for index in {fact.task for fact in facts if fact.field in WINDOW}:
            task = self.tasks[index]
            if task.max_duration is None:
                facts.append(Fact(index, "duration", task.duration))
            if task.max_demand is None and rule in CUMULATIVE_RULES:
                facts.append(Fact(index, "demand", task.demand))
        return rule, reason_in_words(source if source in RULES else "precedence", facts)

    def steps(self, feasible: bool) -> Iterator[Step]:
        """Replay the trail on `tasks`."""
        for event in range(self.engine.event_count()):
            literal, source, premises = self.engine.deduction(event)
            index, field, value = self.fact(literal)
            rule, reason = self.explained(source.name, premises)
            if field != "before":
                new = True if field == "absent" else value
                yield Step(rule, index, field, getattr(self.tasks[index], field), new, reason)
                self.tasks[index] = replace(self.tasks[index], **{field: new})  # type: ignore[arg-type]
            elif source.name != "axiom":
                yield Step(rule, index, field, None, value, reason)
        if not feasible:
            source, premises = self.engine.last_conflict()
            yield failure(*self.explained(source.name, premises))
