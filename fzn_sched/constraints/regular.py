"""`regular` as clauses on the automaton, unrolled along the variables. They keep every value supported.

States from which the same endings are accepted are one node. A literal for each step says "this symbol, into this
node". It needs a step before it and a step after it, and a value needs one of its steps.
"""

from collections import defaultdict
from collections.abc import Callable

from fzn_sched.constraints.poster import Poster
from fzn_sched.terms import TRUE, Literal, View, negated

Step = tuple[int, int]
"""A symbol, and the state or the node that it leads to."""


def unroll(
    values: list[list[int]], symbols: int, table: list[int], first: int, accepting: set[int]
) -> list[list[tuple[Step, ...]]]:
    """For each variable, the steps out of each node before it. A layer is empty if no word is accepted."""
    states, reached = {first}, []
    for allowed in values:
        known = sorted(state for state in states if 1 <= state <= len(table) // symbols)
        reached.append({state: [(x, table[(state - 1) * symbols + x - 1]) for x in allowed] for state in known})
        states = {after for steps in reached[-1].values() for _, after in steps}
    node_of = dict.fromkeys(accepting, 0)
    layers = []
    for layer in reversed(reached):
        nodes: dict[tuple[Step, ...], int] = {}
        ways = {state: tuple((x, node_of[to]) for x, to in steps if to in node_of) for state, steps in layer.items()}
        node_of = {state: nodes.setdefault(steps, len(nodes)) for state, steps in ways.items() if steps}
        layers.append(list(nodes))
    return layers[::-1]


def post_regular(
    poster: Poster, xs: list[View], symbols: View, table: list[View], first: View, accepting: list[View]
) -> None:
    """All but `xs` are constants. `table` has a row for each state, and both states and symbols count from 1."""
    engine, finals = poster.engine, {state.offset for state in accepting}
    for x in xs:
        poster.confine(x, 1, min(symbols.offset, len(table)))
    if not xs and first.offset not in finals:
        engine.add_clause([])
    if engine.refuted:
        return
    equals = [dict(poster.open_values(x)) for x in xs]
    layers = unroll(list(map(list, equals)), symbols.offset, [state.offset for state in table], first.offset, finals)
    entering: dict[int, list[Literal]] = {0: [TRUE]}  # by node
    for layer, equal in zip(layers, equals, strict=True):
        sources: dict[Step, list[Literal]] = defaultdict(list)
        for node, steps in enumerate(layer):
            for step in steps:
                sources[step] += entering.get(node, [])
        taken = {step: engine.new_literal() for step in sources}
        for node, steps in enumerate(layer):
            for literal in entering.get(node, []):
                engine.add_clause([negated(literal), *(taken[step] for step in steps)])
        entering = defaultdict(list)
        for (value, node), literal in taken.items():
            engine.add_clause([negated(literal), equal[value]])
            engine.add_clause([negated(literal), *sources[value, node]])
            entering[node].append(literal)
        for value, literal in equal.items():
            engine.add_clause([negated(literal), *(each for (symbol, _), each in taken.items() if symbol == value)])


BUILTINS: dict[str, Callable[..., None]] = {"sched_regular": post_regular}
