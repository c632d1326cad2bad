"""Write FlatZinc from Python. Variables are their names."""

from fzn_sched.model.data import IntSet


def spelt(item):
    if isinstance(item, bool):
        return str(item).lower()
    if isinstance(item, set):
        return "{" + ", ".join(map(str, sorted(item))) + "}"
    return "[" + ", ".join(map(spelt, item)) + "]" if isinstance(item, list | tuple) else str(item)


def call(name, *args):
    return f"{name}({', '.join(map(spelt, args))})"


class Writer:
    def __init__(self):
        self.types = {}
        self.domains = {}  # every value that a variable can have in a solution, even if it is declared without bounds
        self.hidden = set()
        self.constraints = []
        self.annotations = []
        self.goal = "satisfy"

    def declare(self, kind, domain, shown):
        name = f"v{len(self.types)}"
        self.types[name], self.domains[name] = kind, domain
        if not shown:
            self.hidden.add(name)
        return name

    def int(self, low, high, shown=True):
        return self.declare(f"{low}..{high}", range(low, high + 1), shown)

    def one_of(self, values, shown=True):
        ranges = IntSet((value, value) for value in values).ranges
        return (
            self.int(*ranges[0], shown)
            if len(ranges) == 1
            else self.declare(spelt({*values}), sorted({*values}), shown)
        )

    def bool(self, shown=True):
        return self.declare("bool", range(2), shown)

    def post(self, name, *args):
        self.constraints.append(call(name, *args))

    def before(self, first, gap, second, form="", *guard):
        """`first + gap <= second`."""
        if isinstance(gap, int):
            self.post("int_lin_le" + form, [1, -1], [first, second], -gap, *guard)
        else:
            self.post("int_lin_le" + form, [1, 1, -1], [first, gap, second], 0, *guard)

    def as_int(self, boolean):
        number = self.int(0, 1, shown=False)
        self.post("bool2int", boolean, number)
        return number

    def text(self):
        lines = [f"var {kind}: {v}{'' if v in self.hidden else ' :: output_var'};" for v, kind in self.types.items()]
        lines += [f"constraint {constraint};" for constraint in self.constraints]
        lines.append(f"solve {''.join(f':: {annotation} ' for annotation in self.annotations)}{self.goal};")
        return "\n".join(lines) + "\n"
