"""The solve command's flags and messages."""

import os
import re
import shlex
import subprocess
from random import Random

import pytest

from fzn_sched.cli.arguments import parse
from fzn_sched.cli.solve import options_for
from fzn_sched.flatzinc.output import COMPLETE, SOLUTION_END, UNKNOWN, UNSATISFIABLE
from fzn_sched.model.data import Model
from tests.search.planted import flexible_shop, job_shop, project, weighted_starts
from tests.solving.running import COMMAND, command, solutions_in

X = "var 1..5: x :: output_var;\n"
RISING = X + "solve :: int_search([x], input_order, indomain_min, complete) maximize x;"


def statistics(stream):
    return dict(re.findall(r"%%%mzn-stat: (\w+)=(.*)", stream))


@pytest.mark.parametrize(
    ("flags", "count", "complete"),
    [([], 1, False), (["-a"], 5, True), (["-n", "3"], 3, False), (["-n", "0"], 5, True), (["-n", "9"], 5, True)],
)
def test_how_many_solutions_are_printed(flags, count, complete):
    done = command(X + "var bool: hidden; solve satisfy;", *flags)
    assert len(set(solutions_in(done.stdout))) == len(solutions_in(done.stdout)) == count
    assert done.stdout.endswith(COMPLETE) == complete
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    ("flags", "values"), [([], [5]), (["-i"], [1, 2, 3, 4, 5]), (["-a"], [1, 2, 3, 4, 5]), (["-n", "2"], [1, 2])]
)
def test_which_improvements_are_printed(flags, values):
    stream = command(RISING, *flags).stdout
    assert solutions_in(stream) == [(value,) for value in values]
    assert stream.endswith(COMPLETE) == (values[-1] == 5)


def test_free_search_is_not_held_to_the_annotation():
    found = solutions_in(command(RISING.replace("1..5", "1..100000"), "-a", "-f").stdout)
    assert found[-1] == (100000,)
    assert len(found) < 100


@pytest.mark.parametrize(
    ("annotation", "first"),
    [
        ("int_search([x, y], input_order, indomain_max, complete)", (5, 2)),
        ("int_search([x, y], first_fail, indomain_max, complete)", (4, 3)),
        (
            (
                "seq_search([int_search([y], input_order, indomain_min, complete), "
                "int_search([x], input_order, indomain_reverse_split, complete)])"
            ),
            (5, 1),
        ),
        ("warm_start([x, y], [3, 2])", (3, 2)),
    ],
)
def test_annotations_choose_the_first_solution(annotation, first):
    text = X + f"var 1..3: y :: output_var; constraint int_lin_le([1, 1], [x, y], 7); solve :: {annotation} satisfy;"
    assert solutions_in(command(text).stdout) == [first]


@pytest.mark.parametrize("annotation", ["mystery(3)", "int_search([x], mystery, indomain_min, complete)"])
def test_an_unknown_annotation_is_one_warning(annotation):
    done = command(X + f"solve :: {annotation} maximize x;", "-p", "2")
    assert done.stdout == "x = 5;\n----------\n" + COMPLETE
    assert done.stderr.count("warning") == done.stderr.count("mystery") == 1


def test_unsatisfiable():
    done = command(X + "constraint int_lt(x, x); solve minimize x;")
    assert (done.stdout, done.returncode) == (UNSATISFIABLE, 0)


def test_statistics_and_the_log():
    text, optimum = job_shop(Random(0), "pairs")
    done = command(text, "-s", "-v", "-f", "--rules", "edge-finding")
    figures = statistics(done.stdout)
    assert figures["objective"] == figures["objectiveBound"] == str(optimum)
    assert {"initTime", "solveTime", "nodes", "failures", "edgeFindingPrunings"} <= figures.keys()
    assert int(figures["edgeFindingCalls"]) > 0
    assert "unary resources: 5" in done.stderr


@pytest.mark.parametrize(("flags", "values"), [([], [5]), (["-i"], [1, 2, 3, 4, 5])])
def test_each_printed_solution_has_its_objective_and_bound(flags, values):
    blocks = command(RISING, "-s", *flags).stdout.split(SOLUTION_END)[:-1]
    assert list(map(statistics, blocks)) == [{"objective": str(value), "objectiveBound": "5"} for value in values]


def test_peak_memory_counts_each_worker_and_not_the_caller():
    ballast = b"x" * 2**28
    one, three = (float(statistics(command(RISING, "-s", "-p", count).stdout)["peakMem"]) for count in "13")
    assert 10 < one < three - 10 < len(ballast) / 2**20


def test_a_negative_time_limit_has_run_out():
    done = command(RISING, "-t", "-35")
    assert (done.returncode, done.stdout, done.stderr) == (0, UNKNOWN, "")


