"""Order literals: for two tasks on a unary resource, the literal that says which is first."""

from collections import defaultdict

from fzn_sched.engine.engine import Engine
from fzn_sched.presolve.problem import Difference, Problem
from fzn_sched.scheduling.interval import Interval
from fzn_sched.terms import Literal, View, negated


class Orders:
    def __init__(self, engine: Engine, problem: Problem) -> None:
        self.engine = engine
        self.problem = problem
        self.literals: dict[tuple[View, View, View, View], Literal] = {}
        self.stated: dict[tuple[int, int], list[tuple[Difference, Difference]]] = defaultdict(list)
        self.all: list[tuple[Literal, int, int]] = []  # each with the start that it puts first, and the other
        for rule in problem.disjunctions:
            if not rule.unless:
                x, y = rule.starts
                self.stated[x, y].append((rule.first, rule.second))
                self.stated[y, x].append((rule.second, rule.first))
                self.all.append((rule.first.guard, x, y))

    def between(self, first: Interval, second: Interval) -> Literal:
        """The literal for "first before second": the model's own if it has one, or one that resources share."""
        key = first.start, first.end, second.start, second.end
        if key in self.literals:
            return self.literals[key]
        if (reverse := (second.start, second.end, first.start, first.end)) in self.literals:
            return negated(self.literals[reverse])
        rules = self.deciding(first, second)
        whole = [
            one.guard for one, other in rules if self.implies(one, first, second) and self.implies(other, second, first)
        ]
        literal = self.literals[key] = whole[0] if whole else rules[0][0].guard if rules else self.engine.new_literal()
        if not whole:
            self.engine.add_precedence(first.end, second.start, literal)
            self.engine.add_precedence(second.end, first.start, negated(literal))
        if not rules:
            self.all.append((literal, first.start.var, second.start.var))
        for one, _ in rules:
            if one.guard != literal:
                self.engine.add_clause([negated(one.guard), literal])
                self.engine.add_clause([one.guard, negated(literal)])
        return literal

    def deciding(self, first: Interval, second: Interval) -> list[tuple[Difference, Difference]]:
        """The model's rules whose two cases each rule out the other order, so that their guard is the order."""
        stated = self.stated.get((first.start.var, second.start.var), ())
        return [
            (one, other)
            for one, other in stated
            if self.decides(one, first, second) and self.decides(other, second, first)
        ]

    def decides(self, difference: Difference, first: Interval, second: Interval) -> bool:
        """Does the precedence start the second task too late to end before the first?"""
        low = self.problem.low
        lead = difference.weight + self.problem.bounds[difference.length] + second.start.offset
        if difference.before == first.start.var:
            return lead - first.start.offset + low(second.duration) > 0
        return (
            difference.before == first.end.var
            and lead - first.end.offset + low(first.duration) + low(second.duration) > 0
        )

    def implies(self, difference: Difference, first: Interval, second: Interval) -> bool:
        lead = difference.weight + second.start.offset
        if difference.before == first.start.var and difference.length == first.duration.var:
            return bool(lead >= first.start.offset + first.duration.offset)
        return difference.before == first.end.var and difference.length == 0 and lead >= first.end.offset
