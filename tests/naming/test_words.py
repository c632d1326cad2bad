"""The names that only the MiniZinc model has."""

import json
import subprocess

from fzn_sched.naming.caller import call_of
from fzn_sched.naming.declarations import declarations
from fzn_sched.naming.source import split, tokens_of
from fzn_sched.naming.words import carried_over, name_of, objective_name

MODEL = """
include "disjunctive_opt.mzn"; enum Order; enum Step = {Cut, Sand}; int: end;
array [Order, Step] of var opt 0..end: task;
constraint forall (s in Step) (disjunctive([task[o, s] | o in Order], [5 | o in Order]));
constraint occurs(task[Door, Cut]) /\\ occurs(task[Table, Cut]) /\\ task[Door, Cut] <= 3 /\\ absent(task[Door, Sand]);
solve maximize sum (o in Order, s in Step) (occurs(task[o, s]));
output ["done"];
"""


def test_enums_and_optional_starts_are_named_through_plain_minizinc(registered, browser, tmp_path):
    (tmp_path / "shop.mzn").write_text(MODEL)
    (tmp_path / "m.mzn").write_text('include "shop.mzn"; var opt 1..2: other; constraint other < 2;')
    (tmp_path / "d.dzn").write_text("Order = {Table, Door};")
    command = ["minizinc", "--solver", "fzn-sched", "m.mzn", "d.dzn", "-D", "end = 8", "-o", "out.txt"]
    subprocess.run([*command, "--explain", "--report", "page.html"], cwd=tmp_path, check=True)
    told = (tmp_path / "out.txt").read_text()
    assert "task[Door,Cut] is before task[Table,Cut]" in told and "task 1." not in told and "done" in told
    browser.open(tmp_path / "page.html")
    assert browser.texts("#machines .bartext") == ["Door", "Table", "[Table,Sand]"]


def test_only_what_shapes_the_flatzinc_is_repeated(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("m.mzn", "d.dzn", "out.dzn", "m.mzc.mzn"):
        (tmp_path / name).touch()
    (tmp_path / "ide.mpc").write_text(json.dumps({"solver": "fzn-sched", "-O": 2, "cmdline-data": ["a=1"], "-a": True}))
    line = ["-o", "out.dzn", "--param-file-no-push", "ide.mpc", "-Dn=2", "-I", "lib", "m.mzn", "d.dzn", "m.mzc.mzn"]
    call = call_of("minizinc", [*line, "--fzn", "kept.fzn"])
    assert (call.models, call.folders) == (["m.mzn"], ["lib"])
    assert call.arguments == [
        "--solver",
        "fzn-sched",
        "-O2",
        "--cmdline-data",
        "a=1",
        "-D",
        "n=2",
        "-I",
        "lib",
        "d.dzn",
    ]


def test_names_from_another_model_are_not_used(model_of):
    labelled = model_of("var 0..9: a; solve satisfy;")
    labelled.words = [("saw[Door]", labelled.variables[0])]
    same = model_of("var 0..9: a; solve satisfy;")
    assert carried_over(labelled, same) == [("saw[Door]", same.variables[0])]
    assert carried_over(labelled, model_of("var 0..8: a; solve satisfy;")) == []


def test_declarations_are_found_among_comments_strings_and_functions():
    text = """string: s = "a;\\(f("; var int: no;", (1)))"; /* var int: no; */ % var int: no;
    array [A, 1..max(1, 2)] of var opt 0..h: a :: b = c; var set of 1..3: no; var int: f(int: x) = x;
    function var int: g(int: x) = let { var int: no } in no; list of var bool: 'b c'; var 1..2: d"""
    found = declarations(split(tokens_of(text, "m.mzn"), ";"))
    assert [(each.name, each.dimensions, each.item[0].line) for each in found] == [
        ("a", 2, 2),
        ("'b c'", 1, 3),
        ("d", 0, 3),
    ]


def test_the_name_of_a_variable(model_of):
    model = model_of(
        "var int: X_INTRODUCED_0_; var int: X_INTRODUCED_1_; var int: late;\n"
        "array [1..1] of var int: s :: output_array([4..4]) = [X_INTRODUCED_1_]; solve satisfy;"
    )
    hidden, element, late = model.variables
    assert [name_of(model, var) for var in model.variables] == [None, "s[4]", "late"]
    assert name_of(model, hidden, late, element) == "late"
    model.words = [("s[Door]", element)]
    assert name_of(model, element) == "s[Door]"


def test_the_name_of_a_float_is_not_given_to_its_integer(model_of):
    text = "var 0..9: X_INTRODUCED_0_; var float: f; var float: half :: output_var; var float: third :: output_var;"
    text += "constraint int2float(X_INTRODUCED_0_, f); constraint float_times(f, 0.5, half);"
    model = model_of(text + "constraint float_div(f, 3.0, third); solve minimize third;")
    assert model.outputs[0].terms == [model.objective]
    assert (name_of(model, model.objective), objective_name(model)) == (None, "third")
