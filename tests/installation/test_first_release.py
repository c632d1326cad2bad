"""A registration that the first release wrote goes on working after an upgrade.

It links to the files of mznlib/ one by one, so it sees their new contents, but no file that was added since.
first_release/ is a sample of it, and must not change.
"""

import json
import re
import shutil
from pathlib import Path

import pytest

import fzn_sched
from fzn_sched.installation.configuration import executable
from fzn_sched.installation.library import compilers_on_path, shipped_library, standard_library
from tests.mznlib.test_globals import CASES, check_definition

SAMPLE = Path(__file__).with_name("first_release")
LINKS = (SAMPLE / "links.txt").read_text().split()
NEVER_REIFIED = ("circuit", "subcircuit", "regular")  # MiniZinc refuses them, with that release too


def mended_copies():
    """As that release made them from the user's own MiniZinc 2.6, apart from its check of the version."""
    for folder in map(standard_library, compilers_on_path()):
        text = (folder / "stdlib/stdlib_opt.mzn").read_text(encoding="utf-8")
        head = r"(deopt_internal_int\(var opt int ?: x), var bool ?: b(\)[^=]*=\s*let \{)"
        text, faults = re.subn(head, r"\1\2 var bool: b = occurs_internal_int(x);", text)
        if faults:
            text = text.replace("deopt_internal_int(x, b)", "deopt_internal_int(x)")
            sets = (folder / "nosets.mzn").read_text(encoding="utf-8").replace("_imp(", "_unused(")
            return text.replace("occurs_internal_int", "occurs_mended_int") + "\n" + sets
    return pytest.skip("without MiniZinc 2.6, a registration has no links")


@pytest.fixture(scope="module")
def registered(tmp_path_factory):
    """In this file, `run_minizinc` finds only the old registration."""
    folder = tmp_path_factory.mktemp("old")
    library = shutil.copytree(SAMPLE / "written", folder / "fzn-sched.mznlib")
    (library / "std").mkdir()
    (library / "std/redefinitions-2.7.1.mzn").write_text(mended_copies(), encoding="utf-8")
    for name in LINKS:
        (library / name).symlink_to(shipped_library() / name)
    fields = json.loads((SAMPLE / "fzn-sched.msc").read_text()) | {"executable": executable(), "mznlib": str(library)}
    (folder / "fzn-sched.msc").write_text(json.dumps(fields, ensure_ascii=False), encoding="utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MZN_SOLVER_PATH", str(folder))
        patch.setenv("HOME", str(folder))
        yield folder


def test_no_linked_file_has_gone_or_includes_one_without_a_link():
    assert [name for name in LINKS if not (shipped_library() / name).is_file()] == []
    labels = Path(fzn_sched.__file__).parent / "naming/templates/labels.mzn"  # compiled with the user's registration
    for file in labels, *(shipped_library() / name for name in LINKS):
        for name in re.findall(r'\binclude\s*"([^"]+)"', re.sub("%.*", "", file.read_text(encoding="utf-8"))):
            is_standard = not (shipped_library() / name).exists() and (standard_library("minizinc") / name).exists()
            assert name in LINKS or is_standard, f"{file.name} includes {name}"


def test_every_global_of_the_library_has_a_case():
    defined = {re.sub("^fzn_|(_int)?(_reif)?$", "", file.stem) for file in shipped_library().glob("fzn_*.mzn")}
    assert defined - {name.split()[0] for name in CASES} == set()


@pytest.mark.parametrize("name", [name for name in CASES if name != "regular of nothing"])  # MiniZinc 2.6 fails on it
def test_a_global_has_the_solutions_of_its_definition(name, run_minizinc):
    for context in ("plain",) if name in NEVER_REIFIED else ("plain", "reified"):
        check_definition(name, context, run_minizinc)


def test_rows_floats_sets_and_every_flag_of_that_release(run_minizinc, tmp_path):
    model = """include "diffn.mzn"; array [1..3] of var 0..9: s; array [1..3] of var 1..2: row;
    var set of 1..2: used; var opt 1..3: extra; constraint occurs(extra) /\\ forall (r in row) (r in used);
    constraint diffn(s, row, [2, 3, 4], [1, 1, 1]);
    solve minimize 0.5 * max (j in 1..3) (s[j] + j + 1) + 0.25 * card(used) + deopt(extra);"""
    flags = ["-i", "-f", "-s", "-v", "-r", "1", "-p", "1", "--time-limit", "50000", "--rules", "all", "--no-learn"]
    flags += ["--without", "cliques", "--report", "page.html", "--explain", "--explain-limit", "5"]
    solutions, status = run_minizinc(model, "--output-objective", *flags)
    assert (solutions[-1]["_objective"], status) == (4.0, "OPTIMAL_SOLUTION")
    assert "s[2]" in (tmp_path / "page.html").read_text(encoding="utf-8")
