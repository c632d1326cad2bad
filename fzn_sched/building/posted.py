"""An engine with a problem posted in it, and what the search needs to know about the variables."""

from typing import NamedTuple

from fzn_sched.engine.engine import Engine
from fzn_sched.presolve.problem import Problem, Resource
from fzn_sched.scheduling.rule import Rule
from fzn_sched.scheduling.tasks import Tasks
from fzn_sched.terms import Literal


class PostedResource(NamedTuple):
    resource: Resource
    tasks: Tasks
    rules: list[Rule]
    has_orders: bool


class Posted(NamedTuple):
    problem: Problem
    engine: Engine
    resources: list[PostedResource]
    orders: list[tuple[Literal, int, int]]  # each order literal, with the start that it puts first and the other
    equalities: dict[tuple[int, int], Literal]  # the value literals, by positive variable and value
