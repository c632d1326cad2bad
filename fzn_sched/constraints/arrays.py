"""Builtins over arrays: maximum, element and parity."""

from __future__ import annotations

from itertools import pairwise

from cython.cimports.fzn_sched.engine.engine import Engine
from cython.cimports.fzn_sched.terms import Literal, View, ge, le, negated

from fzn_sched.constraints.poster import NARROW, Poster
from fzn_sched.terms import FALSE, TRUE, minus, plus

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

MAX_SELECTORS = 1024
"""An index with more values is reasoned about by its bounds alone."""

MAX_ARCS = 128
"""Up to this many wide entries are also tied to the result by precedences, which detect cycles."""


def post_maximum(poster: Poster, result: View, entries: list[View]) -> None:
    from fzn_sched.constraints.choice import AtMostSome

    entries = list(dict.fromkeys(entries))
    poster.check_views([result, *entries])
    for entry in entries:
        poster.order(entry, result)
    if len(entries) == 1:
        poster.order(result, entries[0])
    else:
        AtMostSome(poster.engine, "maximum", result, [(TRUE, entry) for entry in entries])


def post_minimum(poster: Poster, result: View, entries: list[View]) -> None:
    post_maximum(poster, minus(result), [minus(entry) for entry in entries])


def post_element(poster: Poster, index: View, entries: list[View], result: View, selectors: bool = True) -> None:
    engine: Engine = poster.engine
    poster.confine(index, 1, len(entries))
    if engine.refuted:
        return
    first, last = map(int, engine.range_of(index))
    entries = entries[first - 1 : last]
    poster.check_views([index, result, *entries])
    if len(entries) > MAX_SELECTORS or not selectors:
        from fzn_sched.constraints.choice import AtMostIndexed

        AtMostIndexed(engine, result, plus(index, -first), entries)
        AtMostIndexed(engine, minus(result), plus(index, -first), [minus(entry) for entry in entries])
        return
    low, high = engine.range_of(result)
    entry: View
    for place, entry in enumerate(entries, first):
        if entry.var == 0 and not low <= entry.offset <= high:
            poster.adopt_equals(index, place, FALSE)
    options = [(selector, entries[place - first]) for place, selector in poster.open_values(index)]
    if len(options) == 1:
        poster.equate(result, options[0][1])
    elif False not in [engine.is_fixed(entry.var) for _, entry in options]:
        post_lookup(poster, options, result)
    else:
        _post_selection(poster, options, result)


def post_lookup(poster: Poster, options: list[tuple[Literal, View]], result: View) -> None:
    """An element of constants, as clauses: the result takes a value exactly if a place that holds it is selected."""
    engine: Engine = poster.engine
    places: dict[int, list[Literal]] = {}
    selector: Literal
    entry: View
    for selector, entry in options:
        places.setdefault(engine.lb(entry.var) + entry.offset, []).append(selector)
    if not places:
        engine.add_clause([])
        return
    values = sorted(places)
    poster.confine(result, values[0], values[-1])
    for below, above in pairwise(values):
        if above > below + 1:
            engine.add_clause([le(result, below), ge(result, above)])
    for value, selectors in places.items():
        if len(selectors) == 1:
            poster.adopt_equals(result, value, selectors[0])
            continue
        taken = poster.equals(result, value)
        engine.add_clause([negated(taken), *selectors])
        for selector in selectors:
            engine.add_clause([negated(selector), taken])


def _post_selection(poster: Poster, options: list[tuple[Literal, View]], result: View) -> None:
    from fzn_sched.constraints.choice import AtMostSome

    low, high = poster.engine.range_of(result)
    if high - low >= NARROW and len(options) <= MAX_ARCS:
        for selector, entry in options:
            poster.equate(result, entry, selector)
    AtMostSome(poster.engine, "element", result, options)
    AtMostSome(poster.engine, "element", minus(result), [(selector, minus(entry)) for selector, entry in options])


def post_xor(poster: Poster, literals: list[Literal]) -> None:
    """An odd number of the literals hold. A chain of literals carries the parity so far."""
    add_clause = poster.engine.add_clause
    odd = literals[0] if literals else FALSE
    for place, literal in enumerate(literals[1:], 2):
        after = TRUE if place == len(literals) else poster.engine.new_literal()
        add_clause([odd, literal, negated(after)])
        add_clause([negated(odd), negated(literal), negated(after)])
        add_clause([odd, negated(literal), after])
        add_clause([negated(odd), literal, after])
        odd = after
    add_clause([odd])


BUILTINS: dict[str, Callable[..., None]] = {
    "array_int_maximum": post_maximum,
    "array_int_minimum": post_minimum,
    "array_var_int_element": post_element,
    "array_bool_xor": post_xor,
}
