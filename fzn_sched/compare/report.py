"""Present the scores: report.html, and the summary for the terminal."""

from pathlib import Path

from fzn_sched.compare.charts import objective_over_time, solved_over_time
from fzn_sched.compare.scoring import Scores, Standing
from fzn_sched.pages.plots import colour
from fzn_sched.pages.render import write_page

COUNTS = ("solved", "answered", "wrong", "failed")


def counts(standing: Standing) -> list[int]:
    """The numbers of instances under the headings in COUNTS."""
    entries = standing.entries
    return [
        sum(entry.solved for entry in entries),
        sum(entry.answered for entry in entries),
        sum(entry.wrong for entry in entries),
        sum(entry.row.status in ("error", "overrun") for entry in entries),
    ]


def summary(scores: Scores, unfinished: int) -> str:
    width = max(len("solver"), *(len(standing.solver) for standing in scores.ranking))
    lines = [f"rank  {'solver':{width}}  complete  incomplete        area" + "".join(f"{name:>10}" for name in COUNTS)]
    for each in scores.ranking:
        numbers = f"{each.area:12.2f}" + "".join(f"{count:10}" for count in counts(each))
        lines.append(f"{each.rank:4}  {each.solver:{width}}{each.complete:10.2f}{each.incomplete:12.2f}{numbers}")
    if unfinished:
        lines.append(f"Scored on {len(scores.instances)} of {len(scores.instances) + unfinished} instances.")
    for entry in scores.complaints:
        kind = "WRONG" if entry.wrong else "CONTRADICTION"
        lines.append(f"{kind}: {entry.row.solver} on {entry.row.instance}: {entry.complaint}")
    return "\n".join(lines)


def write_report(scores: Scores, unfinished: int, path: Path) -> None:
    first = next(iter(scores.instances.values()))
    order = {entry.row.solver: index for index, entry in enumerate(first)}
    write_page(
        path,
        "fzn_sched.compare",
        "report.html",
        scores=scores,
        unfinished=unfinished,
        limit_ms=first[0].row.limit_ms,
        headings=COUNTS,
        counts=counts,
        colours={solver: colour(index) for solver, index in order.items()},
        solved_plot=solved_over_time(scores.ranking, order, first[0].row.limit_ms),
        objective_plots={name: objective_over_time(entries, order) for name, entries in scores.instances.items()},
    )