def test_without_takes_every_name_of_the_first_release():
    names = "disjunctions,optional-tasks,modes,cliques,pools,local-search,tabu,lns,probing,cores,steps,hint"
    assert options_for(Model(), parse(["--without", names, "-"])).without == set(names.split(","))


def test_without_takes_rules_too():
    flags = parse(["--without", "lns,edge-finding", "-"])
    assert options_for(Model(), flags).without == {"lns", "edge-finding"}


@pytest.mark.parametrize("make", [flexible_shop, project, weighted_starts])
def test_two_workers_prove_the_optimum(make):
    text, optimum = make(Random(2))
    stream = command(text, "-p", "2", "-f", "-s").stdout
    assert COMPLETE in stream
    assert statistics(stream)["objective"] == str(optimum)


@pytest.mark.parametrize("make", [job_shop, weighted_starts])
def test_a_seed_repeats_its_search(make, monkeypatch):
    def search(seed, hash_seed):
        monkeypatch.setenv("PYTHONHASHSEED", hash_seed)
        return re.sub(r".*(Time|Mem)=.*", "", command(make(Random(3))[0], "-f", "-a", "-s", "-r", seed).stdout)

    assert search("-7", "1") == search("-7", "2") != search("8", "1")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--rules", "edge-finder"], ["edge-finder", "edge-finding", "max-energy"]),
        (["--without", "luck"], ["luck", "lns", "edge-finding"]),
        (["-t", "soon"], ["-t", "soon"]),
        (["-t", "-1.5"], ["milliseconds", "-1.5"]),
        (["-p", "100000"], ["at most"]),
    ],
)
def test_a_bad_flag_is_named(flags, words):
    done = command(RISING, *flags)
    assert (done.returncode, done.stdout) == (2, "")
    assert all(word in done.stderr for word in words)


@pytest.mark.parametrize(
    "constraint",
    [
        f"int_le(x, {2**63})",
        f"int_lin_le([{2**62}, {2**62 - 1}, -3], [x, y, z], {2**62})",
        f"int_le({2**62}, z)",
        f"fzn_disjunctive([x, z], [{2**62}, {2**62}])",
        f"fzn_cumulative([x, y, z], [2, 2, 2], [{2**61}, {2**61}, {2**61}], {2**62})",
        f"sched_span(true, z, x, [true, true], [{2**62}, y], [1, 1])",
        f"array_int_element(x, [1, 2, 3, 4, {2**63 - 1}], z)",
    ],
)
def test_a_number_out_of_range_is_one_message_with_its_line(constraint):
    done = command(X + f"var -5..5: y;\nvar int: z;\nconstraint {constraint};\nsolve maximize x;", "-p", "2")
    assert (done.returncode, done.stdout) == (1, "")
    assert re.fullmatch(r"fzn-sched: <stdin>:4: .*(too large|out of range).*\n", done.stderr)


def test_rules_that_fit_no_resource_are_a_warning():
    text = X + "var 1..5: y; constraint fzn_cumulative([x, y, 1], [2, 2, 2], [1, 1, 1], 2); solve maximize x;"
    assert "none of the rules" in command(text, "--rules", "edge-finding").stderr
    assert command(text, "--rules", "max-energy").stderr == ""


@pytest.mark.parametrize("name", ["model.txt", "other.mzn"])
def test_a_report_never_replaces_an_input(name, tmp_path):
    (tmp_path / "model.txt").write_text(RISING)
    done = subprocess.run([*COMMAND, "model.txt", "--report", name], cwd=tmp_path, capture_output=True, check=False)
    assert done.returncode == 2
    assert b"input file" in done.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == [RISING]


@pytest.mark.parametrize("arguments", ["-", "--version"])
@pytest.mark.parametrize(("redirection", "cause"), [(">&-", "output is closed"), (">/dev/full", "No space left")])
def test_output_that_cannot_be_written_is_one_message(arguments, redirection, cause):
    line = f"{shlex.join(COMMAND)} {arguments} {redirection}"
    done = subprocess.run(line, shell=True, input=RISING, capture_output=True, text=True, check=False)
    assert done.returncode == 1
    assert re.fullmatch(f"fzn-sched: .*{cause}.*\n", done.stderr)


def test_names_are_printed_as_utf8_in_any_locale(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    assert command("var 1..1: 'é' :: output_var; solve satisfy;").stdout.startswith("'é' = 1;")


def test_a_closed_pipe_is_no_traceback():
    reader, writer = os.pipe()
    os.close(reader)
    text = "var 1..1000000000: x :: output_var; solve satisfy;"
    done = subprocess.run(
        [*COMMAND, "-a", "-"], input=text, stdout=writer, stderr=subprocess.PIPE, text=True, timeout=60, check=False
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (1, "")
