"""Builtins whose variables take different values: `all_different`, `inverse`, `circuit` and `subcircuit`."""

from collections.abc import Callable

from fzn_sched.constraints.distinct import AtMostOne, HallIntervals
from fzn_sched.constraints.poster import NARROW, Poster
from fzn_sched.terms import Literal, View, minus, negated, plus

MAX_VALUE_LITERALS = 100_000
"""A constraint that would need more relies on bounds alone."""


def has_few_values(poster: Poster, views: list[View]) -> bool:
    sizes = [high - low + 1 for low, high in map(poster.engine.range_of, views)]
    return max(sizes) <= max(NARROW, 4 * len(views)) and sum(sizes) <= MAX_VALUE_LITERALS


def post_all_different(poster: Poster, views: list[View]) -> None:
    engine = poster.engine
    if len(set(views)) < len(views):
        engine.add_clause([])
    if len(views) < 2:
        return
    poster.check_views(views)
    HallIntervals(engine, views)
    HallIntervals(engine, [minus(view) for view in views])
    if not has_few_values(poster, views):
        return
    takers: dict[int, list[Literal]] = {}
    for view in views:
        for value, literal in poster.open_values(view):
            takers.setdefault(value, []).append(literal)
    for literals in takers.values():
        if len(literals) > 1:
            AtMostOne(engine, literals)
        if len(takers) <= len(views):  # every value is needed
            engine.add_clause(literals)


def post_inverse(poster: Poster, forward: list[View], backward: list[View]) -> None:
    """Both are numbered from 0. Their value literals are the same ones."""
    from fzn_sched.constraints.arrays import post_element

    if len(forward) != len(backward):
        poster.engine.add_clause([])
    for view in forward + backward:
        poster.confine(view, 0, len(forward) - 1)
    if not forward or poster.engine.refuted:
        return
    if has_few_values(poster, forward):
        for i, view in enumerate(forward):
            for j, other in enumerate(backward):
                poster.adopt_equals(other, i, poster.equals(view, j))
    else:
        for views, others in (forward, backward), (backward, forward):
            for i, view in enumerate(views):
                post_element(poster, plus(view, 1), others, View(0, i), selectors=False)
    post_all_different(poster, forward)


def post_subcircuit(poster: Poster, successors: list[View], all_visited: bool = False) -> None:
    """Nodes are numbered from 0."""
    from fzn_sched.constraints.circuit import NoShortTours

    for view in successors:
        poster.confine(view, 0, len(successors) - 1)
    if not successors or poster.engine.refuted:
        return
    for node, view in enumerate(successors if all_visited else ()):
        poster.engine.add_clause([negated(poster.equals(view, node))])
    post_all_different(poster, successors)
    with_literals = has_few_values(poster, successors)
    NoShortTours(poster.engine, [poster.values(view, with_literals) for view in successors], all_visited)


def post_circuit(poster: Poster, successors: list[View]) -> None:
    post_subcircuit(poster, successors, all_visited=True)


BUILTINS: dict[str, Callable[..., None]] = {
    "fzn_all_different_int": post_all_different,
    "sched_inverse": post_inverse,
    "sched_circuit": post_circuit,
    "sched_subcircuit": post_subcircuit,
}
