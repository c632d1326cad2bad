"""Imports run one way, and a solve loads nothing slow."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "fzn_sched"

# What each part may import directly. It may also import what those may.
BELOW = {
    "encoding": set(),
    "terms": {"encoding"},
    "text": set(),
    "options": set(),
    "model": set(),
    "engine": {"terms"},
    "pages": set(),
    "installation": set(),
    "flatzinc": {"model", "text"},
    "presolve": {"model", "terms"},
    "constraints": {"engine"},
    "scheduling": {"engine"},
    "building": {"constraints", "options", "presolve", "scheduling"},
    "search": {"building"},
    "workers": {"flatzinc", "naming", "search"},
    "compare": {"installation", "pages", "text"},
    "filtering": {"scheduling"},
    "naming": {"filtering", "flatzinc", "installation", "presolve"},
    "explain": {"naming", "search"},
    "report": {"naming", "pages", "workers"},
    "why": {"explain", "pages", "workers"},
    "cli": {"compare", "report", "why"},
}


def module_of(path):
    return ".".join(path.relative_to(PACKAGE).with_suffix("").parts)


SOURCES = [path for path in PACKAGE.rglob("*.p*") if path.suffix in (".py", ".pxd")]
MODULES = set(map(module_of, SOURCES))


def imported_modules(path):
    """Imports inside functions, and those made only for types, count too."""
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".pxd":
        return set(re.findall(r"\bfzn_sched\.([\w.]+)", text))
    names = []
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
        elif isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
    return set(re.findall(r"\bfzn_sched\.([\w.]+)", " ".join(names))) & MODULES


def imported_parts(path):
    return {module.partition(".")[0] for module in imported_modules(path)}


def allowed(part):
    return {part}.union(*map(allowed, BELOW[part]))


def sources(part):
    return [path for path in SOURCES if part_of(path) == part]


def part_of(path):
    return Path(path.relative_to(PACKAGE).parts[0]).stem


def test_every_part_has_its_place():
    assert set(TopologicalSorter(BELOW).static_order()) | {"__init__", "__main__"} == {
        part_of(path) for path in SOURCES
    }


@pytest.mark.parametrize("part", BELOW)
def test_a_part_imports_only_what_is_below_it(part):
    upward = {str(path): names for path in sources(part) if (names := imported_parts(path) - allowed(part))}
    assert upward == {}


def test_no_modules_import_each_other_in_a_circle():
    graph = {module: set() for module in MODULES}
    for path in SOURCES:
        graph[module_of(path)] |= imported_modules(path) - {module_of(path)}
    assert set(TopologicalSorter(graph).static_order()) == MODULES  # a circle raises, and is named


def test_a_solve_loads_nothing_slow():
    command = [sys.executable, "-X", "importtime", "-m", "fzn_sched", "-"]
    done = subprocess.run(command, input="var 1..3: x; solve maximize x;", capture_output=True, text=True, check=True)
    loaded = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "fzn_sched.flatzinc.reader" in loaded
    assert not loaded & {"lark", "numpy", "minizinc", "jinja2", "plotly", "dataclasses", "fzn_sched.naming"}
