"""Gaussian elimination, for floats that only several equations together determine, as a price and its tax."""

from collections.abc import Container, Iterator, Sequence

from fzn_sched.flatzinc.floats.calls import Linear, Row
from fzn_sched.flatzinc.floats.grids import ZERO
from fzn_sched.model.data import FloatVar

WORK_PER_TERM = 200  # a large linear program is refused, and should not take minutes to get there


def eliminate(equations: Sequence[Linear], known: Container[FloatVar]) -> Iterator[Linear]:
    """Equations that follow from these, and have one unknown."""
    pivots: dict[FloatVar, Row] = {}
    work = WORK_PER_TERM * sum(len(equation.row) for equation in equations)
    for equation in equations:
        row = equation.row
        while unknowns := [var for var in row if isinstance(var, FloatVar) and var not in known]:
            var = next((var for var in unknowns if var in pivots), None)
            if var is None:
                pivots[unknowns[0]] = row
                if len(unknowns) == 1:
                    yield equation._replace(row=row)
                break
            row = cancel(var, row, pivots[var])
            if (work := work - len(row)) < 0:
                return


def cancel(var: FloatVar, row: Row, pivot: Row) -> Row:
    factor = row[var] / pivot[var]
    changed = row | {key: row.get(key, ZERO) - factor * weight for key, weight in pivot.items()}
    return {key: weight for key, weight in changed.items() if weight}
