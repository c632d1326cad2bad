"""Write each FlatZinc constraint in a Problem's forms.

A relation is lowered with two guards: if `holds` is true the relation is, and if `fails` is true it
is not. So one function serves the plain, the reified and the half-reified form.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import cython
from cython.cimports.fzn_sched.encoding import is_constant, pair_of, positive
from cython.cimports.fzn_sched.presolve.problem import Problem
from cython.cimports.fzn_sched.terms import Literal, View, ge, le, minus, negated, plus

from fzn_sched.model.data import UNBOUNDED, Constraint, InputError, IntSet, Model, Term, Var
from fzn_sched.presolve.aliases import assign_views
from fzn_sched.presolve.guards import StandIns
from fzn_sched.presolve.problem import Call, Resource, Span, Task
from fzn_sched.presolve.sums import Sums
from fzn_sched.terms import FALSE, TRUE, check_range, constant

COMPARISONS = {"eq": "eq", "ne": "ne", "le": "le", "lt": "lt", "xor": "ne", "not": "ne"}
LAST_IS_TRUTH = {"array_bool_and", "array_bool_or", "bool_and", "bool_or"}  # reified without the suffix
DURATIONS_AT = {
    "fzn_disjunctive": 1,
    "fzn_disjunctive_strict": 1,
    "fzn_cumulative": 1,
    "sched_disjunctive_opt": 2,
    "sched_disjunctive_strict_opt": 2,
    "sched_cumulative_opt": 2,
}
Args = Sequence[Any]


def lower(model: Model) -> Problem:
    problem = Problem()
    stand_ins = StandIns(model)
    assign_views(model, problem, stand_ins)
    Lowering(model, problem, stand_ins).run()
    return problem


def numbered_from_0(views: list[View], first: View) -> list[View]:
    return [plus(view, -first.offset) for view in views]


@cython.final
@cython.cclass
class Lowering:
    model: Model
    problem: Problem
    sums: Sums
    spent: set[Constraint]
    stand_ins: dict[Term, Literal]
    chosen_starts: dict[tuple[int, Literal], View]  # what an alternative's part equals if present
    relations: dict[str, Callable[[Args, Literal, Literal], None]]

    def __init__(self, model: Model, problem: Problem, stand_ins: StandIns) -> None:
        self.model = model
        self.problem = problem
        self.sums = Sums(problem)
        self.spent = stand_ins.spent
        self.stand_ins = {}
        for truth, (var, is_lower, value) in stand_ins.bounds.items():
            self.stand_ins[truth] = ge(self.view(var), value) if is_lower else le(self.view(var), value)
        for guard, (other, is_same) in stand_ins.opposites.items():
            self.stand_ins[guard] = self.literal(other) if is_same else negated(self.literal(other))
        self.chosen_starts = {}
        self.relations = {
            "bool_clause": lambda a, holds, fails: self.any_of(
                self.literals(a[0]) + self.negations(a[1]), holds, fails
            ),
            "array_bool_or": lambda a, holds, fails: self.any_of(self.literals(a[0]), holds, fails),
            "bool_or": lambda a, holds, fails: self.any_of(self.literals(a[:2]), holds, fails),
            "array_bool_and": lambda a, holds, fails: self.any_of(self.negations(a[0]), fails, holds),
            "bool_and": lambda a, holds, fails: self.any_of(self.negations(a[:2]), fails, holds),
            "set_in": lambda a, holds, fails: self.member(self.view(a[0]), a[1], holds, fails),
            "bool2int": partial(self.compare, "eq"),
        }
        for kind in ("int", "bool"):
            for suffix, relation in COMPARISONS.items():
                self.relations[f"{kind}_{suffix}"] = partial(self.compare, relation)
                self.relations[f"{kind}_lin_{suffix}"] = partial(self.linear, relation)

    def run(self) -> None:
        model, problem = self.model, self.problem
        for constraint in model.constraints:
            if constraint.name in DURATIONS_AT:
                durations = constraint.args[DURATIONS_AT[constraint.name]]
                self.sums.durations.update(positive(self.view(duration).var) for duration in durations)
        try:
            for var in model.variables:
                if var.values is not None:
                    self.member(self.view(var), var.values, TRUE, FALSE)
            for constraint in model.constraints:
                if constraint not in self.spent:
                    self.sums.line = constraint.line
                    self.constraint(constraint.name, constraint.args)
        except OverflowError as error:
            raise InputError(f"cannot solve this constraint: {error}", self.sums.line) from None
        for resource in problem.resources:
            resource.tasks[:] = [self.on_chosen_start(task) for task in resource.tasks]
        if model.goal != "satisfy":
            objective = self.view(model.objective)
            problem.objective = objective if model.goal == "minimize" else minus(objective)
        for output in model.outputs:
            problem.shown.update(
                pair_of(problem.views[term.index].var) for term in output.terms if isinstance(term, Var)
            )

    @cython.cfunc
    def constraint(self, name: str, args: Args) -> None:
        if name.endswith("_imp"):
            self.relations[name[:-4]](args, self.literal(args[-1]), FALSE)
        elif name.endswith("_reif") or name in LAST_IS_TRUTH or (name == "bool_xor" and len(args) == 3):
            truth = self.literal(args[-1])
            self.relations[name.removesuffix("_reif")](args, truth, negated(truth))
        elif name in self.relations:
            self.relations[name](args, TRUE, FALSE)
        elif name in DURATIONS_AT:
            self.resource(name, args if name.startswith("sched_") else [[1] * len(args[0]), *args])
        elif name in ("sched_span", "sched_alternative"):
            self.span(name == "sched_alternative", *args)
        else:
            self.function(name, [self.views(arg) if isinstance(arg, list) else self.view(arg) for arg in args])

    # Arguments.

    @cython.cfunc
    def view(self, term: Term) -> View:
        if isinstance(term, int):
            return constant(term)
        view: View = self.problem.views[term.index]
        self.problem.numeric.add(pair_of(view.var))
        return view

    @cython.cfunc
    def views(self, terms: Sequence[Term]) -> list[View]:
        return [self.view(term) for term in terms]

    @cython.cfunc
    def literal(self, term: Term) -> Literal:
        if term in self.stand_ins:
            return self.stand_ins[term]
        view: View = constant(term) if isinstance(term, int) else self.problem.views[term.index]
        return ge(view, 1) if not is_constant(view.var) else TRUE if view.offset > 0 else FALSE

    @cython.cfunc
    def literals(self, terms: Sequence[Term]) -> list[Literal]:
        return [self.literal(term) for term in terms]

    @cython.cfunc
    def negations(self, terms: Sequence[Term]) -> list[Literal]:
        return [negated(self.literal(term)) for term in terms]

    # Relations.

    @cython.cfunc
    def any_of(self, literals: list[Literal], holds: Literal, fails: Literal) -> None:
        self.problem.add_clause([*literals, negated(holds)])
        if not self.problem.is_false(fails):
            for literal in literals:
                self.problem.add_clause([negated(literal), negated(fails)])

    def member(self, view: View, values: IntSet, holds: Literal, fails: Literal) -> None:
        below: list[Literal] = []
        for low, high in values.ranges:
            from_low = TRUE if low == -UNBOUNDED else ge(view, low)
            to_high = TRUE if high == UNBOUNDED else le(view, high)
            self.problem.add_clause([negated(holds), *below, from_low])
            self.problem.add_clause([negated(fails), negated(from_low), negated(to_high)])
            below = [to_high]
        self.problem.add_clause([negated(holds), *below])

    def compare(self, relation: str, args: Args, holds: Literal, fails: Literal) -> None:
        self.relate(relation, (1, -1), self.views(args[:2]), 0, holds, fails)

    def linear(self, relation: str, args: Args, holds: Literal, fails: Literal) -> None:
        if isinstance(args[2], int):
            self.relate(relation, args[0], self.views(args[1]), args[2], holds, fails)
        else:
            self.relate(relation, [*args[0], -1], self.views([*args[1], args[2]]), 0, holds, fails)

    @cython.cfunc
    def relate(
        self,
        relation: str,
        coefficients: Sequence[int],
        views: Sequence[View],
        bound: int = 0,
        holds: Literal = TRUE,
        fails: Literal = FALSE,
    ) -> None:
        terms, bound = self.sums.gather(coefficients, views, bound - (relation == "lt"))
        if relation == "eq":
            self.sums.equal_exactly_if(terms, bound, holds, fails)
        elif relation == "ne":
            self.sums.equal_exactly_if(terms, bound, fails, holds)
        else:
            self.sums.at_most(terms, bound, holds)
            self.sums.more_than(terms, bound, fails)

    # Functions.

    def function(self, name: str, args: list[Any]) -> None:
        problem = self.problem
        if name == "int_plus":
            return self.relate("eq", (1, 1, -1), args)
        if name == "int_times":
            for factor, other in ((args[0], args[1]), (args[1], args[0])):
                if (value := problem.value(factor)) is not None:
                    return self.relate("eq", (value, -1), (other, args[2]))
        elif name in ("int_max", "int_min"):
            name, args = "array_int_maximum" if name == "int_max" else "array_int_minimum", [args[2], args[:2]]
        elif name == "array_bool_xor":
            args = [[ge(view, 1) for view in args[0]]]
        elif name == "sched_inverse":
            args = [numbered_from_0(args[0], args[3]), numbered_from_0(args[2], args[1])]
        elif name.endswith("circuit"):
            args = [numbered_from_0(*args)]
        elif name.endswith("_element"):
            name = "array_var_int_element"
        if name in ("array_int_maximum", "array_int_minimum"):
            for view in args[1]:
                self.relate("le", (1, -1) if name == "array_int_maximum" else (-1, 1), (view, args[0]))
        return problem.calls.append(Call(name, args, self.sums.line))

    # Scheduling.

    def tasks(self, present: Args, starts: Args, durations: Args, demands: Args | None = None) -> list[Task]:
        columns = starts, durations, demands or [1] * len(starts), present
        return [
            Task(self.view(start), self.view(duration), self.view(demand), ge(self.view(occurs), 1))
            for start, duration, demand, occurs in zip(*columns, strict=True)
        ]

    def resource(self, name: str, args: Args) -> None:
        problem = self.problem
        tasks = self.tasks(*args[:4])
        capacity = self.view(args[4]) if "cumulative" in name else constant(1)
        for task in tasks:
            for view in (task.duration, task.demand, capacity):
                problem.add_clause([ge(view, 0)])
        problem.resources.append(Resource(tasks, capacity, "strict" in name, self.sums.line))

    def span(self, exclusive: bool, occurs: Term, start: Term, duration: Term, *arrays: Args) -> None:
        problem = self.problem
        (whole,), parts = self.tasks([occurs], [start], [duration]), self.tasks(*arrays)
        for task in whole, *parts:
            check_range(abs(task.start.offset) + abs(task.duration.offset))
        self.any_of([part.present for part in parts], whole.present, negated(whole.present))
        self.relate("eq", (1,), (whole.duration,), 0, negated(whole.present))
        if exclusive:
            self.relate("le", [1] * len(parts), self.views(arrays[0]), 1)
            for part in parts:
                self.relate("eq", (1, -1), (part.start, whole.start), 0, part.present)
                self.relate("eq", (1, -1), (part.duration, whole.duration), 0, part.present)
                if not is_constant(part.start.var):
                    self.chosen_starts[part.start.var, part.present] = plus(whole.start, -part.start.offset)
            parts = [part._replace(start=whole.start) for part in parts]
        problem.spans.append(Span(whole, parts, exclusive))

    def on_chosen_start(self, task: Task) -> Task:
        """Let the parts of an alternative share the whole's start, as the modes of a task do."""
        chosen = self.chosen_starts.get((task.start.var, task.present))
        return task._replace(start=plus(chosen, task.start.offset)) if chosen else task
