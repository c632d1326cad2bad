"""Read the conditions of a rule for a pair of tasks as "both are on the same machine"."""

from typing import NamedTuple

from fzn_sched.presolve.problem import Disjunction, Problem
from fzn_sched.terms import TRUE, Literal, View, ge, is_negative, le, negated, opposite, positive

MOST_MACHINES = 200


class Choice(NamedTuple):
    """A task is on a machine if `var` has this value. Variable 0 has the value 0, so that means always."""

    var: int = 0
    value: int = 0


class Conditions:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.equalities = {literal: self.choice(view, value) for view, value, literal in problem.equalities}
        self.literals = {choice: literal for literal, choice in self.equalities.items()}
        self.unequal: dict[object, tuple[int, int]] = {}  # one guard, or two, that can hold only if two indices differ
        for terms, bound, guard, differs, _ in problem.linears:
            if differs and bound == 0 and len(terms) == 2 and terms[0][0] == terms[1][0]:
                self.note_unequal(guard, terms[0][1], opposite(terms[1][1]))
        for rule in problem.disjunctions:
            first, second = rule.first, rule.second
            is_unit = first.weight == second.weight == 1 and first.length == second.length == 0
            if rule.unless and is_unit and (first.before, first.after) == (second.after, second.before):
                self.note_unequal((first.guard, second.guard), first.before, first.after)
        self.owners: dict[int, set[int]] = {}  # the starts of the tasks that all of a variable's rules are about

    def note_unequal(self, key: object, one: int, other: int) -> None:
        if is_negative(one) == is_negative(other) and self.is_narrow(one) and self.is_narrow(other):
            self.unequal[key] = positive(one), positive(other)

    def is_narrow(self, var: int) -> bool:
        return bool(-self.problem.bounds[opposite(var)] - self.problem.bounds[var] < MOST_MACHINES)

    def values(self, var: int) -> range:
        """Of a narrow variable."""
        return range(int(self.problem.bounds[var]), 1 - int(self.problem.bounds[opposite(var)]))

    def choice(self, view: View, value: int) -> Choice:
        value -= view.offset
        return Choice(positive(view.var), -value if is_negative(view.var) else value)

    def indices(self, rule: Disjunction) -> tuple[int, int] | None:
        """Two variables, if the rule applies whenever they are equal."""
        if (rule.first.guard, rule.second.guard) in self.unequal:
            return None
        return self.unequal.get(rule.unless[0] if len(rule.unless) == 1 else tuple(rule.unless))

    def choices(self, holding: list[Literal]) -> list[Choice] | None:
        """The literals as values of variables. None if they leave one of those more than one value."""
        found: list[Choice] = []
        lows: dict[int, int] = {}
        for literal in holding:
            if literal in self.equalities:
                found.append(self.equalities[literal])
            elif literal != TRUE:
                lows[literal.var] = max(literal.value, lows.get(literal.var, literal.value))
        for var in sorted(set(map(positive, lows))):
            low, high = (lows.get(signed, self.problem.bounds[signed]) for signed in (var, opposite(var)))
            if low != -high:
                return None
            found.append(Choice(var, int(low)))
        return found

    def selectors(self, rule: Disjunction) -> list[Choice] | None:
        return self.choices([negated(literal) for literal in rule.unless])

    def note_owners(self, rule: Disjunction, variables: list[int]) -> None:
        for var in variables:
            self.owners.setdefault(var, set(rule.starts)).intersection_update(rule.starts)

    def are_in_order(self, rule: Disjunction, one: int, other: int) -> bool | None:
        """Does the first variable go with the rule's first task, and the second with its second, or the reverse?"""
        x, y = rule.starts
        for in_order, (mine, theirs) in ((True, (one, other)), (False, (other, one))):
            if (not mine or self.owners[mine] == {x}) and (not theirs or self.owners[theirs] == {y}):
                return in_order
        return None

    def literal(self, choice: Choice) -> Literal:
        """The literal that the choice is made. It may be a new one."""
        problem, view = self.problem, View(choice.var)
        if choice.value == problem.low(view):
            return le(view, choice.value) if choice.var else TRUE
        if choice.value == problem.high(view):
            return ge(view, choice.value)
        if choice not in self.literals:
            self.literals[choice] = problem.new_literal()
            problem.equalities.append((view, choice.value, self.literals[choice]))
        return self.literals[choice]
