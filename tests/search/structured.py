"""A small problem of each structure that local search knows, with its optimum by trying every order and choice.

Each function returns FlatZinc and its least objective.
"""

from itertools import combinations, pairwise, permutations, product

from tests.solving.writer import Writer

HORIZON = 200


def minimise_sum(model, weights, terms):
    total = model.int(0, 100_000)
    model.post("int_lin_eq", [*weights, -1], [*terms, total], 0)
    model.goal = f"minimize {total}"
    return model.text()


def numbers(rng, count, most=9):
    return [rng.randint(1, most) for _ in range(count)]


def best_order(weights, start_after):
    """The least weighted sum of starts. `start_after(i, start, j)` is when j can follow i, which is None at first."""

    def cost(order):
        last, start, total = None, 0, 0
        for task in order:
            last, start = task, start_after(last, start, task)
            total += weights[task] * start
        return total

    return min(map(cost, permutations(range(len(weights)))))


def changeovers(rng, jobs=6):
    """The gaps are distances on a line, so only those between neighbours count."""
    durations, weights, places = (numbers(rng, jobs) for _ in range(3))
    lead = {(i, j): durations[i] + abs(places[i] - places[j]) for i, j in permutations(range(jobs), 2)}
    model = Writer()
    starts = [model.int(0, HORIZON) for _ in durations]
    model.post("fzn_disjunctive", starts, durations)
    for pair in combinations(range(jobs), 2):
        guards = [model.bool(shown=False) for _ in pair]
        for (i, j), guard in zip((pair, pair[::-1]), guards, strict=True):
            model.before(starts[i], lead[i, j], starts[j], "_reif", guard)
        model.post("bool_clause", guards, [])
    optimum = best_order(weights, lambda i, start, j: 0 if i is None else start + lead[i, j])
    return minimise_sum(model, weights, starts), optimum


def calendar(rng, jobs=6):
    """The machine is closed for the last three of every twelve units, and no task may span a closure."""
    durations, weights = numbers(rng, jobs, 7), numbers(rng, jobs)
    allowed = [[time for time in range(HORIZON) if time % 12 + duration <= 9] for duration in durations]
    model = Writer()
    starts = [model.one_of(times) for times in allowed]
    model.post("fzn_disjunctive", starts, durations)
    optimum = best_order(
        weights, lambda i, start, j: next(time for time in allowed[j] if i is None or time >= start + durations[i])
    )
    return minimise_sum(model, weights, starts), optimum


def modes(rng, jobs=7, machines=3):
    """Each job runs on one of the machines, for a time that depends on it. The objective is the makespan."""
    times = [numbers(rng, machines, 20) for _ in range(jobs)]
    model = Writer()
    starts, makespan = [model.int(0, HORIZON) for _ in times], model.int(0, HORIZON)
    presences = [[model.bool() for _ in row] for row in times]
    for start, row, present in zip(starts, times, presences, strict=True):
        duration = model.int(min(row), max(row))
        model.post("sched_alternative", True, start, duration, present, [start] * machines, row)
        model.before(start, duration, makespan)
    for present, column in zip(zip(*presences, strict=True), zip(*times, strict=True), strict=True):
        model.post("sched_disjunctive_opt", present, starts, column)
    model.goal = f"minimize {makespan}"
    optimum = min(
        max(sum(row[m] for row, chosen in zip(times, choice, strict=True) if chosen == m) for m in range(machines))
        for choice in product(range(machines), repeat=jobs)
    )
    return model.text(), optimum


def looked_up(rng, model, indices):
    """A random table, and for each of its rows the entry that an index chooses."""
    table = [numbers(rng, len(indices), 50) for _ in indices]
    entries = [model.int(1, 50) for _ in indices]
    for index, row, entry in zip(indices, table, entries, strict=True):
        model.post("array_int_element", index, row, entry)
    return table, entries


def circuit(rng, size=7):
    model = Writer()
    successors = [model.int(1, size) for _ in range(size)]
    model.post("sched_circuit", successors, 1)
    table, legs = looked_up(rng, model, successors)
    optimum = min(sum(table[i][j] for i, j in pairwise((0, *rest, 0))) for rest in permutations(range(1, size)))
    return minimise_sum(model, [1] * size, legs), optimum


def permutation(rng, size=6, parity=False):
    """With `parity`, an odd number of the first four items are in the first three places."""
    model = Writer()
    places = [model.int(1, size) for _ in range(size)]
    model.post("fzn_all_different_int", places)
    table, costs = looked_up(rng, model, places)
    if parity:
        early = [model.bool() for _ in range(4)]
        for place, flag in zip(places, early, strict=False):
            model.post("int_le_reif", place, 3, flag)
        model.post("array_bool_xor", early)
    optimum = min(
        sum(row[place] for row, place in zip(table, order, strict=True))
        for order in permutations(range(size))
        if not parity or sum(place < 3 for place in order[:4]) % 2
    )
    return minimise_sum(model, [1] * size, costs), optimum


def side_constraint(rng, items=5):
    """No move keeps the two constraints, so they are left to the penalties."""
    sizes, prices = numbers(rng, items), numbers(rng, items)
    model = Writer()
    counts = [model.int(0, 4) for _ in sizes]
    need = 2 * sum(sizes)
    model.post("int_lin_le", [-size for size in sizes], counts, -need)
    model.post("int_times", counts[0], counts[1], model.int(2, 6))
    optimum = min(
        sum(map(int.__mul__, prices, choice))
        for choice in product(range(5), repeat=items)
        if sum(map(int.__mul__, sizes, choice)) >= need and 2 <= choice[0] * choice[1] <= 6
    )
    return minimise_sum(model, prices, counts), optimum
