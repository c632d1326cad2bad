"""Sort what no definition stands for into sequences, arcs between times, calendars and plain checks."""

from collections import Counter, defaultdict

from cython.cimports.fzn_sched.search.local.general.cells import CLASHES, CLOSED, ELEMENT, OVERLOAD, SUM, ZERO

from fzn_sched.presolve.changeovers import changeovers
from fzn_sched.presolve.derivation.definitions import push_of
from fzn_sched.presolve.derivation.order import Derivation, result_of
from fzn_sched.presolve.derivation.pieces import Piece
from fzn_sched.presolve.problem import Call, Resource, Task
from fzn_sched.search.local.general.cells import Expression
from fzn_sched.search.local.general.layout import Layout, narrowed, number, scaled
from fzn_sched.search.local.general.sequences import Sequences
from fzn_sched.search.local.general.timing import Timing
from fzn_sched.search.local.general.tours import Tour
from fzn_sched.terms import View, is_constant, is_negative, negated, opposite, pair_of, plus

Link = tuple[Expression, Expression, Expression]
"""The numbers of an arc's source and target, and its length."""


class Assembly:
    def __init__(self, derivation: Derivation) -> None:
        self.problem = problem = derivation.problem
        self.layout = layout = Layout(derivation)
        self.count = len(derivation.times)
        self.links: list[Link] = []
        self.closures: dict[tuple[int, Expression, Expression], list[tuple[int, int]]] = defaultdict(list)
        self.indexed: list[Call] = []
        for piece in derivation.pieces:
            if not (self.as_arc(piece) or self.as_hole(piece)):
                layout.check(piece)
        done = {id(step) for step in derivation.steps}
        for call in problem.calls:
            if id(call) not in done:
                self.left_over(call)
        self.pushed = Counter(target[2] for _, target, _ in self.links)
        self.drop_idle_links()
        for call in self.indexed:
            self.element_arcs(call)
        self.timing = Timing(layout.cells, self.count)
        self.sequences = Sequences(self.timing)
        self.sequence_count = 0
        self.add_resources()
        self.add_calendars()
        for source, target, length in self.links:
            self.timing.add_link(source, target, *self.as_length(length))
        self.objective = layout.view(problem.objective or View(0))
        for cell, time in enumerate(layout.sources):
            if 0 < time != cell:
                self.timing.add_own(time, cell, layout.inputs[cell])
        self.tours = [
            Tour(layout.cells, kind, list(map(layout.view, views)), list(map(layout.view, inverse)), size)
            for kind, views, inverse, size in layout.tours
        ]

    def summary(self) -> str:
        """What was found, for `-v`."""
        layout = self.layout
        counts = {
            "sequences": self.sequence_count,
            **Counter(f"{tour.kind}s" for tour in layout.tours),
            "choices": len(layout.choices),
            "times": self.count,
            "those with a calendar": len({layout.sources[cell] for cell in layout.checks if layout.sources[cell] > 0}),
            "those with a cost": len(self.costs())
            + len({layout.sources[cell] for cell in self.weights() if cell > self.count and layout.sources[cell] > 0}),
            "other constraints": sum(layout.sources[cell] <= 0 for cell in layout.checks),
        }
        return ", ".join(f"{name}: {count}" for name, count in counts.items() if count) or "nothing to move"

    def time_of(self, view: View) -> int:
        """The view's cell, if it is a time, and else 0."""
        cell, factor, _ = self.layout.view(View(view.var))
        return cell if factor == 1 and cell <= self.count and self.layout.free[cell - 1][1] == view.var else 0

    def is_early(self, var: int, own: int = 0) -> bool:
        return self.layout.sources[self.layout.view(View(var))[0]] in (0, own)

    def as_length(self, length: Expression) -> tuple[int, int]:
        cell, factor, offset = length
        if cell and (factor != 1 or cell <= self.count):
            cell, factor, offset = self.layout.formula(SUM, [length])
        return cell, offset

    def as_arc(self, piece: Piece) -> bool:
        layout = self.layout
        targets = [opposite(var) for var in piece.variables() if is_negative(var) and self.time_of(View(opposite(var)))]
        if len(targets) != 1 or not piece.side(pair_of(targets[0])):
            return False
        _, condition, factor, terms, constant = push_of(piece, targets[0])
        sources = [term for term in terms if term[0] == 1 and self.time_of(View(term[1]))][:1]
        source = self.time_of(View(sources[0][1])) if sources else 0
        rest = [term for term in terms if term not in sources]
        if (
            factor != 1
            or not all(map(self.is_early, condition.variables()))
            or not all(self.is_early(var, source) for _, var in rest)
        ):
            return False
        self.links.append(
            (
                number(source),
                scaled(layout.broken(condition), self.time_of(View(targets[0]))),
                layout.total(rest, constant),
            )
        )
        return True

    def as_hole(self, piece: Piece) -> bool:
        bounds = sorted((guard for guard in piece.guards if not self.is_early(guard.var)), key=lambda guard: guard.var)
        if (
            piece.terms
            or len(bounds) != 2
            or bounds[1].var != opposite(bounds[0].var)
            or not (time := self.time_of(View(bounds[0].var)))
        ):
            return False
        condition = self.layout.broken(Piece(tuple(guard for guard in piece.guards if guard not in bounds)))
        self.closures[time, number(1), condition].append((bounds[0].value, negated(bounds[1]).value))
        return True

    def left_over(self, call: Call) -> None:
        """A builtin that defines nothing. Tours, powers and parities are left to the engine."""
        layout, (name, args, _), result = self.layout, call, result_of(call)
        if name == "fzn_all_different_int":
            variables = {pair_of(view.var) for view in args[0]} - {0}
            if not any(
                variables <= {pair_of(view.var) for view in views} for tour in layout.tours for views in tour[1:3]
            ):
                layout.limit(layout.formula(CLASHES, list(map(layout.view, args[0]))), 0, 0)
        elif result and name.endswith("maximum") and self.time_of(result):
            for entry in args[1]:
                terms = tuple((1, var) for var in (entry.var, opposite(result.var)) if not is_constant(var))
                if not self.as_arc(piece := Piece((), terms, result.offset - entry.offset)):
                    layout.check(piece)
        elif result and name.endswith("element") and self.time_of(result) and self.is_early(args[0].var):
            self.indexed.append(call)
        elif result and (value := layout.value_of(call)):
            layout.limit(layout.combined(SUM, [value, scaled(layout.view(result), -1)]), 0, 0)

    def element_arcs(self, call: Call) -> None:
        """`result = entries[index]` between times. The result pushes the entry only if something else pushes it."""
        layout, (index, entries, result) = self.layout, call.args
        place, time = layout.view(index), self.time_of(result)
        cells = [self.time_of(entry) for entry in entries]
        rests = [
            number(entry.offset) if cell else layout.view(entry) for entry, cell in zip(entries, cells, strict=True)
        ]
        chosen = layout.formula(ELEMENT, [place, *map(number, cells)])
        rest = rests[0] if len(set(rests)) == 1 else layout.formula(ELEMENT, [place, *rests])
        self.links.append((chosen, number(time), scaled(rest, 1, -result.offset)))
        if self.pushed[time]:
            self.links.append((number(time), chosen, scaled(rest, -1, result.offset)))
        if not all(cells):
            is_fixed = layout.formula(ZERO, [chosen])
            excess = layout.combined(SUM, [layout.view(result), scaled(rest, -1)])
            layout.limit(layout.when(is_fixed, excess), float("-inf"), 0)

    def drop_idle_links(self) -> None:
        """An end that only its start pushes cannot push that start back."""
        plain = {(source[2], target[2]) for source, target, _ in self.links if not source[0] and not target[0]}
        taken = {self.time_of(call.args[2]) for call in self.indexed}
        taken.update(self.time_of(view) for call in self.indexed for view in call.args[1])
        ends = {
            (self.time_of(end), self.time_of(View(start)))
            for (start, length), end in self.problem.ends.items()
            if self.problem.low(end) <= self.problem.bounds[start] + self.problem.bounds[length] + end.offset
        }
        taken.update(self.time_of(task.start) for resource in self.problem.resources for task in resource.tasks)
        idle = {(end, start) for end, start in ends & plain if self.pushed[end] == 1 and end not in taken}
        self.links = [link for link in self.links if link[0][0] or link[1][0] or (link[0][2], link[1][2]) not in idle]

    # Resources.

    def job_links(self) -> list[tuple[int, int]]:
        """The pairs of tasks' starts that a precedence always links."""
        tasks = [task for resource in self.problem.resources for task in resource.tasks]
        owners = {self.time_of(self.problem.end_of(task)): self.time_of(task.start) for task in tasks}
        owners |= {self.time_of(task.start): self.time_of(task.start) for task in tasks}
        pairs = [
            (owners.get(source[2], 0), owners.get(target[2], 0))
            for source, target, _ in self.links
            if not source[0] and not target[0]
        ]
        return sorted({(min(pair), max(pair)) for pair in pairs if 0 != min(pair) != max(pair)})

    def weights(self) -> Counter[int]:
        """Of the cells that the objective is a sum of."""
        weights: Counter[int] = Counter()
        waiting = [self.objective]
        while waiting:
            cell, factor, _ = waiting.pop()
            weights[cell] += factor
            waiting += [scaled(part, factor) for part in self.layout.sums.get(cell, ())]
        return weights

    def costs(self) -> dict[int, int]:
        """The times that cost something, and how much."""
        return {cell: weight for cell, weight in self.weights().items() if 0 < cell <= self.count and weight > 0}

    def add_resources(self) -> None:
        gaps = changeovers(self.problem)
        for index, resource in enumerate(self.problem.resources):
            if resource.redundant:
                continue
            fixed = [
                task
                for task in resource.tasks
                if is_constant(task.start.var) and is_constant(task.duration.var) and self.problem.is_true(task.present)
            ]
            moving = {place: task for place, task in enumerate(resource.tasks) if task not in fixed}
            slots = [self.slot(task) for task in moving.values()] if resource.unary else [None]
            if not all(slots):
                self.check_load(resource)
                continue
            places = {place: k for k, place in enumerate(moving)}
            between = {
                (places[i], places[j]): gap
                for (i, j), gap in gaps.get(index, {}).items()
                if i in places and j in places
            }
            self.sequence_count += 1
            self.sequences.add_resource(list(filter(None, slots)), between)
            for task in moving.values() if fixed else ():
                key = self.time_of(task.start), self.layout.view(task.duration), self.layout.truth(task.present)
                starts = [(other.start.offset - task.start.offset, other.duration.offset) for other in fixed]
                self.closures[key] += [(start, start + length) for start, length in starts]

    def slot(self, task: Task) -> dict[str, object] | None:
        layout, start = self.layout, self.time_of(task.start)
        end = self.problem.end_of(task)
        if not start or not self.is_early(task.present.var):
            return None
        if task.duration.var and self.time_of(end):
            source, (length, offset) = self.time_of(end), (0, end.offset)
        elif self.is_early(task.duration.var, start):
            source, (length, offset) = start, self.as_length(layout.view(plus(task.duration, task.start.offset)))
        else:
            return None
        present = layout.truth(task.present)
        choice = present[0]
        while layout.inputs[choice]:
            choice = layout.inputs[choice][0]
        return {
            "start": start,
            "end": source,
            "length": length,
            "start_offset": task.start.offset,
            "end_offset": offset,
            "present": dict(zip(("cell", "factor", "offset"), present, strict=True)),
            "least": narrowed(self.problem.low(task.duration)) + task.start.offset,
            "choice": choice,
        }

    def check_load(self, resource: Resource) -> None:
        layout = self.layout
        operands = [layout.view(resource.capacity)]
        for task in resource.tasks:
            demand = layout.when(layout.truth(task.present), layout.view(task.demand))
            operands += [layout.view(task.start), layout.view(task.duration), demand]
        layout.limit(layout.formula(OVERLOAD, operands), 0, 0)

    def add_calendars(self) -> None:
        for (time, length, present), closures in self.closures.items():
            ends: list[int] = []
            for start, end in sorted(closures):
                if ends and start < ends[-1]:
                    ends[-1] = max(ends[-1], end)
                else:
                    ends += start, end
            self.layout.limit(self.layout.formula(CLOSED, [(time, 1, 0), length, present, *map(number, ends)]), 0, 0)
