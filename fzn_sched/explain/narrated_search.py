"""`--explain`: a short search on an engine of its own, told step by step. The solve that follows is not affected."""

import heapq
from collections.abc import Generator, Iterator
from itertools import count

from fzn_sched.building.build import build, prepare
from fzn_sched.building.logic import RangeError
from fzn_sched.explain.deductions import Deductions
from fzn_sched.filtering.reasons import PRINCIPLES
from fzn_sched.model.data import Model
from fzn_sched.naming.names import Names
from fzn_sched.naming.words import ask_minizinc
from fzn_sched.options import Options
from fzn_sched.search.annotations import Annotations
from fzn_sched.search.loop import FOUND
from fzn_sched.search.searcher import SLICE, Searcher
from fzn_sched.terms import Literal, is_constant, minus, negated, positive

SAMPLES = 3, 1  # deductions told at the root and after a decision, besides those of the scheduling rules
DIVE = 100, 100 * SLICE  # the conflicts and the work that a first solution may take
Lines = Generator[str, None, bool]
"""The lines of a part of the story. It returns whether the story goes on."""


def explain(model: Model, options: Options, limit: int) -> Iterator[str]:
    """Comment lines, which tell up to `limit` deductions and decisions."""
    ask_minizinc(model)
    try:
        for line in NarratedSearch(model, options, limit).lines():
            yield "% " + " ".join(line.splitlines()) + "\n"
    except OverflowError:
        raise RangeError(0) from None


