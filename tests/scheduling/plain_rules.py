"""Each rule stated plainly, over all subsets, for one direction of time.

A statement yields `(task, literal)`: the literal holds if the task is present. FALSE rules the task out.
"""

from itertools import chain, combinations, permutations

from fzn_sched.terms import FALSE, ge, le


def subsets(tasks):
    return chain.from_iterable(combinations(tasks, size) for size in range(1, len(tasks) + 1))


def running(tasks):
    return [task for task in tasks if task.p > 0 and task.c > 0]


def others(tasks, but):
    return [task for task in running(tasks) if task.present and task is not but]


def est(tasks):
    return min(task.est for task in tasks)


def lct(tasks):
    return max(task.lct for task in tasks)


def energy(tasks):
    return sum(task.p * task.c for task in tasks)


def ect(tasks):
    return max(est(some) + energy(some) for some in subsets(tasks))


def time_table(tasks, _):
    for i in running(tasks):
        for j in others(tasks, i):
            if j.lst < j.ect and j.lst < i.ect:
                yield i, ge(i.start, j.ect)


def overload(tasks, resource):
    for i in running(tasks):
        for some in [(), *subsets(others(tasks, i))]:
            if energy([*some, i]) > resource.high(resource.capacity) * (lct([*some, i]) - est([*some, i])):
                yield i, FALSE


def detectable_precedences(tasks, _):
    for i in running(tasks):
        if before := [j for j in others(tasks, i) if j.lst < i.ect]:
            yield i, ge(i.start, ect(before))


def not_last(tasks, _):
    for i in running(tasks):
        for some in subsets(others(tasks, i)):
            if est(some) + energy(some) > i.lst:
                yield i, le(i.end, max(j.lst for j in some))


def edges(i, tasks):
    """The starts that edge-finding gives task i against these tasks."""
    return [ect(some) for some in subsets(tasks) if est([*some, i]) + energy(some) + i.p > lct(some)]


def edge_finding(tasks, _):
    for i in others(tasks, None):
        for start in edges(i, others(tasks, i)):
            yield i, ge(i.start, start)


def optional_edge_finding(tasks, resource):
    yield from edge_finding(tasks, resource)
    for o in running(tasks):
        if o.present:
            continue
        for start in edges(o, others(tasks, o)):
            yield o, ge(o.start, start)
        if all(task.lst + task.p == task.lct for task in others(tasks, o)):
            for i in others(tasks, o):
                if any(start > i.lst for start in edges(i, [*others(tasks, i), o])):
                    yield o, FALSE


def precedence_graph(tasks, resource):
    def before(i, j):
        return resource.engine.holds(i.orders[j.index])

    for i, middle, j in permutations(tasks, 3):
        if middle.present and before(i, middle) and before(middle, j) and not before(i, j):
            assert before(j, i), "the graph is not closed"
            if i.present:
                yield j, FALSE
            if j.present:
                yield i, FALSE
    for i in tasks:
        if predecessors := [j for j in others(tasks, i) if before(j, i)]:
            yield i, ge(i.start, ect(predecessors))


def cumulative_time_table(tasks, resource):
    capacity = resource.high(resource.capacity)
    for i in tasks:
        for time in range(i.est, i.ect if i.p else i.est):
            used = sum(j.c for j in others(tasks, i) if j.lst <= time < j.ect)
            if used + i.c > capacity:
                yield i, ge(i.start, time + 1)
            if time >= i.lst:
                yield i, le(i.demand, capacity - used)
                if i.present and i.c:
                    yield i, ge(resource.capacity, used + i.c)


def max_energy(tasks, resource):
    capacity = resource.high(resource.capacity)
    for i in tasks:
        for some in [(), *subsets(others(tasks, i))] if i.est <= i.lct else []:
            most = capacity * (lct([*some, i]) - est([*some, i])) - energy(some)
            if i.c:
                yield i, le(i.duration, most // i.c)
            if i.p:
                yield i, le(i.demand, most // i.p)


def cumulative_edge_finding(tasks, resource):
    capacity = resource.high(resource.capacity)
    for i in running(tasks):
        for theta in subsets(others(tasks, i)) if i.c <= capacity else []:
            crowded = energy([*theta, i]) > capacity * (lct(theta) - est([*theta, i]))
            if lct(theta) < i.lct and (crowded or i.ect >= lct(theta)):
                for some in subsets(theta):
                    rest = energy(some) - (capacity - i.c) * (lct(some) - est(some))
                    if rest > 0:
                        yield i, ge(i.start, est(some) - (-rest // i.c))


PLAIN_RULES = {
    "time-table": time_table,
    "overload": overload,
    "detectable-precedences": detectable_precedences,
    "precedence-graph": precedence_graph,
    "not-first-last": not_last,
    "edge-finding": edge_finding,
    "optional-edge-finding": optional_edge_finding,
    "cumulative-time-table": cumulative_time_table,
    "cumulative-overload": overload,
    "max-energy": max_energy,
    "cumulative-edge-finding": cumulative_edge_finding,
}
