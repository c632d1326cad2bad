from pathlib import Path

import pytest

from fzn_sched.compare.errors import CompareError
from fzn_sched.compare.instances import find_instances

LIST = 'name,model,data\nCafé,m.mzn,mes données/a.dzn\n"b, or; so",m.mzn,\n'
SAVED = {
    "plain": LIST.encode(),
    "byte-order mark": LIST.encode("utf-8-sig"),
    "UTF-16 with tabs": "name\tmodel\tdata\r\nCafé\tm.mzn\tmes données/a.dzn\r\nb, or; so\tm.mzn".encode("utf-16"),
    "Latin-1": LIST.encode("latin-1"),
    "CRLF": LIST.replace("\n", "\r\n").encode(),
    "CR": LIST.replace("\n", "\r").encode(),
    "semicolons": 'sep=;\nname;model;data\nCafé;m.mzn;mes données/a.dzn\n"b, or; so";m.mzn;\n'.encode(),
    "blank rows": ("\n,,\n" + LIST.replace("\n", "\n\n , ,\n")).encode(),
    "title": ("My models, 2nd try\n" + LIST).encode(),
    "header case": LIST.replace("name,model,data", " NAME , Model,Data File").encode(),
    "spaces": 'name, model, data\nCafé , m.mzn, mes données/a.dzn\n "b, or; so" , m.mzn\n'.encode(),
    "empty columns": LIST.replace("\n", ",,\n").encode(),
    "other columns": 'data,best,model,name\nmes données/a.dzn,3,m.mzn,Café\n,4,m.mzn,"b, or;\nso"'.encode(),
    "accents apart": LIST.replace("données", "donne\u0301es").encode(),
    "backslashes": LIST.replace("/", "\\").encode(),
}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "mes données").mkdir()
    for name in ("m.mzn", "a.dzn", "b.json", "mes données/a.dzn"):
        (tmp_path / name).write_text(f"% {name}", encoding="utf-8")
    return tmp_path


def listed(folder, content):
    (folder / "list.csv").write_bytes(content)
    instances = find_instances(folder / "list.csv", [])
    return [(each.name, *(file.relative_to(folder).as_posix() for file in each.files)) for each in instances]


@pytest.mark.parametrize("how", SAVED)
def test_a_list_reads_the_same_however_it_was_saved(folder, how):
    assert listed(folder, SAVED[how]) == [("Café", "m.mzn", "mes données/a.dzn"), ("b, or; so", "m.mzn")]


def test_names_default_to_the_files(folder, monkeypatch):
    assert listed(folder, b"model,data,data2\nm.mzn,a.dzn,b.json") == [("m/a/b", "m.mzn", "a.dzn", "b.json")]
    monkeypatch.chdir(folder)
    data = map(Path, ["a.dzn", "b.json", "mes données/a.dzn", "b.json"])
    assert [each.name for each in find_instances(Path("m.mzn"), list(data))] == ["a.dzn", "b", "mes données/a.dzn"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "list.csv: the file is empty"),
        (b"PK\x03\x04\x00\x00\x00", "list.csv: the file is binary"),
        (b"m.mzn,a.dzn", "no header row with a column named 'model'"),
        (b"model,data\n", "no instances"),
        (b"model,Model\n", "list.csv:1: the column 'model' appears twice"),
        (b"model,data\n\nm.mzn,gone.dzn", "list.csv:3: cannot read .*gone.dzn"),
        (b"model,data\n,a.dzn", "list.csv:2: the row has no model"),
        (b"model,data\nm.mzn,a.dzn,b.json", "list.csv:2: more cells than the header"),
        (b'model,name\nm.mzn,"open\nm.mzn,next\n', "list.csv:2: a quote is never closed"),
        (b"model\nm.mzn\nm.mzn", "list.csv:3: line 2 is also called 'm'"),
    ],
)
def test_a_bad_list_is_refused_with_its_line(folder, content, message):
    with pytest.raises(CompareError, match=message):
        listed(folder, content)


def test_the_fingerprint_covers_includes_at_any_depth(folder):
    (folder / "m.mzn").write_text('include "globals.mzn"; % include "a.dzn";\ninclude "one.mzn";')
    (folder / "one.mzn").write_text('include "two.mzn"; include "m.mzn";')
    (folder / "two.mzn").write_text("")
    [before] = find_instances(folder / "m.mzn", [])
    assert [path.name for path in before.includes] == ["one.mzn", "two.mzn"]
    (folder / "two.mzn").write_text("constraint false;")
    assert find_instances(folder / "m.mzn", [])[0].fingerprint != before.fingerprint
