"""The two messages about variables without narrow bounds. Each names one, and if it can the one to blame."""

from fzn_sched.engine.engine import Engine
from fzn_sched.model.data import InputError, Model
from fzn_sched.presolve.problem import Problem
from fzn_sched.terms import Literal, pair_of


class OutOfReach(InputError):
    """All the values of a variable lie beyond the bounds that were assumed for it."""

    def __init__(self, problem: Problem, engine: Engine) -> None:
        super().__init__(f"a variable without bounds needs values past ±{reach_of(engine)}; give such variables bounds")
        self.problem = problem
        self.engine = engine

    def message_for(self, model: Model) -> str:
        engine, bounds = self.engine, self.problem.bounds
        beyond = {pair_of(var) for var, low in enumerate(bounds) if engine.lower(var) > max(low, 0) + engine.reach}
        return f"{self}{example(model, self.problem, engine, beyond)}"


def no_proof(model: Model, problem: Problem, engine: Engine) -> str:
    """For an engine whose refutation rests on assumed bounds."""
    text = f"no proof: variables without narrow bounds were searched only over a range of {reach_of(engine)}"
    return text + "; give them bounds" + example(model, problem, engine, assumed_in_conflict(engine))


def reach_of(engine: Engine) -> str:
    return f"2^{engine.reach.bit_length() - 1}"


def assumed_in_conflict(engine: Engine) -> set[int]:
    """The variable pairs whose assumed bounds the last conflict goes back to."""
    found: set[int] = set()
    unread, seen = engine.last_conflict()[1], set[Literal]()
    while unread and len(seen) < 10_000:
        literal = unread.pop()
        if literal not in seen and (event := engine.cause_of(literal)) >= 0:
            seen.add(literal)
            _, source, premises = engine.deduction(event, literal.value)
            found.update([pair_of(literal.var)] * (source.name == "decision"))
            unread += premises
    return found


def example(model: Model, problem: Problem, engine: Engine, blamed: set[int]) -> str:
    from fzn_sched.naming.words import name_of, objective_name

    wide = {pair_of(var) for var, low in enumerate(problem.bounds) if low < -engine.reach}
    pairs = {var: pair_of(view.var) for var, view in zip(model.variables, problem.views, strict=True)}
    variables = sorted((var for var in pairs if pairs[var] in wide), key=lambda var: pairs[var] not in blamed)
    name = name_of(model, *variables)
    if not name and model.objective in variables and not (name := objective_name(model)):
        return ", starting with the objective"
    return f", starting with `{name or variables[0].name}`" if variables else ""
