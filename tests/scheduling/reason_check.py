"""Check a reason by searching for a schedule that meets its premises and breaks its conclusion.

The search knows nothing of the rules, nor of any bound that the reason does not name.
"""

from fzn_sched.terms import TRUE, negated

MARGIN = 6


def counterexample(resource, premises, conclusion=None):
    """A schedule, as {task: (start, end)}, or None if the reason suffices. No conclusion means a conflict."""
    literals = list(premises)
    if conclusion is not None:
        literals += [negated(conclusion), *presences_behind(resource, conclusion)]
    bounds = {0: 0, 1: 0}
    for literal in literals:
        bounds[literal.var] = max(literal.value, bounds.get(literal.var, literal.value))
    for var, value in bounds.items():
        if resource.engine.presence_of(var) == TRUE and var ^ 1 in bounds and value > -bounds[var ^ 1]:
            return None

    def values(view, low, high):
        var, offset = view.var, view.offset
        return range(
            bounds[var] + offset if var in bounds else low,
            (offset - bounds[var ^ 1] if var ^ 1 in bounds else high) + 1,
        )

    def stated(literal):
        return literal.var in bounds and bounds[literal.var] >= literal.value

    first, last = resource.origin - MARGIN, resource.origin + resource.horizon + 2 * MARGIN
    least = 1 if resource.orders else 0  # order literals are only for tasks that take the resource
    options = {}
    for index, task in enumerate(resource.intervals):
        if stated(task.present):
            ends, demands = values(task.end, first, last), values(task.demand, least, resource.most)
            options[index] = [
                (start, start + length, demands[0])
                for start in values(task.start, first, last)
                for length in values(task.duration, least, 5)
                if start + length in ends and demands
            ]
    arcs = [(i, j) for i in options for j in options if i != j and resource.orders and stated(resource.orders[i][j])]
    capacity = values(resource.capacity, 0, resource.most).stop - 1
    named = {var >> 1 for var in bounds}
    for index, task in enumerate(resource.intervals):
        variables = {view.var >> 1 for view in (task.start, task.end, task.duration, task.demand)} - {0}
        fits = any(demand <= capacity for _, _, demand in options.get(index, ()))
        if fits and not variables & named and not any(index in arc for arc in arcs):
            options.pop(index, None)
    options = {
        index: own for index, own in options.items() if all(end > start and demand for start, end, demand in own)
    }
    if resource.unary:
        return sequence(options, arcs, first)
    return place(sorted(options.items(), key=lambda item: len(item[1])), capacity, {})


def presences_behind(resource, literal):
    """What must be present for the literal to be broken."""
    for i, row in enumerate(resource.orders or []):
        for j, order in enumerate(row):
            if i != j and order == literal:
                return [resource.intervals[i].present, resource.intervals[j].present]
    return [resource.engine.presence_of(literal.var)]


def sequence(options, arcs, now):
    """On a unary resource: try each order, with every task ending as early as it can."""
    if not options:
        return {}
    for index, own in options.items():
        fitting = [(end, start) for start, end, _ in own if start >= now]
        if fitting and not any((other, index) in arcs for other in options):
            end, start = min(fitting)
            found = sequence({other: options[other] for other in options if other != index}, arcs, end)
            if found is not None:
                return {index: (start, end), **found}
    return None


def place(waiting, capacity, load):
    """On a cumulative resource: try each start and duration."""
    if not waiting:
        return {}
    index, options = waiting[0]
    for start, end, demand in options:
        added = {time: load.get(time, 0) + demand for time in range(start, end)}
        if max(added.values()) <= capacity:
            found = place(waiting[1:], capacity, load | added)
            if found is not None:
                return {index: (start, end), **found}
    return None
