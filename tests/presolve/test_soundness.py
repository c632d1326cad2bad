"""Models on which a step could lose solutions, and which random ones seldom hit."""

from itertools import permutations

from fzn_sched.flatzinc.reader import parse_model
from fzn_sched.options import Options
from fzn_sched.scheduling.rules import RULES
from tests.solving.brute_force import all_solutions
from tests.solving.fuzz import compare
from tests.solving.running import Run
from tests.solving.writer import Writer


def assert_all_found(written):
    model = parse_model(written.text())
    solutions = all_solutions(model, written.domains, 10**6)
    run = Run(written.text(), Options(solutions=None, rules=list(RULES)))
    assert solutions
    assert run.proved
    compare(model, solutions, run.solutions)


def test_a_guard_that_turns_out_true_does_not_make_its_tasks_present():
    for order in permutations(range(3)):
        model = Writer()
        a, b, p, q = model.int(0, 2), model.int(0, 2), model.bool(), model.bool()
        guard, fact = model.bool(shown=False), model.bool(shown=False)
        model.post("sched_disjunctive_opt", [p, q], [a, b], [1, 1])
        model.before(a, 1, b, "_imp", guard)
        clauses = [([guard], [p, q]), ([guard], [fact]), ([fact], [])]
        for index in order:
            model.post("bool_clause", *clauses[index])
        assert_all_found(model)


def test_a_span_is_not_taken_to_keep_a_machine_busy_before_its_part_starts():
    model = Writer()
    machines = [], []
    for _ in range(3):
        start, later, presences = model.int(0, 2), model.int(2, 4), [model.bool(), model.bool()]
        model.post("int_lin_eq", [1, -1], [later, start], 2)
        model.post("sched_span", True, start, 3, presences, [start, later], [1, 1])
        for machine, present in zip(machines, presences, strict=True):
            machine.append((present, start, 1))
    for machine in machines:
        model.post("sched_disjunctive_opt", *zip(*machine, strict=True))
    assert_all_found(model)
