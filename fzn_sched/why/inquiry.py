"""The steps of `why`, in order. Each gives a better answer than the last, so the user can stop at any time."""

from collections.abc import Callable, Generator, Iterable, Iterator
from itertools import chain
from math import inf
from pathlib import Path
from typing import Any

from fzn_sched.model.data import InputError
from fzn_sched.naming.source import written
from fzn_sched.why.answer import Answer, Entry
from fzn_sched.why.changes import Bound, declared_bounds, mentioned, stated_bounds
from fzn_sched.why.compiling import Compiler, Inconsistent, Question
from fzn_sched.why.crowds import Crowds
from fzn_sched.why.objective import OBJECTIVE
from fzn_sched.why.parts import Piece
from fzn_sched.why.selection import SECOND, Outcome, Selection
from fzn_sched.why.shrinking import Shrinker
from fzn_sched.why.wording import Wording

NO_PROOF = "Some variables have no bounds, and were searched only over a wide range. Give them bounds for a proof."
UNTRIED = "not every change had been tried"


class Inquiry:
    def __init__(self, question: Question, folder: Path) -> None:
        self.question = question
        self.folder = folder
        self.answer = Answer()
        self.conflict: list[Piece] = []
        self.work = 0  # that a refutation takes

    def learn(self, **news: Any) -> Answer:
        self.answer = self.answer._replace(**news)
        return self.answer

    def answers(self) -> Iterator[Answer]:
        compiler = Compiler(self.question, self.folder)
        if compiler.plain.warnings:
            yield self.learn(warnings=tuple(compiler.plain.warnings))
        outcome = Selection(compiler.plain.constraints, {}).solve(inf)
        wish = "" if self.question.objective is None else f" with an objective of {self.question.objective} or better"
        if outcome.value is not None:
            yield self.learn(verdict=f"A solution{wish} exists, so there is no conflict.", unfinished="")
        elif not outcome.proved:
            yield self.learn(verdict=f"No solution{wish} was found.", unfinished="", note=NO_PROOF)
        else:
            yield self.learn(verdict=f"There is no solution{wish}.", unfinished="no conflict had been found yet")
            yield from self.explain(compiler)

    def explain(self, compiler: Compiler) -> Iterator[Answer]:
        try:
            wording = Wording(compiler.parts(), compiler.rewriter.sites)
        except Inconsistent as found:
            entry = Entry(found.site.place(), "", written(found.site.tokens))
            yield self.learn(conflict=(entry,), minimal=True, unfinished=UNTRIED)
            yield from self.try_changes(declared_bounds(compiler, [], None))
            return
        yield from self.find_conflict(compiler, wording)
        if not self.conflict:
            self.learn(verdict="There is no solution. The declarations cannot hold, even without any constraint.")
        elif compiler.demand and not any(entry.about == OBJECTIVE for entry in self.answer.conflict):
            self.learn(verdict="There is no solution at all, whatever its objective.")
        yield self.learn(unfinished=UNTRIED)
        crowds, sentences = Crowds(wording, self.conflict).find()
        yield self.learn(crowds=crowds, sentences=sentences)
        relevant = mentioned(wording, self.conflict) if self.conflict else None
        if not wording.is_stable(self.conflict):
            relevant = set()
        stated, declared = stated_bounds(wording, self.conflict), declared_bounds(compiler, self.conflict, relevant)
        yield from self.try_changes(chain(stated, declared))

    def find_conflict(self, compiler: Compiler, wording: Wording) -> Iterator[Answer]:
        parts = wording.parts

        def attempt(pieces: list[Piece], effort: float) -> Outcome:
            return parts.select(pieces).attempt(effort)

        def recompile(pieces: list[Piece], effort: float) -> Outcome:
            """The globals that have no switch may have simplified other parts. This leaves the dropped ones out."""
            alone = compiler.parts(globals_kept=[key for key, _ in pieces if key in parts.rooted])
            return alone.select(piece for piece in pieces if piece.key in alone.owned).attempt(effort)

        self.conflict = parts.all()
        yield self.learn(conflict=wording.entries(self.conflict), unfinished="the conflict was still getting smaller")
        outcome = attempt(self.conflict, inf)
        if not outcome.refuted():
            raise InputError("the model has no solution, but that cannot be shown with its constraints taken apart")
        self.work = outcome.work
        shrinker = yield from self.shrink(wording, attempt, set())
        kept = {key for key, _ in self.conflict}
        if parts.rooted <= kept or not wording.is_stable(self.conflict) or recompile(self.conflict, inf).refuted():
            self.conflict = [
                Piece(key, task) for key, _ in self.conflict for task in range(len(wording.starts(key))) or [None]
            ]
            shrinker = yield from self.shrink(wording, attempt, shrinker.needed)
        else:
            self.conflict = [piece for piece in parts.all() if piece.key in kept or piece.key in parts.rooted]
            yield self.learn(conflict=wording.entries(self.conflict))
            shrinker = yield from self.shrink(wording, recompile, set())
        minimal = not shrinker.doubtful
        self.learn(conflict=wording.entries(self.conflict), minimal=minimal, note="" if minimal else NO_PROOF)

    def shrink(
        self, wording: Wording, attempt: Callable[[list[Piece], float], Outcome], needed: set[Piece]
    ) -> Generator[Answer, None, Shrinker[Piece]]:
        """Globals are dropped first: with fewer resources, a conflict is smaller and quicker to refute."""
        shrinker = Shrinker(self.conflict, attempt, self.work, lambda piece: wording.parts.weight(piece.key))
        shrinker.needed |= needed
        for smaller in shrinker.steps():
            self.conflict = smaller
            yield self.learn(conflict=wording.entries(smaller))
        return shrinker

    def try_changes(self, bounds: Iterable[Bound]) -> Iterator[Answer]:
        for bound in bounds:
            if change := bound.change(self.conflict, max(SECOND, 4 * self.work)):
                yield self.learn(changes=(*self.answer.changes, change))
        yield self.learn(unfinished="")
