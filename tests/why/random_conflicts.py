"""Random models with no solution, and a check of all that `why` says about one, by brute force.

For a longer run: python -m tests.why.random_conflicts 300
"""

import random
import re
import sys
import tempfile
from collections.abc import Callable
from itertools import combinations, product
from pathlib import Path
from typing import NamedTuple

from fzn_sched.why.compiling import Question
from fzn_sched.why.inquiry import Inquiry

TASKS = "ABC"
HORIZON = 5
HEAD = """include "globals.mzn"; enum T = {{A, B, C}}; array [T] of int: d = {d}; int: h = {h};
array [T] of var 0..h: s; array [T] of var int: e = [s[t] + d[t] | t in T]; var bool: p; var opt 1..2: x;
"""
FIRST_LINE = 3


class Rule(NamedTuple):
    """One line of a model, for one loop value. `holds` takes s, p, x, the limit and the tasks that count."""

    line: int
    about: str
    holds: Callable
    limit: int | None = None


def random_line(rng, d, line):
    """The text, and its rules."""
    (i, a), (j, b) = rng.sample(list(enumerate(TASKS)), 2)
    k, use = rng.randint(0, 7), [rng.randint(1, 3) for _ in TASKS]

    def load(s, tasks):
        return max((sum(use[t] for t in tasks if s[t] <= s[u] < s[t] + d[t]) for u in tasks), default=0)

    def apart(spans):
        return all(u + p <= v or v + q <= u for (u, p), (v, q) in combinations(spans, 2))

    if (kind := rng.random()) < 0.35:
        rises = kind < 0.2
        limits = [rng.randint(3, 9) if rises else rng.randint(-1, 3) for _ in TASKS]
        text = f"array [T] of int: k{line} = {limits}; constraint forall (t in T) "
        text += f"(e[t] <= k{line}[t]);" if rises else f"(s[t] >= k{line}[t]);"
        return text, [
            Rule(line, f"t = {name}", lambda s, p, x, k, _, t=t: s[t] + d[t] <= k if rises else s[t] >= k, limits[t])
            for t, name in enumerate(TASKS)
        ]
    options = [
        (f"e[{a}] <= s[{b}]", lambda s, p, x, k, _: s[i] + d[i] <= s[j], None),
        (f"s[{a}] = s[{b}]", lambda s, p, x, k, _: s[i] == s[j], None),
        (f"s[{a}] = {k}", lambda s, p, x, _, __: s[i] == k, None),
        (f"e[{a}] <= s[{b}] \\/ p", lambda s, p, x, k, _: s[i] + d[i] <= s[j] or p, None),
        (f"e[{a}] <= s[{b}] -> s[{b}] < {k}", lambda s, p, x, k, _: s[i] + d[i] > s[j] or s[j] < k, k),
        (f"p -> s[{a}] > {k}", lambda s, p, x, k, _: not p or s[i] > k, k),
        (f"max(e) <= {k + 2}", lambda s, p, x, k, _: max(map(sum, zip(s, d, strict=True))) <= k, k + 2),
        (f"sum(s) >= {k + 5}", lambda s, p, x, k, _: sum(s) >= k, k + 5),
        (f"[3, 1, 2][s[{a}]] = s[{b}]", lambda s, p, x, k, _: {1: 3, 2: 1, 3: 2}.get(s[i]) == s[j], None),
        ("p", lambda s, p, x, k, _: p, None),
        ("not p", lambda s, p, x, k, _: not p, None),
        ("occurs(x)", lambda s, p, x, k, _: x is not None, None),
        (
            f"disjunctive([s[{a}], x], [3, 3])",
            lambda s, p, x, k, tasks: x is None or len(tasks) < 2 or apart([(s[i], 3), (x, 3)]),
            None,
        ),
        ("all_different(s)", lambda s, p, x, k, tasks: apart([(s[t], 1) for t in tasks]), None),
        *[("disjunctive(s, d)", lambda s, p, x, k, tasks: apart([(s[t], d[t]) for t in tasks]), None)] * 3,
        ("disjunctive(s, d) \\/ p", lambda s, p, x, k, _: p or apart(zip(s, d, strict=True)), None),
        *[(f"cumulative(s, d, array1d(T, {use}), {k % 4 + 1})", lambda s, p, x, k, t: load(s, t) <= k, k % 4 + 1)] * 3,
    ]
    text, holds, limit = rng.choice(options)
    return f"constraint {text};", [Rule(line, "", holds, limit)]


