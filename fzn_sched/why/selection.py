"""Ask the solver about some of a model's constraints. All that `why` claims is found out here."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from fzn_sched.model.check import Checker
from fzn_sched.model.data import Constraint, InputError, Model, Term, Var
from fzn_sched.model.polarity import half_reify
from fzn_sched.options import Options
from fzn_sched.search.searcher import Searcher
from fzn_sched.workers.solve import solve

SECOND = 100_000_000
"""About a second of the engine's work. Effort is counted in work, so that an answer is the same on every run."""


class Outcome(NamedTuple):
    value: int | None  # the objective's, in the best solution; None if no solution was found
    proved: bool  # that there is no solution, or no better one
    tired: bool  # more effort could tell more
    work: int

    def refuted(self) -> bool:
        return self.proved and self.value is None


def variables_in(arguments: Iterable[Any]) -> Iterator[Var]:
    for argument in arguments:
        if isinstance(argument, Var):
            yield argument
        elif isinstance(argument, list):
            yield from (term for term in argument if isinstance(term, Var))


class Selection(NamedTuple):
    """Constraints, and what stands for some of their variables. Nothing is changed by solving."""

    constraints: Sequence[Constraint]
    values: Mapping[Var, Term]

    def given(self, values: Mapping[Var, Term]) -> "Selection":
        return Selection(self.constraints, {**self.values, **values})

    def model(self, goal: str, objective: Term) -> Model:
        """A model of its own, with only the variables that are used."""
        model = Model()
        copies: dict[Term, Term] = {}

        def copy(term: Term) -> Term:
            if not isinstance(term, Var):
                return term
            if term not in copies:
                other = self.values.get(term, term)
                is_own = other is term
                copies[term] = (
                    model.new_var(term.name, term.lb, term.ub, term.is_bool, term.values) if is_own else copy(other)
                )
            return copies[term]

        for constraint in self.constraints:
            arguments = [list(map(copy, each)) if isinstance(each, list) else copy(each) for each in constraint.args]
            model.constraints.append(Constraint(constraint.name, arguments, constraint.line))
        model.goal, model.objective = goal, copy(objective)
        return model

    def solve(self, effort: float, goal: str = "satisfy", objective: Term = 0) -> Outcome:
        """Raises InputError if the numbers are too large for the solver."""
        model = self.model(goal, objective)
        half_reify(model)
        run = Run(model, effort)
        proved = False
        with suppress(Stop):
            proved = solve(model, Options(free=True), run)
        if run.best is not None and (violation := Checker(model).violated(run.best)):
            raise RuntimeError(f"a solution was withheld because {violation}")
        found = model.objective
        value = None if run.best is None else run.best[found.index] if isinstance(found, Var) else found
        return Outcome(value, proved, run.tired, run.searcher.engine.work if run.searcher else 0)

    def attempt(self, effort: float, goal: str = "satisfy", objective: Term = 0) -> Outcome:
        """Without some constraints a variable may be too wide for the solver, which then proves nothing."""
        try:
            return self.solve(effort, goal, objective)
        except InputError:
            return Outcome(None, False, False, 0)


class Stop(Exception):
    pass


class Run:
    """Listens to one solve, and stops it when it has told enough or the effort is spent."""

    def __init__(self, model: Model, effort: float) -> None:
        self.satisfies = model.goal == "satisfy"
        self.effort = effort
        self.best: list[int] | None = None
        self.searcher: Searcher | None = None
        self.tired = False

    def begin(self, searcher: Searcher) -> None:
        self.searcher = searcher

    def solution(self, values: list[int]) -> None:
        self.best = values
        if self.satisfies:
            raise Stop

    def progress(self, searcher: Searcher) -> None:
        self.tired = searcher.engine.work > self.effort
        if self.tired:
            raise Stop

    def news(self, searcher: Searcher) -> tuple[None, None]:
        return None, None

    def warn(self, message: str) -> None:
        """The outcome says as much."""

    def log(self, message: str) -> None:
        pass
