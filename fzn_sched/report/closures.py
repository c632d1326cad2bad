"""Closures: the times at which no task of a resource may run, such as nights and breaks.

A model states them task by task, as starts that are barred. Three forms are read: a choice between windows (which
a domain with holes is too), a limit on `start mod period`, and a table that is indexed by the start.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import reduce

from fzn_sched.model.data import UNBOUNDED, IntSet
from fzn_sched.presolve.problem import Call, Difference, Task
from fzn_sched.report.solution import Solution
from fzn_sched.terms import TRUE, Literal, View, is_constant, negated, opposite, pair_of, positive

Range = tuple[int, int]
"""The least and the most that a task can move from where the solution has it, or a range of times."""

ANY = -UNBOUNDED, UNBOUNDED
MOST_PERIODS = 500  # a finer calendar could not be seen


def outside(ranges: Sequence[Range], whole: Range) -> list[Range]:
    edges = IntSet([*ranges, (ANY[0], whole[0] - 1), (whole[1] + 1, ANY[1])]).ranges
    return [(edges[k][1] + 1, edges[k + 1][0] - 1) for k in range(len(edges) - 1)]


def common(one: Range, other: Range) -> Range:
    return max(one[0], other[0]), min(one[1], other[1])


class Calendar:
    def __init__(self, solution: Solution, first: int, last: int) -> None:
        """It looks at the times from `first` to `last`."""
        self.solution = solution
        self.problem = problem = solution.problem
        self.first, self.last = first, last
        self.choices = {negated(literal) for _, _, literal in problem.equalities}
        self.clauses: dict[int, list[list[Literal]]] = defaultdict(list)  # all three by variable pair
        self.differences: dict[int, list[Difference]] = defaultdict(list)
        self.calls: dict[int, list[Call]] = defaultdict(list)
        for clause in problem.clauses:
            for literal in clause:
                self.clauses[pair_of(literal.var)].append(clause)
        for difference in problem.differences:
            for var in difference.before, difference.after, difference.length:
                self.differences[pair_of(var)].append(difference)
        for call in problem.calls:
            if call.name == "int_mod" or call.name.endswith("element"):
                self.calls[pair_of(call.args[0].var)].append(call)

    def holes(self, task: Task, tied: set[int]) -> IntSet:
        """The starts that a calendar bars. `tied` are the variables that move with the task."""
        start = self.solution.value(task.start)
        moves = self.between_windows(task, self.windows(task, tied))
        for call in (call for var in tied for call in self.calls[pair_of(var)] if call.args[0].var == var):
            moves += self.periodic(task, *call.args) if call.name == "int_mod" else self.tabled(*call.args)
        return IntSet((start + low, start + high) for low, high in moves)

    def windows(self, task: Task, moving: set[int]) -> dict[Literal, Range]:
        """The literals that keep the task within a window, by themselves or by what they imply."""
        found: dict[Literal, Range] = defaultdict(lambda: ANY)
        sizes = {0, positive(task.duration.var)}
        for var in moving:
            for literal in (each for clause in self.clauses[pair_of(var)] for each in clause):
                if literal.var in (var, opposite(var)):
                    least = literal.value - self.solution.value(View(literal.var))
                    found[literal] = (least, ANY[1]) if literal.var == var else (ANY[0], -least)
            for each in self.differences[pair_of(var)]:
                terms = [
                    term for term in (each.before, each.length, opposite(each.after)) if positive(term) not in sizes
                ]
                if len(terms) == 1:
                    slack = self.solution.slack(each)
                    window = (ANY[0], slack) if terms[0] == var else (-slack, ANY[1])
                    found[each.guard] = common(found[each.guard], window)
        for _ in range(2):  # a shift implies a comparison, which implies a bound
            for literal, window in list(found.items()):
                for clause in self.clauses[pair_of(literal.var)]:
                    if len(clause) == 2 and literal in clause:
                        cause = negated(clause[clause[0] == literal])
                        if positive(cause.var) not in moving:
                            found[cause] = common(found[cause], window)
        return dict(found)

    def between_windows(self, task: Task, windows: dict[Literal, Range]) -> list[Range]:
        """The gaps that a clause leaves if all its literals are windows, or say that the task runs elsewhere."""
        gaps = []
        pairs = {pair_of(literal.var) for literal in windows}
        for clause in {id(each): each for pair in pairs for each in self.clauses[pair]}.values():
            others = [literal for literal in clause if literal not in windows]
            if all(self.is_elsewhere(task, literal) for literal in others):
                allowed = [windows[literal] for literal in clause if literal in windows]
                if allowed:
                    gaps += outside(allowed, (min(low for low, _ in allowed), max(high for _, high in allowed)))
        return gaps

    def is_elsewhere(self, task: Task, literal: Literal) -> bool:
        return (literal == negated(task.present) or literal in self.choices) and not self.solution.holds(literal)

    def periodic(self, task: Task, time: View, modulus: View, rest: View) -> list[Range]:
        """`rest = time mod modulus`. If it is a constant, that is a grid of starts and no calendar."""
        problem, period = self.problem, self.problem.value(modulus)
        if not period or problem.value(rest) is not None or not 0 < (self.last - self.first) / period < MOST_PERIODS:
            return []
        now, start = self.solution.value(rest), self.solution.value(task.start)
        windows = self.windows(task, {rest.var})
        whole = -now, period - 1 - now
        bounds = int(max(problem.low(rest), 0)) - now, int(min(problem.high(rest), period)) - now
        barred = outside([common(bounds, windows.get(TRUE, ANY))], whole)
        barred += [common(gap, whole) for gap in self.between_windows(task, windows)]
        turns = range((self.first - start) // period - 2, (self.last - start) // period + 3)
        return [(low + turn * period, high + turn * period) for turn in turns for low, high in barred]

    def tabled(self, index: View, table: list[View], result: View) -> list[Range]:
        now, low, high = self.solution.value(index), self.problem.low(result), self.problem.high(result)
        entries = enumerate(table, 1)
        return [
            (k - now, k - now) for k, entry in entries if is_constant(entry.var) and not low <= entry.offset <= high
        ]

    def runs_through(self, task: Task, holes: IntSet) -> bool:
        start = self.solution.value(task.start)
        end = start + self.solution.value(task.duration)
        return not is_constant(task.duration.var) and any(start < low and high < end for low, high in holes.ranges)

    def closures(self, tasks: Sequence[tuple[Task, IntSet]], pauses: bool) -> list[Range]:
        """From when to when a resource is closed, given its tasks and their holes.

        If tasks whose duration varies may pause, what is closed for them is just where they cannot start.
        """
        closed: list[Range] = []
        unused = []
        for task, holes in tasks:
            waits = pauses and not is_constant(task.duration.var)
            overhang = 0 if waits else max(self.solution.value(task.duration) - 1, 0)
            earliest = int(max(self.problem.low(task.start), ANY[0] + 1))
            latest = int(min(self.problem.high(task.start), ANY[1] - 1))
            barred = IntSet([*holes.ranges, (ANY[0], earliest - 1), (latest + 1, ANY[1])])
            unused.append(IntSet((low + overhang, high) for low, high in barred.ranges))
            closed += [(low + overhang, high) for low, high in holes.ranges]
        ranges = reduce(IntSet.intersection, unused, IntSet(closed)).ranges
        return [(low, high + 1) for low, high in ranges if low < self.last and high >= self.first]
