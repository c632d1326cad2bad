"""Post resources and spans: order literals, and the rules that suit each resource's shape."""

from itertools import combinations

from fzn_sched.building.orders import Orders
from fzn_sched.building.posted import PostedResource
from fzn_sched.engine.engine import Engine
from fzn_sched.options import Options
from fzn_sched.presolve.problem import Problem, Resource, Span
from fzn_sched.scheduling.governor import Governor
from fzn_sched.scheduling.hull import Hull
from fzn_sched.scheduling.interval import Interval
from fzn_sched.scheduling.rules import (
    COMPLETE,
    CUMULATIVE_RULES,
    UNARY_RULES,
    post_capacity_check,
    post_instants,
    post_rules,
)
from fzn_sched.scheduling.tasks import Tasks
from fzn_sched.terms import SAFE, TRUE, check_range, is_constant, minus, negated

MOST_PAIRS = 10_000  # past this many in all, order literals cost more than they give


def fitting_rules(resource: Resource, has_orders: bool) -> list[str]:
    """Every rule that can deduce something new on a resource of this shape."""
    tasks = resource.tasks
    if has_orders and len(tasks) <= 2:
        return []
    is_optional = any(task.present != TRUE for task in tasks)
    is_elastic = not all(is_constant(task.duration.var) and is_constant(task.demand.var) for task in tasks)
    needs = {
        "time-table": not has_orders,
        "precedence-graph": has_orders,
        "optional-edge-finding": is_optional,
        "max-energy": is_elastic,
    }
    return [name for name in (UNARY_RULES if resource.unary else CUMULATIVE_RULES) if needs.get(name, True)]


def chosen_rules(resource: Resource, has_orders: bool, names: list[str]) -> list[str]:
    """Of the rules that the user named, those for this resource. A unary one takes cumulative rules if it has no other."""
    unary = [name for name in names if name in UNARY_RULES and (has_orders or name != "precedence-graph")]
    return unary if resource.unary and unary else [name for name in names if name in CUMULATIVE_RULES]


class Resources:
    def __init__(self, engine: Engine, problem: Problem, options: Options) -> None:
        self.engine = engine
        self.problem = problem
        self.options = options
        self.governor = Governor(engine) if options.rules is None else None
        self.orders = Orders(engine, problem)
        pairs = [len(r.tasks) * (len(r.tasks) - 1) // 2 for r in problem.resources if r.unary and not r.redundant]
        self.largest = 0  # the most pairs that one resource with order literals has
        room = MOST_PAIRS + len(self.orders.all)
        for count in sorted(pairs):
            room -= count
            if room < 0:
                self.largest = min(self.largest, count // 4)  # so that resources of like size are treated alike
                break
            self.largest = count

    def post(self, resource: Resource) -> PostedResource:
        engine, problem = self.engine, self.problem
        intervals = [
            Interval(problem.start_of(task), problem.end_of(task), task.duration, task.demand, task.present)
            for task in resource.tasks
        ]
        size = len(intervals)
        has_orders = resource.unary and not resource.redundant and size * (size - 1) // 2 <= self.largest
        orders = None
        if has_orders:
            orders = [[TRUE] * size for _ in intervals]
            for i, j in combinations(range(size), 2):
                orders[i][j] = self.orders.between(intervals[i], intervals[j])
                orders[j][i] = negated(orders[i][j])
        rules = self.options.rules
        names = fitting_rules(resource, has_orders) if rules is None else chosen_rules(resource, has_orders, rules)
        names = [name for name in names if name not in self.options.without]
        horizon = max(engine.magnitude(view) for task in intervals for view in (task.start, task.end))
        demands = sum(engine.magnitude(task.demand) for task in intervals) + engine.magnitude(resource.capacity)
        check_range(max(2 * horizon, demands))
        energy = sum(engine.magnitude(task.duration) * engine.magnitude(task.demand) for task in intervals)
        if energy + 2 * horizon * engine.magnitude(resource.capacity) > SAFE:
            names = ["cumulative-time-table"]
        tasks = Tasks(engine, intervals, resource.capacity, orders)
        needed = not (has_orders or resource.redundant)
        if needed and COMPLETE.isdisjoint(names):
            post_capacity_check(tasks)
        if resource.unary and not has_orders and any(problem.low(task.duration) <= 0 for task in intervals):
            post_instants(tasks)
        return PostedResource(resource, tasks, post_rules(tasks, names, self.governor, needed), has_orders)


def post_span(engine: Engine, problem: Problem, span: Span) -> None:
    """Presolve has stated that parts lie within the whole. This adds that the whole is no wider than its parts."""
    whole, parts = span.whole, span.parts
    starts = [problem.start_of(task) for task in (whole, *parts)]
    ends = [problem.end_of(task) for task in (whole, *parts)]
    rows = [starts, [minus(end) for end in ends]]
    if span.exclusive and any(part.duration != whole.duration for part in parts):
        rows += [ends, [minus(start) for start in starts]]
        if whole.present == TRUE:
            durations = [task.duration for task in (whole, *parts)]
            rows += [durations, [minus(duration) for duration in durations]]
    for row in rows:
        Hull(engine, row[0], [(view, part.present) for view, part in zip(row[1:], parts, strict=True)])
