"""Large-neighbourhood search: keep most of the best solution, and search the rest for a better one.

A kind of neighbourhood says which activities or variables to free, and how to keep the others. Its
size adapts, so that about half of its neighbourhoods are searched to the end. Running out of a
neighbourhood proves nothing.
"""

from collections import defaultdict
from collections.abc import Callable
from random import Random

from fzn_sched.search.loop import EXHAUSTED, FOUND, PAUSED
from fzn_sched.search.searcher import SLICE, Searcher, fixing
from fzn_sched.search.strategies.complete import Stride
from fzn_sched.search.strategies.partial_order import PartialOrder
from fzn_sched.terms import TRUE, Literal, View, is_constant, negated

Picker = Callable[[int], list[int]]
"""Given how many to free, says which."""


class Kind:
    def __init__(self, count: int, pick: Picker, keep: Callable[[bytearray], bool]) -> None:
        self.count = count
        self.pick = pick
        self.keep = keep
        self.size = max(2.0, min(count * 0.15, 30))
        self.runs = 0
        self.reward = 1.0  # recent improvements, and the work that they took
        self.cost = 1.0

    def adapt(self, exhausted: bool) -> None:
        self.runs += 1
        factor = 1 + max(0.05, 0.5 / self.runs**0.5)
        self.size = max(2, min(self.count, self.size * factor if exhausted else self.size / factor))


