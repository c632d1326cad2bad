"""The core of MiniZinc's `assume`: the assumptions that a finished solve needed for its proof."""

import time
from collections.abc import Iterator
from contextlib import suppress

from fzn_sched.model.data import Constraint, InputError, Term, Var
from fzn_sched.why.background import last_of
from fzn_sched.why.selection import Outcome, Selection
from fzn_sched.why.shrinking import Shrinker
from fzn_sched.workers.supervisor import Supervisor

LEAST_SECONDS = 2
TIMES_THE_SOLVE = 10


def core_line(run: Supervisor, deadline: float | None) -> str:
    """All the assumptions are a core. It is made minimal if there is time: the user asked only for a solve."""
    model = run.model
    if run.solutions and run.cost is None:
        return ""
    assumed = list(dict.fromkeys(term for each in model.assumptions for term in each.args[0] if term != 1))
    hard = [constraint for constraint in model.constraints if constraint not in model.assumptions]
    better = []
    if run.cost is not None:
        hard.append(Constraint("int_lin_le", [[run.sign], [model.objective], run.cost - 1]))
        if isinstance(model.objective, Var) and not model.objective_scale:  # MiniZinc has no name for a scaled one
            better = [f"{model.objective.name} {'<' if run.sign > 0 else '>'} {run.sign * run.cost}"]
    now = time.monotonic()
    end = now + max(LEAST_SECONDS, TIMES_THE_SOLVE * (now - run.started))
    core = names_of(assumed)
    with suppress(InputError):
        core = last_of(smaller_cores(hard, assumed), core, min(end, deadline or end))
    return f"%%%mzn-core: [{', '.join(core + better)}]\n"


def smaller_cores(hard: list[Constraint], assumed: list[Term]) -> Iterator[list[str]]:
    def attempt(terms: list[Term], effort: float) -> Outcome:
        return Selection([*hard, Constraint("array_bool_and", [terms, 1])], {}).attempt(effort)

    return map(names_of, Shrinker(assumed, attempt, 0).steps())


def names_of(terms: list[Term]) -> list[str]:
    return [term.name if isinstance(term, Var) else "false" for term in terms]
