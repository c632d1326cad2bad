"""`--objective VALUE` as a bound on the solver's own integer for the objective.

MiniZinc never sees the value: it compares floats as doubles, and so could refuse one that the solver has printed.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import floor
from typing import NamedTuple

from fzn_sched.model.data import Constraint, InputError, Model, Scale, Var
from fzn_sched.naming.source import Tokens, outer, tokens_of, written
from fzn_sched.why.parts import Knob, Parts

OBJECTIVE = '"--objective"'  # the name of the constraint that the flag adds
FARTHEST = 2**60
WIDEST_MOVE = 2**49


class Demand(NamedTuple):
    tokens: Tokens  # the comparison, as if it stood in the model at the place of its goal
    value: str
    sign: int  # of the objective as a cost

    def most_cost(self, model: Model) -> int:
        """A value that prints like the one that was asked for is good enough."""
        scale = model.objective_scale or Scale(1, 0, 1)
        cost = floor(self.sign * (Fraction(self.value) * scale.divisor - scale.offset) / scale.factor)
        cost += model.objective_scale is not None and scale.value(self.sign * (cost + 1)) == float(self.value)
        least, most = self.costs(model)
        return max(least - 1, min(cost, most))

    def costs(self, model: Model) -> list[int]:
        """The least and the most that the objective's domain allows."""
        term = model.objective
        ends = (term.lb, term.ub) if isinstance(term, Var) else (term, term)
        return sorted(max(-FARTHEST, min(self.sign * end, FARTHEST)) for end in ends)

    def constraint(self, model: Model) -> Constraint:
        return Constraint("int_lin_le", [[self.sign], [model.objective], self.most_cost(model)])

    def add_to(self, parts: Parts, key: str) -> None:
        """As one more part, whose bound can move."""
        model, cost = parts.model, self.most_cost(parts.model)
        ends = sorted(self.sign * end for end in (cost, min(self.costs(model)[1], cost + WIDEST_MOVE)))
        knob = Knob(model.new_var("", ends[0], ends[1]), self.sign > 0, model.objective_scale, self.value)
        parts.add(key, Constraint("int_lin_le", [[self.sign, -self.sign], [model.objective, knob.var], 0]), knob)


def demand_for(items: Sequence[Tokens], value: str) -> Demand:
    for item in items:
        if item[0].text == "solve" and (places := outer(item, "minimize", "maximize")):
            goal, objective = item[places[0]], written(item[places[0] + 1 :])
            sign = 1 if goal.text == "minimize" else -1
            text = f"{objective if objective.isidentifier() else f'({objective})'} {'<=' if sign > 0 else '>='} {value}"
            return Demand([token._replace(line=goal.line) for token in tokens_of(text, goal.file)], value, sign)
    raise InputError("--objective needs a model that minimizes or maximizes")
