"""Measure the solver as a whole: `python -m benchmarks.solver`, from the project's root."""

import argparse
import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.solver import data
from benchmarks.solver.processes import SOLVER, conflicts, first_solution, flatten, seconds, stop_delay
from benchmarks.table import print_table

EXAMPLES = Path("examples")
MODELS = Path(__file__).parent
Rows = Iterator[list[object]]


def start_up(folder: Path) -> Rows:
    trivial = folder / "trivial.fzn"
    trivial.write_text("var 1..3: x :: output_var;\nsolve satisfy;\n")
    runs = [(seconds(SOLVER, trivial), seconds(sys.executable, "-c", "import lark")) for _ in range(31)]
    ours, lark = map(median, zip(*runs, strict=True))
    yield [f"{1000 * ours:.0f}", f"{1000 * lark:.0f}", f"{ours / lark:.2f}"]


def scale(folder: Path) -> Rows:
    flatzinc = folder / "large.fzn"
    for name, model, text in (
        ("job shop as pairs, 100×10", MODELS / "pairwise.mzn", data.job_shop(100, 10)),
        ("job shop, 50×20", EXAMPLES / "jobshop.mzn", data.job_shop(50, 20)),
        ("job shop, 500×20", EXAMPLES / "jobshop.mzn", data.job_shop(500, 20)),
        ("RCPSP, 1,000 tasks", EXAMPLES / "rcpsp.mzn", data.project(1000)),
        ("RCPSP, 10,000 tasks", EXAMPLES / "rcpsp.mzn", data.project(10_000)),
        ("one machine, 2,000 lengths that may be 0", MODELS / "one_machine.mzn", data.one_machine(2000)),
        ("changeovers on a circuit, 300 orders", MODELS / "successors.mzn", data.orders(300)),
        ("machines by index, 500 tasks", MODELS / "chosen_machines.mzn", data.flexible_shop(500)),
    ):
        flattening = flatten(model, text, flatzinc)
        solving, *megabytes = first_solution(flatzinc)
        row = [name, f"{flatzinc.stat().st_size / 1e6:.1f}", f"{flattening:.2f}", f"{solving:.2f}", *megabytes]
        yield [*row, f"{1000 * stop_delay(flatzinc, 1.2 * solving + 0.1):.0f}" if "RCPSP" in name else ""]


def conflict_rate(peer: str, files: list[Path]) -> Rows:
    for solver in ("fzn-sched", peer):
        runs = [conflicts(solver, *files) for _ in range(3)]
        count, time = sorted(runs, key=lambda run: run[0] / run[1])[1]
        yield [solver, count, f"{time:.2f}", round(count / time)]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.solver", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="a model and its data, on which to compare conflict rates")
    parser.add_argument("--peer", default="chuffed --sbps", help="the solver to compare with, and its flags")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        seconds(SOLVER, "register", "--dir", name)
        os.environ["MZN_SOLVER_PATH"] = os.pathsep.join(filter(None, [name, os.environ.get("MZN_SOLVER_PATH")]))
        print_table("Start-up", ["a trivial file, ms", "`import lark`, ms", "ratio"], start_up(Path(name)))
        header = [
            "model",
            "FlatZinc, MB",
            "flattening, s",
            "first solution, s",
            "largest process, MB",
            "all, MB",
            "stop, ms",
        ]
        print_table("Scale", header, scale(Path(name)))
        if options.files:
            header = ["solver", "conflicts", "seconds", "conflicts a second"]
            print_table("Conflict rate", header, conflict_rate(options.peer, options.files))


if __name__ == "__main__":
    main()
