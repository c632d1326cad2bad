"""The strategy that anneals the model's own decisions, and has the engine confirm each better solution."""

from fzn_sched.presolve.derivation.order import Derivation
from fzn_sched.search.local.general.annealing import Annealing
from fzn_sched.search.local.general.assembly import Assembly
from fzn_sched.search.local.general.candidate import Candidate
from fzn_sched.search.local.general.layout import MANY
from fzn_sched.search.local.general.moves import Moves
from fzn_sched.search.local.general.reinsertion import Reinsertion
from fzn_sched.search.searcher import SLICE, Searcher, fixing
from fzn_sched.terms import INFINITY, View, le, opposite, pair_of


class LocalSearch:
    name = "local search"

    def __init__(self, searcher: Searcher) -> None:
        """Raises OverflowError if the problem's numbers are too large for it."""
        self.searcher = searcher
        derivation = Derivation(searcher.problem, [pair_of(var) for var in searcher.searched])
        assembly = Assembly(derivation)
        self.layout = layout = assembly.layout
        self.cells = layout.cells
        times = [var for _, var in layout.free[: assembly.count]]
        is_regular = not any(opposite(var) in searcher.leanings for var in times)
        may_wait = not is_regular or any(
            layout.sources[cell] == MANY for cell in layout.checks - assembly.weights().keys()
        )
        candidate = Candidate(assembly.sequences, assembly.tours, assembly.objective)
        reinsertion = Reinsertion(candidate, assembly.job_links(), assembly.costs(), is_regular)
        self.annealing = Annealing(Moves(reinsertion, layout.choices, may_wait, searcher.seed))
        starts = {task.start.var for resource in searcher.problem.resources for task in resource.tasks}
        self.decisions = layout.free[assembly.count :]
        self.starts = [(cell, var) for cell, var in layout.free[: assembly.count] if var in starts]
        self.has_structure = bool(assembly.tours or assembly.sequence_count)
        searcher.host.log(f"local search: {assembly.summary()}")
        self.branchers = searcher.free_branchers()
        self.adopted: int | None = INFINITY
        self.rounds = 0
        self.gained = 0  # in the latest step, on its own best
        self.proposed = INFINITY
        self.refusals = 0  # in a row: the model has constraints that the cells leave out

    def step(self) -> None:
        searcher, annealing = self.searcher, self.annealing
        work = self.cells.work
        if not annealing.is_loaded or annealing.rounds > self.rounds:
            self.rounds = annealing.rounds
            if self.adopted != searcher.best and (searcher.best is None or searcher.best < annealing.best_cost):
                self.adopted = searcher.best
                annealing.adopt(self.incumbent())
        before = annealing.best_cost
        annealing.advance(4 * SLICE)
        self.gained = before - annealing.best_cost if before < 2**59 else 0
        searcher.engine.work += max(self.cells.work - work, SLICE)
        if annealing.best_cost < min(self.proposed, 2**59 if searcher.best is None else searcher.best):
            self.propose(annealing.best_cost)

    def incumbent(self) -> dict[int, int]:
        """The best solution, or else the lower bounds."""
        loop, engine = self.searcher.loop, self.searcher.engine
        if not loop.has_solution:
            return {cell: max(-(2**40), engine.lower(var)) for cell, var in self.layout.free}
        values = {cell: max(-(2**40), min(2**40, loop.value(View(var)))) for cell, var in self.layout.free}
        return values | {cell: list(map(loop.holds, literals)).index(True) for cell, literals in self.layout.groups}

    def propose(self, cost: int) -> None:
        searcher, best_values = self.searcher, self.annealing.best_values
        self.proposed = cost
        decided, times = (
            fixing([View(var) for _, var in free], best_values([cell for cell, _ in free]))
            for free in (self.decisions, self.starts)
        )
        groups = self.layout.groups
        decided += [
            literals[place]
            for (_, literals), place in zip(groups, best_values([cell for cell, _ in groups]), strict=True)
        ]
        confirmed = searcher.confirm([*decided, *times, le(searcher.objective, cost)], self.branchers, 50)
        if not confirmed and decided:
            confirmed = searcher.confirm(decided, self.branchers, 200)
        self.refusals = 0 if confirmed else self.refusals + 1
        if searcher.best is None or searcher.best > cost:  # that cost was not real, so it is no record to beat
            self.annealing.forget_best()
            self.proposed = self.adopted = INFINITY
