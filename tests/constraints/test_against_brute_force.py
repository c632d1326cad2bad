import os
from random import Random

import pytest

from fzn_sched.constraints import arrays, permutations, poster
from tests.constraints.random_builtins import MAKERS, Scope, check_against_brute_force

SEEDS = int(os.environ.get("FZN_SCHED_SEEDS", "100"))


def check(names, seed, **options):
    rng = Random(f"{names} {seed}")
    scope = Scope(rng, 600)
    print("seed", seed, names)
    check_against_brute_force(scope.domains, [MAKERS[name](scope) for name in names], rng, **options)


@pytest.fixture
def as_if_wide(monkeypatch):
    """Treat small domains as the poster treats wide ones."""
    monkeypatch.setattr(poster, "NARROW", 0)
    monkeypatch.setattr(arrays, "NARROW", 0)
    monkeypatch.setattr(permutations, "MAX_VALUE_LITERALS", 0)


@pytest.mark.parametrize("name", MAKERS)
def test_one_builtin(name):
    for seed in range(SEEDS):
        check([name], seed)


@pytest.mark.parametrize("name", ["linear_ne", "element", "all_different", "circuit", "subcircuit", "inverse"])
def test_wide_domains(name, as_if_wide):
    for seed in range(SEEDS):
        check([name], seed)


@pytest.mark.parametrize("name", ["element", "lookup"])
def test_long_arrays(name, monkeypatch):
    monkeypatch.setattr(arrays, "MAX_SELECTORS", 0)
    for seed in range(SEEDS):
        check([name], seed)


@pytest.mark.parametrize("learning", [True, False])
def test_all_solutions_of_several_builtins(learning):
    for seed in range(2 * SEEDS):
        check(Random(seed).choices(list(MAKERS), k=3), seed, limit=None, learning=learning)
