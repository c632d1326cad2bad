"""The serial schedule generation scheme: take the activities by priority, and start each as early as it fits."""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.search.local.makespan.network import Network, Schedule
from cython.cimports.fzn_sched.search.local.makespan.serial import Entry, Step
from cython.cimports.libcpp.queue import priority_queue
from cython.cimports.libcpp.vector import vector

DAWN = cython.declare(i64, -(2**60))
DUSK = cython.declare(i64, 2**60)


class Serial:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.profiles = vector[vector[Step]](network.capacities.size())
        self.waiting = vector[cython.int](network.size)  # predecessors that are not yet placed
        self.ready = vector[i64](network.size)
        self.keys = vector[i64](network.size)  # the caller's priorities: the least goes first
        self.eligible = priority_queue[Entry]()

    def place_all(self, schedule: Schedule, backward: cython.bint, picks_modes: cython.bint) -> cython.int:
        """Fill the schedule by `keys`. Backward, time runs from the makespan, and a start is the mirrored end."""
        network: Network = self.network
        r: cython.size_t
        for r in range(self.profiles.size()):
            self.profiles[r].assign(1, Step(DAWN, network.capacities[r]))
            self.profiles[r].push_back(Step(DUSK, network.capacities[r]))
        i: cython.int
        for i in range(network.size):
            self.waiting[i] = network.successors[i].size() if backward else network.predecessors[i].size()
            self.ready[i] = (DAWN if self.waiting[i] else 0) if backward else network.releases[i]
            if self.waiting[i] == 0:
                self.eligible.push(Entry(-self.keys[i], i))
        while not self.eligible.empty():
            i = self.eligible.top().second
            self.eligible.pop()
            if picks_modes:
                schedule.modes[i] = self.best_mode(i, self.ready[i])
            mode: cython.int = schedule.modes[i]
            schedule.starts[i] = self.earliest(mode, self.ready[i])
            self.occupy(mode, schedule.starts[i])
            links = cython.address(network.predecessors[i]) if backward else cython.address(network.successors[i])
            for link in links[0]:
                follower: cython.int = link.activity
                self.ready[follower] = max(
                    self.ready[follower], schedule.starts[i] + network.durations[mode] + link.lag
                )
                self.waiting[follower] -= 1
                if self.waiting[follower] == 0:
                    self.eligible.push(Entry(-self.keys[follower], follower))
        schedule.makespan = schedule.starts[network.size - 1]
        network.work += 20 * network.size
        return 0

    def justify(self, schedule: Schedule) -> cython.int:
        """Shift everything right, last end first, and then left again. This closes gaps."""
        backward: cython.bint
        i: cython.int
        for backward in (True, False):
            for i in range(self.network.size):
                self.keys[i] = -schedule.starts[i] - self.network.durations[schedule.modes[i]]
            self.place_all(schedule, backward, False)
        return 0

    def best_mode(self, activity: cython.int, ready: i64) -> cython.int:
        """The mode that ends first, counting its duration twice since that is taken from the others."""
        chosen: cython.int = self.network.first_mode[activity]
        if self.network.first_mode[activity + 1] == chosen + 1:
            return chosen
        least: i64 = 2 * DUSK
        mode: cython.int
        for mode in range(chosen, self.network.first_mode[activity + 1]):
            cost: i64 = self.earliest(mode, ready) + 2 * self.network.durations[mode]
            if cost < least:
                chosen, least = mode, cost
        return chosen

    def earliest(self, mode: cython.int, time: i64) -> i64:
        uses = self.network.uses[mode].data()
        count: cython.int = self.network.uses[mode].size()
        duration: i64 = self.network.durations[mode]
        agreed: cython.int = 0  # resources in a row that have room at `time`
        k: cython.int = 0
        while agreed < count:
            first = step_at(cython.address(self.profiles[uses[k].resource]), time)
            step = first
            agreed += 1
            while step.time < time + duration and step.time < DUSK:
                if step.free < uses[k].demand and step[1].time < DUSK:
                    time = step[1].time
                    agreed = 1
                step += 1
            self.network.work += 8 + (step - first)
            k = k + 1 if k + 1 < count else 0
        return time

    def occupy(self, mode: cython.int, time: i64) -> cython.int:
        end: i64 = time + self.network.durations[mode]
        for use in self.network.uses[mode]:
            profile = cython.address(self.profiles[use.resource])
            k: cython.int = step_at(profile, time) - profile.data()
            if profile[0][k].time < time:
                k += 1
                profile.insert(profile.begin() + k, Step(time, profile[0][k - 1].free))
            first: cython.int = k
            while profile[0][k].time < end:
                profile[0][k].free -= use.demand
                k += 1
            if profile[0][k].time > end:
                profile.insert(profile.begin() + k, Step(end, profile[0][k - 1].free + use.demand))
            if profile[0][first - 1].free == profile[0][first].free:
                profile.erase(profile.begin() + first)
            self.network.work += 16 + k - first
        return 0


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def step_at(profile: cython.pointer[vector[Step]], time: i64) -> cython.pointer[Step]:
    step = profile.data()
    size: cython.int = profile.size()
    while size > 1:
        half: cython.int = size >> 1
        step += half if step[half].time <= time else 0
        size -= half
    return step
