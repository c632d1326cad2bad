"""Tie the values of an array's index to those of its row and column.

MiniZinc writes `a[i, j]` as an element at `n * i + j`. Bounds on that sum say
nothing about the holes in `i` and `j`. With a lookup from the index to each, every value keeps a support.
"""

from itertools import product
from math import prod

from fzn_sched.constraints.arrays import MAX_SELECTORS, post_lookup
from fzn_sched.constraints.poster import Poster, Term
from fzn_sched.terms import View, constant, negated, opposite

MOST_PLACES = 150_000  # of all indices together


def post_indices(poster: Poster, indices: set[int], equations: list[tuple[list[Term], int]]) -> None:
    """Each equation says `terms == total`. The smallest arrays come first."""
    engine, found = poster.engine, []
    for terms, total in equations:
        for factor, var in terms:
            if factor == 1 and (var in indices or opposite(var) in indices):
                others = [term for term in terms if term[1] != var]
                places = prod(engine.upper(other) - engine.lower(other) + 1 for _, other in others)
                if places <= engine.upper(var) - engine.lower(var) + 1 + places // 2 <= MAX_SELECTORS + places // 2:
                    found.append((places, var, others, total))
    room = MOST_PLACES
    for places, var, others, total in sorted(found):
        if (room := room - places) >= 0 and not engine.refuted:
            post_index(poster, View(var), others, total)


def post_index(poster: Poster, index: View, axes: list[Term], total: int) -> None:
    """`index + axes == total`. Nothing is posted if two cells share a place."""
    values = [[value for value, _ in poster.open_values(View(var))] for _, var in axes]
    cells = {
        total - sum(factor * value for (factor, _), value in zip(axes, cell, strict=True)): cell
        for cell in product(*values)
    }
    if len(cells) < prod(map(len, values)):
        return
    selected = []
    for place, selector in poster.open_values(index):
        if place in cells:
            selected.append((selector, cells[place]))
        else:
            poster.engine.add_clause([negated(selector)])
    for axis, (_, var) in enumerate(axes):
        post_lookup(poster, [(selector, constant(cell[axis])) for selector, cell in selected], View(var))
