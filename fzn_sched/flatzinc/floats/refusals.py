"""Say which floats cannot be scaled, by the names that they have in the model."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import product
from typing import Any

from fzn_sched.flatzinc.floats.calls import variables_in
from fzn_sched.model.data import Constraint, Floats, FloatVar, InputError, Model, Var

MADE_UP = ("X_INTRODUCED_", "_objective")
MOST_NAMES = 3


class Refusals:
    def __init__(self, model: Model, floats: Floats) -> None:
        self.floats = floats
        self.names: dict[Any, str] = {}
        variables: list[Var | FloatVar] = [*model.variables, *floats.variables]
        places: list[tuple[str, Any]] = [(var.name, var) for var in variables]
        for output in model.outputs:
            indices = product(*(range(low, high + 1) for low, high in output.dimensions or ()))
            for index, term in zip(indices, output.terms, strict=True):
                places.append((f"{output.name}[{','.join(map(str, index))}]" if index else output.name, term))
        for array, terms in model.arrays.items():
            places += [(f"{array}[{place}]", term) for place, term in enumerate(terms, 1)]
        for name, term in places:
            if not name.startswith(MADE_UP):
                self.names.setdefault(term, f"`{name}`")
        self.names.setdefault(model.objective, "the objective")

    def continuous(self, unknown: list[FloatVar]) -> InputError:
        named = [var for var in unknown if self.names.get(var, "").startswith("`")]
        subject = self.listed(named) or f"a float{self.context(unknown[:1])}"
        return InputError(
            f"{subject} can vary continuously, and fzn-sched takes only floats that integer variables determine; "
            "define each float with `=`, or use another solver",
            (named or unknown)[0].line,
        )

    def unsupported(self, constraint: Constraint) -> InputError:
        return InputError(
            f"`{constraint.name}`{self.context(variables_in(constraint.args))} cannot be scaled to integers exactly; "
            "put its values in an array, or use another solver",
            constraint.line,
        )

    def too_fine(self, constraint: Constraint, finest: float) -> InputError:
        """The last argument is often the result, and so the best name."""
        where = self.context(variables_in(constraint.args)[::-1])
        advice = f"round numbers such as {finest}, as in `round(1000 * w) / 1000`, or narrow the variables"
        if constraint.name == "float_div":
            advice = "multiply by the divisor instead, or give it fewer values"
        message = f"the floats{where} need more precision than fits in the solver's integers; {advice}"
        return InputError(message, constraint.line)

    def context(self, start: Iterable[FloatVar | Var]) -> str:
        """The named variables that the fewest constraints link to these."""
        links: dict[FloatVar | Var, list[list[FloatVar | Var]]] = defaultdict(list)
        for constraint in self.floats.constraints:
            for var in (scope := variables_in(constraint.args)):
                links[var].append(scope)
        reached = dict.fromkeys(start)
        while reached and not self.listed(reached):
            scopes = {id(scope): scope for var in reached for scope in links.pop(var, ())}
            reached = {var: None for scope in scopes.values() for var in scope if var in links}
        return f" around {self.listed(reached)}" if reached else ""

    def listed(self, variables: Iterable[FloatVar | Var]) -> str:
        names = [self.names[var] for var in variables if var in self.names]
        if len(names) > MOST_NAMES:
            names[MOST_NAMES:] = [f"{len(names) - MOST_NAMES} more"]
        return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
