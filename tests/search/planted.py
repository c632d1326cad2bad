"""Scheduling problems too large for brute force, whose optimum is known by construction or by a classic rule.

Each function returns FlatZinc and its least objective.
"""

from itertools import accumulate, combinations, pairwise

from tests.solving.writer import Writer, call


def pieces(rng, length, count):
    """Cut `0..length` into pieces, each a start and a duration."""
    return [(a, b - a) for a, b in pairwise([0, *sorted(rng.sample(range(1, length), count - 1)), length])]


def chains(rng, tasks):
    """Precedences that the planted schedule respects, as pairs of places. A task begins with its start and duration."""
    lasts, pairs = [], []
    for i in sorted(range(len(tasks)), key=lambda i: tasks[i][0]):
        ready = [j for j in lasts if tasks[j][0] + tasks[j][1] <= tasks[i][0]]
        if ready and rng.random() < 0.75:
            pairs.append((rng.choice(ready), i))
            lasts.remove(pairs[-1][0])
        lasts.append(i)
    return pairs


class Schedule(Writer):
    def __init__(self, origin=0, bounded=True):
        super().__init__()
        self.origin, self.bounded = origin, bounded

    def time(self, horizon):
        if self.bounded:
            return self.int(self.origin, self.origin + horizon)
        self.post("int_le", self.origin, time := self.declare("int", None, True))
        return time

    def minimise_makespan(self, starts, durations, pairs, horizon):
        makespan = self.time(horizon)
        for i, j in pairs:
            self.before(starts[i], durations[i], starts[j])
        for start, duration in zip(starts, durations, strict=True):
            self.before(start, duration, makespan)
        self.annotations.append(call("int_search", starts, "smallest", "indomain_min", "complete"))
        self.goal = f"minimize {makespan}"
        return self.text()

    def machine(self, starts, durations, form):
        if form == "pairs":
            for (a, da), (b, db) in combinations(zip(starts, durations, strict=True), 2):
                self.before(a, da, b, "_reif", first := self.bool(shown=False))
                self.before(b, db, a, "_reif", second := self.bool(shown=False))
                self.post("bool_clause", [first, second], [])
        elif form == "cumulative":
            self.post("fzn_cumulative", starts, durations, [1] * len(starts), 1)
        else:
            self.post("fzn_disjunctive", starts, durations)


def job_shop(rng, form="disjunctive", machines=5, each=8, length=60, origin=0, bounded=True):
    """No machine is ever idle in the planted schedule."""
    tasks = [piece for _ in range(machines) for piece in pieces(rng, length, each)]
    model = Schedule(origin, bounded)
    starts, durations = [model.time(machines * length) for _ in tasks], [duration for _, duration in tasks]
    for first in range(0, len(tasks), each):
        model.machine(starts[first : first + each], durations[first : first + each], form)
    return model.minimise_makespan(starts, durations, chains(rng, tasks), machines * length), origin + length


def flexible_shop(rng, machines=3, each=4, length=30):
    """No machine is idle in the planted schedule, and no task is quicker on its other machine."""
    tasks = [(*piece, machine) for machine in range(machines) for piece in pieces(rng, length, each)]
    model, starts, durations = Schedule(), [], []
    loads = [[] for _ in range(machines)]
    for _, least, planted in tasks:
        other = rng.choice([machine for machine in range(machines) if machine != planted])
        modes = rng.sample([(planted, least, model.bool()), (other, least + rng.randint(0, 2), model.bool())], 2)
        starts.append(start := model.time(machines * length))
        durations.append(duration := model.int(least, least + 2))
        _, lengths, presences = zip(*modes, strict=True)
        model.post("sched_alternative", True, start, duration, presences, [start, start], lengths)
        for machine, lasts, present in modes:
            loads[machine].append((present, start, lasts))
    for load in loads:
        model.post("sched_disjunctive_opt", *zip(*load, strict=True))
    return model.minimise_makespan(starts, durations, chains(rng, tasks), machines * length), length


def project(rng, length=24):
    """The planted schedule fills the first resource. The second has just room for it."""
    bands = [3, 2, 1]
    tasks = [(*piece, demand, rng.randint(0, 4)) for demand in bands for piece in pieces(rng, length, 5)]
    model = Schedule()
    starts = [model.time(3 * length) for _ in tasks]
    _, durations, first, second = zip(*tasks, strict=True)
    peak = max(sum(task[3] for task in tasks if task[0] <= time < task[0] + task[1]) for time, *_ in tasks)
    model.post("fzn_cumulative", starts, durations, first, sum(bands))
    model.post("fzn_cumulative", starts, durations, second, peak)
    return model.minimise_makespan(starts, durations, chains(rng, tasks), 3 * length), length


def flow_shop(rng, jobs=9):
    """Two machines, for which Johnson's rule gives a best order."""
    times = [(rng.randint(1, 30), rng.randint(1, 30)) for _ in range(jobs)]
    first_free = second_free = 0
    for a, b in sorted(times, key=lambda job: (0, job[0]) if job[0] < job[1] else (1, -job[1])):
        first_free += a
        second_free = max(first_free, second_free) + b
    model, durations = Schedule(), [job[machine] for machine in (0, 1) for job in times]
    starts = [model.time(sum(durations)) for _ in durations]
    model.machine(starts[:jobs], durations[:jobs], "disjunctive")
    model.machine(starts[jobs:], durations[jobs:], "pairs")
    return model.minimise_makespan(starts, durations, [(i, jobs + i) for i in range(jobs)], sum(durations)), second_free


def weighted_starts(rng, jobs=7):
    """One machine, for which Smith's rule gives a best order."""
    tasks = [(rng.randint(1, 20), rng.randint(1, 9)) for _ in range(jobs)]
    durations, weights = zip(*tasks, strict=True)
    model = Schedule()
    starts, total = [model.time(sum(durations)) for _ in tasks], model.int(0, sum(durations) * sum(weights))
    model.machine(starts, durations, "disjunctive")
    model.post("int_lin_eq", [*weights, -1], [*starts, total], 0)
    model.annotations.append(call("int_search", starts, "smallest", "indomain_min", "complete"))
    model.goal = f"minimize {total}"
    tasks.sort(key=lambda task: task[0] / task[1])
    ends = accumulate(duration for duration, _ in tasks)
    return model.text(), sum((end - duration) * weight for end, (duration, weight) in zip(ends, tasks, strict=True))
