"""The decisions that have a shape of their own, which a move must keep."""

from collections import defaultdict
from typing import NamedTuple

from fzn_sched.presolve.conditions import Conditions
from fzn_sched.presolve.problem import Problem
from fzn_sched.terms import TRUE, Literal, View, is_constant, pair_of, plus

TOUR_CALLS = "sched_circuit", "sched_subcircuit", "sched_inverse", "fzn_all_different_int"


class Tour(NamedTuple):
    """Views that take different values from 0 to `size - 1`. As successors, they make one tour."""

    kind: str  # "permutation", "circuit" or "subcircuit"
    views: list[View]
    inverse: list[View]  # or none
    size: int


class Choice(NamedTuple):
    """One variable, and its values if they are few."""

    var: int
    values: list[int]


class OneOf(NamedTuple):
    literals: list[Literal]


Decision = Tour | Choice | OneOf


def pairs_of(decision: Decision) -> list[int]:
    if isinstance(decision, Choice):
        return [pair_of(decision.var)]
    items = decision.literals if isinstance(decision, OneOf) else decision.views + decision.inverse
    return [pair_of(item.var) for item in items if not is_constant(item.var)]


def inverse_by_elements(problem: Problem, views: list[View]) -> list[View]:
    """An array with `array[views[i]] = i` for every i."""
    places = {view.var: place for place, view in enumerate(views) if not is_constant(view.var)}
    found: dict[tuple[tuple[View, ...], int], set[int]] = defaultdict(set)
    for name, args, _ in problem.calls:
        if name.endswith("element") and args[0].var in places and (value := problem.value(args[2])) is not None:
            place = places[args[0].var]
            if args[0] == plus(views[place], 1) and len(args[1]) == len(views):
                found[tuple(args[1]), place - value].add(place)
    return next(
        ([plus(view, shift) for view in array] for (array, shift), seen in found.items() if len(seen) == len(places)),
        [],
    )


def tours(problem: Problem) -> list[Tour]:
    """Circuits come first. Some may share variables."""
    found: list[Tour] = []
    inverses = {
        tuple(args[k]): args[1 - k] for name, args, _ in problem.calls if name == "sched_inverse" for k in (0, 1)
    }
    for name, args, _ in sorted(problem.calls, key=lambda call: not call.name.endswith("circuit")):
        if name in TOUR_CALLS and len(views := args[0]) > 2:
            size = len(views)
            if name == "fzn_all_different_int":
                low, high = min(map(problem.low, views)), max(map(problem.high, views))
                if not size <= high - low + 1 <= 4 * size:
                    continue
                views, size = [plus(view, -int(low)) for view in views], int(high - low + 1)
            inverse = inverses.get(tuple(views)) or (inverse_by_elements(problem, views) if size == len(views) else [])
            kind = name.removeprefix("sched_") if name.endswith("circuit") else "permutation"
            found.append(Tour(kind, list(map(problem.settled, views)), list(map(problem.settled, inverse)), size))
    return found


def modes(problem: Problem) -> list[Choice | OneOf]:
    """Which part of each alternative is present."""
    conditions = Conditions(problem) if problem.spans else None
    found: list[Choice | OneOf] = []
    for whole, parts, exclusive in problem.spans:
        literals = [part.present for part in parts if not problem.is_false(part.present)]
        if conditions and exclusive and whole.present == TRUE and len(literals) > 1:
            choices = [choice for literal in literals for choice in conditions.choices([literal]) or ()]
            if len(choices) == len(literals) and len({choice.var for choice in choices}) == 1:
                found.append(Choice(choices[0].var, [choice.value for choice in choices]))
            elif all(problem.is_binary(literal.var) for literal in literals):
                found.append(OneOf(literals))
    return found
