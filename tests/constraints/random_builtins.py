"""Random calls of each builtin. A maker returns how to post its call, and the call's meaning on a solution."""

from itertools import product

from fzn_sched.constraints.builtins import post_call
from fzn_sched.constraints.poster import Poster
from fzn_sched.engine.engine import Engine
from fzn_sched.terms import FALSE, TRUE, View, constant, ge, le, plus
from tests.engine.referee import Referee, current_solution, open_variables, satisfies, value_of
from tests.model.definitions import DEFINITIONS


class Scope:
    """A few variables, and random views and literals of them. Variable 0 is the constant."""

    def __init__(self, rng, size=1500):
        self.rng = rng
        self.domains = [range(1)]
        while len(self.domains) < 7 and size > 1:
            width = min(size, rng.choice([2, 2, 3, 4, 5, 7, 9, 12]))
            low = rng.choice([0, 0, 1, -(width // 2), rng.randint(-width - 1, 3)])
            self.domains.append(range(low, low + width))
            size //= width
        self.unused = []

    def var(self):
        if not self.unused:
            self.unused = self.rng.sample(range(1, len(self.domains)), len(self.domains) - 1)
        return 2 * (self.unused.pop() if self.rng.random() < 0.9 else self.rng.randrange(1, len(self.domains)))

    def view(self):
        if self.rng.random() < 0.12:
            return constant(self.rng.randint(-3, 4))
        return View(self.var() ^ (self.rng.random() < 0.2), self.rng.choice([0, 0, 0, 0, -2, 1, 3]))

    def views(self, least, most):
        return [self.view() for _ in range(self.rng.randint(least, most))]

    def literal(self):
        if self.rng.random() < 0.1:
            return self.rng.choice([TRUE, FALSE])
        var = self.var()
        return self.rng.choice([ge, le])(View(var), self.rng.choice(self.domains[var >> 1]))

    def terms(self):
        variables = self.rng.sample(range(1, len(self.domains)), self.rng.randint(0, len(self.domains) - 1))
        factors = self.rng.choice([[1], [1, 2, 3], [2, 4], [1, 5, 9]])
        return [(self.rng.choice(factors), 2 * var + self.rng.getrandbits(1)) for var in variables]

    def point(self):
        return [self.rng.choice(domain) for domain in self.domains]


def total(solution, terms):
    return sum(factor * value_of(solution, View(var)) for factor, var in terms)


def linear(method, compare):
    def make(scope):
        terms, guard = scope.terms(), scope.rng.choice([TRUE, scope.literal()])
        bound = total(scope.point(), terms) + scope.rng.choice([0, 0, 1])
        return (
            lambda poster: getattr(poster, method)(terms, bound, guard),
            lambda s: not satisfies(s, guard) or compare(total(s, terms), bound),
        )

    return make


def equality(scope):
    view, literal = scope.view(), scope.literal()
    value = value_of(scope.point(), view) + scope.rng.choice([0, 0, 0, 2])
    made_before = scope.rng.random() < 0.5

    def post(poster):
        if made_before:
            poster.equals(view, value)
        poster.adopt_equals(view, value, literal)

    return post, lambda s: satisfies(s, literal) == (value_of(s, view) == value)


def call(name, args, meaning):
    def read(solution, arg):
        return [value_of(solution, view) for view in arg] if isinstance(arg, list) else value_of(solution, arg)

    return lambda poster: post_call(poster, name, args), lambda s: meaning(*(read(s, arg) for arg in args))


def truncated(a, b):
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def is_power(a, b, c):
    return a**b == c if b >= 0 else a != 0 and truncated(1, a**-b) == c


def arithmetic(name, count, meaning):
    return lambda scope: call(name, scope.views(count, count), meaning)


def extreme(name, choose):
    return lambda scope: call(name, [scope.view(), scope.views(1, 5)], lambda m, xs: m == choose(xs))


def element(scope, entries):
    args = [scope.view(), entries, scope.view()]
    return call("array_var_int_element", args, lambda i, xs, r: 1 <= i <= len(xs) and xs[i - 1] == r)


def xor(scope):
    literals = [scope.literal() for _ in range(scope.rng.randint(0, 5))]
    return (
        lambda poster: post_call(poster, "array_bool_xor", [literals]),
        lambda s: sum(satisfies(s, literal) for literal in literals) % 2 == 1,
    )


def all_different(scope):
    return call("fzn_all_different_int", [scope.views(0, 6)], lambda xs: len(set(xs)) == len(xs))


def nodes(scope, count):
    """Views that have values from 0 on."""
    views = scope.views(count, count)
    lows = [min(value_of([domain[end] for domain in scope.domains], view) for end in (0, -1)) for view in views]
    return [plus(view, scope.rng.choice([0, 0, 0, 1, -1]) - low) for view, low in zip(views, lows, strict=True)]


def tour(name):
    return lambda scope: call(name, [nodes(scope, scope.rng.randint(0, 5))], lambda xs: DEFINITIONS[name](xs, 0))


def inverse(scope):
    count = scope.rng.randint(0, 3)
    forward = nodes(scope, count)
    backward = forward if scope.rng.random() < 0.3 else nodes(scope, count)
    return call("sched_inverse", [forward, backward], lambda f, g: DEFINITIONS["sched_inverse"](f, 0, g, 0))


def regular(scope):
    rng = scope.rng
    states, symbols = rng.randint(1, 4), rng.randint(1, 3)
    table = [rng.randint(rng.random() < 0.7, states) for _ in range(states * symbols)]
    first, accepting = rng.randint(1, states), rng.sample(range(1, states + 1), rng.randint(states > 1, states))
    arguments = [nodes(scope, rng.randint(0, 5)), constant(symbols), list(map(constant, table)), constant(first)]
    return call("sched_regular", [*arguments, list(map(constant, accepting))], DEFINITIONS["sched_regular"])


MAKERS = {
    "regular": regular,
    "circuit": tour("sched_circuit"),
    "subcircuit": tour("sched_subcircuit"),
    "inverse": inverse,
    "linear_le": linear("linear_le", lambda a, b: a <= b),
    "linear_ne": linear("linear_ne", lambda a, b: a != b),
    "equality": equality,
    "abs": arithmetic("int_abs", 2, lambda a, b: abs(a) == b),
    "times": arithmetic("int_times", 3, lambda a, b, c: a * b == c),
    "div": arithmetic("int_div", 3, lambda a, b, c: b != 0 and truncated(a, b) == c),
    "mod": arithmetic("int_mod", 3, lambda a, b, c: b != 0 and a - b * truncated(a, b) == c),
    "pow": arithmetic("int_pow", 3, is_power),
    "maximum": extreme("array_int_maximum", max),
    "minimum": extreme("array_int_minimum", min),
    "element": lambda scope: element(scope, scope.views(0, 7)),
    "lookup": lambda scope: element(scope, [View(0, scope.rng.randint(-3, 6)) for _ in range(scope.rng.randint(1, 9))]),
    "xor": xor,
    "all_different": all_different,
}


def build(domains, calls):
    engine = Engine()
    for domain in domains[1:]:
        engine.new_var(domain[0], domain[-1])
    poster = Poster(engine)
    for post, _ in calls:
        post(poster)
    return engine


def extend(engine, values):
    """Fix the model's variables. Return the solution with the extra variables' values, or None."""
    engine.undo(0)
    for place, value in enumerate(values):
        for literal in (ge(View(2 * place), value), le(View(2 * place), value)):
            if not engine.holds(literal) and (engine.upper(literal.var) < literal.value or not engine.assume(literal)):
                return None
    assert not open_variables(engine), "an extra variable is not a function of the model's"
    return current_solution(engine)


def check_against_brute_force(domains, calls, rng, limit=12, learning=True):
    """Every assignment is judged rightly, and a random search takes only sound steps."""
    engine = build(domains, calls)
    consistent = engine.start()
    solutions = []
    for values in product(*domains):
        solution = extend(engine, values) if consistent else None
        assert (solution is not None) == all(meaning(values) for _, meaning in calls), values
        if solution:
            solutions.append(solution)
    engine = build(domains, calls)
    engine.learning = learning
    Referee(engine, solutions, rng).search(limit)
