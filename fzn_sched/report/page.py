"""The page of `--report`: the best schedule, and how the search came to it."""

from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from fzn_sched.building.build import prepare
from fzn_sched.filtering.reasons import PRINCIPLES
from fzn_sched.model.data import InputError, Model
from fzn_sched.naming.names import Names
from fzn_sched.naming.words import MADE_UP, ask_minizinc, objective_name
from fzn_sched.options import Options
from fzn_sched.pages.render import render_page, write_page
from fzn_sched.presolve.lowering import lower
from fzn_sched.report.charts import ROWS_PER_CHART, Gantt, progress
from fzn_sched.report.marks import key_of
from fzn_sched.report.outcome import Outcome
from fzn_sched.report.schedule import Schedule
from fzn_sched.report.usage import Bar, Usage
from fzn_sched.scheduling.rules import RULES

PAGE = "fzn_sched.report", "report.html"
MOST_VALUES = 500


class Pruning(NamedTuple):
    rule: str
    principle: str
    calls: int
    prunings: int
    conflicts: int


def verdict(model: Model, outcome: Outcome) -> tuple[str, str, str]:
    """The style of the status, the status, and what it means."""
    if outcome.error:
        return "bad", "error", f"The solver stopped: {outcome.error}."
    if outcome.values is None:
        if outcome.complete:
            return "bad", "unsatisfiable", "The model has no solution. Run `fzn-sched why` on it to see why."
        if outcome.seconds is None:
            return "warn", "stopped early", "The run was stopped before it could pass on any result."
        return "warn", "stopped early", "No solution was found in the time. There may be one."
    if model.goal == "satisfy":
        return (
            "good",
            "satisfied",
            "This is the last solution found." if outcome.solutions > 1 else "This is a solution.",
        )
    if outcome.complete:
        return "good", "optimal", "No solution is better than this one."
    return "warn", "stopped early", "This is the best solution found. There may be a better one."


class Report:
    def __init__(self, model: Model, options: Options) -> None:
        """Do all that needs no result, since little time may be left once there is one."""
        self.model = model
        self.names = None
        ask_minizinc(model)
        with suppress(InputError):  # the search meets the same error, and the page shows it
            self.names = Names(model, prepare(model, options))
            self.lowered = lower(model)
        self.objective = objective_name(model) or "objective"
        sample = Usage("", False, False, 1, [Bar("", 0, 1, 1, "")], [])
        Gantt([sample]).cumulative(sample)  # Plotly loads its parts when they are first used
        render_page(*PAGE, **self.contents(Outcome(seconds=0, history=((0, 0, 0),))))

    def write(self, path: Path, outcome: Outcome) -> None:
        write_page(path, *PAGE, **self.contents(outcome))

    def contents(self, outcome: Outcome) -> dict[str, Any]:
        counts = dict(outcome.counts)
        used = []
        if self.names and outcome.values is not None:
            used = Schedule(self.names, self.lowered, outcome.values).usages()
        bars = [bar for usage in used for bar in usage.bars]
        dated = {bar.name: bar for bar in bars if bar.due is not None}
        gantt = Gantt(used)
        machines = [usage for usage in used if usage.unary]
        groups = [machines[first : first + ROWS_PER_CHART] for first in range(0, len(machines), ROWS_PER_CHART)]
        _, best, bound = outcome.history[-1] if outcome.history else (0, None, None)
        figures = {
            self.objective: best,
            "upper bound" if self.model.goal == "maximize" else "lower bound": bound,
        }
        effort = {
            "solutions": outcome.solutions,
            "decisions": counts.get("nodes"),
            "conflicts": counts.get("failures"),
            "seconds": outcome.seconds and round(outcome.seconds, 2),
        }
        prunings = [
            Pruning(rule, PRINCIPLES[rule], *(counts[f"{rule} {kind}"] for kind in Pruning._fields[2:]))
            for rule in RULES
            if f"{rule} calls" in counts
        ]
        return {
            "verdict": verdict(self.model, outcome),
            "warnings": self.model.warnings,
            "figures": [(name, value) for name, value in (*figures.items(), *effort.items()) if value is not None],
            "solved": outcome.values is not None,
            "usages": used,
            "unnamed": any(bar.name.startswith("task ") and not bar.fixed for bar in bars),
            "key": key_of(used),
            "dated": sorted(dated.values(), key=lambda bar: (-bar.late, bar.due)),
            "array": gantt.array,
            "machine_plots": [gantt.machines(group) for group in groups],
            "cumulatives": [(usage, gantt.cumulative(usage)) for usage in used if not usage.unary],
            "progress": outcome.history and progress(outcome.history, outcome.seconds or 0, self.objective),
            "prunings": sorted(prunings, key=lambda pruning: -pruning.prunings),
            "printed": [] if outcome.values is None else self.printed(outcome.values),
        }

    def printed(self, values: list[int]) -> list[tuple[str, str]]:
        rows = []
        for output in self.model.outputs:
            if not output.name.startswith(MADE_UP):
                numbers = output.numbers(values)[:MOST_VALUES]
                texts = [str(bool(number)).lower() if output.is_bool else str(number) for number in numbers]
                more = len(output.terms) - len(texts)
                rows.append((output.name, ", ".join(texts) + (f" and {more} more" if more else "")))
        return rows[:MOST_VALUES]
