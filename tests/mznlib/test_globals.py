"""Through MiniZinc, each global has just the solutions of its definition: plain, implied and reified."""

import re
import subprocess
from itertools import combinations, product

import pytest

from fzn_sched.flatzinc.reader import parse_model
from tests.model.definitions import DEFINITIONS, cumulative, disjunctive, span

ABSENT = None


def split(starts):
    return [start is not ABSENT for start in starts], [start or 0 for start in starts]


def spans(s0, d0, starts, durations):
    return span(s0 is not ABSENT, s0, d0, *split(starts), durations)


def apart(xs, ys, widths, heights, strict):
    boxes = [box for box in zip(xs, ys, widths, heights, strict=True) if strict or (box[2] and box[3])]
    return all(
        a[0] + a[2] <= b[0] or b[0] + b[2] <= a[0] or a[1] + a[3] <= b[1] or b[1] + b[3] <= a[1]
        for a, b in combinations(boxes, 2)
    )


def machines(starts, durations, demands, chosen, bounds, upper):
    for time, machine in product(range(8), bounds):
        tasks = zip(starts, durations, demands, chosen, strict=True)
        used = [r for s, d, r, m in tasks if s is not ABSENT and m == machine and s <= time < s + d]
        if used and not (sum(used) <= bounds[machine] if upper else sum(used) >= bounds[machine]):
            return False
    return True


