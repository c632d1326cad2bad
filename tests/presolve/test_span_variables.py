from fzn_sched.building.build import prepare
from fzn_sched.flatzinc.reader import read_model
from fzn_sched.options import Options


def test_a_part_that_probing_rules_out_still_gets_its_variables(tmp_path):
    """The engine has only the variables that exist at the end of presolve."""
    (tmp_path / "model.fzn").write_text(
        "var 0..5: whole; var 0..5: a; var 0..5: b; var bool: first; var bool: second;\n"
        "constraint sched_alternative(true, whole, 2, [first, second], [a, b], [2, 2]);\n"
        "constraint bool_clause([second], [first]);\nsolve satisfy;"
    )
    problem = prepare(read_model(str(tmp_path / "model.fzn")), Options())
    count = len(problem.bounds)
    (span,) = problem.spans
    assert all(problem.end_of(part).var < count for part in span.parts)
