"""What a model's solve annotations ask for."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import count, repeat
from typing import Any, NamedTuple

from fzn_sched.model.data import Annotation, Constraint, Term, Var
from fzn_sched.terms import SAFE, Literal, View, constant, ge, le

BY_DEGREE = ["occurrence", "most_constrained", "dom_w_deg"]
SELECTIONS = ["input_order", "first_fail", "anti_first_fail", "smallest", "largest", "max_regret", "impact", *BY_DEGREE]
CHOICES = [
    *("indomain_min", "indomain", "indomain_max", "indomain_middle", "indomain_median", "indomain_random"),
    *("indomain_split", "indomain_reverse_split", "indomain_split_random", "indomain_interval"),
    *("outdomain_min", "outdomain_max", "outdomain_median", "outdomain_random"),
]
ENDLESS = 2**60


class Phase(NamedTuple):
    views: list[View]
    selection: str
    choice: str
    degrees: list[int]  # the constraints on each view, if the selection counts them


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
    def __init__(
        self, annotations: list[Annotation], views: list[View], constraints: Sequence[Constraint] = ()
    ) -> None:
        self.views = views
        self.constraints = constraints
        self.phases: list[Phase] = []
        self.restarts: Iterator[int] = repeat(ENDLESS)  # the conflicts that each run may take
        self.sets_restarts = False
        self.hints: list[tuple[View, int]] = []  # of warm starts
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

    @property
    def wishes(self) -> list[Literal]:
        return [bound(view, value) for view, value in self.hints for bound in (ge, le)]

    def view(self, term: Term) -> View:
        return self.views[term.index] if isinstance(term, Var) else constant(int(term))

    def known(self, annotation: Annotation, names: list[str]) -> str:
        if annotation.name in names:
            return annotation.name
        self.warnings.append(f"ignoring the unknown annotation {annotation.name}, and using {names[0]}")
        return names[0]

    @cached_property
    def degrees(self) -> Counter[Var]:
        counts: Counter[Var] = Counter()
        for constraint in self.constraints:
            terms = (term for arg in constraint.args for term in (arg if isinstance(arg, list) else [arg]))
            counts.update({term for term in terms if isinstance(term, Var)})
        return counts

    def search(self, terms: list[Term], selection: Annotation, choice: Annotation, _: Any = None) -> None:
        variables = [term for term in terms if isinstance(term, Var)]
        degrees = [self.degrees[var] for var in variables] if selection.name in BY_DEGREE else []
        views = list(map(self.view, variables))
        self.phases.append(Phase(views, self.known(selection, SELECTIONS), self.known(choice, CHOICES), degrees))

    def warm_start(self, terms: list[Term], values: list[int]) -> None:
        pairs = zip(terms, map(int, values), strict=False)
        self.hints += [(self.view(term), value) for term, value in pairs if isinstance(term, Var) and abs(value) < SAFE]

    def relax(self, terms: list[Term], percent: int, initial: list[int] | None = None) -> None:
        self.relaxed, self.kept_percent = [self.view(term) for term in terms if isinstance(term, Var)], int(percent)
        if initial:
            self.warm_start(terms, initial)

    def restart(self, limits: Iterator[int]) -> None:
        self.restarts = (max(1, min(limit, ENDLESS)) for limit in limits)
        self.sets_restarts = True