class Neighbourhoods:
    name = "neighbourhood search"

    def __init__(self, searcher: Searcher) -> None:
        self.searcher = searcher
        self.random = Random(searcher.seed)
        self.branchers = searcher.free_branchers()
        self.order = PartialOrder(searcher.loop)
        self.stride = Stride(searcher)
        self.usual_gain = 0.0
        self.failures = 0  # neighbourhoods since the last improvement
        self.resources = [each for each in searcher.posted.resources if not each.resource.redundant]
        numbers: dict[int, int] = {}  # an activity is a start variable, which tasks on several resources may share
        self.members = [
            [numbers.setdefault(task.start.var, len(numbers)) for task in each.resource.tasks]
            for each in self.resources
        ]
        self.starts: list[View] = [View(var) for var in numbers]
        self.presences: list[dict[Literal, None]] = [{} for _ in numbers]
        self.sizes: list[dict[View, None]] = [{} for _ in numbers]
        for each, members in zip(self.resources, self.members, strict=True):
            for task, activity in zip(each.resource.tasks, members, strict=True):
                if task.present != TRUE:
                    self.presences[activity][task.present] = None
                self.sizes[activity].update(
                    (view, None) for view in (task.duration, task.demand) if not is_constant(view.var)
                )
        self.flexible = [a for a in range(len(numbers)) if self.presences[a] or self.sizes[a]]
        self.linked = self.links(numbers)
        self.kinds: list[Kind] = []
        if len(numbers) > 2:
            pickers = [self.scattered, self.window, self.on_resources, self.chained]
            self.kinds += [Kind(len(numbers), pick, self.keep_order) for pick in pickers]
            self.kinds += [Kind(len(numbers), pick, self.keep_times) for pick in (self.scattered, self.window)]
        self.variables: list[View] = [View(var) for var in searcher.decisions]
        if len(self.variables) > 2 and not {view.var for view in self.variables} <= numbers.keys():
            self.kinds += self.on_values(self.variables)
            for views in self.parts():
                self.kinds += self.on_values(views)
        if relaxed := searcher.annotations.relaxed:
            self.kinds += self.on_values(relaxed)[:1]
            self.kinds[-1].size = max(1, len(relaxed) * (1 - searcher.annotations.kept_percent / 100))

    def parts(self) -> list[list[View]]:
        """The model's search often begins with its real decisions. Keeping the rest too would leave those no room."""
        phases = self.searcher.annotations.phases
        shapes = {(len(phase.views), phase.selection, phase.choice) for phase in phases}
        return [phases[0].views] if len(shapes) > 1 and len(phases[0].views) > 2 else []

    def on_values(self, views: list[View]) -> list[Kind]:
        """Free any of the variables, or some that are next to each other, or some whose values are alike."""
        count = len(views)

        def keep(free: bytearray) -> bool:
            return self.fix([view for i, view in enumerate(views) if not free[i]])

        def stretch(size: int) -> list[int]:
            first = self.random.randrange(count)
            return [(first + k) % count for k in range(size)]

        def alike(size: int) -> list[int]:
            values = self.searcher.loop.values(views)
            ranked = sorted(self.random.sample(range(count), count), key=values.__getitem__)
            lengths = [size] if self.random.random() < 0.5 else [size // 2, size - size // 2]
            return [ranked[k] for length in lengths for k in stretch(length)]

        pickers: list[Picker] = [lambda size: self.random.sample(range(count), size), stretch, alike]
        return [Kind(count, pick, keep) for pick in pickers]

    def links(self, numbers: dict[int, int]) -> dict[int, list[int]]:
        """The activities that a precedence joins to each."""
        problem = self.searcher.problem
        owners = numbers | {shadow: numbers[var] for (var, _), shadow in problem.shadows.items() if var in numbers}
        owners |= {end.var: owners[start] for (start, _), end in problem.ends.items() if start in owners}
        linked: dict[int, list[int]] = defaultdict(list)
        for before, after, _, _, guard, _ in problem.differences:
            if guard == TRUE and before in owners and after in owners:
                linked[owners[before]].append(owners[after])
                linked[owners[after]].append(owners[before])
        return linked

    def step(self) -> None:
        searcher, loop = self.searcher, self.searcher.loop
        rates = [kind.reward / kind.cost for kind in self.kinds]
        (kind,) = self.random.choices(self.kinds, [rate + max(rates) / 8 for rate in rates])
        free = bytearray(kind.count)
        for index in kind.pick(min(int(kind.size), kind.count)):
            free[index] = True
        searcher.restart([])
        best, work, bound = searcher.best, searcher.engine.work, searcher.bound()
        conflicts = 50 * (1 + self.failures // 200)
        loop.enter()
        outcome = FOUND if kind.keep(free) else EXHAUSTED
        while outcome == FOUND or (outcome == PAUSED and self.stride.step > 1):
            if outcome == PAUSED:
                self.stride.failed()
            if not (loop.impose([searcher.better_by(1)]) and loop.restart(self.branchers)):
                outcome = EXHAUSTED
            elif (outcome := loop.run(self.branchers, conflicts, 10 * SLICE, [self.stride.aim(bound)])) == FOUND:
                searcher.record()
                self.stride.succeeded()
        loop.leave()
        self.order.release()
        searcher.engine.work += 2000 + 60 * kind.count
        kind.adapt(outcome == EXHAUSTED)
        gain = (best or 0) - (searcher.best or 0)
        if gain:
            self.usual_gain += (gain - self.usual_gain) / (4 if self.usual_gain else 1)
        kind.reward = 0.97 * kind.reward + (gain and (gain / self.usual_gain) ** 0.5) + 0.001
        kind.cost = 0.97 * kind.cost + (searcher.engine.work - work) / SLICE
        self.failures = self.failures + 1 if searcher.best == best else 0
        searcher.demand_better()

    # What to free.

    def scattered(self, size: int) -> list[int]:
        return self.random.sample(range(len(self.starts)), size)

    def in_time(self, activities: list[int], size: int) -> list[int]:
        times = self.searcher.loop.values(self.starts)
        first = max(0, min(len(activities) - size, self.random.randrange(-size // 2, len(activities) - size // 2)))
        return sorted(activities, key=times.__getitem__)[first : first + size]

    def window(self, size: int) -> list[int]:
        return self.in_time(list(range(len(self.starts))), size)

    def on_resources(self, size: int) -> list[int]:
        holds = self.searcher.loop.holds
        chosen: dict[int, None] = {}
        for index in self.random.sample(range(len(self.resources)), len(self.resources)):
            pairs = zip(self.resources[index].resource.tasks, self.members[index], strict=True)
            enough = len(chosen) >= size // 2 and chosen
            chosen.update((activity, None) for task, activity in pairs if holds(task.present))
            if enough and len(chosen) >= size:
                break
        return self.in_time(list(chosen), size) if chosen else []

    def chained(self, size: int) -> list[int]:
        """Whole jobs, or whatever else precedences hold together."""
        chosen: dict[int, None] = {}
        waiting: list[int] = []
        while len(chosen) < size:
            activity = waiting.pop() if waiting else self.random.randrange(len(self.starts))
            if activity not in chosen:
                chosen[activity] = None
                waiting += self.random.sample(self.linked[activity], len(self.linked[activity]))
        return list(chosen)

    # How to keep the rest. False means that this leaves no better solution.

    def fix(self, views: list[View]) -> bool:
        return self.searcher.loop.impose(fixing(views, self.searcher.loop.values(views)))

    def keep_modes(self, free: bytearray) -> bool:
        loop = self.searcher.loop
        kept = [activity for activity in self.flexible if not free[activity]]
        presences = [p if loop.holds(p) else negated(p) for activity in kept for p in self.presences[activity]]
        return loop.impose(presences) and self.fix([view for activity in kept for view in self.sizes[activity]])

    def keep_order(self, free: bytearray) -> bool:
        pairs = zip(self.resources, self.members, strict=True)
        return self.keep_modes(free) and all(self.order.keep(each.tasks, members, free) for each, members in pairs)

    def keep_times(self, free: bytearray) -> bool:
        return self.keep_modes(free) and self.fix([view for i, view in enumerate(self.starts) if not free[i]])
