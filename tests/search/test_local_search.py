"""The general local search by itself: the engine only confirms what it proposes."""

import re
from contextlib import suppress
from functools import cache
from pathlib import Path
from random import Random

import pytest

from fzn_sched.building.build import build, prepare
from fzn_sched.flatzinc.reader import parse_model
from fzn_sched.model.check import Checker
from fzn_sched.model.polarity import half_reify
from fzn_sched.options import Options
from fzn_sched.search.annotations import Annotations
from fzn_sched.search.local import general
from fzn_sched.search.searcher import Finished, Searcher
from fzn_sched.search.strategies.local_search import LocalSearch
from tests.search import structured
from tests.solving.running import Run

STRUCTURES = {  # and what `-v` says of each
    "changeovers": "sequences: 1",
    "calendar": "those with a calendar",
    "modes": "sequences: 3, choices",
    "circuit": "circuits: 1",
    "permutation": "permutations: 1",
    "side_constraint": "other constraints",
}
SEEDS = range(4)
STEPS = 10
DECLARATIONS = Path(general.__file__).with_name("cells.pxd").read_text(encoding="utf-8")
KINDS = re.findall(r"^    ([A-Z_]+)\b", DECLARATIONS, re.MULTILINE)  # by number; Python cannot import a C enum


@cache
def problem(name, seed):
    return getattr(structured, name)(Random(seed))


class Alone:
    """A local search with no other strategy beside it, and its host. Every solution is checked."""

    def __init__(self, text, seed):
        model = parse_model(text)
        half_reify(model)
        self.checker, self.logs = Checker(model), []
        posted = build(prepare(model, Options()), Options())
        annotations = Annotations(model.annotations, posted.problem.views, model.constraints)
        self.searcher = Searcher(posted, annotations, self, seed, frozenset())
        assert posted.engine.start()
        self.search = LocalSearch(self.searcher)

    def log(self, message):
        self.logs.append(message)

    def solution(self, values):
        assert (violation := self.checker.violated(values)) is None, violation

    def improvements(self):
        """Anneal from the lower bounds in the shortest spells, and yield the cells of each better solution."""
        annealing, best = self.search.annealing, self.search.annealing.best_cost
        annealing.adopt(self.search.incumbent())
        for _ in range(300):
            if annealing.best_cost < best:
                best = annealing.best_cost
                yield annealing.best_values(list(range(len(self.search.layout.sources))))
            annealing.advance(1)


def wait_for_closure(start, length, present, *ends):
    closures = zip(ends[::2], ends[1::2], strict=True)
    return next((end - start for begin, end in closures if present and begin - length < start < end), 0)


FORMULAS = {
    "SUM": lambda *terms: sum(terms),
    "AT_LEAST": lambda *terms: sum(terms) >= 0,
    "ZERO": lambda *terms: sum(terms) == 0,
    "MAXIMUM": lambda *terms: max(terms),
    "WHEN": lambda condition, value: value if condition else -(2**59),
    "TIMES": lambda a, b: a * b,
    "ELEMENT": lambda place, *entries: entries[place - 1],
    "CLOSED": wait_for_closure,
}


@pytest.mark.parametrize("name", STRUCTURES)
def test_it_sees_the_structure_and_reaches_the_optimum_with_no_refusal(name):
    for seed in SEEDS:
        text, optimum = problem(name, seed)
        alone = Alone(text, seed)
        assert STRUCTURES[name] in alone.logs[0]
        with suppress(Finished):
            for _ in range(STEPS):
                alone.search.step()
                assert alone.search.refusals == 0
                if alone.searcher.best == optimum:
                    break
        assert alone.searcher.best == alone.search.annealing.best_cost == optimum


@pytest.mark.parametrize("name", STRUCTURES)
def test_the_engine_accepts_each_better_solution_at_its_cost(name):
    accepted = 0
    for seed in SEEDS:
        alone = Alone(problem(name, seed)[0], seed)
        for _ in alone.improvements():
            with suppress(Finished):
                alone.search.propose(alone.search.annealing.best_cost)
            assert alone.searcher.best == alone.search.annealing.best_cost
            accepted += 1
    assert accepted > len(SEEDS)


@pytest.mark.parametrize("name", STRUCTURES)
def test_cells_that_moves_have_kept_up_equal_cells_worked_out_afresh(name):
    compared = 0
    for seed in SEEDS:
        alone = Alone(problem(name, seed)[0], seed)
        for values in alone.improvements():
            for (kind, operands), (cell, _, _) in alone.search.layout.shared.items():
                arguments = [factor * values[source] + offset for source, factor, offset in operands]
                assert values[cell] == FORMULAS[KINDS[kind]](*arguments)
                compared += 1
    assert compared > len(SEEDS)


def test_the_engine_refuses_what_breaks_a_constraint_that_the_cells_leave_out():
    refused = 0
    for seed in range(8):
        text, optimum = structured.permutation(Random(seed), parity=True)
        alone = Alone(text, seed)
        with suppress(Finished):
            alone.search.step()
        assert alone.search.annealing.best_cost >= optimum  # a cost that was refused is forgotten
        refused += alone.search.refusals
        run = Run(text, Options(free=True, seed=seed))
        assert (run.proved, run.objectives[-1]) == (True, optimum)
    assert refused
