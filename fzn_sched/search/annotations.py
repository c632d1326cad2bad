"""What a model's solve annotations ask for."""

from collections.abc import Callable, Iterator
from itertools import count, repeat
from typing import Any

from fzn_sched.model.data import Annotation, Term, Var
from fzn_sched.search.branching.variables import CHOICES, SELECTIONS
from fzn_sched.terms import View, constant

NEAREST = {  # the engine keeps bounds, not sets of values, so these are read as their nearest kin
    "most_constrained": "first_fail",
    "max_regret": "input_order",
    "impact": "dom_w_deg",
    "indomain": "indomain_min",
    "indomain_median": "indomain_middle",
    "indomain_interval": "indomain_split",
}
ENDLESS = 2**60


def luby(scale: int) -> Iterator[int]:
    run, length = 1, 1
    while True:
        yield scale * length
        run, length = (run + 1, 1) if run & -run == length else (run, 2 * length)


def geometric(base: float, scale: float) -> Iterator[int]:
    while True:
        yield int(scale)
        scale = min(scale * max(base, 1), ENDLESS)


class Annotations:
    def __init__(self, annotations: list[Annotation], views: list[View]) -> None:
        self.views = views
        self.phases: list[tuple[list[View], str, str]] = []  # variables, selection and value choice
        self.restarts: Iterator[int] = repeat(ENDLESS)  # the conflicts that each run may take
        self.sets_restarts = False
        self.hints: list[tuple[View, int]] = []
        self.relaxed: list[View] = []  # of `relax_and_reconstruct`
        self.kept_percent = 0
        self.warnings: list[str] = []
        self.readers: dict[str, Callable[..., object]] = {
            "seq_search": self.read_all,
            "warm_start_array": self.read_all,
            "int_search": self.search,
            "bool_search": self.search,
            "warm_start": self.warm_start,
            "relax_and_reconstruct": self.relax,
            "restart_none": lambda: self.restart(repeat(ENDLESS)),
            "restart_constant": lambda scale: self.restart(repeat(int(scale))),
            "restart_linear": lambda scale: self.restart(count(int(scale), max(int(scale), 1))),
            "restart_luby": lambda scale: self.restart(luby(max(int(scale), 1))),
            "restart_geometric": lambda base, scale: self.restart(geometric(float(base), min(max(scale, 1), ENDLESS))),
        }
        self.read_all(annotations)

    def read_all(self, annotations: list[Annotation]) -> None:
        for annotation in annotations:
            if annotation.name not in self.readers:
                self.warnings.append(f"ignoring the unknown annotation {annotation.name}")
                continue
            try:
                self.readers[annotation.name](*annotation.args)
            except (TypeError, AttributeError, ValueError, OverflowError):
                self.warnings.append(f"ignoring the annotation {annotation.name}, whose arguments are not as expected")

    def view(self, term: Term) -> View:
        return self.views[term.index] if isinstance(term, Var) else constant(int(term))

    def known(self, annotation: Annotation, names: list[str]) -> str:
        name = NEAREST.get(annotation.name, annotation.name)
        if name in names[:-1]:
            return name
        self.warnings.append(f"ignoring the unknown annotation {annotation.name}, and using {names[0]}")
        return names[0]

    def search(self, terms: list[Term], selection: Annotation, choice: Annotation, _: Any = None) -> None:
        views = [self.view(term) for term in terms if isinstance(term, Var)]
        self.phases.append((views, self.known(selection, SELECTIONS), self.known(choice, CHOICES)))

    def warm_start(self, terms: list[Term], values: list[int]) -> None:
        self.hints += [(self.view(term), int(value)) for term, value in zip(terms, values, strict=True)]

    def relax(self, terms: list[Term], percent: int, initial: list[int] | None = None) -> None:
        self.relaxed, self.kept_percent = [self.view(term) for term in terms if isinstance(term, Var)], int(percent)
        if initial:
            self.warm_start(terms, initial)

    def restart(self, limits: Iterator[int]) -> None:
        self.restarts = (max(1, min(limit, ENDLESS)) for limit in limits)
        self.sets_restarts = True
