"""The page of `why --report`: the conflict, and its tasks in their windows."""

from pathlib import Path
from typing import Any

from fzn_sched.explain.windows import bounded
from fzn_sched.pages.plots import Figure, colour, figure, plain
from fzn_sched.pages.render import write_page
from fzn_sched.why.answer import Answer, Crowd

LIMIT_COLOUR = "#b3261e"


def write_report(path: str, answer: Answer) -> None:
    crowds = [(crowd, chart(crowd)) for crowd in answer.crowds]
    write_page(Path(path), "fzn_sched.why", "why.html", answer=answer, crowds=crowds)


def extent(crowd: Crowd) -> tuple[int, int]:
    """The times to show. A window that ends far beyond all the work, as at a horizon, runs off the edge."""
    work = max(1, sum(task.p for task in crowd.tasks))
    times = [time for task in crowd.tasks for time in (task.est, task.ect) if bounded(time)]
    times = [*times, *(crowd.overfull or ())] or [task.lst for task in crowd.tasks if bounded(task.lst)] or [0]
    times += [task.lct for task in crowd.tasks if min(times) - 3 * work <= task.lct <= max(times) + 3 * work]
    return min(times), max(*times, min(times) + 1)


def chart(crowd: Crowd) -> Figure:
    first, last = extent(crowd)
    margin = (last - first) / 25
    tasks, rows = crowd.tasks, list(range(len(crowd.tasks)))
    starts = [task.est if bounded(task.est) else first - margin for task in tasks]
    ends = [min(task.lct, last + margin) for task in tasks]
    notes = [
        f"{plain(task.name)}<br>takes {task.p}"
        + f"<br>demand {task.c}" * (task.c != 1)
        + f"<br>starts at {task.est} or later" * bounded(task.est)
        + f"<br>starts by {task.lst}" * bounded(task.lst)
        for task in tasks
    ]
    bars: dict[str, Any] = {"type": "bar", "orientation": "h", "y": rows, "hovertext": notes, "hoverinfo": "text"}
    windows = {
        **bars,
        "name": "window",
        "base": starts,
        "x": [max(0, end - start) for start, end in zip(starts, ends, strict=True)],
        "width": 0.8,
        "marker": {"color": "rgba(0, 114, 178, 0.12)", "line": {"color": colour(0), "width": 1}},
    }
    work = {
        **bars,
        "name": "task, at its earliest",
        "base": starts,
        "x": [task.p for task in tasks],
        "width": 0.5,
        "marker": {"color": colour(0)},
        "text": [f"{task.p}" + f" × {task.c}" * (task.c != 1) for task in tasks],
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
    }
    late = [row for row in rows if tasks[row].ect > tasks[row].lct]
    missed = {
        "type": "scatter",
        "mode": "markers",
        "name": "must end by",
        "x": [tasks[row].lct for row in late],
        "y": late,
        "marker": {"symbol": "line-ns", "size": 24, "line": {"color": LIMIT_COLOUR, "width": 3}},
        "hoverinfo": "x",
    }
    shade = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "name": "overfull", "showlegend": True}
    shade |= {"fillcolor": "rgba(179, 38, 30, 0.06)", "line": {"color": LIMIT_COLOUR, "dash": "dash", "width": 1.5}}
    names = [plain(task.name) + " (optional)" * (task.name in crowd.optional) for task in tasks]
    return figure(
        [windows, work, *[missed] * bool(late)],
        height=100 + 36 * len(tasks),
        barmode="overlay",
        shapes=[{**shade, "x0": crowd.overfull[0], "x1": crowd.overfull[1]}] if crowd.overfull else [],
        xaxis={"title": "time", "range": [first - margin, last + margin], "exponentformat": "none"},
        yaxis={"tickvals": rows, "ticktext": names, "range": [len(tasks) - 0.4, -0.6], "showgrid": False},
    )
