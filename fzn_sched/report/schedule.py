"""A solution as tasks on resources."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from fzn_sched.naming.names import Names
from fzn_sched.presolve.problem import Problem, Task
from fzn_sched.report.changeovers import changeover
from fzn_sched.report.closures import Calendar
from fzn_sched.report.due_dates import lateness
from fzn_sched.report.links import Links
from fzn_sched.report.rows import Row, is_machine, rows_of
from fzn_sched.report.solution import Solution
from fzn_sched.report.usage import Bar, Usage
from fzn_sched.terms import TRUE, constant, is_constant


def chains(names: Names) -> dict[int, str]:
    """For each start, a task that precedences link it with. Nothing if they link most tasks, as in a project."""
    problem = names.problem
    owners = {
        view.var: task.start.var
        for resource in problem.resources
        for task in resource.tasks
        for view in (task.start, problem.start_of(task), problem.end_of(task))
        if not is_constant(task.start.var)
    }
    groups = {start: [start] for start in owners.values()}
    for difference in problem.differences:
        if difference.guard == TRUE and difference.before in owners and difference.after in owners:
            small, large = sorted((groups[owners[difference.before]], groups[owners[difference.after]]), key=len)
            if small is not large:
                large += small
                groups.update(dict.fromkeys(small, large))
    if any(2 * len(group) > len(groups) for group in groups.values()):
        return {}
    return {start: names.labels.get(group[0], "") for start, group in groups.items()}


def shared_slice(bars: list[Bar]) -> str:
    """`start[..,Mix]` if the tasks are of one array, with the indices that they all have."""
    parts = [bar.name.removesuffix("]").partition("[") for bar in bars if not bar.fixed]
    if len(parts) < 2 or len({(array, indices.count(",")) for array, _, indices in parts}) > 1 or not parts[0][1]:
        return ""
    columns = zip(*(indices.split(",") for _, _, indices in parts), strict=True)
    return f"{parts[0][0]}[{','.join(column[0] if len(set(column)) == 1 else '..' for column in columns)}]"


class Schedule:
    def __init__(self, names: Names, lowered: Problem, values: Sequence[int]) -> None:
        """`lowered` is the model before presolve."""
        self.solution = solution = Solution(names.problem, values)
        self.links = Links(Solution(lowered, values))
        self.rows = rows_of(names, self.links, solution)
        self.chain = chains(names)
        tasks = [task for row in self.rows for task in row.resource.tasks if self.runs(task, row)]
        starts = {task.start.var for task in tasks}
        self.tied = {start: self.links.tied(start, starts) for start in starts}
        first = min((solution.value(task.start) for task in tasks), default=0)
        self.calendar = Calendar(self.links.solution, first, max(map(self.end, tasks), default=0))
        self.holes = {task: self.calendar.holes(task, self.tied[task.start.var]) for task in map(self.lowered, tasks)}
        self.pauses = any(self.calendar.runs_through(task, holes) for task, holes in self.holes.items())
        self.late = lateness(self.links, set().union(*self.tied.values()))
        self.last = {task.start.var: self.end(task) for task in sorted(tasks, key=self.end)}

    def lowered(self, task: Task) -> Task:
        """A running task without the variables that presolve made for it, which the lowered problem does not have."""
        shared = self.links.problem.first_lone
        duration = task.duration if task.duration.var < shared else constant(self.solution.value(task.duration))
        return Task(task.start, duration, present=task.present if task.present.var < shared else TRUE)

    def end(self, task: Task) -> int:
        return self.solution.value(task.start) + self.solution.value(task.duration)

    def runs(self, task: Task, row: Row) -> bool:
        """A task counts as absent also if it chose to take no time or nothing of the resource."""
        value = self.solution.value
        takes_room = value(task.demand) and (value(task.duration) or row.resource.unary)
        return self.solution.holds(task.present) and bool(takes_room)

    def due(self, task: Task) -> int | None:
        """Of tasks that move together, as in a job that cannot wait, only the last has the due date."""
        end = self.end(task)
        dates = [end - self.late[var] for var in self.tied[task.start.var] if var in self.late]
        dates = [date for date in dates if date > 0]  # a makespan is lateness against time 0
        return min(dates) if dates and end == self.last[task.start.var] else None

    def bar(self, task: Task, name: str, note: str, is_fixed: bool) -> Bar:
        value = self.solution.value
        job = name.partition(",")[0] if "," in name else self.chain.get(task.start.var, name)
        return Bar(name, value(task.start), self.end(task), value(task.demand), job, is_fixed, 0, self.due(task), note)

    def usage(self, number: int, row: Row) -> Usage:
        running, absent = [], []
        for place, task in enumerate(row.resource.tasks):
            own, unnamed = row.names[place], f"task {number}.{place + 1}"
            if self.runs(task, row):
                is_fixed = not own and is_constant(task.start.var)
                running.append((task, self.bar(task, own or unnamed, row.jobs[place] if row.jobs else "", is_fixed)))
            elif constant(0) not in (task.duration, task.demand):
                absent.append(own if own and not is_constant(task.start.var) else unnamed)
        running.sort(key=lambda each: (each[1].start, -each[1].end))
        bars = [bar for _, bar in running]
        unary = is_machine(row.resource) and all(bar.demand == 1 for bar in bars)
        moving = [(k, task) for k, (task, _) in enumerate(running) if not is_constant(task.start.var)]
        for (k, task), (j, later) in pairwise(moving if unary else ()):
            tied = self.tied[task.start.var], self.tied[later.start.var]
            bars[k] = bars[k]._replace(changeover=changeover(self.links, *tied, bars[j].start - bars[k].end))
        drawn = {bar.name for bar in bars}  # a task's other modes go by its name too
        absent = [name for name in dict.fromkeys(absent) if name not in drawn]
        tasks = [self.lowered(task) for _, task in moving]
        closures = self.calendar.closures([(task, self.holes[task]) for task in tasks], self.pauses)
        capacity, words = self.solution.value(row.resource.capacity), row.words or shared_slice(bars)
        return Usage(f"resource {number}", unary, row.recovered, capacity, bars, absent, closures, words)

    def usages(self) -> list[Usage]:
        """Words that do not tell a resource from the others are left out."""
        found = [self.usage(number, row) for number, row in enumerate(self.rows, 1)]
        counts = Counter(usage.words for usage in found)
        arrays = {usage.words.partition("[")[0] for usage in found} - {""}

        def tells(words: str) -> bool:
            is_whole_array = not words.partition("[")[2].strip(".,]")
            return counts[words] == 1 and not (is_whole_array and len(arrays) == 1)

        return [usage if tells(usage.words) else usage._replace(words="") for usage in found]
