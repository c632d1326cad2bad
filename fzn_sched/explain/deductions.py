"""One deduction of the engine as a sentence: who made it, what it says, and why."""

from fzn_sched.building.posted import Posted
from fzn_sched.engine.trail import Explainer
from fzn_sched.explain import windows
from fzn_sched.explain.windows import Known
from fzn_sched.filtering.reasons import listed
from fzn_sched.naming.names import Names
from fzn_sched.presolve.problem import Resource, Task
from fzn_sched.terms import TRUE, Literal, View, minus, negated, opposite, pair_of

MOST_PREMISES = 8
SOURCES = {"axiom": "model", "decision": "assumed"}


class Deductions:
    def __init__(self, posted: Posted, names: Names) -> None:
        self.engine = posted.engine
        self.problem = posted.problem
        self.names = names
        self.resources = {rule.id: each.resource for each in posted.resources for rule in each.rules}
        self.titles: dict[int, str] = {}
        self.orders: dict[Literal, tuple[int, int]] = {}
        for literal, first, second in posted.orders:
            self.orders[literal], self.orders[negated(literal)] = (first, second), (second, first)
            names.add_order(literal, first, second)

    def deduction(self, literal: Literal, source: Explainer, premises: list[Literal]) -> str:
        why = self.why(literal, source, premises)
        claim = f"{SOURCES.get(source.name, source.name)}: {self.names.literal(literal)}"
        return claim if source.name == "decision" else f"{claim}, because {why}"

    def conflict(self, source: Explainer, premises: list[Literal]) -> str:
        """A deduction that empties a variable has the bound that it crosses as its last premise."""
        if not premises and source.name == "precedence":
            return "conflict (precedence): some precedences form a cycle, so that a task would follow itself"
        if not premises:
            return "conflict: the constraints contradict each other as they stand, before any rule runs"
        lead = f"conflict ({SOURCES.get(source.name, source.name)})"
        if source.id in self.resources and (why := self.on_resource(source, premises).overflow(None, "")):
            return f"{lead}: {why}{self.where(source)}"
        *rest, last = premises
        if not rest or not self.names.knows(last) or (source.name == "precedence" and last in self.names.truths):
            return f"{lead}: it cannot be that {self.facts(premises)}"
        why = self.why(negated(last), source, rest)
        return f"{lead}: {self.names.literal(negated(last))}, because {why}; but {self.names.literal(last)}"

    def why(self, literal: Literal, source: Explainer, premises: list[Literal]) -> str:
        if source.id in self.resources:
            why = self.on_resource(source, premises).argument(literal) or self.by_crossing(source, premises)
            return (why or self.facts(premises)) + self.where(source)
        if source.name == "precedence":
            return self.by_precedence(literal, premises)
        return self.facts(premises)

    def by_crossing(self, source: Explainer, premises: list[Literal]) -> str | None:
        """A task is ruled out by a bound that would cross the last premise."""
        *rest, last = premises or [TRUE]
        if self.engine.holds(self.engine.presence_of(last.var)):
            return None
        why = self.on_resource(source, rest).argument(negated(last))
        return why and f"{why}; but {self.names.literal(last)}"

    def where(self, source: Explainer) -> str:
        if source.id not in self.titles:
            self.titles[source.id] = self.names.title(self.resources[source.id])
        return f" [{self.titles[source.id]}]" if len(self.problem.resources) > 1 else ""

    def given(self, literal: Literal) -> Literal:
        """A premise may be weaker than the variable's domain, which would only puzzle a reader."""
        var, bounds = literal.var, self.problem.bounds
        return Literal(var, int(max(literal.value, bounds[var]))) if var < len(bounds) else literal

    def on_resource(self, source: Explainer, premises: list[Literal]) -> "Situation":
        return Situation(self, self.resources[source.id], source.name, premises)

    def by_precedence(self, literal: Literal, premises: list[Literal]) -> str:
        names = self.names
        if literal in self.orders and premises:
            return f"the other order does not fit when {self.facts(premises)}"
        bounds = [premise for premise in premises if premise not in names.truths]
        if len(bounds) == 1 and (new := names.bound(literal)) and (old := names.bound(bounds[0])) and new[1] == old[1]:
            gap = new[2] - old[2] if new[1] else old[2] - new[2]
            if gap >= 0:
                way = "after" if new[1] else "before"
                distance = f"at least {gap} {way}" if gap else f"at or {way}"
                return f"it is {distance} {old[0]}, and {self.facts([p for p in premises if p not in self.orders])}"
        return self.facts(premises)

    def facts(self, premises: list[Literal]) -> str:
        """The strongest premise on each variable. One that has no name stands for its own premises."""
        strongest: dict[int, int] = {}
        unread, seen = premises[::-1], set(premises)
        while unread:
            literal = self.given(unread.pop())
            var, value = literal.var, literal.value
            if not self.names.knows(literal) and len(seen) < 20 * MOST_PREMISES:
                if (event := self.engine.cause_of(literal)) < 0:
                    continue
                _, source, causes = self.engine.deduction(event, value)
                if source.name != "decision":
                    unread += [cause for cause in causes if cause not in seen]
                    seen.update(causes)
                    continue
            strongest[var] = max(value, strongest.get(var, value))
        told = [self.names.literal(Literal(*bound)) for bound in strongest.items()]
        if len(told) > MOST_PREMISES:
            told[MOST_PREMISES - 1 :] = [f"{len(told) - MOST_PREMISES + 1} more bounds hold"]
        return listed(told) if told else "the model says so"


