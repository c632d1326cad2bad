import gzip
import re
import subprocess
import sys

import pytest

from fzn_sched.flatzinc import reader
from fzn_sched.flatzinc.reader import parse_model, read_model
from fzn_sched.model.data import UNBOUNDED, InputError, IntSet
from tests.flatzinc.samples import ORDINARY, UNUSUAL, contents


def domains(model):
    return [(var.name, var.lb, var.ub, var.values) for var in model.variables]


def test_an_ordinary_file():
    model = parse_model(ORDINARY)
    x, y, z, b = model.variables
    assert domains(model) == [
        ("x", 2, 9, None),
        ("y", 1, 4, IntSet([(1, 1), (3, 4)])),
        ("z", -UNBOUNDED, UNBOUNDED, None),
        ("b", 0, 1, None),
    ]
    assert [var.is_bool for var in model.variables] == [False, False, False, True]
    assert [(c.line, c.name, c.args) for c in model.constraints] == [
        (13, "int_lin_le_reif", [[1, -1], [x, y], -2, b]),
        (14, "set_in", [z, IntSet([(1, 1), (3, 3), (5, 5)])]),
        (15, "set_in_imp", [z, IntSet([(-3, 2**63 - 1)]), 1]),
        (16, "bool_clause", [[b, 0], []]),
        (17, "fzn_cumulative", [[x, y, -7, z], [1, 2, 3, 4], [x, x, y, 0], y]),
    ]
    assert model.arrays == {"grid": [x, y, -7, z], "none": []}
    assert (model.goal, model.objective) == ("minimize", z)
    assert list(map(repr, model.annotations)) == [
        (
            "seq_search([int_search([x, y, -7, z], first_fail, indomain_min, complete), "
            "note('café', IntSet([(2, 2)]), IntSet([(1, 3)]), 1)])"
        ),
        "restart_geometric(1.5, 100)",
    ]


def test_the_rest_of_the_grammar():
    model = parse_model(UNUSUAL)
    x, *free = model.variables
    assert domains(model) == [("x", 0, 15, None)] + [(f"free[{i}]", 1, 4, None) for i in (1, 2, 3)]
    assert [c.args for c in model.constraints] == [[free[1], x], [x, IntSet([(-UNBOUNDED, 2), (5, UNBOUNDED)])]]
    assert model.objective is free[2]
    assert repr(model.annotations) == "[warm_start([free[1]], [2]), nothing]"


def test_an_ordinary_file_on_standard_input_needs_no_lark():
    code = "import sys, fzn_sched.flatzinc.reader as r; print(len(r.read_model('-').variables), 'lark' in sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], input=ORDINARY.encode(), capture_output=True, check=True)
    assert done.stdout == b"4 False\n"


def test_declared_domains_narrow_what_they_name():
    model = parse_model("var {1,3,5,7}: x; var 2..9: y = x; array [1..1] of var {3,4,7}: a = [y]; solve satisfy;")
    assert domains(model) == [("x", 3, 7, IntSet([(3, 3), (7, 7)]))]
    assert not model.constraints


@pytest.mark.parametrize(
    "items",
    [
        "var 1..0: x;",
        "var {}: x;",
        "var 1..3: x = 4;",
        "var 1..3: x; var 5..6: y = x;",
        "var bool: b; var 2..3: y = b;",
    ],
)
def test_an_empty_domain_makes_the_model_false(items):
    model = parse_model(items + "solve satisfy;")
    assert repr(model.constraints) == "[bool_clause([], [])]"
    assert all(var.lb <= var.ub for var in model.variables)


def test_xor_of_two_is_negation():
    assert parse_model("var bool: a; constraint bool_xor(a, true); solve satisfy;").constraints[0].name == "bool_not"


