import csv
import io
from pathlib import Path

import pytest

from fzn_sched.compare.errors import CompareError
from fzn_sched.compare.instances import find_instances
from fzn_sched.compare.results import Results, Row

SAMPLE = Path(__file__).with_name("results_format_1.csv")  # never edit it: every release must open it


def opened(tmp_path, content):
    (tmp_path / "results.csv").write_bytes(content)
    return Results(tmp_path / "results.csv")


def test_format_1_opens():
    rows = Results(SAMPLE).rows
    history, versions = ((138, 74), (140, 55)), "Gecode 6.2.0, MiniZinc 2.6.4"
    assert rows["ft06", "gecode -G std"] == Row(
        "ft06",
        "gecode -G std",
        "minimize",
        "optimal",
        155,
        "ok",
        "",
        history,
        1500,
        versions,
        "sha256:fbd60a93edf4d00e",
    )
    assert [(each.instance, each.status, each.objective) for each in rows.values()][1:] == [
        ("ft06", "error", 2**53 + 1),
        ("007 café", "feasible", None),
        ("007 café", "overrun", None),
    ]


def test_format_1_fingerprints_stay_the_same(tmp_path):
    (tmp_path / "m.mzn").write_bytes(b"solve satisfy;\r\n")
    assert find_instances(tmp_path / "m.mzn", [])[0].fingerprint == "sha256:6fb72eeab4bb189a"


def test_format_1_is_what_is_written(tmp_path):
    results = Results(tmp_path / "results.csv")
    results.rewrite()
    for each in Results(SAMPLE).rows.values():
        results.add(each)
    assert results.path.read_bytes() == SAMPLE.read_bytes()


def test_a_file_cut_at_any_byte_keeps_its_whole_rows(tmp_path):
    content, rows = SAMPLE.read_bytes(), list(Results(SAMPLE).rows.values())
    for size in range(len(content)):
        whole = max(0, content[: size + 1].count(b"\n") - 1)
        assert list(opened(tmp_path, content[:size]).rows.values()) == rows[:whole]


def test_rows_follow_a_torn_line_cleanly(tmp_path):
    results = opened(tmp_path, SAMPLE.read_bytes()[:-30])
    results.rewrite()
    results.add(Results(SAMPLE).rows["007 café", "mock"])
    assert results.path.read_bytes() == SAMPLE.read_bytes()


@pytest.mark.parametrize(("delimiter", "encoding"), [(",", "utf-8-sig"), (";", "cp1252"), ("\t", "utf-16")])
def test_a_spreadsheet_may_sort_round_and_annotate(tmp_path, row, delimiter, encoding):
    header, *lines = csv.reader(io.StringIO(SAMPLE.read_text(encoding="utf-8-sig")))
    lines[1][header.index("objective")] = "9,0072E+15"
    lines[1][header.index("time_ms")] = "201,00"
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows([[*header, "mine"], *([*line, "seen"] for line in lines[::-1])])
    results = opened(tmp_path, text.getvalue().rstrip().encode(encoding))
    assert results.rows == Results(SAMPLE).rows
    results.rewrite()
    results.add(row("new", 3))
    assert Results(results.path).rows == {**Results(SAMPLE).rows, ("one", "new"): row("new", 3)}
    assert results.path.read_text(encoding="utf-8").count('"seen"') == 4


@pytest.mark.parametrize("name", ["=1+1", "+a", "-a", "@a", "'a", "007", "1e5", "1-2", "TRUE", "mar1", "＝a"])
def test_names_stay_text(tmp_path, row, name):
    results = Results(tmp_path / "results.csv")
    results.rewrite()
    results.add(row(name, -3, instance=name, message=name))
    assert results.path.read_text(encoding="utf-8").count(f'"\'{name}"') == 3
    assert Results(results.path).rows == results.rows


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b'\n"1"', b'\n"2"', "results.csv:2: format 2 is not known to this release"),
        (b'"optimal"', b'"great"', "results.csv:2: status is 'great'"),
        (b'"201"', b'"0.2"', "results.csv:3: time_ms is '0.2'"),
        (b"[140,55]", b"[140,null]", "results.csv:2: history is"),
        (b'"goal"', b'"aim"', "the column 'goal' is missing"),
    ],
)
def test_a_damaged_file_is_refused_with_its_line(tmp_path, old, new, message):
    with pytest.raises(CompareError, match=message):
        opened(tmp_path, SAMPLE.read_bytes().replace(old, new))


@pytest.mark.parametrize("content", [b"my,own,results", b"format,size\n", b"format,size\n1,2\n"])
def test_somebody_elses_file_is_not_taken_over(tmp_path, content):
    with pytest.raises(CompareError, match="results.csv"):
        opened(tmp_path, content)
