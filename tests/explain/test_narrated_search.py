"""What `--explain` says."""

import random
import re
import subprocess

import pytest

from fzn_sched.explain.narrated_search import explain
from fzn_sched.options import Options
from fzn_sched.scheduling.rules import CUMULATIVE_RULES, RULES


def resource(tasks, capacity=None, goal="satisfy"):
    """FlatZinc for tasks (est, lct, duration, demand, optional), which are called a, b, c and so on."""
    names = "abcdefg"[: len(tasks)]
    text = "".join(
        f"var {est}..{lct - duration}: {name} :: output_var;\nvar bool: X_INTRODUCED_{ord(name)}_;\n"
        for name, (est, lct, duration, _, _) in zip(names, tasks, strict=True)
    )
    present = ",".join(f"X_INTRODUCED_{ord(n)}_" if task[4] else "true" for n, task in zip(names, tasks, strict=True))
    arguments = f"[{present}], [{','.join(names)}], {[task[2] for task in tasks]}"
    if capacity:
        return f"{text}constraint sched_cumulative_opt({arguments}, {[task[3] for task in tasks]}, {capacity});solve {goal};"
    return f"{text}constraint sched_disjunctive_strict_opt({arguments});solve {goal};"


def plain(*tasks):
    return [(*task, *(1, False)[len(task) - 3 :]) for task in tasks]


@pytest.fixture
def told(model_of):
    def tell(text, rule=None, limit=50, **options):
        lines = list(explain(model_of(text), Options(rules=rule and [rule], **options), limit))
        assert all(re.fullmatch(r"% .*\n", line) and "X_INTRODUCED" not in line for line in lines)
        return [line[1:].strip() for line in lines]

    return tell


@pytest.mark.parametrize(
    ("rule", "capacity", "tasks", "sentence"),
    [
        ("edge-finding", None, [(0, 9, 3), (1, 9, 3), (0, 20, 4)],
         "a is before c, because a and b need 6 of the 9 units between 0 and 9, and c would otherwise need 4 there"),
        ("detectable-precedences", None, [(0, 8, 3), (0, 8, 3), (3, 20, 3)],
         "c >= 6, because it is after a and b, which need 6 units from 0 on"),
        ("detectable-precedences", None, [(12, 20, 3), (12, 20, 3), (0, 17, 3)],
         "c <= 11, because it is before a and b, which need 6 units before 20"),
        ("not-first-last", None, [(0, 25, 11), (1, 27, 10), (4, 20, 2)],
         ("c <= 15, because a and b need 21 units from 0 on, and it must start by 18; "
          "so it is not last, and ends before one of them starts")),
        ("overload", None, [(0, 10, 3), (0, 10, 4), (0, 10, 4, 1, True)],
         "c is absent, because a and b need 7 of the 10 units between 0 and 10, and c would need 4 there"),
        ("cumulative-time-table", 4, [(0, 5, 4, 2), (0, 5, 4, 1), (1, 20, 2, 2)],
         "c >= 4, because a and b hold 3 of the 4 units from 1 to 4, and c would otherwise need 2 in that time"),
    ],
)  # fmt: skip
def test_a_rule_gives_its_argument(told, rule, capacity, tasks, sentence):
    assert f"{rule}: {sentence}" in told(resource(plain(*tasks), capacity), rule)


