"""The precedences that are in force in a solution, and the variables that move with a task."""

from collections import defaultdict
from collections.abc import Container, Iterator

from fzn_sched.presolve.problem import Difference
from fzn_sched.report.solution import Solution
from fzn_sched.terms import TRUE, View, is_constant


class Links:
    def __init__(self, solution: Solution) -> None:
        """The solution's problem is only lowered, so it still has every precedence as the model states it."""
        self.solution = solution
        self.problem = problem = solution.problem
        self.stated: dict[int, list[Difference]] = defaultdict(list)  # by the earlier variable
        self.slacks: dict[int, dict[int, int]] = defaultdict(dict)  # of those in force, from one variable to another
        self.equals: dict[int, set[int]] = defaultdict(set)  # an equation in force ties these to the variable
        self.looked_up: dict[int, View] = {}  # for the result of an `element` over variables, the index
        for difference in problem.differences:
            self.stated[difference.before].append(difference)
            slack = solution.slack(difference)
            if slack >= 0 and (solution.holds(difference.guard) or solution.is_unset(difference.guard)):
                slacks = self.slacks[difference.before]
                slacks[difference.after] = min(slack, slacks.get(difference.after, slack))
        for one, other in list(self.equations()):
            if not is_constant(one) and not is_constant(other):
                self.equals[one].add(other)
                self.equals[other].add(one)

    def equations(self) -> Iterator[tuple[int, int]]:
        for before, slacks in self.slacks.items():
            for after, slack in slacks.items():
                if slack == 0 and self.slacks.get(after, {}).get(before) == 0:
                    yield before, after
        for (start, _), end in self.problem.ends.items():
            yield start, end.var
        for name, args, _ in self.problem.calls:
            if name.endswith("element") and not all(is_constant(entry.var) for entry in args[1]):
                self.looked_up[args[2].var] = args[0]
                yield args[2].var, args[1][self.solution.value(args[0]) - 1].var

    def tied(self, start: int, starts: Container[int]) -> set[int]:
        """A task's start, its end, and copies of either. The starts of other tasks are never among them."""
        found, waiting = {start}, [start]
        while waiting:
            new = [var for var in self.equals.get(waiting.pop(), ()) if var not in found and var not in starts]
            found.update(new)
            waiting += new
        return set() if is_constant(start) else found

    def slack(self, earlier: set[int], later: set[int]) -> int | None:
        """The least slack of the precedences in force from some variables to others. None if there is none."""
        slacks = (self.slacks[one].get(other) for one in earlier - later for other in later - earlier)
        return min((slack for slack in slacks if slack is not None), default=None)

    def is_chosen(self, difference: Difference) -> bool:
        """Does a decision say whether it holds, or between which tasks?"""
        return difference.guard != TRUE or difference.after in self.looked_up or difference.before in self.looked_up