class Situation:
    """The tasks of one resource, as far as some premises speak of them."""

    def __init__(self, wording: Deductions, resource: Resource, rule: str, premises: list[Literal]) -> None:
        self.problem = problem = wording.problem
        self.names = wording.names
        self.orders = wording.orders
        self.resource = resource
        self.rule = rule
        self.premises = premises
        self.bounds: dict[int, int] = {0: 0, 1: 0}
        self.times = [(problem.start_of(task), problem.end_of(task)) for task in resource.tasks]
        for premise in premises:
            self.suppose(wording.given(premise))

    def suppose(self, literal: Literal) -> None:
        self.bounds[literal.var] = max(literal.value, self.bounds.get(literal.var, literal.value))

    def least(self, view: View) -> int:
        return self.bounds[view.var] + view.offset if view.var in self.bounds else -windows.FAR

    def size(self, view: View) -> int:
        return int(max(self.least(view), self.problem.low(view), -windows.FAR))

    def known(self, index: int) -> Known:
        task, (start, end) = self.resource.tasks[index], self.times[index]
        times = self.least(start), -self.least(minus(start)), self.least(end), -self.least(minus(end))
        return Known(self.names.task(task), self.size(task.duration), self.size(task.demand), *times).closed()

    def counts(self, task: Task) -> bool:
        return (
            self.problem.is_true(task.present) or self.bounds.get(task.present.var, -windows.FAR) >= task.present.value
        )

    def others(self, subject: int | None) -> dict[int, Known]:
        return {
            index: self.known(index)
            for index, times in enumerate(self.times)
            if index != subject and self.counts(self.resource.tasks[index])
            if any(time.var in self.bounds or opposite(time.var) in self.bounds for time in times)
        }

    def starting(self, var: int) -> int | None:
        return next((index for index, (start, _) in enumerate(self.times) if start.var == var), None)

    def subject(self, literal: Literal) -> int | None:
        """The task that a literal is about. Of an order, it is the later one."""
        if literal in self.orders:
            return self.starting(self.orders[literal][1])
        for index, (task, times) in enumerate(zip(self.resource.tasks, self.times, strict=True)):
            if any(
                pair_of(part.var) == pair_of(literal.var) for part in (*times, task.duration, task.demand, task.present)
            ):
                return index
        return None

    def argument(self, literal: Literal) -> str | None:
        subject = self.subject(literal)
        if subject is not None and literal in self.orders:
            return self.for_order(self.starting(self.orders[literal][0]), subject)
        ordered = None if subject is None or not self.resource.unary else self.by_order(literal, subject)
        if ordered and "edge-finding" not in self.rule:
            return ordered
        self.suppose(negated(literal))
        is_absence = subject is not None and literal == negated(self.resource.tasks[subject].present)
        return self.overflow(subject, "would need" if is_absence else "would otherwise need") or ordered

    def overflow(self, subject: int | None, otherwise: str, known: Known | None = None) -> str | None:
        others = list(self.others(subject).values())
        known = known or (None if subject is None else self.known(subject))
        capacity = -self.size(minus(self.resource.capacity))
        if "time-table" in self.rule:
            if why := windows.compulsory_parts(others, known, capacity, otherwise):
                return why
            if self.resource.unary and known and (why := windows.narrow_gaps(others, known)):
                return why
        return windows.crowded_window(others, known, capacity, otherwise)

    def for_order(self, first: int | None, second: int) -> str | None:
        """In the other order, one task would be squeezed into the window that the other lies in."""
        if first is None:
            return None
        a, b = self.known(first), self.known(second)
        squeezed = (second, b._replace(lct=min(b.lct, a.lct))), (first, a._replace(est=max(a.est, b.est)))
        whys = (self.overflow(index, "would otherwise need", known.closed()) for index, known in squeezed)
        return next(filter(None, whys), None)

    def by_order(self, literal: Literal, subject: int) -> str | None:
        """For a bound on a time that comes from the order of the tasks."""
        start, end = self.times[subject]
        own, others = self.known(subject), self.others(subject)
        rises = literal.var in (start.var, end.var)
        if (not rises and opposite(literal.var) not in (start.var, end.var)) or "time-table" in self.rule:
            return None
        forward = rises != (self.rule == "not-first-last")
        if not forward:
            own, others = own.mirrored(), {index: known.mirrored() for index, known in others.items()}
        if self.rule == "not-first-last":
            return windows.not_last(list(others.values()), own, forward)
        time = literal.value + (start.offset if forward else -end.offset)
        arcs = [self.orders[premise][:: 1 if forward else -1] for premise in self.premises if premise in self.orders]
        before = {first for first, second in arcs if second == start.var}
        earlier = [known for index, known in others.items() if self.times[index][0].var in before]
        why = windows.waiting(earlier, list(others.values()), own, time, forward)
        return why or windows.outside_window(list(others.values()), own, time, forward)
