"""Drive an engine with random decisions, and check each of its steps against a list of all solutions.

A solution has a value for each variable pair, or None where an optional variable is absent. Every
bound on an absent variable holds.
"""

from functools import cache, reduce
from operator import and_

from fzn_sched.terms import Literal, View, negated


def value_of(solution, view):
    value = solution[view.var >> 1]
    return None if value is None else (-value if view.var & 1 else value) + view.offset


def satisfies(solution, literal):
    value = value_of(solution, View(literal.var))
    return value is None or value >= literal.value


def current_solution(engine):
    return tuple(
        engine.lower(var) if engine.holds(engine.presence_of(var)) else None
        for var in range(0, engine.variable_count(), 2)
    )


def open_variables(engine):
    return [
        var
        for var in range(0, engine.variable_count(), 2)
        if engine.lower(var) < engine.upper(var) and engine.holds(engine.presence_of(var))
    ]


def random_decision(engine, rng):
    """An open bound on a present variable, or None at a solution."""
    variables = open_variables(engine)
    if not variables:
        return None
    var = rng.choice(variables) ^ rng.getrandbits(1)
    return Literal(var, rng.randint(engine.lower(var) + 1, engine.upper(var)))


def describing_literals(engine):
    """The bounds that hold in the current solution and in no other."""
    variables = range(2, engine.variable_count())
    return [Literal(var, engine.lower(var)) for var in variables if engine.holds(engine.presence_of(var))]


class Referee:
    """Sets of solutions are bit masks. `left` holds those that have not been excluded."""

    def __init__(self, engine, solutions, rng):
        self.engine = engine
        self.rng = rng
        self.bits = {solution: 1 << place for place, solution in enumerate(solutions)}
        self.left = (1 << len(self.bits)) - 1
        self.where = cache(self._where)
        self.checked = 0  # events

    def _where(self, literal):
        return sum(bit for solution, bit in self.bits.items() if satisfies(solution, literal))

    def where_all(self, literals):
        return reduce(and_, map(self.where, literals), self.left)

    def check_event(self, index):
        engine = self.engine
        deduced, source, _ = engine.deduction(index)
        var, value = deduced.var, deduced.value
        if source.name == "decision":
            return
        for need in range(value, value - 12, -1):
            if engine.cause_of(Literal(var, need)) != index:
                break
            premises = engine.deduction(index, need)[2]
            story = f"{source.name}: {premises} -> {var, need}"
            assert all(engine.holds(p) and engine.cause_of(p) < index for p in premises), f"late premise in {story}"
            assert not self.where_all(premises) & ~self.where(Literal(var, need)), f"insufficient reason in {story}"

    def check(self, consistent):
        """Check the new events, and the conflict if there is one."""
        for index in range(self.checked, self.engine.event_count()):
            self.check_event(index)
        self.checked = self.engine.event_count()
        if not consistent:
            source, literals = self.engine.last_conflict()
            assert all(map(self.engine.holds, literals)), f"{source.name}: a conflict's literal is not true"
            assert not self.where_all(literals), f"{source.name}: {literals} is no conflict"
        return consistent

    def check_learnt(self):
        for clause in self.engine.clauses.learnt_clauses():
            assert len({literal.var for literal in clause}) == len(clause)
            assert not self.where_all(map(negated, clause)), f"{clause} cuts off a solution"

    def start(self):
        if self.engine.refuted:
            assert not self.left
            return False
        return self.check(self.engine.start())

    def settle(self, consistent):
        """Recover from a conflict. False means that the search is over."""
        if self.check(consistent):
            return True
        alive = self.engine.recover()
        self.checked = 0
        self.check_learnt()
        return self.check(alive)

    def search(self, limit=None):
        """Find and exclude solutions, up to `limit` of them. A search that ends must have found them all."""
        engine = self.engine
        found = 0
        alive = self.start()
        while alive and found != limit:
            decision = random_decision(engine, self.rng)
            if decision and self.rng.random() < 0.03:
                engine.restart()
                self.checked = min(self.checked, engine.event_count())
            elif decision:
                alive = self.settle(engine.assume(decision))
            else:
                found += 1
                alive = self.exclude()
        assert alive or not self.left, "solutions were lost"

    def exclude(self):
        engine = self.engine
        solution = current_solution(engine)
        assert self.bits.get(solution, 0) & self.left, f"{solution} is wrong or repeated"
        self.checked = 0  # reasons must still be right, now that later bounds have moved
        self.check(True)
        self.left ^= self.bits[solution]
        self.checked = 0
        return engine.exclude(describing_literals(engine)) and self.settle(engine.propagate())
