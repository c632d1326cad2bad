"""From a Model to an engine that is ready to search."""

from fzn_sched.building.gaps import Gaps
from fzn_sched.building.logic import Prober, RangeError, post_logic
from fzn_sched.building.posted import Posted
from fzn_sched.building.resources import Resources, post_span
from fzn_sched.engine.engine import DEFAULT_REACH, Engine
from fzn_sched.model.data import Model
from fzn_sched.options import Options
from fzn_sched.presolve.pipeline import presolve
from fzn_sched.presolve.problem import Problem
from fzn_sched.terms import TRUE, View, opposite, pair_of

LEAST_REACH = 2**10


def prepare(model: Model, options: Options) -> Problem:
    return presolve(model, Prober, options.without)


def build(problem: Problem, options: Options) -> Posted:
    """Where wide variables could overflow a constraint, they get narrower assumed bounds. The engine is not started."""
    reach = DEFAULT_REACH
    while True:
        try:
            return post(problem, options, Engine(reach))
        except RangeError:
            if reach <= LEAST_REACH:
                raise
            reach >>= 4


def post(problem: Problem, options: Options, engine: Engine) -> Posted:
    engine.learning = options.learning
    bounds, line = problem.bounds, 0
    try:
        for var in range(2, len(bounds), 2):
            engine.new_var(bounds[var], -bounds[opposite(var)], problem.presences.get(pair_of(var), TRUE))
        poster = post_logic(engine, problem, map(Gaps(engine, problem).rewrite, problem.linears), problem.calls)
        for (var, _), shadow in problem.shadows.items():
            engine.add_precedence(View(var), View(shadow))
            engine.add_precedence(View(shadow), View(var))
        for (start, duration), end in problem.ends.items():
            engine.add_precedence(View(start), end, TRUE, duration)
            engine.add_precedence(end, View(start), TRUE, opposite(duration))
        for before, after, weight, length, guard, line in problem.differences:
            engine.add_precedence(View(before, weight), View(after), guard, length)
        line = 0
        for span in problem.spans:
            post_span(engine, problem, span)
        resources = Resources(engine, problem, options)
        resources_posted = []
        for resource in problem.resources:
            line = resource.line
            resources_posted.append(resources.post(resource))
    except OverflowError:
        raise RangeError(line) from None
    return Posted(problem, engine, resources_posted, resources.orders.all, poster.equalities)