# A case is the domains of a, b, c and so on, a call, and its definition.
CASES = {
    "circuit": (
        [(-1, 0, 1, 2), (-1, 1, 2), (-2, -1, 0, 2), (-1, 0, 1, 2)],
        "circuit(array1d(-1..2, [a, b, c, d]))",
        lambda *xs: DEFINITIONS["sched_circuit"](xs, -1),
    ),
    "subcircuit": (
        [(3, 4, 5, 6), (3, 4, 5, 7), (3, 4, 5, 6), (3, 5, 6)],
        "subcircuit(array1d(3..6, [a, b, c, d]))",
        lambda *xs: DEFINITIONS["sched_subcircuit"](xs, 3),
    ),
    "regular": (
        [(0, 1, 2), (1, 2, 3), (1, 2)],
        "regular(array1d(4..8, [a, b, 1, c, b]), 3, 2, [| 2, 1 | 3, 1 | 0, 1 |], 1, {1, 3})",
        lambda a, b, c: DEFINITIONS["sched_regular"]([a, b, 1, c, b], 2, [2, 1, 3, 1, 0, 1], 1, [1, 3]),
    ),
    "regular of nothing": ([(0, 1)], "regular([], 2, 1, [| 2 | 1 |], 1, {1}) /\\ a = 1", lambda a: a == 1),
    "inverse": (
        [(4, 5, 6, 7), (5, 6, 7), (0, 1, 2), (0, 1, 3)],
        "inverse(array1d(0..2, [a, b, 7]), array1d(5..7, [c, d, 2]))",
        lambda a, b, c, d: DEFINITIONS["sched_inverse"]([a, b, 7], 0, [c, d, 2], 5),
    ),
    "all_different": (
        [(0, 1, 2), (1, 2), (0, 2)],
        "all_different([a, b, c])",
        lambda a, b, c: len({a, b, c}) == 3,
    ),
    "disjunctive": (
        [(-1, 0, 1, 3), (0, 1, 2), (-1, 0, 2)],
        "disjunctive([a, b, 0], [2, c, 1])",
        lambda a, b, c: disjunctive([1] * 3, [a, b, 0], [2, c, 1]),
    ),
    "disjunctive_strict": (
        [(-1, 0, 1, 3), (0, 1, 2), (-1, 0, 2)],
        "disjunctive_strict([a, b, 0], [2, c, 1])",
        lambda a, b, c: disjunctive([1] * 3, [a, b, 0], [2, c, 1], strict=True),
    ),
    "disjunctive_opt": (
        [(ABSENT, 0, 1, 2), (ABSENT, 1, 2), (-1, 0, 2)],
        "disjunctive([a, b, <>, 3], [2, c, 5, 1])",
        lambda a, b, c: disjunctive(*split([a, b, 3]), [2, c, 1]),
    ),
    "disjunctive_strict_opt": (
        [(ABSENT, 0, 1, 2), (ABSENT, 1, 2), (-1, 0, 2)],
        "disjunctive_strict([a, b, <>, 3], [2, c, 5, 1])",
        lambda a, b, c: disjunctive(*split([a, b, 3]), [2, c, 1], strict=True),
    ),
    "cumulative": (
        [(0, 1, 9000), (0, 1, 2), (0, 1, 3), (-1, 2, 3)],
        "cumulative([a, 1, 2], [2, b, 1], [1, c, 2], d)",
        lambda a, b, c, d: cumulative([1] * 3, [a, 1, 2], [2, b, 1], [1, c, 2], d),
    ),
    "cumulative_opt": (
        [(ABSENT, 0, 1, 9000), (ABSENT, 1, 2), (0, 2), (-1, 0, 2, 3)],
        "cumulative([a, b, <>], [2, c, 1], [1, 3, 9], d)",
        lambda a, b, c, d: cumulative(*split([a, b]), [2, c], [1, 3], d),
    ),
    "span": (
        [(ABSENT, 0, 1), (0, 2, 3), (ABSENT, 0, 1), (ABSENT, 1, 2), (0, 1)],
        "span(a, b, [c, d, <>], [2, e, 4])",
        lambda a, b, c, d, e: spans(a, b, [c, d], [2, e]),
    ),
    "alternative": (
        [(ABSENT, 0, 1), (0, 1, 2), (ABSENT, 0, 1), (ABSENT, 1, 2), (0, 1)],
        "alternative(a, b, [c, d, <>], [2, e, 4])",
        lambda a, b, c, d, e: spans(a, b, [c, d], [2, e]) and ABSENT in (c, d),
    ),
    **{
        name: (
            [(-1, 0, 1, 2), (-1, 0, 1), (0, 1, 2), (0, 2), (0, 1, 2)],
            f"{name}([a, 0, 1], [b, 0, c], [d, 2, 1], [1, 2, e])",
            lambda a, b, c, d, e, strict=name == "diffn": apart([a, 0, 1], [b, 0, c], [d, 2, 1], [1, 2, e], strict),
        )
        for name in ("diffn", "diffn_nonstrict")
    },
    # MiniZinc 2.6 has no `cumulatives`, so these call what later versions turn it into.
    **{
        f"cumulatives{opt} {'upper' if upper else 'lower'} {demand}": (
            [(ABSENT, 0, 2) if opt else (0, 1, 2), (0, 2), (0, 1), (0, 1), (-1, 1, 3)],
            (
                f"fzn_cumulatives{opt}([a, 1, 2], [2, b, 1], [1, 2, {demand}], [c, d, 0], "
                f"array1d(0..1, [2, e]), {str(upper).lower()}, 0)"
            ),
            lambda a, b, c, d, e, upper=upper, demand=demand: machines(
                [a, 1, 2], [2, b, 1], [1, 2, demand], [c, d, 0], {0: 2, 1: e}, upper
            ),
        )
        for opt, upper, demand in [("", True, 1), ("_opt", True, 1), ("", True, -1), ("_opt", False, 2)]
    },
}
CONTEXTS = {
    "plain": ("not flag /\\ ", lambda flag, holds: holds and not flag),
    "implied": ("flag -> ", lambda flag, holds: holds or not flag),
    "reified": ("flag <-> ", lambda flag, holds: holds == flag),
}


def model_of(domains, constraint):
    called = re.search(r"(\w+)\(", constraint)[1]
    optional = any(ABSENT in domain for domain in domains) and called.startswith(("disjunctive", "cumulative"))
    lines = [f'include "{called}{"_opt" * optional}.mzn";']
    for name, domain in zip("abcde", domains, strict=False):
        lines.append(f"var {'opt ' if ABSENT in domain else ''}{set(domain) - {ABSENT}}: {name};")
    return "\n".join([*lines, "var bool: flag;", f"constraint {constraint};"])


