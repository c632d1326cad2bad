"""Take whole jobs off their resources, and put them back where the objective stays within a limit.

Where tasks block their machines or may not wait, nearly every smaller move closes a cycle. And where each job has
its own cost, it gains only if all its tasks move together.

A job goes back task by task, depth first. Each prefers a place where it waits little and delays its neighbour
little, above all at a cost, with some noise. Times only rise meanwhile, so each has a latest value that rules most places out at once.
"""

import cython
from cython.cimports.fzn_sched.engine.literal import i64
from cython.cimports.fzn_sched.search.chance import below
from cython.cimports.fzn_sched.search.local.general.candidate import Candidate
from cython.cimports.fzn_sched.search.local.general.reinsertion import Removed
from cython.cimports.fzn_sched.search.local.general.timing import NONE, Arc
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector

TRIES = cython.declare(cython.int, 6)  # for each task, on average


class Reinsertion:
    def __init__(
        self, candidate: Candidate, links: list[tuple[int, int]], costs: dict[int, int], is_regular: bool
    ) -> None:
        """`links` join the starts within a job, and `costs` has times' weights in the objective.

        If that `is_regular`, no later time makes it less.
        """
        self.candidate = candidate
        self.cells = candidate.cells
        self.timing = candidate.timing
        self.sequences = candidate.sequences
        self.linked = vector[vector[cython.int]](self.timing.count + 1)
        for one, other in links:
            self.linked[one].push_back(other)
            self.linked[other].push_back(one)
        self.costs = vector[pair[cython.int, i64]]()
        for time, weight in costs.items() if is_regular else ():
            self.costs.push_back(pair[cython.int, i64](time, weight))
        self.is_regular = is_regular
        self.job = vector[pair[i64, cython.int]]()  # the starts that are being taken out, with their values
        self.jobs = vector[vector[Removed]]()
        self.places = vector[pair[i64, cython.int]]()  # for all tasks on the way down: a rank, and whom to follow
        self.harmless = vector[i64]()  # by time: the latest value that costs nothing
        self.care = 0  # how much it counts against a place to pass that
        self.limit = 0
        self.noise = 0
        self.tries = 0

    def gather(self, slot: cython.int, most: cython.int) -> cython.int:
        """Fill `job` with this task's start, and up to `most` in all that precedences link it with."""
        values = self.cells.values.data()
        start: cython.int = self.sequences.slots[slot].start
        self.job.assign(1, pair[i64, cython.int](values[start], start))
        done: cython.size_t = 0
        while done < self.job.size():
            for other in self.linked[self.job[done].second]:
                is_new: cython.bint = cython.cast(cython.int, self.job.size()) < most
                for entry in self.job:
                    is_new &= entry.second != other
                if is_new:
                    self.job.push_back(pair[i64, cython.int](values[other], other))
            done += 1
        sort(self.job.begin(), self.job.end())
        return self.job.size()

    def take_out(self, goes_far: cython.bint) -> cython.void:
        """Take the gathered job out. The last one to go is the first to come back."""
        self.jobs.resize(self.jobs.size() + 1)
        aim: i64 = self.job[0].first
        if goes_far:
            aim = self.timing.ranked[1 + below(self.sequences.seed, self.timing.count)].first
        for entry in self.job:
            self.timing.set_floor(entry.second, self.cells.formulas[entry.second].low)
            for slot in self.sequences.at[entry.second]:
                if self.sequences.order[slot].before != NONE:
                    self.jobs.back().push_back(Removed(slot, self.sequences.order[slot].before, aim))
                    self.sequences.remove(slot)
                    aim = NONE

    def put_back(self, limit: i64, has_changed: cython.bint) -> cython.bint:
        self.limit = limit
        is_back: cython.bint = self.candidate.evaluate()
        self.timing.only_rises = True
        last: cython.int = self.jobs.size() - 1
        job: cython.int
        for job in range(last, -1, -1):
            self.tries = TRIES * self.jobs[job].size()
            self.noise = 1 + (2 * self.sequences.usual_length >> below(self.sequences.seed, 4))
            is_back = is_back and self.set_latest() and self.place(job, 0, has_changed or job < last)
        self.timing.only_rises = False
        self.jobs.clear()
        self.places.clear()
        return is_back

    def set_latest(self) -> cython.bint:
        room: i64 = self.limit - self.candidate.cost()
        if self.is_regular and room < 0:
            return False
        self.care = 2 * below(self.sequences.seed, 3)
        if self.care:
            self.find_latest(0)
            self.harmless = self.timing.latest
        self.find_latest(room)
        return True

    def find_latest(self, room: i64) -> cython.void:
        self.timing.reset_latest()
        for cost in self.costs:
            self.timing.latest[cost.first] = min(
                self.timing.latest[cost.first], self.cells.values[cost.first] + room // cost.second
            )
        self.timing.pass_latest_back()

    def place(self, job: cython.int, step: cython.size_t, has_changed: cython.bint) -> cython.bint:
        """Put a job back from this step on. The first job may not simply return to where it was."""
        if step == self.jobs[job].size():
            return has_changed
        removed: Removed = self.jobs[job][step]
        first: cython.size_t = self.places.size()
        self.list_places(removed)
        k: cython.size_t
        for k in range(first, self.places.size()):
            self.tries -= 1
            if self.tries < 0:
                break
            before: cython.int = self.places[k].second
            mark = self.candidate.mark()
            if self.try_place(removed.slot, before) and self.place(
                job, step + 1, has_changed or before != removed.before
            ):
                return True
            self.candidate.roll_back(mark)
        self.places.resize(first)
        return False

    def list_places(self, removed: Removed) -> cython.void:
        sequences = self.sequences
        values = self.cells.values.data()
        latest = self.timing.latest.data()
        task = cython.address(sequences.slots[removed.slot])
        first: cython.size_t = self.places.size()
        before: cython.int = task.ring
        while True:
            after: cython.int = sequences.order[before].after
            start: i64 = values[task.start]
            if sequences.is_task(before):
                start = max(start, sequences.reach(before, removed.slot))
            if start > latest[task.start]:
                break
            rank: i64 = start - values[task.start] if removed.aim == NONE else abs(start - removed.aim)
            if self.care:
                rank += self.care * max(0, start - self.harmless[task.start])
            if not sequences.is_task(after):
                self.places.push_back(pair[i64, cython.int](rank + below(sequences.seed, self.noise), before))
                break
            following: cython.int = sequences.slots[after].start
            reach: i64 = (
                start + task.least + sequences.changeover(removed.slot, after) - sequences.slots[after].start_offset
            )
            if reach <= latest[following]:
                rank += max(0, reach - values[following]) + below(sequences.seed, self.noise)
                if self.care:
                    rank += self.care * max(0, reach - self.harmless[following])
                self.places.push_back(pair[i64, cython.int](rank, before))
            before = after
            self.cells.work += 3
        sort(self.places.begin() + first, self.places.end())

    def try_place(self, slot: cython.int, before: cython.int) -> cython.bint:
        sequences = self.sequences
        after: cython.int = sequences.order[before].after
        sequences.join(before, slot)
        self.timing.rewire(after, Arc(0, 0, 0, 0))
        if not self.timing.lift(slot):
            return False
        sequences.join(slot, after)
        if not self.timing.lift(after):
            return False
        self.cells.update(self.cells.late)
        return not self.is_regular or self.candidate.cost() <= self.limit