LONG = ",".join(["1"] * 100_000)
FAULTS = {
    "constraint int_le(x, 3)\nconstraint int_le(x, 4);": (4, "expected `::` or `;`, not `constraint`"),
    "constraint int_le(x,\n\n $);": (5, "unexpected character '$'"),
    'constraint int_le(x, 3) :: name("a);': (3, "string is not closed"),
    "constraint int_le(x,\n w);": (4, "`w` is not declared"),
    "constraint my_global(x);": (3, "unknown constraint `my_global`"),
    "constraint int_le(x);": (3, "takes 2 arguments, not 1"),
    "constraint int_le(x, [1]);": (3, "argument 2 of `int_le` must be an integer or an integer variable, not an array"),
    "constraint bool_clause([x], []);": (3, "but holds the integer variable `x`"),
    "constraint bool_eq(2, true);": (3, "not the number 2"),
    "constraint int_lin_le([x], [x], 1);": (3, "array of constant integers"),
    "constraint int_lin_le([1, 2], [x], 1);": (3, "differ in length: 2 and 1"),
    "constraint set_in(x, 3);": (3, "constant set"),
    "constraint int_le(x, a[3]);": (3, "`a` has no element 3"),
    "constraint int_le(x, 9223372036854775808);": (3, "9223372036854775808 is out of range"),
    "constraint int_le(x, -0x8000000000000000);": (3, "out of range"),
    f"constraint int_le(x, {'9' * 5000});": (3, "out of range"),
    f"array [1..100001] of int: c = [{LONG},\n{2**64}];": (4, "out of range"),
    "constraint int_le(x, 1.5);": (3, "not the number 1.5"),
    "var set of 1..3: s;": (3, "`s` is a set variable"),
    "var int: x;": (3, "`x` is declared twice"),
    "int: n;": (3, "has no value"),
    "int: n = x;": (3, "cannot hold the integer variable `x`"),
    "array [1..3] of int: c = [1, 2];": (3, "array of 3 elements, but has 2"),
    "array [0..1] of int: c = [1, 2];": (3, "must be 1..n"),
    "array [1..99999999999] of var int: c;": (3, "more than 10,000,000 elements"),
    "array [1..2] of var int: c :: output_array([1..3]) = a;": (3, "3 places for 2 elements"),
    "array [1..2] of var int: c :: output_array(2) = a;": (3, "list of index ranges"),
    "var int: y :: output_array([1..1]);": (3, "does not suit"),
    "solve minimize a;": (3, "the objective must be a number"),
    "solve satisfy;": (4, "second solve item"),
    f"constraint int_le(x, 3) :: f({'[' * 100_000}": (3, "nested more than 100 deep"),
    'include "globals.mzn";': (3, "minizinc --solver fzn-sched"),
}


@pytest.mark.parametrize("item", FAULTS, ids=lambda item: item[:50])
def test_a_fault_is_named_with_its_line(item):
    line, message = FAULTS[item]
    with pytest.raises(InputError, match=re.escape(message)) as error:
        parse_model(f"var 1..3: x;\narray [1..2] of var int: a = [x, x];\n{item}\nsolve satisfy;\n")
    assert error.value.line == line


def test_nesting_up_to_the_limit_is_read():
    assert len(parse_model(f"solve :: {'f(' * 100}1{')' * 100} satisfy;").annotations) == 1


def test_a_file_cut_anywhere_is_refused():
    for length in range(1, len(ORDINARY) - 1):
        with pytest.raises(InputError):
            parse_model(ORDINARY[:length])


SAVED = {
    "mark": ORDINARY.encode("utf-8-sig"),
    "utf-16": ORDINARY.encode("utf-16"),
    "utf-32, no mark": ORDINARY.encode("utf-32-le"),
    "utf-16 big-endian, no mark": ORDINARY.encode("utf-16-be"),
    "utf-32": ORDINARY.encode("utf-32"),
    "latin-1": ORDINARY.encode("latin-1"),
    "crlf": ORDINARY.replace("\n", "\r\n").encode(),
    "form feeds": ORDINARY.replace(";\n", ";\f\n").encode(),
    "cr": ORDINARY.replace("\n", "\r").encode(),
    "one line": " ".join(ORDINARY.splitlines()[1:]).encode(),
    "many lines": ORDINARY.replace(",", "\n\t, % é\n").replace("(", " (\n").encode(),
}


@pytest.mark.parametrize("how", SAVED)
def test_a_file_reads_the_same_however_it_was_saved(how, tmp_path):
    path = tmp_path / "mon modèle.fzn"
    path.write_bytes(SAVED[how])
    lines = "line" not in how
    assert contents(read_model(path), lines) == contents(parse_model(ORDINARY), lines)


NOT_FLATZINC = {
    "empty": b"\xef\xbb\xbf \n",
    "no solve item": b"% nothing\n",
    "before this item has its `;`": b"var int: x;\nconstraint int_le(x,",
    "cut off?": f"array [1..200000] of int: c = [{LONG}".encode(),
    "cut off or binary": ORDINARY.encode("utf-16")[:-1],
    "binary, not text": bytes(range(256)),
    "unpack it first": gzip.compress(ORDINARY.encode()),
}


@pytest.mark.parametrize("message", NOT_FLATZINC)
def test_a_file_that_is_not_flatzinc(message, tmp_path):
    (tmp_path / "file").write_bytes(NOT_FLATZINC[message])
    with pytest.raises(InputError, match=re.escape(message)):
        read_model(tmp_path / "file")


def test_a_file_that_cannot_be_read(tmp_path):
    with pytest.raises(InputError, match="No such file"):
        read_model(tmp_path / "missing.fzn")
    with pytest.raises(InputError, match="directory"):
        read_model(tmp_path)


def test_a_file_past_the_size_limit(tmp_path):
    with open(tmp_path / "sparse.fzn", "wb") as file:
        file.truncate(reader.LARGEST_FILE + 1)
    with pytest.raises(InputError, match="larger than 2 GiB"):
        read_model(tmp_path / "sparse.fzn")


def test_a_file_of_several_chunks(tmp_path, monkeypatch):
    monkeypatch.setattr(reader, "CHUNK", 64)
    (tmp_path / "model.fzn").write_text(ORDINARY, encoding="utf-8")
    assert contents(read_model(tmp_path / "model.fzn")) == contents(parse_model(ORDINARY))