def check_definition(name, context, run_minizinc):
    domains, call, definition = CASES[name]
    prefix, wanted = CONTEXTS[context]
    solutions, status = run_minizinc(model_of(domains, prefix + call), "-a")
    assert status == "ALL_SOLUTIONS"
    found = [tuple(solution[key] for key in sorted(solution)) for solution in solutions]
    expected = [values for values in product(*domains, (False, True)) if wanted(values[-1], definition(*values[:-1]))]
    assert sorted(found, key=repr) == sorted(expected, key=repr)


@pytest.mark.parametrize("context", CONTEXTS)
@pytest.mark.parametrize("name", CASES)
def test_against_the_definition(name, context, run_minizinc):
    check_definition(name, context, run_minizinc)


@pytest.mark.parametrize(
    ("name", "native"),
    [
        ("all_different", "fzn_all_different_int"),
        ("disjunctive", "fzn_disjunctive"),
        ("disjunctive_strict", "fzn_disjunctive_strict"),
        ("disjunctive_opt", "sched_disjunctive_opt"),
        ("disjunctive_strict_opt", "sched_disjunctive_strict_opt"),
        ("cumulative", "fzn_cumulative"),
        ("cumulative_opt", "sched_cumulative_opt"),
        ("span", "sched_span"),
        ("alternative", "sched_alternative"),
        ("diffn", "fzn_cumulative"),
        ("cumulatives upper 1", "sched_cumulative_opt"),
    ],
)
def test_a_global_reaches_the_solver(name, native, registered):
    command = ["minizinc", "--solver", "fzn-sched", "-c", "--output-fzn-to-stdout", "-O-", "--input-from-stdin"]
    done = subprocess.run(command, input=model_of(*CASES[name][:2]), capture_output=True, text=True, check=True)
    assert native in {constraint.name for constraint in parse_model(done.stdout).constraints}


@pytest.mark.parametrize("name", ["span", "alternative"])
def test_a_reified_span_holds_if_all_is_absent(name, run_minizinc):
    """As the plain constraint does. MiniZinc's own reified form is false there."""
    call = f"flag <-> {name}(a, b, [c, d], [1, 2])"
    solutions, _ = run_minizinc(model_of([(ABSENT, 1), (0, 1), (ABSENT, 1), (ABSENT, 1)], call), "-a")
    all_absent = [each for each in solutions if each["a"] is each["c"] is each["d"] is ABSENT]
    assert {(each["b"], each["flag"]) for each in all_absent} == {(0, True), (1, False)}


def test_set_variables(run_minizinc):
    solutions, _ = run_minizinc("var set of {1, 3, 5}: s; var 2..3: x; constraint card(s) = 2 /\\ x in s;", "-a")
    assert sorted((solution["s"]["set"], solution["x"]) for solution in solutions) == [([1, 3], 3), ([3, 5], 3)]


def test_a_set_with_no_end(run_minizinc):
    model = (
        "var int: x; var bool: b; constraint b <-> x in (-infinity..2 union 5..infinity); constraint abs(x - 4) < 3;"
    )
    solutions, _ = run_minizinc(model, "-a")
    found = sorted((solution["x"], solution["b"]) for solution in solutions)
    assert found == [(x, x not in (3, 4)) for x in range(2, 7)]


def test_continuous_floats_are_refused(run_minizinc, capsys):
    assert run_minizinc("var 0.0..2.0: x; var 0.0..2.0: y; constraint max([x, y, 0.5]) * y = 1.5;") == ([], "ERROR")
    assert "`x` and `y` can vary continuously" in capsys.readouterr().err


def test_a_count_under_a_negation(run_minizinc):
    """MiniZinc 2.6.4 gets this wrong if it may half-reify."""
    solutions, _ = run_minizinc("var 0..2: x; var 0..2: y; var bool: p; constraint 1 < (x < 2) + (y < 2) -> p;", "-a")
    expected = [(x, y, p) for x, y, p in product(range(3), range(3), (False, True)) if p or 2 in (x, y)]
    assert sorted((solution["x"], solution["y"], solution["p"]) for solution in solutions) == expected
