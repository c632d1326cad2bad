"""Random models with floats over three small integers, each with its meaning in exact fractions."""

import json
import operator
from fractions import Fraction
from itertools import product

DOMAINS = {"x": range(-2, 4), "y": range(5), "k": range(1, 4)}
POINTS = [dict(zip(DOMAINS, values, strict=True)) for values in product(*DOMAINS.values())]
RELATIONS = {"eq": "=", "ne": "!=", "le": "<=", "lt": "<"}


def number(rng):
    return Fraction(rng.choice([-7, -3, -1, 1, 2, 3, 5, 11]), rng.choice([1, 2, 3, 7, 10, 10, 100]))


def printed(value):
    """As MiniZinc prints a double."""
    text = f"{float(value):.16g}"
    return text if "." in text or "e" in text else text + ".0"


def compared(relation, left, right):
    return [getattr(operator, relation)(a, b) for a, b in zip(left, right, strict=True)]


class Source:
    """A MiniZinc model. An expression is its text, and its value at each of POINTS."""

    def __init__(self, rng):
        self.rng = rng
        (shown, self.values), (rule, self.holds) = self.expression(2), self.condition(2)
        self.goal = rng.choice(["satisfy", "satisfy", "minimize", "maximize"])
        self.text = "".join(f"var {d[0]}..{d[-1]}: {name} :: add_to_output;\n" for name, d in DOMAINS.items())
        self.text += f"var float: f :: add_to_output = {shown};\nconstraint {rule};\n"
        self.text += "solve satisfy;" if self.goal == "satisfy" else f"solve {self.goal} f;"

    def constant(self, value=None):
        value = number(self.rng) if value is None else Fraction(value)
        return f"({value.numerator} / {value.denominator})", [value] * len(POINTS)

    def expression(self, depth):
        rng = self.rng
        kind = rng.choice(["sum", "sum", "max", "min", "abs", "element", "if", "times", "rate"]) if depth else "term"
        if kind == "term":
            name, (text, weights) = rng.choice(list(DOMAINS)), self.constant()
            return f"({text} * {name})", [weights[0] * point[name] for point in POINTS]
        (a, first), (b, second), (c, third) = self.expression(depth - 1), self.expression(depth - 1), self.constant()
        rows = list(zip(POINTS, first, second, third, strict=True))
        if kind == "sum":
            return f"({a} + {c} * {b} + {c})", [p + r * q + r for _, p, q, r in rows]
        if kind in ("max", "min"):
            return f"{kind}([{a}, {b}, {c}])", [{"max": max, "min": min}[kind](row[1:]) for row in rows]
        if kind == "abs":
            return f"abs({a} - {c})", [abs(p - r) for _, p, _, r in rows]
        if kind == "element":
            return f"[{a}, {b}, {c}][k]", [row[row[0]["k"]] for row in rows]
        if kind == "times":
            return f"({a} * (y + 0.5))", [p * (at["y"] + Fraction(1, 2)) for at, p, _, _ in rows]
        if kind == "rate":
            speeds = [Fraction(1), Fraction(5, 4), Fraction(3, 10)]
            return f"({a} / [1.0, 1.25, 0.3][k])", [p / speeds[at["k"] - 1] for at, p, _, _ in rows]
        test, truths = self.condition(0)
        values = [p if truth else q for truth, (_, p, q, _) in zip(truths, rows, strict=True)]
        return f"(if {test} then {a} else {b} endif)", values

    def condition(self, depth):
        """The constant is a value that the expression takes, so that rounding would show."""
        rng = self.rng
        if depth and rng.random() < 0.5:
            (a, first), (b, second) = self.condition(depth - 1), self.condition(depth - 1)
            word, join = rng.choice([("\\/", "or_"), ("<->", "eq"), ("->", "le")])
            return f"({a} {word} {b})", compared(join, first, second)
        relation, (a, first) = rng.choice(list(RELATIONS)), self.expression(depth)
        inner = sorted(set(first))[1:-1]  # at an end, MiniZinc may decide the comparison itself, in doubles
        b, second = self.constant(rng.choice(inner) if inner else min(first) + Fraction(1, 1000))
        if rng.random() < 0.5:
            a, first, b, second = b, second, a, first
        return f"({a} {RELATIONS[relation]} {b})", compared(relation, first, second)