@pytest.mark.parametrize("rule", [rule for rule in RULES if rule != "time-table"])  # order literals do its work here
def test_nearly_every_deduction_has_an_argument_that_adds_up(told, rule):
    argued = listed = 0
    for seed in range(80):
        rng = random.Random(seed)
        capacity = 4 if rule in CUMULATIVE_RULES else 1
        sizes = [(rng.randint(1, 6), rng.randint(1, min(3, capacity))) for _ in range(rng.randint(4, 7))]
        end = sum(p * c for p, c in sizes) // capacity + rng.randint(0, 3)
        starts = [rng.randint(0, end // 3) for _ in sizes]
        tasks = [
            (est, max(est + p + 1, rng.randint(2 * end // 3, end + 2)), p, c, rng.random() < 0.2)
            for est, (p, c) in zip(starts, sizes, strict=True)
        ]
        for line in told(resource(tasks, capacity if capacity > 1 else None), rule, without={"cliques"}):
            source = re.match(r"conflict \((\S+)\)|(\S+): ", line)
            assert not source or (source[1] or source[2]) not in RULES.keys() - {rule}
            if source and rule in source.groups():
                argued, listed = argued + ("need" in line), listed + ("need" not in line)
            if window := re.search(
                r"needs? (\d+) of the (\d+) units? between (\d+) and (\d+).*?need (\d+) there", line
            ):
                need, room, start, stop, more = map(int, window.groups())
                assert need <= room == capacity * (stop - start) < need + more
            if queue := re.search(r">= (\d+), because it is after (.*), which needs? (\d+) units? from (\d+) on", line):
                waited = re.findall(r"\b[a-g]\b", queue[2])
                assert "other" in queue[2] or sum(tasks[ord(name) - ord("a")][2] for name in waited) == int(queue[3])
                assert int(queue[3]) + int(queue[4]) >= int(queue[1])
    assert argued > 9 * listed


CHAIN = """
var 0..9: a; var 0..9: b; var 0..9: c; var 0..9: other;
constraint int_lin_le([1, -1], [a, other], -1);
constraint int_lin_le([1, -1], [a, b], -5);
constraint int_lin_le([1, -1], [b, c], -5);
solve satisfy;
"""


def test_a_failed_root_tells_only_what_leads_to_the_conflict(told):
    assert told(CHAIN)[1:] == [
        "precedence: b >= 5, because it is at least 5 after a, and a >= 0",
        "conflict (precedence): b <= 4, because it is at least 5 before c, and c <= 9; but b >= 5",
        "So there is no solution.",
    ]
    assert [line.split()[0] for line in told(CHAIN, limit=1)[1:]] == ["(earlier", "conflict", "So"]


def test_a_cycle_of_precedences(told):
    cycle = "constraint int_lt(a, b); constraint int_lt(b, a);"
    assert "form a cycle" in told(f"var 0..999: a; var 0..999: b; {cycle} solve satisfy;")[1]


def test_a_contradiction_that_presolve_finds(told):
    assert "before any rule runs" in told("var 0..9: a; constraint int_le(10, a); solve satisfy;")[1]


def test_a_conflict_within_assumed_bounds_is_not_called_a_proof(told):
    lines = told(f"var int: a; var int: b; constraint int_lin_le([1, -1], [a, b], {-(2**55)}); solve satisfy;")
    assert lines[-1] == "That rests on bounds that were assumed for variables that have none."


@pytest.mark.parametrize("learning", [True, False])
def test_the_limit_counts_deductions_decisions_and_conflicts(told, learning):
    crowd = resource(plain(*[(0, 13, 2)] * 7))
    for limit in (1, 7, 40):
        lines = told(crowd, "time-table", limit, learning=learning)
        assert sum(bool(re.match(r"Decision|conflict|\S+: ", line)) for line in lines) == limit
        assert lines[-1].startswith(f"That is the limit of {limit} steps")
    assert any("the conflict teaches that" in line for line in lines)


@pytest.mark.parametrize(("goal", "last"), [("minimize", "0. Back at the root, a better one needs c <= -1:"),
                                            ("maximize", "17. Back at the root, a better one needs c >= 18:")])  # fmt: skip
def test_an_optimum_is_followed_to_its_proof(told, goal, last):
    lines = told(resource(plain((0, 20, 3), (0, 20, 3), (0, 20, 3)), goal=f"{goal} c"), limit=999)
    assert [line for line in lines if "with objective" in line][-1].endswith(f"with objective {last}")
    assert lines[-1] == "So there is no better solution."


def test_the_annotation_makes_the_decisions(told):
    text = "var 0..9: a; var 0..9: b; solve :: int_search([b, a], input_order, indomain_max, complete) satisfy;"
    assert [line for line in told(text) if "Decision" in line] == [
        "Decision 1: suppose b >= 9",
        "Decision 2: suppose a >= 9",
    ]


def test_the_solve_goes_on_as_it_would_have(solve):
    text = resource(plain((0, 9, 3), (1, 9, 3), (0, 20, 4)))
    lines = solve(text, "-a", "--explain").stdout.splitlines()
    assert lines[0] == "% At the root, before any decision:"
    assert [line for line in lines if not line.startswith("%")] == solve(text, "-a").stdout.splitlines()


def test_a_float_objective_is_told_in_its_own_scale(solve):
    text = "var 1..3: x; var 1..3: y; var float: f; var float: g; var float: cost :: output_var;"
    text += "constraint int2float(x, f); constraint int2float(y, g);"
    text += "constraint float_lin_eq([0.5, 0.25, -1.0], [f, g, cost], 0.0);"
    told = solve(text + "solve :: int_search([x, y], input_order, indomain_max) minimize cost;", "--explain").stdout
    assert "with objective 2.25. Back at the root, a better one needs cost <= 2.0:" in told


def test_the_story_decides_as_the_annotation_does_by_occurrence(model_of):
    text = "var 0..5: a; var 0..5: b; var 0..5: c; constraint int_ne(a, b); constraint int_ne(b, c);"
    model = model_of(text + "solve :: int_search([a, b, c], occurrence, indomain_min, complete) satisfy;")
    assert "% Decision 1: suppose b <= 0\n" in list(explain(model, Options(), 50))


def test_the_value_of_an_absent_start_is_not_told(registered, tmp_path):
    (tmp_path / "m.mzn").write_text(
        """include "disjunctive_opt.mzn"; var 2..7: a; var opt 2..7: b; var 1..7: c;
        constraint disjunctive([a, b, c], [3, 3, 4]);"""
    )
    told = subprocess.check_output(["minizinc", "--solver", "fzn-sched", "--explain", tmp_path / "m.mzn"], text=True)
    assert ": b is absent" in told and "because b is absent" not in told
