"""A project in the form that local search reads, and a schedule for it.

Activities are numbered so that predecessors come first, and the last one starts at the makespan.
Modes are numbered across all activities.
"""

from __future__ import annotations

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.search.local.makespan.network import Link, Use
from cython.cimports.libcpp.vector import vector

from fzn_sched.presolve.project import Project
from fzn_sched.terms import INFINITY


class Network:
    def __init__(self, project: Project, seed: int) -> None:
        self.size = len(project.activities)
        self.releases = [activity.release for activity in project.activities]
        self.predecessors = vector[vector[Link]](self.size)
        self.successors = vector[vector[Link]](self.size)
        self.first_mode = vector[cython.int](1, 0)  # an activity's modes end where the next one's begin
        self.durations = vector[i64]()
        self.uses = vector[vector[Use]]()
        self.capacities = project.capacities
        self.seed = seed
        self.work = 0
        for index, activity in enumerate(project.activities):
            for earlier, lag in activity.predecessors:
                self.predecessors[index].push_back(Link(earlier, lag))
                self.successors[earlier].push_back(Link(index, lag))
            for mode in activity.modes:
                self.durations.push_back(mode.duration)
                self.uses.push_back(vector[Use]())
                for resource, demand in mode.demands if mode.duration else ():
                    self.uses.back().push_back(Use(resource, demand))
            self.first_mode.push_back(self.durations.size())


class Schedule:
    def __init__(self, network: Network) -> None:
        self.starts = vector[i64](network.size)
        self.modes = vector[cython.int](network.first_mode.begin(), network.first_mode.end() - 1)
        self.makespan = INFINITY

    def copy_from(self, other: Schedule) -> cython.int:
        self.starts = other.starts
        self.modes = other.modes
        self.makespan = other.makespan
        return 0

    def read(self) -> tuple[list[int], list[int]]:
        return list(self.starts), list(self.modes)

    def write(self, starts: list[int], modes: list[int]) -> None:
        self.starts = starts
        self.modes = modes
        self.makespan = starts[-1]
