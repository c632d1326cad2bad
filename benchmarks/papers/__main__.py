"""Rerun the papers' experiments, and print Markdown tables: `python -m benchmarks.papers`, from the project's root."""

import argparse
import time
from importlib import import_module
from pathlib import Path

from benchmarks.papers.build import build

EXPERIMENTS = ["optional_edge_finding", "time_line", "cumulative_edge_finding", "max_energy", "scaling"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.papers", description=__doc__)
    parser.add_argument("--only", choices=EXPERIMENTS, action="append", help="run just this experiment")
    parser.add_argument("--data", type=Path, help="a folder with abz5.dzn and the other job shops of Kuhnert's Table 1")
    parser.add_argument("--effort", type=float, default=1.0, help="scale the number of instances and backtracks")
    options = parser.parse_args()
    if options.data and not options.data.is_dir():
        parser.error(f"{options.data} is not a folder")
    if not options.effort > 0:
        parser.error("--effort must be above 0")
    build()
    for name in options.only or EXPERIMENTS:
        started = time.process_time()
        import_module(f"benchmarks.papers.experiments.{name}").run(options)
        print(f"({name}: {time.process_time() - started:.0f} s of CPU time)\n", flush=True)


if __name__ == "__main__":
    main()
