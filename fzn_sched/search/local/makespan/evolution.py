"""A small population of schedules. A child of two of them is improved, and replaces the worst if it is no worse.

On a shop, a child's starts lie between its parents' and tabu search improves it. Otherwise it takes
a stretch of time from one parent and the rest from the other, and justification improves it.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.search.chance import below
from cython.cimports.fzn_sched.search.local.makespan.network import Network, Schedule
from cython.cimports.fzn_sched.search.local.makespan.serial import Serial
from cython.cimports.fzn_sched.search.local.makespan.tabu import Tabu
from cython.cimports.libcpp.vector import vector

FAR = cython.declare(i64, 2**58)
PATIENCE = cython.declare(i64, 10_000)  # moves without a new best that end a tabu run


@cython.cclass
class Evolution:
    network: Network
    serial: Serial
    tabu: Tabu | None
    running: cython.bint  # a tabu run is under way
    members: list[Schedule]
    room: cython.int  # it grows each time that the population has converged
    closeness: cython.double  # as a share of a duration
    barren: cython.int  # children in a row that did not beat the worst member
    born: i64
    child: Schedule
    best = cython.declare(Schedule, visibility="readonly")
    tails: vector[i64]
    loads: vector[cython.double]

    def __init__(self, network: Network, is_shop: bool) -> None:
        self.network = network
        self.serial = Serial(network)
        self.tabu = Tabu(network) if is_shop else None
        self.members = []
        self.room = 6 if is_shop else 60
        self.closeness = 0.2 if is_shop else 0.4
        self.child = Schedule(network)
        self.best = Schedule(network)
        self.tails.resize(network.size)
        self.loads.resize(network.size)
        i: cython.int
        for i in range(network.size - 1, -1, -1):
            for link in network.successors[i]:
                self.tails[i] = max(self.tails[i], link.lag + self.tails[link.activity])
            self.tails[i] += network.durations[network.first_mode[i]]
            for use in network.uses[network.first_mode[i]]:
                self.loads[i] += cython.cast(cython.double, use.demand) / network.capacities[use.resource]

    def advance(self, work: i64) -> None:
        until: i64 = self.network.work + work
        while self.network.work < until:
            if not self.running:
                self.conceive()
                if self.born == 1:  # the first schedule is wanted at once
                    until = 0
            if self.tabu is not None:
                if not self.running:
                    self.tabu.begin(self.child)
                self.running = not self.tabu.advance(PATIENCE, until)
                self.child.copy_from(self.tabu.best)
            elif self.born > 1:
                self.serial.justify(self.child)
            if self.child.makespan < self.best.makespan:
                self.best.copy_from(self.child)
            if not self.running:
                self.admit(self.child)

    def adopt(self, schedule: Schedule) -> None:
        """Take in a better schedule that was found elsewhere."""
        self.best.copy_from(schedule)
        self.admit(schedule)

    @cython.cfunc
    @cython.inline
    def chance(self, count: i64) -> i64:
        return below(cython.address(self.network.seed), max(count, 1))

    @cython.cfunc
    def conceive(self) -> cython.int:
        self.born += 1
        if len(self.members) < self.room:
            return self.sample()
        first: cython.int = self.chance(self.room)
        mother: Schedule = self.members[first]
        father: Schedule = self.members[(first + 1 + self.chance(self.room - 1)) % self.room]
        return self.cross(mother, father) if self.tabu is None else self.blend(mother, father)

    @cython.cfunc
    def sample(self) -> cython.int:
        """Schedule by a priority rule: the longest tail, the greatest demand or the most energy, with noise."""
        rule: cython.int = (self.born - 1) % 4 if self.tabu is None else 0
        i: cython.int
        for i in range(self.network.size):
            size: cython.double = self.tails[i]
            if rule == 1:
                size = self.loads[i] * 1e9
            elif rule == 2:
                size = self.loads[i] * self.tails[i] * 16
            noise: cython.double = (
                self.chance(1000) / (1000.0 if rule == 0 else 5000.0)
                if self.born > 3 or self.tabu is not None and self.born > 1
                else 0
            )
            self.serial.keys[i] = -cython.cast(i64, min(size * (1 + noise), 1e18))
        return self.serial.place_all(self.child, False, True)

    @cython.cfunc
    def blend(self, mother: Schedule, father: Schedule) -> cython.int:
        share: cython.double = 0.35 + self.chance(300) / 1000.0
        i: cython.int
        for i in range(self.network.size):
            apart: i64 = father.starts[i] - mother.starts[i]
            self.child.starts[i] = mother.starts[i] + cython.cast(i64, share * apart)
            self.child.modes[i] = father.modes[i] if self.chance(2) else mother.modes[i]
        return 0

    @cython.cfunc
    def cross(self, mother: Schedule, father: Schedule) -> cython.int:
        size: cython.int = self.network.size
        one: i64 = mother.starts[self.chance(size)]
        other: i64 = mother.starts[self.chance(size)]
        i: cython.int
        for i in range(size):
            start: i64 = mother.starts[i]
            inside: cython.bint = min(one, other) <= start <= max(one, other)
            self.serial.keys[i] = father.starts[i] if inside else start - FAR if start < one else start + FAR
            self.child.modes[i] = father.modes[i] if inside else mother.modes[i]
        i = self.chance(size)
        self.serial.keys[i] = self.serial.keys[self.chance(size)]  # a mutation
        return self.serial.place_all(self.child, False, self.chance(2) == 0)

    @cython.cfunc
    def admit(self, schedule: Schedule) -> cython.int:
        """A schedule competes with a member that is nearly the same, or else with the worst."""
        rival: Schedule | None = None
        member: Schedule
        for member in self.members:
            if self.is_close(member, schedule):
                rival = member
                break
            if len(self.members) == self.room and (rival is None or member.makespan > rival.makespan):
                rival = member
        if rival is None:
            rival = Schedule(self.network)
            self.members.append(rival)
        self.barren = 0 if schedule.makespan < rival.makespan else self.barren + 1
        if schedule.makespan <= rival.makespan:
            rival.copy_from(schedule)
        if self.barren > self.room * (20 if self.tabu is None else 2):
            self.members.clear()
            self.room = min(self.room * 3 // 2, 400)
            self.barren = 0
        return 0

    @cython.cfunc
    def is_close(self, first: Schedule, second: Schedule) -> cython.bint:
        """Do the starts differ, on average, by only a small part of a duration?"""
        allowed: cython.double = 0
        i: cython.int
        for i in range(self.network.size):
            allowed += self.network.durations[first.modes[i]] * self.closeness - abs(first.starts[i] - second.starts[i])
        self.network.work += self.network.size // 2
        return allowed >= 0
