"""For each paper, the instances on which it is measured, and the rules that are taken away.

The families were chosen on seeds 0 to 4, the odd-numbered projects and other shops. None of those is here.
"""

from collections.abc import Callable, Iterable
from pathlib import Path
from random import Random
from typing import NamedTuple

from benchmarks.papers.worth import generators

MODELS = Path(__file__).with_name("models")
FIRST_SEED = 100
SHOPS = ["abz6", "ft10", "orb01", "orb03", "orb04", "orb05", "orb06", "orb08", "orb09", "orb10"]
PROJECTS = [*range(2002, 2021, 2), *range(2502, 2521, 2)]


class Family(NamedTuple):
    paper: str
    name: str
    model: Path
    instances: list[str]  # the text of each data file
    free: bool
    withouts: list[list[str]]  # one for each row of the table


def generated(generator: Callable[[Random], str], count: int = 10) -> list[str]:
    return [generator(Random(FIRST_SEED + k)) for k in range(count)]


def read(paths: Iterable[Path]) -> list[str]:
    return [path.read_text(encoding="utf-8") for path in paths]


def families(data: Path) -> list[Family]:
    """`data` is a copy of the MiniZinc benchmarks."""
    return [
        Family(
            "Kuhnert",
            "`-alt` job shops, 10×10",
            MODELS / "alt_shop.mzn",
            read(data / "jobshop" / f"jobshop_{name}.dzn" for name in SHOPS),
            free=True,
            withouts=[["edge-finding", "optional-edge-finding"], ["optional-edge-finding"]],
        ),
        Family(
            "Barták and Čepek",
            "sequences with precedences",
            MODELS / "sequencing.mzn",
            generated(generators.sequencing),
            free=False,
            withouts=[["precedence-graph"]],
        ),
        Family(
            "Fahimi and Quimper",
            "job shops, 50×10",
            MODELS / "shop.mzn",
            generated(generators.large_shop),
            free=False,
            withouts=[["time-table", "overload", "detectable-precedences"], ["overload", "detectable-precedences"]],
        ),
        Family(
            "Vilím",
            "elastic tasks among rigid ones",
            MODELS / "elastic.mzn",
            generated(generators.elastic),
            free=True,
            withouts=[["max-energy"]],
        ),
        Family(
            "the thesis",
            "highly cumulative projects",
            data / "rcpsp" / "rcpsp.mzn",
            generated(generators.cumulative_project, 20),
            free=True,
            withouts=[["cumulative-edge-finding"]],
        ),
        Family(
            "the thesis",
            "Baptiste and Le Pape's projects",
            data / "rcpsp" / "rcpsp.mzn",
            read(data / "rcpsp" / "data_bl" / f"Bl{number}.dzn" for number in PROJECTS),
            free=True,
            withouts=[["cumulative-edge-finding"]],
        ),
    ]
