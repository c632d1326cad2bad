"""Post the constraints that are not about scheduling, and probe them."""

from collections.abc import Iterable, Sequence
from typing import Any

from fzn_sched.constraints.builtins import post_call
from fzn_sched.constraints.long_sums import Parts
from fzn_sched.constraints.poster import Poster
from fzn_sched.engine.engine import Engine
from fzn_sched.model.data import InputError
from fzn_sched.presolve.problem import Call, Linear, Problem
from fzn_sched.terms import INFINITY, SAFE, Bound, Literal, View, negated, opposite

PROBING_WORK = 50_000_000
PROBED_RANGE = 2**40
MOST_ENTRIES = 200_000  # past these, posting the builtins a second time takes longer than probing them is worth


class RangeError(InputError):
    """Numbers that would overflow. Assuming narrower bounds for wide variables may help."""

    def __init__(self, line: int) -> None:
        what = "this constraint's numbers are" if line else "a variable's values are"
        super().__init__(f"{what} too large: sums and products must stay within ±2^{SAFE.bit_length() - 1}", line)


def post_logic(engine: Engine, problem: Problem, linears: Iterable[Linear], calls: Iterable[Call]) -> Poster:
    line = 0
    try:
        poster = Poster(engine)
        parts = Parts(poster)
        for view, value, literal in problem.equalities:
            poster.adopt_equals(view, value, literal)
        for clause in problem.clauses:
            engine.add_clause(clause)
        for terms, bound, guard, differs, line in linears:
            if differs:
                poster.linear_ne(terms, bound, guard)
            else:
                poster.linear_le(parts.shorten(terms), bound, guard)
        for name, args, line in calls:
            post_call(poster, name, args)
    except OverflowError:
        raise RangeError(line) from None
    return poster


def variables_in(args: list[Any]) -> list[int]:
    return [item.var for arg in args for item in (arg if isinstance(arg, list) else [arg])]


class Prober:
    """An engine with only the clauses, sums and builtins, so that a probe is quick. It assumes no bounds."""

    def __init__(self, problem: Problem) -> None:
        self.engine = engine = Engine(INFINITY)
        bounds = problem.bounds
        wide = {var for var in range(len(bounds)) if min(bounds[var], bounds[opposite(var)]) < -PROBED_RANGE}
        try:
            for var in range(2, len(bounds), 2):
                engine.new_var(max(bounds[var], -INFINITY), min(-bounds[opposite(var)], INFINITY))
            linears = [linear for linear in problem.linears if wide.isdisjoint(var for _, var in linear.terms)]
            calls = problem.calls if problem.entries() <= MOST_ENTRIES else []
            post_logic(engine, problem, linears, [call for call in calls if wide.isdisjoint(variables_in(call.args))])
            self.usable = engine.start()
        except (RangeError, OverflowError):
            self.usable = False

    def __call__(self, literals: Sequence[Literal], views: Sequence[View]) -> list[tuple[Bound, Bound]] | None:
        engine = self.engine
        if not self.usable or engine.work > PROBING_WORK:
            return [(float("-inf"), float("inf"))] * len(views)
        possible = all(
            engine.holds(literal) or (not engine.holds(negated(literal)) and engine.assume(literal))
            for literal in literals
        )
        found = [engine.range_of(view) for view in views]
        engine.undo(0)
        return found if possible else None