class Flat:
    """The same in FlatZinc, as text and as JSON, with every builtin and its items in any order."""

    def __init__(self, rng):
        self.rng = rng
        self.floats = {}  # the values of each at POINTS
        self.calls = []
        self.holds = [True] * len(POINTS)
        for name in DOMAINS:
            self.calls.append(("int2float", name, self.declare([Fraction(point[name]) for point in POINTS])))
        for _ in range(rng.randrange(1, 5)):
            self.define()
        self.shown = list(self.floats)[-1]
        self.values = self.floats[self.shown]
        self.compare()
        self.goal = rng.choice(["satisfy", "satisfy", "minimize", "maximize"])
        self.domains = {name: self.domain(values) for name, values in self.floats.items()}
        rng.shuffle(self.calls)

    def declare(self, values):
        self.floats[name := f"f{len(self.floats)}"] = values
        return name

    def operand(self):
        if self.rng.random() < 0.2:
            return (value := number(self.rng)), [value] * len(POINTS)
        return self.rng.choice(list(self.floats.items()))

    def define(self):
        rng = self.rng
        (a, first), (b, second), (c, third) = self.operand(), self.operand(), self.operand()
        v, w, z = number(rng), number(rng), number(rng)
        table = [v, w, z]
        ways = [
            (lambda p, q, r, k: (v - w * p - q) / z, lambda f: ("float_lin_eq", [w, z, Fraction(1)], [a, f, b], v)),
            (lambda p, q, r, k: p + q, lambda f: ("float_plus", a, b, f)),
            (lambda p, q, r, k: p, lambda f: ("float_eq", f, a)),
            (lambda p, q, r, k: max(p, q), lambda f: ("float_max", a, b, f)),
            (lambda p, q, r, k: min(p, q), lambda f: ("float_min", a, b, f)),
            (lambda p, q, r, k: max(p, q, r), lambda f: ("array_float_maximum", f, [a, b, c])),
            (lambda p, q, r, k: min(p, q, r), lambda f: ("array_float_minimum", f, [a, b, c])),
            (lambda p, q, r, k: abs(p), lambda f: ("float_abs", a, f)),
            (lambda p, q, r, k: p * k, lambda f: ("float_times", a, "f2", f)),
            (lambda p, q, r, k: p / k, lambda f: ("float_div", a, "f2", f)),
            (lambda p, q, r, k: Fraction(1, k * k), lambda f: ("float_pow", "f2", Fraction(-2), f)),
            (lambda p, q, r, k: table[k - 1], lambda f: ("array_float_element", "k", table, f)),
            (lambda p, q, r, k: (p, q, r)[k - 1], lambda f: ("array_var_float_element", "k", [a, b, c], f)),
        ]
        meaning, call = rng.choice(ways)
        values = list(map(meaning, first, second, third, [point["k"] for point in POINTS]))
        self.calls.append(call(self.declare(values)))

    def compare(self):
        """The Boolean b is true exactly if y is at least 2."""
        rng = self.rng
        relation, form = rng.choice(list(RELATIONS)), rng.choice(["", "_reif", "_imp"])
        (a, first), (b, second) = self.operand(), self.operand()
        if rng.random() < 0.5:
            call, truths = (f"float_{relation}{form}", a, b), compared(relation, first, second)
        else:
            v, w = number(rng), number(rng)
            sums = [v * p + w * q for p, q in zip(first, second, strict=True)]
            bound = self.simple(sums)
            call = f"float_lin_{relation}{form}", [v, w], [a, b], bound
            truths = compared(relation, sums, [bound] * len(sums))
        self.calls += [("int_le_reif", 2, "y", "b"), (*call, "b") if form else call]
        guards = [point["y"] >= 2 or not form for point in POINTS]
        self.holds = compared("eq" if form == "_reif" else "le", guards, truths)

    def simple(self, values):
        """One of the values, if 16 digits can tell which fraction it is."""
        value = self.rng.choice(values)
        return value if abs(value.numerator) * value.denominator < 10**10 else number(self.rng)

    def domain(self, values):
        """None, or the range with rounding error as MiniZinc computes it, or one that cuts values off."""
        low, high = (float(end) * (1 + self.rng.randint(-4, 4) * 2**-52) for end in (min(values), max(values)))
        if low >= high or self.rng.random() < 0.3:
            return None
        if self.rng.random() < 0.1:
            high = self.simple(values)
            self.holds = [holds and value <= high for holds, value in zip(self.holds, values, strict=True)]
        return printed(low), printed(high)

    def as_text(self):
        def show(item):
            if isinstance(item, list):
                return f"[{', '.join(map(show, item))}]"
            return printed(item) if isinstance(item, Fraction) else str(item)

        lines = [f"var {d[0]}..{d[-1]}: {name} :: output_var;" for name, d in DOMAINS.items()] + ["var bool: b;"]
        for name, domain in self.domains.items():
            lines.append(f"var {'..'.join(domain or ['float'])}: {name}{' :: output_var' * (name == self.shown)};")
        lines += [f"constraint {name}({show(args)[1:-1]});" for name, *args in self.calls]
        return "\n".join([*lines, "solve satisfy;" if self.goal == "satisfy" else f"solve {self.goal} {self.shown};"])

    def as_json(self):
        variables = {name: {"type": "int", "domain": [[d[0], d[-1]]]} for name, d in DOMAINS.items()}
        for name, domain in self.domains.items():
            variables[name] = {"type": "float"} | ({"domain": [list(map(float, domain))]} if domain else {})
        document = {
            "variables": variables | {"b": {"type": "bool"}},
            "constraints": [{"id": name, "args": args} for name, *args in self.calls],
            "output": [*DOMAINS, self.shown],
            "solve": {"method": self.goal, "objective": self.shown},
        }
        return json.dumps(document, default=lambda value: float(printed(value)))
