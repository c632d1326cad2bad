"""Core-guided search, for an objective that is a sum.

It assumes that every term is at its least. If that fails, the assumptions to blame are a core: at
least one of those terms must be larger. A new variable for their sum takes their place in the
objective, and the lower bound rises. Conflicts can then speak of that sum, which is what makes such
proofs short. Heavy terms are assumed first.
"""

from collections import Counter

from fzn_sched.constraints.poster import Poster
from fzn_sched.presolve.problem import Linear, Problem
from fzn_sched.search.annotations import luby
from fzn_sched.search.searcher import Searcher
from fzn_sched.terms import TRUE, View, ge, le, opposite, pair_of

MOST_TERMS = 1000
WIDEST = 2**48  # of the whole sum, so that no sum can overflow


def objective_sum(problem: Problem) -> tuple[Counter[int], int]:
    """Weights of signed variables and a constant, whose sum is at most the objective. Sums of sums are expanded."""
    above: dict[int, list[tuple[Linear, int]]] = {}
    numbers: dict[frozenset[int], int] = {}  # the two halves of an equation share one
    for linear in problem.linears:
        if linear.guard == TRUE and not linear.differs:
            number = numbers.setdefault(frozenset(pair_of(var) for _, var in linear.terms), len(numbers))
            for coefficient, var in linear.terms:
                if coefficient == 1:
                    above.setdefault(opposite(var), []).append((linear, number))
    objective = problem.objective or View(0)
    top, constant = objective.var, objective.offset
    weights = Counter({top: 1})
    used: set[int] = set()
    for _ in range(3):
        for var in list(weights):
            fresh = [(linear, number) for linear, number in above.get(var, []) if number not in used]
            if fresh and (var == top or len(fresh) == 1):
                linear, number = max(fresh, key=lambda found: len(found[0].terms))
                used.add(number)
                weight = weights.pop(var)
                weights.update({v: weight * coefficient for coefficient, v in linear.terms if v != opposite(var)})
                constant -= weight * linear.bound
    return weights, constant


class Cores:
    name = "core-guided search"

    def __init__(self, searcher: Searcher) -> None:
        self.searcher = searcher
        self.engine = engine = searcher.engine
        self.weights, self.constant = objective_sum(searcher.problem)
        size = sum(weight * (engine.magnitude(View(var)) + 1) for var, weight in self.weights.items())
        self.applies = 2 < len(self.weights) <= MOST_TERMS and size < WIDEST and not engine.floor
        self.branchers = searcher.free_branchers()
        self.limits = luby(100)
        self.level = max(self.weights.values())  # terms of at least this weight are assumed
        self.waiting: list[tuple[int, int]] = []  # new sums and their weights, held back until the others are settled

    def tighten(self) -> None:
        """Raise the objective to the sum of the least values, and cut each term to what a better solution allows."""
        searcher, engine = self.searcher, self.engine
        terms = [*self.weights.items(), *self.waiting]
        lows = [engine.lower(var) for var, _ in terms]
        bound = self.constant + sum(weight * low for (_, weight), low in zip(terms, lows, strict=True))
        searcher.require(ge(searcher.objective, bound))
        room = engine.upper(searcher.objective.var) + searcher.objective.offset - bound
        for (var, weight), low in zip(terms, lows, strict=True):
            if engine.upper(var) > low + room // weight:
                searcher.require(le(View(var), low + room // weight))
        engine.work += 100 * len(terms)

    def step(self) -> None:
        searcher, engine = self.searcher, self.engine
        self.tighten()
        searcher.restart(self.branchers)
        heavy = [var for var, weight in self.weights.most_common() if weight >= self.level]
        aims = [le(View(var), engine.lower(var)) for var in heavy]
        if searcher.attempt(self.branchers, next(self.limits), aims):
            self.widen()
        elif len(core := searcher.loop.core(aims)) > 1:
            self.relax([opposite(aim.var) for aim in core], {aim.var: aim.value for aim in aims})
        elif not core:
            self.widen()
        searcher.demand_better()

    def relax(self, core: list[int], aims: dict[int, int]) -> None:
        """At least one of these variables is above the value that was assumed."""
        engine = self.engine
        self.searcher.restart([])
        least = sum(-aims[opposite(var)] for var in core) + 1
        most = max(least, sum(engine.upper(var) for var in core))
        if most > WIDEST:
            return
        total = self.searcher.loop.new_var(least, most)
        Poster(engine).linear_le([*((1, var) for var in core), (1, opposite(total))], 0)
        weight = min(self.weights[var] for var in core)
        self.weights -= Counter(dict.fromkeys(core, weight))
        self.waiting.append((total, weight))
        self.limits = luby(100)

    def widen(self) -> None:
        """The assumptions gave no core, so assume more."""
        if self.waiting:
            self.weights.update(dict(self.waiting))
            self.waiting.clear()
        else:
            self.level = max((w for w in self.weights.values() if w <= self.level // 2), default=1)
