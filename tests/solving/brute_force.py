"""Every solution of a small model, by trying values and asking each constraint's plain meaning."""

from functools import cache

from fzn_sched.model.check import holds
from fzn_sched.model.data import Var


class TooLargeError(Exception):
    pass


def scope_of(constraint):
    terms = [term for arg in constraint.args for term in (arg if isinstance(arg, list) else [arg])]
    return sorted({term.index for term in terms if isinstance(term, Var)})


def all_solutions(model, domains, most_steps=30_000):
    """`domains` has the values to try for each name, in the order in which to try the variables."""
    indices = {var.name: var.index for var in model.variables}
    order = [indices[name] for name in domains]
    scopes = [scope_of(constraint) for constraint in model.constraints]
    due = [[] for _ in range(len(order) + 1)]  # the constraints that can be judged with so many values
    for number, scope in enumerate(scopes):
        due[max((order.index(index) + 1 for index in scope), default=0)].append(number)
    choices, values, found, steps = list(domains.values()), [0] * len(order), [], 0

    @cache
    def judge(number, *arguments):
        return holds(model.constraints[number], dict(zip(scopes[number], arguments, strict=True)))

    def extend(depth):
        nonlocal steps
        if (steps := steps + 1) > most_steps:
            raise TooLargeError
        if all(judge(number, *[values[index] for index in scopes[number]]) for number in due[depth]):
            if depth == len(order):
                found.append(list(values))
                return
            for value in choices[depth]:
                values[order[depth]] = value
                extend(depth + 1)

    extend(0)
    return found
