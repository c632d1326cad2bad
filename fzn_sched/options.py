"""What a user can ask of one solve."""

from typing import NamedTuple

TECHNIQUES = {
    "disjunctions": "recovering order literals and unary resources from pairs",
    "optional-tasks": "reading 0-or-k demands and durations as optional tasks",
    "modes": "probing for alternatives and the windows of optional tasks",
    "cliques": "unary resources implied by cumulatives",
    "pools": "a cumulative resource over the machines of alternatives",
    "local-search": "all local search",
    "annealing": "local search on the model's own decisions",
    "tabu": "tabu search",
    "lns": "large-neighbourhood search",
    "probing": "probing the objective from below",
    "cores": "core-guided search on an objective that is a sum",
    "steps": "large objective steps",
}
RETIRED = {"hint"}  # `--without` still takes these names


class Options(NamedTuple):
    solutions: int | None = 1  # how many to find; None for all
    intermediate: bool = False
    free: bool = False
    statistics: bool = False
    verbose: bool = False
    seed: int = 0
    workers: int = 1
    rules: list[str] | None = None  # None lets the solver choose
    learning: bool = True
    without: frozenset[str] = frozenset()
