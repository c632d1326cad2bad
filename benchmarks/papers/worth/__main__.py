"""Print what each paper is worth: `python -m benchmarks.papers.worth --data DIR`, from the project's root."""

import argparse
import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean, geometric_mean

from benchmarks.papers.worth.families import Family, families
from benchmarks.papers.worth.runs import Run, points, solve
from benchmarks.table import print_table
from fzn_sched.cli.register import register

HEADER = ["paper", "family", "search", "without", "points", "proved", "failures", "gap"]


def rows(family: Family, folder: Path, options: argparse.Namespace) -> Iterator[list[object]]:
    """The runs of an instance follow each other, so that a busy spell of the machine slows them alike."""
    data, runs = folder / "instance.dzn", []
    for text in family.instances:
        data.write_text(text, encoding="utf-8")
        withouts = [[], *family.withouts]
        runs.append([solve(family.model, data, family.free, rules, options.limit, options.seed) for rules in withouts])
        if options.verbose:
            print(*runs[-1], sep=" | ", file=sys.stderr)
    for place, rules in enumerate(family.withouts, 1):
        yield [
            family.paper,
            f"{len(runs)} {family.name}",
            "free" if family.free else "fixed",
            ", ".join(f"`{rule}`" for rule in rules),
            *figures([(each[0], each[place]) for each in runs]),
        ]


def figures(pairs: list[tuple[Run, Run]]) -> list[str]:
    """Each pair is the default's run and the other. Failures compare where both proved, and gaps elsewhere."""
    ratios = [(ours.failures + 1) / (theirs.failures + 1) for ours, theirs in pairs if ours.proved and theirs.proved]
    unproved = [(ours, theirs) for ours, theirs in pairs if not (ours.proved and theirs.proved)]
    return [
        f"{fmean(points(*pair) for pair in pairs):.0%}",
        " : ".join(str(sum(run.proved for run in side)) for side in zip(*pairs, strict=True)),
        f"× {geometric_mean(ratios):.2f}" if ratios else "",
        " : ".join(f"{fmean(run.gap() for run in side):.1%}" for side in zip(*unproved, strict=True)),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.papers.worth", description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="the MiniZinc benchmarks, with jobshop/ and rcpsp/")
    parser.add_argument("--only", default="", metavar="TEXT", help="run just the papers with this in their name")
    parser.add_argument("--limit", type=int, default=2000, metavar="MS", help="the solver's time for each run")
    parser.add_argument("--seed", type=int, default=0, help="the solver's seed")
    parser.add_argument("--verbose", action="store_true", help="print each run on standard error")
    options = parser.parse_args()
    if options.limit <= 0:
        parser.error("--limit must be above 0")
    try:
        chosen = [family for family in families(options.data) if options.only in family.paper]
    except OSError as error:
        parser.error(f"cannot read {error.filename}: {error.strerror}")
    if not chosen:
        parser.error(f"no paper has '{options.only}' in its name")
    with tempfile.TemporaryDirectory() as name:
        register(Path(name))
        os.environ["MZN_SOLVER_PATH"] = name
        table = (row for family in chosen for row in rows(family, Path(name), options))
        print_table("The default against `--without`", HEADER, table)


if __name__ == "__main__":
    main()
