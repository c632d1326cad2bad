"""The model's own names for the solver's variables, tasks and resources, as far as they are known.

A task goes by the name of its start. Resources are numbered in the order of the model's constraints,
and "task 2.3" is the third task of resource 2, whose start has no name.
"""

from collections import defaultdict

from fzn_sched.filtering.reasons import listed
from fzn_sched.model.data import Model, Var
from fzn_sched.naming.words import MADE_UP, declared, objective_name
from fzn_sched.presolve.lowering import lower
from fzn_sched.presolve.problem import Problem, Resource, Task
from fzn_sched.terms import (
    TRUE,
    Literal,
    View,
    constant,
    ge,
    is_constant,
    is_negative,
    minus,
    negated,
    opposite,
    pair_of,
)


class Names:
    def __init__(self, model: Model, problem: Problem) -> None:
        """`problem` is the presolved model."""
        self.model = model
        self.problem = problem
        self.stated = lower(model).resources
        self.resources = self.stated + [r for r in problem.resources if r.line == 0 and not r.redundant]
        self.views: dict[View, str] = {}
        self.nouns: dict[int, tuple[str, int]] = {}  # by signed variable: what it is, after adding an offset
        self.truths: dict[Literal, str] = {}
        self.labels: dict[int, str] = {}  # a task's name, by its start variable
        self.places: dict[Literal, str] = {}  # where a mode of a task runs, by its presence
        self.read_declarations(model)
        self.name_tasks()
        self.scaled: View | None = None  # the integer that stands for a float objective, and for nothing else
        if problem.objective is not None:
            self.name_objective(problem.objective if model.goal == "minimize" else minus(problem.objective))
        for view, value, literal in problem.equalities:
            if name := self.view(view):
                self.add_truth(literal, f"{name} = {value}", f"{name} != {value}")

    def read_declarations(self, model: Model) -> None:
        starts = {task.start for resource in self.resources for task in resource.tasks}
        start_arrays: set[str] = set()
        constants: dict[int, list[tuple[str, str]]] = defaultdict(list)
        for array, name, term in declared(model):
            view = self.problem.views[term.index] if isinstance(term, Var) else constant(term)
            if name.startswith(MADE_UP):
                continue
            if is_constant(view.var):
                constants[view.offset].append((array, name))
            elif self.views.setdefault(view, name) == name and view in starts:
                start_arrays.add(array)
            if isinstance(term, Var) and term.is_bool and not is_constant(view.var):
                self.add_truth(ge(view, 1), f"{name} is true", f"{name} is false")
        for value, places in constants.items():  # a fixed start has lost its identity, unless no other has its value
            candidates = {name for array, name in places if array in start_arrays}
            if len(candidates) == 1:
                self.views[constant(value)] = candidates.pop()
        for view in sorted(self.views, key=lambda view: view not in starts):
            self.add_noun(view, self.views[view])

    def name_tasks(self) -> None:
        for number, resource in enumerate(self.resources, 1):
            for place, task in enumerate(resource.tasks, 1):
                if not is_constant(task.start.var):
                    label = self.labels.setdefault(task.start.var, self.view(task.start) or f"task {number}.{place}")
                    self.add_noun(task.start, f"the start of {label}")
            self.add_noun(resource.capacity, f"the capacity of resource {number}")
        self.name_modes()
        in_spans = [task for span in self.problem.spans for task in (span.whole, *span.parts)]
        for task in [task for resource in self.problem.resources for task in resource.tasks] + in_spans:
            self.name_parts(task)

    def name_objective(self, view: View) -> None:
        if not self.model.objective_scale:
            self.add_noun(view, "the objective")
        elif not is_constant(view.var) and self.nouns.keys().isdisjoint((view.var, opposite(view.var))):
            self.scaled = view

    def name_modes(self) -> None:
        """Where tasks share a start but not a presence, being present means being on some resources."""
        homes: dict[View, dict[Literal, list[str]]] = defaultdict(lambda: defaultdict(list))
        for resource in self.problem.resources if self.problem.shadows else ():
            if not resource.redundant:
                title = self.title(resource)
                for task in resource.tasks:
                    homes[task.start][task.present].append(title)
        for start, modes in homes.items():
            label = self.task(Task(start, constant(0)))
            for present, titles in modes.items() if len(modes) > 1 else ():
                place = self.places[present] = f"on {listed(list(dict.fromkeys(titles)))}"
                self.add_truth(present, f"{label} is {place}", f"{label} is not {place}")

    def name_parts(self, task: Task) -> None:
        """Name the variables that presolve adds for a task. Those of an optional task hold if it is present."""
        label = self.task(task)
        condition = "" if task.present == TRUE else f" (if {self.places.get(task.present, 'present')})"
        self.add_truth(task.present, f"{label} is present", f"{label} is absent")
        start = self.problem.start_of(task)
        if not is_constant(start.var):
            self.labels.setdefault(start.var, label)
        self.add_noun(start, (self.view(task.start) or f"the start of {label}") + condition)
        self.add_noun(task.duration, f"the duration of {label}")
        self.add_noun(task.demand, f"the demand of {label}")
        self.add_noun(self.problem.end_of(task), f"the end of {label}{condition}")

    def add_noun(self, view: View, noun: str) -> None:
        if not is_constant(view.var) and opposite(view.var) not in self.nouns:
            self.nouns.setdefault(view.var, (noun, view.offset))

    def add_truth(self, literal: Literal, holds: str, fails: str) -> None:
        if not is_constant(literal.var):
            self.truths.setdefault(literal, holds)
            self.truths.setdefault(negated(literal), fails)

    def add_order(self, literal: Literal, first: int, second: int) -> None:
        """`first` and `second` are the starts that the literal orders."""
        a, b = (self.labels.get(var) or self.task(Task(View(var), constant(0))) for var in (first, second))
        self.truths[literal], self.truths[negated(literal)] = f"{a} is before {b}", f"{b} is before {a}"

    def view(self, view: View) -> str | None:
        if view in self.views:
            return self.views[view]
        noun, offset = self.nouns.get(view.var, ("", 0))
        return f"{noun}{view.offset - offset:+}" if self.views.get(View(view.var, offset)) == noun else None

    def task(self, task: Task) -> str:
        var, offset = task.start.var, task.start.offset
        unnamed = f"auxiliary {pair_of(var)}" if not is_constant(var) else f"the task fixed at {offset}"
        return self.view(task.start) or self.labels.get(var) or unnamed

    def title(self, resource: Resource) -> str:
        """The name of a presolved resource, which has the line and some of the starts of a stated one."""
        starts = {task.start.var for task in resource.tasks} - {0}
        for number, own in enumerate(() if resource.redundant else self.resources, 1):
            if own.line == resource.line and starts <= {task.start.var for task in own.tasks}:
                return f"resource {number}"
        return "an implied resource"

    def bound(self, literal: Literal) -> tuple[str, bool, int] | None:
        """A literal as its subject, whether it is a lower bound, and the value."""
        var, value = literal.var, literal.value
        if var in self.nouns:
            return self.nouns[var][0], True, value + self.nouns[var][1]
        if opposite(var) in self.nouns:
            return self.nouns[opposite(var)][0], False, self.nouns[opposite(var)][1] - value
        return None

    def knows(self, literal: Literal) -> bool:
        return literal in self.truths or self.bound(literal) is not None or self.on_scaled(literal) is not None

    def on_scaled(self, literal: Literal) -> str | None:
        if self.scaled is None or pair_of(literal.var) != pair_of(self.scaled.var):
            return None
        is_lower = literal.var == self.scaled.var
        value = self.model.shown_objective(self.scaled.offset + (literal.value if is_lower else -literal.value))
        return f"{objective_name(self.model) or 'the objective'} {'>=' if is_lower else '<='} {value}"

    def literal(self, literal: Literal) -> str:
        if told := self.truths.get(literal) or self.on_scaled(literal):
            return told
        var, value = literal.var, literal.value
        noun, is_lower, value = self.bound(literal) or (
            f"auxiliary {pair_of(var)}",
            not is_negative(var),
            -value if is_negative(var) else value,
        )
        return f"{noun} {'>=' if is_lower else '<='} {value}"
