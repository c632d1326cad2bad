"""The report's plots."""

from collections.abc import Mapping, Sequence
from typing import Any

from fzn_sched.compare.scoring import Entry, Standing
from fzn_sched.pages.plots import Figure, colour, figure, plain

DASHES = ("solid", "dash", "dot", "dashdot")
TIME_AXIS = {"title": "seconds", "rangemode": "tozero"}


def solved_over_time(ranking: Sequence[Standing], order: Mapping[str, int], limit_ms: int) -> Figure | None:
    traces = []
    for standing in sorted(ranking, key=lambda each: order[each.solver]):  # the solid line goes under the dashed
        solved = sorted((entry.row.time_ms, entry.row.instance) for entry in standing.entries if entry.solved)
        points = [(min(time, limit_ms), count, name) for count, (time, name) in enumerate(solved, 1)]
        traces.append(_steps(standing.solver, order, [(0, 0, ""), *points, (limit_ms, len(solved), "")]))
    total = len(ranking[0].entries)
    if not any(entry.solved for standing in ranking for entry in standing.entries):
        return None
    count_axis = {"title": "instances solved", "range": [-0.04 * total, 1.06 * total], "dtick": -(-total // 8)}
    return figure(traces, height=360, xaxis=TIME_AXIS, yaxis=count_axis)


def objective_over_time(entries: Sequence[Entry], order: Mapping[str, int]) -> Figure | None:
    """A dot is a solution, and a star a proof. Wrong answers are left out."""
    traces = []
    for entry in entries:
        row = entry.row
        if entry.answered and row.objective is not None:
            points = [(time, objective, "solution") for time, objective in row.history]
            end = max(row.time_ms, row.history[-1][0])
            traces.append(_steps(row.solver, order, [*points, (end, row.objective, "proof" if entry.proved else "")]))
            if entry.proved:
                traces[-1]["marker"]["size"][-1] = 14
                traces[-1]["marker"]["symbol"] = ["circle"] * len(points) + ["star"]
    if not traces:
        return None
    better = "higher" if any(entry.row.goal == "maximize" for entry in entries) else "lower"
    objective_axis = {"title": f"objective ({better} is better)", "exponentformat": "none"}
    return figure(traces, height=320, xaxis=TIME_AXIS, yaxis=objective_axis)


def _steps(solver: str, order: Mapping[str, int], points: Sequence[tuple[int, Any, str]]) -> dict[str, Any]:
    """A solver's line through (milliseconds, value, label). Only the points with a label get a mark."""
    index = order[solver]
    return {
        "type": "scatter",
        "name": plain(solver),
        "x": [time / 1000 for time, _, _ in points],
        "y": [value for _, value, _ in points],
        "text": [plain(f"{solver}: {label}" if label else solver) for _, _, label in points],
        "hovertemplate": "%{text}<br>%{y} at %{x} s<extra></extra>",
        "mode": "lines+markers",
        "line": {"shape": "hv", "color": colour(index), "dash": DASHES[index % len(DASHES)]},
        "marker": {"size": [6 if label else 0 for _, _, label in points], "opacity": 1, "line": {"width": 0}},
    }
