"""Random FlatZinc, small enough for brute force: any constraints at all, and the shapes that presolve looks for."""

from itertools import combinations, pairwise, permutations

from fzn_sched.model.signatures import SIGNATURES
from tests.solving.writer import Writer, call

GLOBALS = [name for name in SIGNATURES if name.startswith(("fzn_", "sched_"))]
SELECTIONS = "input_order first_fail anti_first_fail smallest largest occurrence dom_w_deg most_constrained max_regret"
CHOICES = """indomain_min indomain_max indomain_split indomain_reverse_split indomain_split_random indomain_middle
    indomain_median indomain_random indomain outdomain_min outdomain_max outdomain_median outdomain_random"""


class RandomModel(Writer):
    def __init__(self, rng, scale=1):
        """A larger `scale` gives more tasks and more time, and puts the model beyond brute force."""
        super().__init__()
        self.scale = scale
        self.rng = rng
        self.origin = 0  # of time
        self.is_wide = False
        self.sizes_vary = self.chance(0.5)
        self.end_variables = rng.choice([0, 0, 0.3, 1])  # the share of precedences that go through one
        self.ends = []  # a start and a duration
        shape = rng.choice(
            [self.builtins] * 3
            + [self.globals] * 2
            + [self.pairs, self.resources, self.modes, self.chosen_machines] * 2
            + [self.blocking, self.tour, self.cycle, self.grid, self.flow_time]
            + [self.optional_tasks, self.project, self.spans]
        )
        if shape not in (self.builtins, self.globals, self.cycle, self.grid, self.flow_time):
            self.origin = rng.choice([0, 0, 0, 0, -3, -50, 10**12, -(10**12)])
        shape()
        self.disturb()
        self.choose_goal()
        self.annotate()
        if self.chance(0.15):
            self.drop_bounds()
        if self.chance(0.3):
            self.hidden = {name for name in self.types if self.chance(0.4)}
        if self.chance(0.5):
            rng.shuffle(self.constraints)

    def chance(self, probability):
        return self.rng.random() < probability

    def names(self, is_bool):
        return [name for name, kind in self.types.items() if (kind == "bool") == is_bool]

    # Any constraint on any arguments.

    def argument(self, kind, size):
        rng = self.rng
        if kind.isupper():
            return [self.argument(kind.lower(), 0) for _ in range(size)]
        if kind == "s":
            return set(rng.sample(range(-3, 6), rng.randint(0, 6)))
        if kind in "xb" and self.names(kind == "b") and self.chance(0.85):
            return rng.choice(self.names(kind == "b"))
        return self.chance(0.6) if kind in "bt" else rng.choice([-3, -2, -1, -1, -1, 0, 1, 1, 1, 2, 3, 4])

    def any_call(self, name):
        size = self.rng.choice([0, 1, 2, 2, 2, 3, 3, 4]) or int("imum" in name or "element" in name)
        sizes = [self.rng.randint(0, 2) if "clause" in name else size for _ in SIGNATURES[name]]
        self.post(name, *map(self.argument, SIGNATURES[name], sizes))

    def variables(self, lows):
        rng = self.rng
        for _ in range(rng.randint(2, 4)):
            low = rng.choice(lows)
            values = range(low, low + rng.choice([1, 2, 2, 3, 4, 5, 7]))
            self.one_of(rng.sample(values, rng.randint(1, len(values))) if self.chance(0.2) else values)
        for _ in range(rng.randint(1, 4)):
            self.bool()

    def builtins(self):
        self.variables([-4, -2, -1, 0, 0, 1])
        for _ in range(self.rng.randint(1, 4)):
            self.any_call(self.rng.choice(list(SIGNATURES)))

    def globals(self):
        self.variables([-1, 0, 0, 0, 1])
        for _ in range(self.rng.randint(1, 2)):
            self.any_call(self.rng.choice(GLOBALS))

    # Scheduling.

    def start(self, width):
        low = self.origin + self.rng.choice([0, 0, 0, 1, 2])
        return self.int(low, low + (0 if self.chance(0.06 / self.scale) else width * self.scale**2))

    def size(self, variable=0.25):
        if self.sizes_vary and self.chance(variable):
            low = self.rng.choice([0, 1, 1])
            return self.int(low, low + self.rng.randint(1, 2))
        return self.rng.choice([0, 1, 1, 1, 2, 2, 2, 3, 3])

    def tasks(self, count, width):
        self.ends += (tasks := [(self.start(width), self.size()) for _ in range(count)])
        return tasks

    def precede(self, task, later):
        start, duration = task
        if self.chance(self.end_variables):
            lengths = self.domains.get(duration, [duration])
            end = self.int(self.domains[start][0] + lengths[0], self.domains[start][-1] + lengths[-1], shown=False)
            self.post(
                *self.rng.choice(
                    [("int_plus", start, duration, end), ("int_lin_eq", [1, 1, -1], [start, duration, end], 0)]
                )
            )
            start, duration = end, 0
        self.before(start, duration, later)

    def some_precedences(self, tasks, probability):
        for first, second in combinations(tasks, 2):
            if self.chance(probability / self.scale):
                self.precede(first, second[0])

    def resource(self, starts, durations, presences=None, unary=0.6):
        optional = [] if presences is None else [presences]
        name = "fzn_{}" if presences is None else "sched_{}_opt"
        if self.chance(unary):
            self.post(name.format(self.rng.choice(["disjunctive", "disjunctive_strict"])), *optional, starts, durations)
        else:
            capacity = self.int(1, 3) if self.chance(0.15) else self.rng.randint(2, 4)
            self.post(
                name.format("cumulative"), *optional, starts, durations, [self.size(0.08) for _ in starts], capacity
            )

    def pairs(self):
        rng = self.rng
        tasks = self.tasks(count := rng.randint(2, 4) * self.scale, max(4, 8 - count))
        form, setups, shown = rng.choice(["_reif", "_imp"]), self.chance(0.4), self.chance(0.2)
        for pair in combinations(tasks, 2):
            if self.chance(0.1):
                continue
            guards = [self.bool(shown)]
            if self.chance(0.2):
                guards.append(self.bool(shown))
                self.post("bool_not", *guards)
            else:
                guards.append(self.bool(shown))
                self.post(*rng.choice([("bool_clause", guards, []), ("array_bool_or", guards, True)]))
            for ((start, duration), (other, _)), guard in zip((pair, pair[::-1]), guards, strict=True):
                gap = duration + rng.randint(-1, 2) if setups and isinstance(duration, int) else duration
                self.before(start, gap, other, form, guard)
                if self.chance(0.1):
                    self.before(start, rng.randint(0, 3), other, "_imp", guard)
        if self.chance(0.3):
            self.resource(*zip(*rng.sample(tasks, rng.randint(2, count)), strict=True))
        self.some_precedences(tasks, 0.1)

    def guard(self, name, *args):
        self.post(name + self.rng.choice(["_reif"] * 4 + ["_imp"]), *args, truth := self.bool(self.chance(0.03)))
        return truth

    def follows(self, task, later, gap=0):
        start, duration = task
        if isinstance(duration, int):
            return self.guard("int_lin_le", [1, -1], [start, later], -duration - gap)
        return self.guard("int_lin_le", [1, 1, -1], [start, duration, later], -gap)

    def chosen_machines(self):
        """Each task has a machine, as an index, and a rule for each pair keeps tasks on one machine apart."""
        rng = self.rng
        tasks = self.tasks(3 * self.scale, rng.choice([1, 2]))
        uses = [self.int(low := rng.choice([1, 1, 2]), low + rng.choice([0, 1, 1, 1, 2])) for _ in tasks]
        style, setups = rng.randrange(3), self.chance(0.3)
        on = {(use, m): self.bool(False) for use in uses for m in (1, 2) if style == 2}
        for (use, machine), truth in on.items():
            self.post("int_eq_reif", use, machine, truth)
        for (a, u), (b, v) in combinations(zip(tasks, uses, strict=True), 2):
            for machine in (1, 2) if style == 2 else [0] * self.chance(0.9):
                orders = [self.follows(x, y[0], setups and rng.randint(0, 1)) for x, y in ((a, b), (b, a))]
                if style == 0:
                    orders.append(self.guard("int_lin_ne", [1, -1], [u, v], rng.choice([0] * 9 + [1])))
                elif style == 1:
                    orders += [self.follows((x, rng.choice([1] * 9 + [2])), y) for x, y in ((u, v), (v, u))]
                self.post(
                    "bool_clause", rng.sample(orders, len(orders)), [on[u, machine], on[v, machine]] if on else []
                )
        self.some_precedences(tasks, 0.1)

    def blocking(self):
        """A task holds its machine until a later variable."""
        rng = self.rng
        steps = [(self.start(3), self.start(4)) for _ in range(rng.randint(2, 3) * self.scale)]
        for start, leave in steps:
            self.before(start, rng.choice([-1, 0, 1, 1, 2]), leave)
        self.ends += [(leave, 1) for _, leave in steps]
        if self.chance(0.5):
            for a, b in combinations(steps, 2):
                orders = [self.follows((x[1], rng.choice([0, 0, 1])), y[0]) for x, y in ((a, b), (b, a))]
                self.post("bool_clause", orders, [])
            return
        lengths = [self.int(-1, 4 * self.scale**2, shown=False) for _ in steps]
        for (start, leave), length in zip(steps, lengths, strict=True):
            self.post("int_lin_eq", [1, -1, -1], [leave, start, length], 0)
        self.resource([start for start, _ in steps], lengths, unary=0.8)

    def tour(self):
        """Successors, with times along their arcs. The last node has no time."""
        rng, first = self.rng, self.rng.randint(-1, 2)
        tasks = self.tasks(rng.randint(2, 3) * self.scale, 3)
        following = [self.int(first, first + len(tasks)) for _ in range(len(tasks) + 1)]
        self.post(rng.choice(["sched_circuit", "sched_circuit", "sched_subcircuit"]), following, first)
        for (i, a), (j, b) in permutations(enumerate(tasks), 2):
            self.post("bool_clause", [self.guard("int_ne", following[i], first + j), self.follows(a, b[0])], [])

    def cycle(self):
        """Variables that push each other round, through any kind of constraint."""
        rng = self.rng
        names = [self.int(low := rng.randint(-2, 1), low + rng.randint(7, 12)) for _ in range(3)]
        switch = self.bool()
        for _ in range(rng.randint(2, 4)):
            x, y, z = rng.sample(names, 3)
            factor, gap = rng.choice([1, 1, 2]), rng.randint(-1, 1)
            self.post(
                *rng.choice(
                    [
                        ("int_lin_le", [factor, -factor + self.chance(0.2)], [x, y], gap),
                        ("int_lin_le_imp", [1, -1], [x, y], -1, switch),
                        ("int_lin_le", [factor, 1, -1 - factor], [x, y, z], gap),
                        ("int_lin_le", [1, 1, -1], [x, y, z], gap),
                        (rng.choice(["int_max", "int_min", "int_times"]), x, y, z),
                        ("int_div", x, factor, y),
                        ("fzn_cumulative", [x, y, z], [7, 5, 1], [1, 1, factor], 2),
                    ]
                )
            )

    def grid(self):
        """An element of an array with two dimensions, whose index may also be spelt wrongly."""
        rng = self.rng
        row, column = (self.one_of(rng.sample(range(-1, 4), rng.randint(1, 4))) for _ in range(2))
        index, width = self.int(rng.randint(-1, 3), rng.randint(15, 30)), rng.choice([2, 4, 5, 5, -5])
        self.post("int_lin_eq", [width, 1, -1], [row, column, index], rng.randint(-12, -4))
        entries = [rng.choice([row, column]) if self.chance(0.03) else rng.randint(0, 3) for _ in range(25)]
        self.post("array_var_int_element", index, entries, rng.choice([row, column, self.int(0, 2), self.int(1, 3)]))

    def flow_time(self):
        """A sum of gaps between times, which precedences may or may not order."""
        rng = self.rng
        times = [self.int(0, rng.randint(2, 4)) for _ in range(4)]
        for first, second in permutations(times, 2):
            if self.chance(0.3):
                self.before(first, self.int(0, 1) if self.chance(0.1) else rng.randint(-2, 1), second)
        factors = rng.sample([1, -1, (k := rng.randint(1, 2)), -k], 4)
        self.post(rng.choice(["int_lin_le", "int_lin_eq"]), factors, times, rng.randint(-2, 4))

    def switched(self):
        """A size that is 0 or k."""
        switch, size = self.as_int(self.bool()), self.rng.randint(1, 3)
        if size == 1:
            return switch
        product = self.int(0, size, shown=False)
        self.post(
            *self.rng.choice([("int_times", switch, size, product), ("int_lin_eq", [size, -1], [switch, product], 0)])
        )
        return product

    def resources(self):
        tasks = self.tasks(self.rng.randint(2, 3) * self.scale, 3)
        for _ in range(self.rng.randint(1, 2)):
            capacity = self.size(0.2) if self.scale == 1 else self.rng.randint(3, 4)
            durations = [self.switched() if self.chance(0.15) else duration for _, duration in tasks]
            demands = [self.switched() if self.chance(0.4) else self.size() for _ in tasks]
            self.post("fzn_cumulative", [start for start, _ in tasks], durations, demands, capacity)
        self.some_precedences(tasks, 0.15)

    def project(self):
        tasks = [
            (self.start(5), self.rng.randint(1, 2 * self.scale)) for _ in range(self.rng.randint(4, 5) * self.scale)
        ]
        self.ends += tasks
        for _ in range(self.rng.randint(2, 3)):
            self.resource(*zip(*self.rng.sample(tasks, self.rng.randint(2, 4) * self.scale), strict=True), unary=0.25)
        self.some_precedences(tasks, 0.25)

    def exactly_one(self, presences):
        style = self.rng.randrange(5)
        if style == 0:
            self.post("bool_lin_eq", [1] * len(presences), presences, 1)
        elif style == 1:
            self.post("int_lin_eq", [1] * len(presences), [self.as_int(present) for present in presences], 1)
        elif style == 2:
            mode = self.int(1, len(presences))
            for number, present in enumerate(presences, 1):
                self.post("int_eq_reif", mode, number, present)
        else:
            self.post("bool_clause", presences, [])
            for pair in combinations(presences, 2) if style == 3 else ():  # otherwise several modes may be present
                self.post("bool_clause", [], pair)

    def modes(self):
        rng = self.rng
        machines = [[] for _ in range(rng.choice([2, 2, 3]))]
        for _ in range(rng.choice([2, 3, 3]) * self.scale):
            start, used = self.start(2), rng.sample(machines, 2)
            presences, lengths = [self.bool() for _ in used], [rng.choice([0, 1, 1, 2, 2, 3]) for _ in used]
            style = rng.randrange(4)
            if style:
                self.exactly_one(presences)
            duration, starts = self.one_of(range(min(lengths), max(lengths) + 1)), [start] * len(used)
            if style == 0:
                self.post(
                    rng.choice(["sched_alternative", "sched_span"]), True, start, duration, presences, starts, lengths
                )
            elif style == 1:
                self.post("bool_lin_eq", lengths, presences, duration)
            else:
                for present, length in zip(presences, lengths, strict=True):
                    self.post("int_eq_imp", duration, length, present)
            for machine, present, length in zip(used, presences, lengths, strict=True):
                machine.append((start, duration if self.sizes_vary and self.chance(0.25) else length, present))
            self.ends.append((start, duration))
        for machine in machines:
            if self.chance(0.15):
                machine.append((*self.tasks(1, 2)[0], True))
            if machine:
                self.resource(*zip(*machine, strict=True), unary=0.85)
        self.some_precedences(self.ends, 0.15)

    def optional_tasks(self):
        rng = self.rng
        tasks = self.tasks(3 * self.scale, 3)
        presences = [self.bool() for _ in tasks]
        presences[0] = rng.choice([presences[0], presences[0], presences[1]])
        self.resource(*zip(*tasks, strict=True), presences)
        for (first, p), (second, q) in pairwise(zip(tasks, presences, strict=True)):
            guard = p
            if self.chance(0.8):
                guard = self.bool(shown=False)
                self.post("bool_clause", [guard], rng.choice([[p, q], [p, q], [q], [presences[0], q]]))
            self.before(*first, second[0], rng.choice(["_imp", "_reif"]), guard)
        if self.chance(0.5):
            self.post("bool_lin_eq", [1] * len(tasks), presences, 2 * self.scale)
        for (start, _), present in zip(tasks, presences, strict=True):
            if self.chance(0.3):
                self.post("int_le_imp", *rng.sample([start, self.origin + rng.randint(0, 4)], 2), present)

    def spans(self):
        rng = self.rng
        whole, duration = self.start(3), self.int(0, 4)
        parts = [(whole if self.chance(0.3) else self.start(2), self.size()) for _ in range(rng.randint(1, 2))]
        presences = [self.chance(0.1) or self.bool() for _ in parts]
        name, present = rng.choice(["sched_span", "sched_alternative"]), self.chance(0.5) or self.bool()
        self.post(name, present, whole, duration, presences, *zip(*parts, strict=True))
        self.ends.append((whole, duration))
        (other,) = self.tasks(1, 3)
        self.resource(*zip(*parts, other, strict=True), [*presences, True])

    # What any shape may get.

    def disturb(self):
        """Side constraints, among them facts that take presolve several steps to see."""
        rng, booleans = self.rng, self.names(True)
        if self.ends and self.chance(0.25) and not self.origin:
            self.any_call(rng.choice([name for name in SIGNATURES if name.endswith(("_reif", "_imp", "_ne"))]))
        if booleans and self.chance(0.25):
            fact, literal = self.bool(shown=False), [rng.choice(booleans)]
            self.post("bool_clause", *rng.choice([(literal, [fact]), ([], [*literal, fact])]))
            self.post("bool_clause", [fact], [])
        if self.chance(0.2):
            original, sign, offset = rng.choice(self.names(False)), rng.choice([1, -1]), rng.randint(-2, 2)
            values = [sign * value + offset for value in self.domains[original]]
            alias = self.one_of(values[self.chance(0.3) and len(values) > 1 :])
            self.post("int_lin_eq", [1, -sign], [alias, original], offset)
            if self.chance(0.5):  # declared first, it stands for both
                self.types = {alias: self.types[alias]} | self.types

    def choose_goal(self):
        rng, kind = self.rng, self.rng.random()
        if self.ends and (kind < 0.45 or self.scale > 1):
            makespan = self.int(self.origin, self.origin + rng.randint(6, 12) * self.scale**2)
            for task in self.ends:
                self.precede(task, makespan)
            self.goal = f"minimize {makespan}"
        elif kind < 0.7:
            terms = [
                self.as_int(name) if self.types[name] == "bool" else name for name in rng.sample(list(self.types), 2)
            ]
            factors = [rng.choice([-2, -1, 1, 1, 3]) for _ in terms]
            first, second = ([f * value for value in self.domains[t]] for f, t in zip(factors, terms, strict=True))
            total = self.int(min(first) + min(second), max(first) + max(second))
            self.post("int_lin_eq", [*factors, -1], [*terms, total], 0)
            self.goal = f"{rng.choice(['minimize', 'maximize'])} {total}"

    def annotate(self):
        rng = self.rng

        def some(is_bool):
            return [name for name in self.names(is_bool) if self.chance(0.6)]

        def search(is_bool):
            choices = rng.choice(SELECTIONS.split()), rng.choice(CHOICES.split()), "complete"
            return call("bool_search" if is_bool else "int_search", some(is_bool), *choices)

        if self.chance(0.5):
            self.annotations.append(call("seq_search", [search(self.chance(0.3)) for _ in range(rng.randint(1, 2))]))
        if self.chance(0.2):
            restarts = ["restart_constant(1)", "restart_linear(1)", "restart_luby(1)", "restart_geometric(1.5, 1)"]
            self.annotations.append(rng.choice([*restarts, "restart_none"]))
        if self.chance(0.15) and (names := some(False)):
            values = [rng.choice(self.domains[name]) + rng.choice([0, 0, 9]) for name in names]
            self.annotations.append(call("warm_start", names, values))
        if self.chance(0.15):
            self.annotations.append(call("relax_and_reconstruct", some(False), rng.choice([0, 50, 100])))

    def drop_bounds(self):
        """Declare variables without bounds, and imply the bounds through another variable."""
        names, slack = self.names(False), self.int(0, 1, shown=False)
        self.is_wide = True
        self.domains = {slack: self.domains[slack]} | self.domains
        for name in names:
            if self.chance(0.5) and isinstance(values := self.domains[name], range):
                self.types[name] = "int"
                self.post("int_lin_le", [1, 1], [name, slack], values[-1])
                self.post("int_lin_le", [-1, 1], [name, slack], -values[0])