class NarratedSearch:
    def __init__(self, model: Model, options: Options, limit: int) -> None:
        problem = prepare(model, options)
        posted = build(problem, options)
        annotations = Annotations(model.annotations, problem.views, model.constraints)
        self.engine = posted.engine
        self.names = Names(model, problem)
        self.wording = Deductions(posted, self.names)
        self.searcher = searcher = Searcher(posted, annotations, self, options.seed % 2**64, options.without)
        self.free = options.free or not annotations.phases
        own = searcher.free_branchers() if options.learning else searcher.completion
        self.branchers = own if self.free else [*searcher.annotated, *own]
        self.maximises = model.goal == "maximize"
        self.left = self.limit = limit
        self.introduced: set[str] = set()

    def solution(self, values: list[int]) -> None:
        """The story is its search's host, and has nobody to pass things on to."""

    def log(self, message: str) -> None:
        pass

    def progress(self, searcher: Searcher) -> None:
        pass

    def news(self, searcher: Searcher) -> tuple[None, None]:
        return None, None

    def lines(self) -> Iterator[str]:
        if any(label.startswith("task ") for label in self.names.labels.values()):
            yield 'The FlatZinc has no names for some tasks, so "task 2.3" means the third task of resource 2.'
        yield "At the root, before any decision:"
        goes_on = yield from self.root(0, self.engine.start())
        loop, optimises = self.searcher.loop, self.searcher.problem.objective is not None
        dives = goes_on and self.free and optimises  # until the objective has a bound, the rules have little to say
        if dives and loop.restart(self.branchers) and loop.run(self.branchers, *DIVE) == FOUND:
            goes_on = yield from self.improve("A first dive finds a solution")
        numbers = count(1)
        while goes_on and loop.restart(self.branchers) and (yield from self.descend(numbers)):
            goes_on = optimises and (yield from self.improve("That is a solution"))
            if not optimises:
                yield "That is a solution."
        if self.engine.refuted and not self.engine.is_proof():
            yield "That rests on bounds that were assumed for variables that have none."
        elif self.engine.refuted:
            yield "So there is no solution." if self.searcher.best is None else "So there is no better solution."
        elif self.left < 0:
            yield f"That is the limit of {self.limit} steps. --explain-limit N tells more."

    def spend(self) -> bool:
        self.left -= 1
        return self.left >= 0

    def root(self, first_event: int, consistent: bool) -> Lines:
        if consistent:
            return (yield from self.deductions(first_event))
        yield from self.chain()
        return False

    def improve(self, lead: str) -> Lines:
        searcher = self.searcher
        searcher.record()
        better = searcher.better_by(1)
        objective = minus(searcher.objective) if self.maximises else searcher.objective
        value = self.names.model.shown_objective(searcher.loop.value(objective))
        if is_constant(better.var):
            yield f"{lead}, and the objective is always {value}."
            return False
        yield f"{lead}, with objective {value}. Back at the root, a better one needs {self.names.literal(better)}:"
        self.engine.restart()
        first_event = self.engine.event_count()
        self.engine.add_clause([better])
        goes_on = yield from self.root(first_event + 1, not self.engine.refuted and self.engine.propagate())
        if not goes_on and self.left >= 0 and not self.engine.refuted:
            self.engine.recover()  # which has nowhere to go back to, and so marks the engine as refuted
        return goes_on

    def descend(self, numbers: Iterator[int]) -> Lines:
        """Decide and learn until there is a solution."""
        engine, loop = self.engine, self.searcher.loop
        marks: dict[int, int] = {}  # where each level's events end
        while (decision := loop.next_decision(self.branchers)) is not None:
            if not self.spend():
                return False
            yield f"Decision {next(numbers)}: suppose {self.names.literal(decision)}"
            marks[engine.level] = first_event = engine.event_count()
            consistent = engine.assume(decision)
            if not (yield from self.deductions(first_event + 1, consistent)):
                return False
            if not consistent:
                if not self.spend():
                    return False
                yield "  " + self.wording.conflict(*engine.last_conflict())
                if not loop.recover(self.branchers):
                    yield "Going back finds conflicts all the way to the root."
                    return False
                depth = engine.level - engine.floor
                learnt = self.names.literal(engine.deduction(marks[engine.level])[0])
                yield f"Back at {f'depth {depth}' if depth else 'the root'}, the conflict teaches that {learnt}"
                if not (yield from self.deductions(marks[engine.level] + 1)):
                    return False
        return True

    def deductions(self, first_event: int, consistent: bool = True) -> Lines:
        """All that the scheduling rules deduce, and a few of the deductions of other constraints."""
        samples, untold = SAMPLES[self.engine.level > self.engine.floor], 0
        for event in range(first_event, self.engine.event_count()):
            literal, source, premises = self.engine.deduction(event)
            if source.id not in self.wording.resources:
                if not (samples and premises and self.names.knows(literal)) or self.is_filler(literal, premises):
                    untold += 1
                    continue
                samples -= 1
            if not self.spend():
                return False
            yield "  " + self.wording.deduction(literal, source, premises)
            yield from self.introduce(source.name)
        if untold:
            yield f"  ({untold} more from precedences and other constraints)"
        elif consistent and first_event >= self.engine.event_count():
            yield "  (nothing follows)"
        return True

    def is_filler(self, literal: Literal, premises: list[Literal]) -> bool:
        """The start of an absent task gets a value, which means nothing."""
        optional = self.names.problem.shadows
        return len(premises) == 1 and (positive(literal.var), negated(premises[0])) in optional

    def introduce(self, rule: str) -> Iterator[str]:
        if rule in PRINCIPLES and rule != "precedence" and rule not in self.introduced:
            self.introduced.add(rule)
            yield f"    (the rule: {PRINCIPLES[rule]})"

    def chain(self) -> Iterator[str]:
        """The deductions that the conflict rests on, each no stronger than is needed. The limit cuts the first ones."""
        engine = self.engine
        source, conflict = engine.last_conflict()
        steps = [(source.name, self.wording.conflict(source, conflict))]
        needs: dict[int, int] = {}
        latest: list[int] = []

        def ask(premises: list[Literal]) -> None:
            for premise in premises:
                if (event := engine.cause_of(premise)) >= 0:
                    if event not in needs:
                        heapq.heappush(latest, -event)
                    needs[event] = max(premise.value, needs.get(event, premise.value))

        ask(conflict)
        while latest and len(steps) < self.left:
            event = -heapq.heappop(latest)
            literal, source, premises = engine.deduction(event, needs[event])
            if self.names.knows(literal) and (premises or source.name != "axiom"):
                steps.append((source.name, self.wording.deduction(literal, source, premises)))
            ask(premises)
        if latest:
            yield "  (earlier steps are left out; --explain-limit N tells more)"
        for rule, sentence in reversed(steps):
            yield "  " + sentence
            yield from self.introduce(rule)
