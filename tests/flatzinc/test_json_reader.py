import json
import re
from random import Random

import pytest

from fzn_sched.flatzinc.reader import parse_model
from fzn_sched.model.data import InputError
from tests.flatzinc.samples import contents
from tests.flatzinc.test_scanner import SEEDS

TEXT = """
var {1,3,4}: x :: output_var; var int: y; var bool: b; var 0..3: alias :: output_var = x;
array [1..2] of int: signs = [1,-1];
array [1..2] of var bool: flags :: output_array([1..2]) = [b,true];
array [1..2] of var int: grid :: output_array([0..0,1..2]) = [x,5];
constraint int_lin_le_imp(signs,[x,y],0,b);
constraint set_in(y,{1,2,9});
solve :: seq_search([int_search(grid,smallest,indomain_min)]) :: note("é",1.5,false) maximize y;
"""

JSON = """{
  "variables": {
    "alias": {"type": "int", "domain": [[0, 3]], "rhs": "x"},
    "x": {"type": "int", "domain": [[1, 1], [3, 4]]},
    "y": {"type": "int", "defined": true},
    "b": {"type": "bool", "introduced": true}
  },
  "constraints": [
    {"id": "int_lin_le_imp", "args": ["signs", ["x", "y"], 0, "b"], "defines": "b"},
    {"id": "set_in", "args": ["y", {"set": [[1, 2], [9, 9]]}], "ann": ["domain"]}
  ],
  "arrays": {
    "signs": {"a": [1, -1]},
    "flags": {"a": ["b", true]},
    "grid": {"a": ["x", 5], "ann": [{"id": "output_array", "args": [[{"set": [[0, 0]]}, {"set": [[1, 2]]}]]}]}
  },
  "output": ["x", "alias", "flags", "grid"],
  "solve": {"method": "maximize", "objective": "y", "ann": [
    {"id": "seq_search", "args": [[{"id": "int_search", "args": ["grid", "smallest", "indomain_min"]}]]},
    {"id": "note", "args": [{"string": "\\u00e9"}, 1.5, false]}]},
  "version": "1.0"
}
"""


@pytest.mark.parametrize("text", [JSON, json.dumps(json.loads(JSON), separators=(",", ":"))], ids=["spaced", "tight"])
def test_json_means_what_the_text_means(text):
    assert contents(parse_model(text), lines=False) == contents(parse_model(TEXT), lines=False)


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ('"set_in"', '"set_out"', 10, "unknown constraint `set_out`"),
        ('0, "b"]', '0, "y"]', 9, "argument 4 of `int_lin_le_imp`"),
        ('["x", "y"]', '["x", "w"]', 9, "`w` is not declared"),
        ("[1, -1]", f"[1, {2**63}]", 13, "out of range"),
        ("[1, -1]", f"[1, {'9' * 5000}]", 13, "out of range"),
        ("[1, -1]", "[" * 100_000, 13, "nested more than 100 deep"),
        ("[1, -1]", "[1 -1]", 13, "JSON syntax error"),
        ('"bool"', '"real"', 6, "unknown type `real`"),
        ('"alias", "flags"', '"alas", "flags"', 17, "`alas` is not declared"),
        ('"maximize"', '"maximise"', 18, "not `maximise`"),
        ('"solve"', '"data"', 1, "not FlatZinc"),
        ('"1.0"\n}', '"1.', 21, "cut off"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_fault_is_named_with_its_line(old, new, line, message):
    with pytest.raises(InputError, match=re.escape(message)) as error:
        parse_model(JSON.replace(old, new))
    assert error.value.line == line


def places(value):
    """Each container in a JSON value, with each of its keys."""
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from places(value[key])


def test_a_value_in_the_wrong_place_is_read_or_refused():
    refused = 0
    for seed in range(SEEDS):
        rng = Random(seed)
        document = json.loads(JSON)
        container, key = rng.choice(list(places(document)))
        source, other = rng.choice(list(places(json.loads(JSON))))
        container[key] = rng.choice([source[other], source[other], None, [], {}, 2.5, 10**400])
        if rng.random() < 0.1:
            del container[key]
        try:
            parse_model(json.dumps(document))
        except InputError as error:
            assert error.line == 1
            refused += 1
    assert SEEDS / 2 < refused < SEEDS
