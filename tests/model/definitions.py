"""Each constraint as the MiniZinc handbook defines it, on Python's integers, with no thought for speed."""

import operator
from fractions import Fraction
from itertools import combinations


def linear(compare):
    return lambda coefficients, xs, c: compare(sum(map(operator.mul, coefficients, xs)), c)


def power(x, y, z):
    y = y if abs(y) < 100 else (100 + y % 2) * (1 if y > 0 else -1)  # such powers differ only beyond 64 bits
    return (x != 0 or y >= 0) and int(Fraction(x) ** y) == z


def element(index, array, value):
    return 1 <= index <= len(array) and array[index - 1] == value


def disjunctive(present, start, duration, strict=False):
    tasks = [(s, s + d) for p, s, d in zip(present, start, duration, strict=True) if p and (d or strict)]
    return min(duration, default=0) >= 0 and all(a[1] <= b[0] or b[1] <= a[0] for a, b in combinations(tasks, 2))


def cumulative(present, start, duration, demand, capacity):
    tasks = list(zip(present, start, duration, demand, strict=True))
    return min([*duration, *demand], default=0) >= 0 and all(
        sum(r for p, s, d, r in tasks if p and s <= time < s + d) <= capacity for time in start
    )


def span(p0, s0, d0, present, start, duration):
    parts = [(s, s + d) for p, s, d in zip(present, start, duration, strict=True) if p]
    if not parts:
        return not p0 and d0 == 0
    return bool(p0) and (s0, s0 + d0) == (min(s for s, _ in parts), max(end for _, end in parts))


def tour(xs, first, nodes):
    """Following the successors from one of the nodes visits just those."""
    following = dict(enumerate(xs, first))
    if sorted(xs) != sorted(following):
        return False
    seen = nodes[:1]
    while seen and following[seen[-1]] != seen[0]:
        seen.append(following[seen[-1]])
    return sorted(seen) == nodes and len(nodes) != 1


def inverse(f, f_first, g, g_first):
    return set(enumerate(f, f_first)) == {(i, j) for j, i in enumerate(g, g_first)}


def regular(xs, symbols, table, state, accepting):
    rows = zip(*[iter(table)] * max(0, min(symbols, len(table) + 1)), strict=False)
    moves = {(before, x): after for before, row in enumerate(rows, 1) for x, after in enumerate(row, 1)}
    for x in xs:
        state = moves.get((state, x))
    return state in accepting


DEFINITIONS = {
    "sched_regular": regular,
    "sched_circuit": lambda xs, first: tour(xs, first, [node for node, _ in enumerate(xs, first)]),
    "sched_subcircuit": lambda xs, first: tour(xs, first, [node for node, x in enumerate(xs, first) if x != node]),
    "sched_inverse": inverse,
    **dict.fromkeys(("int_eq", "bool_eq", "bool2int"), operator.eq),
    **dict.fromkeys(("int_ne", "bool_not"), operator.ne),
    **dict.fromkeys(("int_le", "bool_le"), operator.le),
    **dict.fromkeys(("int_lt", "bool_lt"), operator.lt),
    **dict.fromkeys(("int_lin_eq", "bool_lin_eq"), linear(operator.eq)),
    **dict.fromkeys(("int_lin_le", "bool_lin_le"), linear(operator.le)),
    **{f"array_{kind}_element": element for kind in ("int", "bool", "var_int", "var_bool")},
    "int_lin_ne": linear(operator.ne),
    "set_in": lambda x, values: x in values,
    "bool_clause": lambda xs, ys: any(xs) or not all(ys),
    "bool_and": lambda x, y, b: (x & y) == b,
    "bool_or": lambda x, y, b: (x | y) == b,
    "bool_xor": lambda x, y, b: (x ^ y) == b,
    "array_bool_and": lambda xs, b: all(xs) == b,
    "array_bool_or": lambda xs, b: any(xs) == b,
    "array_bool_xor": lambda xs: sum(xs) % 2 == 1,
    "int_abs": lambda x, y: abs(x) == y,
    "int_plus": lambda x, y, z: x + y == z,
    "int_times": lambda x, y, z: x * y == z,
    "int_div": lambda x, y, z: y != 0 and int(Fraction(x, y)) == z,
    "int_mod": lambda x, y, z: y != 0 and x - y * int(Fraction(x, y)) == z,
    "int_pow": power,
    "int_min": lambda x, y, z: min(x, y) == z,
    "int_max": lambda x, y, z: max(x, y) == z,
    "array_int_minimum": lambda m, xs: min(xs, default=None) == m,
    "array_int_maximum": lambda m, xs: max(xs, default=None) == m,
    "fzn_all_different_int": lambda xs: len(set(xs)) == len(xs),
    "fzn_disjunctive": lambda s, d: disjunctive([1] * len(s), s, d),
    "fzn_disjunctive_strict": lambda s, d: disjunctive([1] * len(s), s, d, strict=True),
    "fzn_cumulative": lambda s, *rest: cumulative([1] * len(s), s, *rest),
    "sched_disjunctive_opt": disjunctive,
    "sched_disjunctive_strict_opt": lambda *args: disjunctive(*args, strict=True),
    "sched_cumulative_opt": cumulative,
    "sched_span": span,
    "sched_alternative": lambda *args: span(*args) and sum(args[3]) <= 1,
}


def is_true(name, args):
    if name.endswith("_reif"):
        return DEFINITIONS[name.removesuffix("_reif")](*args[:-1]) == args[-1]
    if name.endswith("_imp"):
        base = name.removesuffix("_imp")
        return not args[-1] or is_true(base if base.endswith(("_and", "or")) else base + "_reif", args)
    return DEFINITIONS[name](*args)
