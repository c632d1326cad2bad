"""Random problems of clauses and precedences, with their solutions by brute force."""

from itertools import product

from fzn_sched.engine.engine import Engine
from fzn_sched.terms import FALSE, TRUE, View, ge, le
from tests.engine.referee import satisfies, value_of


class Problem:
    """Variables are `(domain, presence)`. Clauses, guards and lengths use only those that are always present."""

    def __init__(self, rng, widths, optional_widths=()):
        self.rng = rng
        self.variables = [(range(1), TRUE)]
        self.clauses = []
        self.precedences = []
        for width in widths:
            self.add_variable(width, TRUE)
        self.plain = range(2, 2 * len(self.variables))
        presences = [self.literal(), self.literal(), self.literal()]
        for width in optional_widths:
            self.add_variable(width, FALSE if rng.random() < 0.05 else rng.choice(presences))

    def add_variable(self, width, presence):
        low = self.rng.randint(-2, 1)
        self.variables.append((range(low, low + width), presence))

    def literal(self):
        var = self.rng.choice(self.plain) & ~1
        value = self.rng.choice(self.variables[var >> 1][0][1:])
        return ge(View(var), value) if self.rng.getrandbits(1) else le(View(var), value - 1)

    def add_clauses(self, count, sizes):
        self.clauses += [[self.literal() for _ in range(self.rng.choice(sizes))] for _ in range(count)]

    def add_precedences(self, count):
        rng = self.rng
        for _ in range(count):
            before, after = (2 * rng.randrange(len(self.variables)) + (rng.random() < 0.15) for _ in range(2))
            is_plain = max(before, after) < self.plain.stop
            guard = self.literal() if is_plain and rng.random() < 0.85 else TRUE
            length = rng.choice(self.plain) if rng.random() < 0.3 else 0
            self.precedences.append((View(before, rng.randint(-1, 2)), View(after, rng.randint(0, 1)), guard, length))

    def allows(self, solution):
        for before, after, guard, length in self.precedences:
            start, end = value_of(solution, before), value_of(solution, after)
            applies = satisfies(solution, guard) and None not in (start, end)
            if applies and start + value_of(solution, View(length)) > end:
                return False
        return all(any(satisfies(solution, literal) for literal in clause) for clause in self.clauses)

    def solutions(self):
        count = self.plain.stop // 2
        for plain in product(*(domain for domain, _ in self.variables[:count])):
            choices = [domain if satisfies(plain, present) else [None] for domain, present in self.variables[count:]]
            yield from filter(self.allows, (plain + rest for rest in product(*choices)))

    def engine(self, **options):
        engine = Engine(**options)
        for domain, presence in self.variables[1:]:
            engine.new_var(domain[0], domain[-1], presence)
        for clause in self.clauses:
            engine.add_clause(clause)
        for precedence in self.precedences:
            engine.add_precedence(*precedence)
        return engine


def clauses_problem(rng):
    problem = Problem(rng, rng.choice([[2] * 10, [2, 2, 2, 2, 4, 4, 5]]))
    problem.add_clauses(rng.randint(25, 55), [3, 3, 4, 5])
    return problem


def precedences_problem(rng):
    problem = Problem(rng, [2, 2, 2, 5, 5, 6])
    problem.add_clauses(rng.randint(0, 4), [2, 3])
    problem.add_precedences(rng.randint(3, 10))
    return problem


def optional_problem(rng):
    problem = Problem(rng, [2, 2, 3, 4], [3, 4, 4])
    problem.add_clauses(rng.randint(0, 2), [2, 3])
    problem.add_precedences(rng.randint(3, 9))
    return problem
