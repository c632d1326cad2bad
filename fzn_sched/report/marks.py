"""What a Gantt chart draws around its tasks: closures, fixed tasks, changeovers and due dates."""

from collections.abc import Sequence
from typing import Any

from fzn_sched.pages.plots import plain
from fzn_sched.report.usage import Bar, Usage

Traces = list[dict[str, Any]]
Placed = Sequence[tuple[Bar, int]]
"""Bars with their rows."""

HEIGHT = 0.7  # of a bar, as a share of its row
RED, INK, CLOSED, FIXED = "#b3261e", "#1f2933", "rgba(190, 197, 205, 0.6)", "#9aa3ad"
TRIANGLE = "width: 0.7rem; clip-path: polygon(0 0, 100% 0, 50% 100%)"


def key_of(usages: Sequence[Usage]) -> list[tuple[str, str]]:
    """The meaning and the CSS of each mark that is drawn."""
    bars = [bar for usage in usages for bar in usage.bars]
    marks = (
        ("changeover", f"background: {INK}; height: 0.3rem", any(bar.changeover for bar in bars)),
        ("closed", f"background: {CLOSED}", any(usage.closures for usage in usages)),
        ("fixed task", f"background: {FIXED}", any(bar.fixed for bar in bars)),
        ("due date, met", f"background: {INK}; {TRIANGLE}", any(bar.due is not None and not bar.late for bar in bars)),
        ("due date, missed", f"background: {RED}; {TRIANGLE}", any(bar.late for bar in bars)),
    )
    return [(meaning, style) for meaning, style, is_drawn in marks if is_drawn]


def blocks(name: str, colour: str, spans: Sequence[tuple[int, int, float, float, str]]) -> Traces:
    """Each span is a start, an end, a row, a height and what pointing at it says."""
    trace = {
        "type": "bar",
        "name": name,
        "orientation": "h",
        "base": [start for start, *_ in spans],
        "x": [end - start for start, end, *_ in spans],
        "y": [span[2] for span in spans],
        "width": [span[3] for span in spans],
        "marker": {"color": colour, "line": {"width": 0}},
        "hovertext": [f"{plain(text)}<br>from {start} to {end}" for start, end, _, _, text in spans],
        "hoverinfo": "text",
    }
    return [trace] * bool(spans)


def closures(rows: Sequence[tuple[Usage, float, int]]) -> Traces:
    """Each resource comes with its middle and its height. They are drawn last, to show through a task that pauses."""
    spans = [(start, end, row, height, "closed") for usage, row, height in rows for start, end in usage.closures]
    return blocks("closed", CLOSED, spans)


def fixed_tasks(placed: Placed) -> Traces:
    spans = [(bar.start, bar.end, row, HEIGHT, f"fixed {bar.name}") for bar, row in placed if bar.fixed]
    return blocks("fixed", FIXED, spans)


def changeovers(placed: Placed) -> Traces:
    spans = [
        (bar.end, bar.end + bar.changeover, row, HEIGHT / 4, f"changeover after {bar.name}")
        for bar, row in placed
        if bar.changeover
    ]
    return blocks("changeover", INK, spans)


def due_dates(placed: Placed) -> Traces:
    """A triangle over the row. If the task is late, a line runs from there to its end."""
    dated = [(bar, row - HEIGHT / 2 - 0.06) for bar, row in placed if bar.due is not None]
    late = [(bar, height) for bar, height in dated if bar.late]
    triangles = {
        "type": "scatter",
        "name": "due",
        "mode": "markers",
        "x": [bar.due for bar, _ in dated],
        "y": [height for _, height in dated],
        "marker": {"symbol": "triangle-down", "size": 9, "color": [RED if bar.late else INK for bar, _ in dated]},
        "cliponaxis": False,
        "hovertext": [f"{plain(bar.name)}<br>due at {bar.due}, ends at {bar.end}" for bar, _ in dated],
        "hoverinfo": "text",
    }
    lines = {
        "type": "scatter",
        "name": "late",
        "mode": "lines",
        "x": [time for bar, _ in late for time in (bar.due, bar.end, bar.end, None)],
        "y": [y for _, height in late for y in (height, height, height + 0.15, None)],
        "line": {"color": RED, "width": 1},
        "hoverinfo": "skip",
    }
    return [lines] * bool(late) + [triangles] * bool(dated)
