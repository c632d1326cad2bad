"""The strategy that runs local search on the problem's project, and has the engine confirm its schedules."""

from fzn_sched.presolve.project import Project
from fzn_sched.search.local.evolution import Evolution
from fzn_sched.search.local.network import Network, Schedule
from fzn_sched.search.state import SLICE, State, fixing
from fzn_sched.terms import INFINITY, le

PACE = 4  # units of local search that take as long as one of the engine


class Proposals:
    def __init__(self, state: State, project: Project) -> None:
        self.state = state
        self.activities = project.activities
        self.modes = [mode for activity in project.activities for mode in activity.modes]
        self.network = Network(project, state.seed)
        is_shop = max(project.capacities) == 1 and all(len(mode.demands) <= 1 for mode in self.modes)
        is_shop = is_shop and "tabu" not in state.without
        self.name = "tabu search" if is_shop else "list scheduling"
        self.evolution = Evolution(self.network, is_shop)
        self.branchers = state.free_branchers()
        self.proposed = INFINITY
        self.refusals = 0  # in a row: the model has constraints that the project leaves out
        self.starts = [(activity.var, activity.offset) for activity in project.activities]
        self.placed = [i for i, activity in enumerate(project.activities) if any(m.demands for m in activity.modes)]

    def step(self) -> None:
        state, evolution = self.state, self.evolution
        if state.best is not None and state.best - state.objective[1] < evolution.best.makespan:
            evolution.adopt(self.incumbent())
        work = self.network.work
        evolution.advance(PACE * SLICE)
        state.engine.work += (self.network.work - work) // PACE
        makespan = evolution.best.makespan + state.objective[1]
        if makespan < self.proposed and (state.best is None or makespan < state.best):
            self.proposed = makespan
            starts, modes = evolution.best.read()
            times = fixing([self.starts[i] for i in self.placed], [starts[i] for i in self.placed])
            times.append(le(state.objective, makespan))
            presences = [self.modes[mode].present for mode in modes]
            confirmed = state.confirm(times + presences, self.branchers, 100)
            if not confirmed and len(self.modes) > len(modes):  # the model may break symmetries between modes
                confirmed = state.confirm(times, self.branchers, 1000)
            self.refusals = 0 if confirmed else self.refusals + 1

    def incumbent(self) -> Schedule:
        tree = self.state.tree
        modes: list[int] = []
        first = 0
        for activity in self.activities:
            modes.append(first + [tree.holds(mode.present) for mode in activity.modes].index(True))
            first += len(activity.modes)
        schedule = Schedule(self.network)
        schedule.write(tree.values(self.starts), modes)
        return schedule
