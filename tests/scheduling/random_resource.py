"""One resource with random tasks on an engine of its own, and a random walk through its search tree."""

from types import SimpleNamespace

from fzn_sched.engine.engine import Engine
from fzn_sched.scheduling.interval import Interval
from fzn_sched.scheduling.rules import UNARY_RULES, post_rules
from fzn_sched.scheduling.tasks import Tasks
from fzn_sched.terms import TRUE, View, constant, ge, le, minus, negated, plus


class RandomResource:
    """Its tasks may be optional, share a start, and vary in size. Times may be huge or negative."""

    def __init__(self, rng, rule, size):
        self.rng = rng
        self.engine = Engine()
        self.unary = rule in UNARY_RULES
        self.origin = rng.choice([0, -7, 10**12, -(10**12)])
        self.optional_share = rng.choice([0.3, 0.5] if "optional" in rule else [0, 0.2, 0.5])
        self.variable_share = rng.choice([0, 0, 0.4] if rule != "max-energy" else [0.3, 0.8])
        self.most = 1 if self.unary else rng.randint(2, 5)
        self.capacity = self.number(max(1, self.most - 1), self.most)
        self.horizon = int(size * rng.uniform(*((2, 3.5) if self.unary else (1.2, 2.4)))) + 2
        self.intervals = []
        for _ in range(size):
            self.intervals.append(self.new_interval())
        self.orders = None
        if rule == "precedence-graph" or (self.unary and rng.random() < 0.4):
            self.add_orders()
        self.rules = post_rules(Tasks(self.engine, self.intervals, self.capacity, self.orders), [rule])

    def variable(self, low, high, presence=TRUE):
        offset = self.rng.randint(-2, 2)
        return View(self.engine.new_var(low - offset, high - offset, presence), offset)

    def number(self, low, high):
        return self.variable(low, high) if low < high and self.rng.random() < self.variable_share else constant(high)

    def new_interval(self):
        rng, engine = self.rng, self.engine
        present = engine.new_literal() if rng.random() < self.optional_share else TRUE
        presence = present if rng.random() < 0.7 else TRUE
        longest = rng.randint(1, 5)
        duration = self.number(max(0, longest - rng.randint(1, 2)), longest)
        tallest = rng.randint(1, self.most)
        demand = self.number(max(0, tallest - rng.randint(1, 2)), tallest)
        est = rng.randint(0, self.horizon // 2)
        lct = max(est + longest, rng.randint(self.horizon // 2, self.horizon))
        shareable = [task.start for task in self.intervals if engine.presence_of(task.start.var) == TRUE]
        if present != TRUE and presence == TRUE and shareable and rng.random() < 0.4:
            start = rng.choice(shareable)
        else:
            start = self.variable(self.origin + est, self.origin + lct - self.low(duration), presence)
        if duration.var == 0:
            return Interval(start, plus(start, duration.offset), duration, demand, present)
        end = self.variable(self.origin + est, self.origin + lct, presence)
        guard = present if presence == TRUE else TRUE
        engine.add_precedence(plus(start, duration.offset), end, guard, duration.var)
        engine.add_precedence(plus(end, -duration.offset), start, guard, duration.var ^ 1)
        return Interval(start, end, duration, demand, present)

    def add_orders(self):
        """Order literals need tasks that surely take the resource, and whose variables vanish with them."""
        for task in self.intervals:
            if task.present != TRUE and self.engine.presence_of(task.start.var) == TRUE:
                self.intervals[self.intervals.index(task)] = self.with_optional_start(task)
        size = len(self.intervals)
        self.orders = [[TRUE] * size for _ in range(size)]
        for i, first in enumerate(self.intervals):
            self.engine.add_clause([ge(first.duration, 1)])
            self.engine.add_clause([ge(first.demand, 1)])
            for j, second in enumerate(self.intervals[:i]):
                self.orders[i][j] = self.engine.new_literal()
                self.orders[j][i] = negated(self.orders[i][j])
                self.engine.add_precedence(first.end, second.start, self.orders[i][j])
                self.engine.add_precedence(second.end, first.start, self.orders[j][i])

    def with_optional_start(self, task):
        start = self.variable(self.low(task.start), self.high(task.start), task.present)
        length = self.high(task.duration)
        return Interval(start, plus(start, length), constant(length), task.demand, task.present)

    def low(self, view):
        return self.engine.lower(view.var) + view.offset

    def high(self, view):
        return self.engine.upper(view.var) + view.offset

    def is_absent(self, task):
        return self.engine.holds(negated(task.present))

    def state(self, mirrored):
        """The tasks that are not absent, in the papers' words."""
        found = []
        for index, task in enumerate(self.intervals):
            start, end = (minus(task.end), minus(task.start)) if mirrored else (task.start, task.end)
            if not self.is_absent(task):
                times = {"est": self.low(start), "lst": self.high(start), "ect": self.low(end), "lct": self.high(end)}
                sizes = {"p": self.low(task.duration), "c": self.low(task.demand)}
                views = {"start": start, "end": end, "duration": task.duration, "demand": task.demand}
                present = self.engine.holds(task.present)
                orders = [row[index] for row in self.orders or []] if mirrored else self.orders and self.orders[index]
                found.append(SimpleNamespace(index=index, present=present, orders=orders, **times, **sizes, **views))
        return found

    def random_decision(self):
        """An open literal, or None if everything is decided."""
        rng = self.rng
        alive = [index for index, task in enumerate(self.intervals) if not self.is_absent(task)]
        views = [self.capacity]
        for index in alive:
            task = self.intervals[index]
            views += [task.start, task.start, task.end, task.duration, task.demand]
        choices = []
        for view in views:
            if self.low(view) < self.high(view):
                cut = rng.randrange(self.low(view), self.high(view))
                choices.append(rng.choice([le(view, cut), ge(view, cut + 1)]))
        literals = [self.intervals[index].present for index in alive]
        if self.orders:
            literals += [self.orders[i][j] for i in alive for j in alive if i != j]
        choices += [lit for lit in literals if not self.engine.holds(lit) and not self.engine.holds(negated(lit))]
        return rng.choice(choices) if choices else None

    def walk(self, steps):
        """Decide at random, learn from conflicts and sometimes undo. Yield whether each state is consistent."""
        engine = self.engine
        if engine.refuted:
            return
        consistent = engine.start()
        for _ in range(steps):
            yield consistent
            if not consistent:
                if engine.refuted or not engine.recover():
                    return
                consistent = True
                continue
            if engine.level and (self.rng.random() < 0.15 or self.random_decision() is None):
                engine.undo(self.rng.randrange(engine.level))
            literal = self.random_decision()
            if literal is None:
                return
            consistent = engine.assume(literal)