def feasible(rules, narrowed=None, horizon=HORIZON, most_x=2):
    tasks = [(narrowed or {}).get(rule[:2], range(len(TASKS))) for rule in rules]
    return any(
        all(rule.holds(s, p, x, rule.limit, own) for rule, own in zip(rules, tasks, strict=True))
        for s, p, x in product(
            product(range(horizon + 1), repeat=len(TASKS)), (False, True), (None, *range(1, most_x + 1))
        )
    )


def random_model(rng):
    """Lines are added until there is no solution, and then a few more. Few are false by themselves."""
    d = [rng.randint(1, 3) for _ in TASKS]
    text, rules, spare, line = HEAD.format(d=d, h=HORIZON), [], rng.randint(1, 3), FIRST_LINE
    while spare:
        more, new = random_line(rng, d, line)
        if feasible(new) or rng.random() < 0.1:
            text, rules, line = f"{text}{more}\n", rules + new, line + 1
            spare -= not feasible(rules)
    return text, rules


def check(seed, folder):
    text, rules = random_model(random.Random(seed))
    (folder / "m.mzn").write_text(text, encoding="utf-8")
    answer = list(Inquiry(Question([str(folder / "m.mzn")]), folder).answers())[-1]
    story = f"seed {seed}\n{text}\n{answer.text()}"
    assert answer.minimal and "X_INTRODUCED" not in story, story
    by_place = {rule[:2]: rule for rule in rules}
    places = [(int(entry.place.rpartition(":")[2]), entry.about) for entry in answer.conflict]
    conflict = [by_place[place] for place in places]
    narrowed = {
        place: [TASKS.find(name) for name in re.findall(r"s\[(\w)\]", entry.narrowed)] + [-1] * ("x" in entry.narrowed)
        for place, entry in zip(places, answer.conflict, strict=True)
        if entry.narrowed
    }
    assert not feasible(conflict, narrowed), story
    for rule in conflict:
        assert feasible([other for other in conflict if other is not rule]), story
    for place, tasks in narrowed.items():
        for task in tasks:
            assert feasible(conflict, {**narrowed, place: [other for other in tasks if other != task]}), story
    advised = {check_change(change, conflict, narrowed, rules, story) for change in answer.changes}
    for rule in conflict:
        if rule.limit is not None and rule[:2] not in advised:
            for limit in (-99, 99):
                assert not feasible(changed(conflict, rule[:2], limit), narrowed), story


def changed(rules, place, limit):
    return [rule._replace(limit=limit) if rule[:2] == place else rule for rule in rules]


def check_change(change, conflict, narrowed, rules, story):
    old, new = map(int, re.search(r"from (-?\d+) to (-?\d+)", change).groups())
    line, task = re.search(r"m\.mzn:(\d+)", change), re.search(r"\[(\w)\] from", change)
    place = line and (int(line[1]), f"t = {task[1]}" if task else "")

    def holds(some, value, tasks=None):
        if place:
            return feasible(changed(some, place, value), tasks)
        return feasible(some, tasks, most_x=value) if "range of x" in change else feasible(some, tasks, value)

    step = 1 if new > old else -1
    assert holds(conflict, new, narrowed) and not holds(conflict, new - step, narrowed), story
    assert holds(rules, new) == ("then has a solution" in change) != ("still has no" in change), story
    if enough := re.search(r"but with (-?\d+)", change):
        assert holds(rules, int(enough[1])) and not holds(rules, int(enough[1]) - step), story
    if "whatever" in change:
        assert not holds(rules, 99 * step), story
    return place


if __name__ == "__main__":
    for number in range(int(sys.argv[1])):
        with tempfile.TemporaryDirectory() as scratch:
            check(number, Path(scratch))
