"""Weaken `b <-> c` to `b -> c`, where b is hidden and a true b never hurts.

Setting such Booleans true wherever their conditions hold turns a solution of the weaker model into one of the
original, with the same output and objective. MiniZinc could half-reify by itself, but `mznlib/` does not ask it to:
version 2.6.4 takes the wrong direction under a negated comparison, as in `sum(conditions) >= 2 -> p`.
"""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import cython

from fzn_sched.model.data import Annotation, Constraint, Model, Var
from fzn_sched.model.signatures import CONNECTIVES, RELATIONS

HALVES = {name + "_reif": name + "_imp" for name in RELATIONS} | {name: name + "_imp" for name in CONNECTIVES}

# Against a constant these are a single literal of the engine, which costs less than a guard.
ONE_LITERAL = {"int_le_reif", "int_lt_reif", "int_ne_reif"}

# How many leading arguments can only help the condition by becoming true.
RISING = {"bool_clause": 1, "bool_clause_reif": 1, "array_bool_and": 1, "array_bool_or": 1, "bool_and": 2, "bool_or": 2}


def half_reify(model: Model) -> None:
    """Change the model in place. Its variables keep their places."""
    definitions = weakenable(model)
    for constraint in definitions.values():
        constraint.name = HALVES[constraint.name]
    shorten_chains(model, definitions)


def weakenable(model: Model) -> dict[Var, Constraint]:
    """Each such Boolean, with the constraint that defines it."""
    exact = [model.objective, model.annotations, [output.terms for output in model.outputs]]
    definitions: dict[Var, Constraint] = {}
    for constraint in model.constraints:
        args = constraint.args
        rising = RISING.get(constraint.name, 0)
        if constraint.name not in HALVES:
            exact += args[rising:]
        elif args[-1] == 1:
            exact += args[rising:-1]
        elif constraint.name in ONE_LITERAL and not (isinstance(args[0], Var) and isinstance(args[1], Var)):
            exact += args
        elif isinstance(args[-1], Var) and args[-1].ub == 1 and args[-1] not in definitions:
            definitions[args[-1]] = constraint
            exact += args[rising:-1]
        else:
            exact += args
    keep_exact(exact, definitions)
    return definitions


@cython.cfunc
def keep_exact(items: Iterable[Any], definitions: dict[Var, Constraint]) -> None:
    """Drop the definitions of the variables in `items`, and of those that they are defined from."""
    pending = list(items)
    seen: set[int] = set()
    while pending and definitions:
        item = pending.pop()
        if isinstance(item, Var):
            if item in definitions:
                pending += definitions.pop(item).args
        elif isinstance(item, list):
            if id(item) not in seen:  # constraints share long arrays
                seen.add(id(item))
                pending += item
        elif isinstance(item, Annotation):
            pending += item.args


def shorten_chains(model: Model, definitions: dict[Var, Constraint]) -> None:
    """Turn `a -> b` and `b -> c` into `a -> c`, where b has no other use."""
    links = [c for c in model.constraints if c.name == "bool_clause" and len(c.args[0]) == len(c.args[1]) == 1]
    if not links:
        return
    uses: Counter[object] = Counter()
    for constraint in model.constraints:
        name = constraint.name.removesuffix("_imp")
        for argument in constraint.args[: RISING.get(name, 0)]:
            uses.update(argument if isinstance(argument, list) else [argument])
    dropped = set()
    while links:
        link = links.pop()
        [middle], [guard] = link.args
        if middle not in definitions or uses[middle] > 1 or middle.lb == 1:
            continue
        definition = definitions.pop(middle)
        definition.args = [*definition.args[:-1], guard]
        middle.ub = 0
        dropped.add(link)
        if definition.name == "array_bool_and_imp":
            parts = [Constraint("bool_clause", [[part], [guard]], definition.line) for part in definition.args[0]]
            model.constraints += parts
            links += parts
            dropped.add(definition)
    model.constraints = [constraint for constraint in model.constraints if constraint not in dropped]
