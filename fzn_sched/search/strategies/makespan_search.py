"""The strategy that runs local search on the problem's project, and has the engine confirm its schedules."""

from fzn_sched.presolve.project import Project
from fzn_sched.search.local.makespan.evolution import Evolution
from fzn_sched.search.local.makespan.network import Network, Schedule
from fzn_sched.search.searcher import SLICE, Searcher, fixing
from fzn_sched.terms import INFINITY, View, le

PACE = 4  # units of local search that take as long as one of the engine


class Proposals:
    def __init__(self, searcher: Searcher, project: Project) -> None:
        self.searcher = searcher
        self.activities = project.activities
        self.modes = [mode for activity in project.activities for mode in activity.modes]
        self.network = Network(project, searcher.seed)
        is_shop = max(project.capacities) == 1 and all(len(mode.demands) <= 1 for mode in self.modes)
        is_shop = is_shop and "tabu" not in searcher.without
        self.name = "tabu search" if is_shop else "list scheduling"
        self.evolution = Evolution(self.network, is_shop)
        self.branchers = searcher.free_branchers()
        self.proposed = INFINITY
        self.refusals = 0  # in a row: the model has constraints that the project leaves out
        self.starts = [View(activity.var, activity.offset) for activity in project.activities]
        self.placed = [i for i, activity in enumerate(project.activities) if any(m.demands for m in activity.modes)]

    def step(self) -> None:
        searcher, evolution = self.searcher, self.evolution
        if searcher.best is not None and searcher.best - searcher.objective.offset < evolution.best.makespan:
            evolution.adopt(self.incumbent())
        work = self.network.work
        evolution.advance(PACE * SLICE)
        searcher.engine.work += (self.network.work - work) // PACE
        makespan = evolution.best.makespan + searcher.objective.offset
        if makespan < self.proposed and (searcher.best is None or makespan < searcher.best):
            self.proposed = makespan
            starts, modes = evolution.best.read()
            times = fixing([self.starts[i] for i in self.placed], [starts[i] for i in self.placed])
            times.append(le(searcher.objective, makespan))
            presences = [self.modes[mode].present for mode in modes]
            confirmed = searcher.confirm(times + presences, self.branchers, 100)
            if not confirmed and len(self.modes) > len(modes):  # the model may break symmetries between modes
                confirmed = searcher.confirm(times, self.branchers, 1000)
            self.refusals = 0 if confirmed else self.refusals + 1

    def incumbent(self) -> Schedule:
        loop = self.searcher.loop
        modes: list[int] = []
        first = 0
        for activity in self.activities:
            modes.append(first + [loop.holds(mode.present) for mode in activity.modes].index(True))
            first += len(activity.modes)
        schedule = Schedule(self.network)
        schedule.write(loop.values(self.starts), modes)
        return schedule
