"""The plots of `--report`."""

from collections.abc import Sequence
from typing import Any

from fzn_sched.pages.plots import AXIS, PALETTE, Figure, colour, figure, plain
from fzn_sched.report.schedule import Bar, Usage

ROWS_PER_CHART = 25
MOST_LABELS = 400  # a browser takes long to fit text into more bars than this
MARGIN = {"l": 90, "r": 20, "t": 30, "b": 45}
LIMIT_COLOUR = "#b3261e"


class Gantt:
    """All charts of one solution have the same time axis and colours."""

    def __init__(self, usages: Sequence[Usage]) -> None:
        bars = [bar for usage in usages for bar in usage.bars]
        jobs = sorted({bar.job for bar in bars}, key=lambda name: (len(name), name))
        self.colours = {name: index % len(PALETTE) for index, name in enumerate(jobs)}
        self.start = min((bar.start for bar in bars), default=0)
        self.end = max([self.start + 1, *(bar.end for bar in bars)])
        margin = (self.end - self.start) / 200
        self.axis = {"title": "time", "range": [self.start - margin, self.end + margin], "exponentformat": "none"}
        arrays = {bar.name.partition("[")[0] for bar in bars if "[" in bar.name}
        self.array = arrays.pop() if len(arrays) == 1 else ""

    def label(self, name: str) -> str:
        """What fits in a bar."""
        return name.removeprefix(self.array).removeprefix("task ")

    def traces(self, bars: Sequence[Bar], rows: Sequence[int], with_demands: bool) -> list[dict[str, Any]]:
        notes = [
            f"{plain(bar.name)}<br>from {bar.start} to {bar.end}" + (f"<br>demand {bar.demand}" * with_demands)
            for bar in bars
        ]
        few = len(bars) <= MOST_LABELS
        boxes = {
            "type": "bar",
            "orientation": "h",
            "base": [bar.start for bar in bars],
            "x": [bar.end - bar.start for bar in bars],
            "y": rows,
            "width": 0.8,
            "marker": {
                "color": [self.colours[bar.job] for bar in bars],  # Plotly checks numbers faster than names
                "colorscale": list(PALETTE),
                "cmin": 0,
                "cmax": len(PALETTE) - 1,
                "line": {"color": "#fff", "width": 1 if few else 0.3},
            },
            "text": [plain(self.label(bar.name)) for bar in bars] if few else None,
            "textposition": "inside" if few else "none",
            "insidetextanchor": "middle",
            "textangle": 0,
            "hovertext": notes,
            "hoverinfo": "text",
        }
        instants = [k for k, bar in enumerate(bars) if bar.start == bar.end]
        marks = {
            "type": "scatter",
            "mode": "markers",
            "x": [bars[k].start for k in instants],
            "y": [rows[k] for k in instants],
            "marker": {"symbol": "diamond", "size": 9, "color": "#1f2933"},
            "hovertext": [notes[k] for k in instants],
            "hoverinfo": "text",
        }
        return [boxes] * bool(bars) + [marks] * bool(instants)

    def machines(self, usages: Sequence[Usage]) -> Figure:
        """Unary resources, one to a row."""
        bars = [bar for usage in usages for bar in usage.bars]
        rows = [row for row, usage in enumerate(usages) for _ in usage.bars]
        names = {"tickvals": list(range(len(usages))), "ticktext": [usage.name for usage in usages]}
        return figure(
            self.traces(bars, rows, False),
            height=80 + len(usages) * (40 if len(usages) <= 10 else 26),
            xaxis=self.axis,
            yaxis={**names, "range": [len(usages) - 0.5, -0.5], "showgrid": False, "fixedrange": True},
            showlegend=False,
            margin=MARGIN,
        )

    def cumulative(self, usage: Usage) -> Figure:
        """The tasks, and under them the load that they add up to."""
        lanes = usage.lanes()
        count = max(lanes, default=0) + 1
        times, loads = usage.load()
        load = {
            "type": "scatter",
            "name": "load",
            "x": [self.start, *times, self.end],
            "y": [0, *loads, 0],
            "yaxis": "y2",
            "mode": "lines",
            "fill": "tozeroy",
            "line": {"shape": "hv", "color": colour(0), "width": 1.5},
            "hovertemplate": "load %{y} from %{x}<extra></extra>",
        }
        capacity = {
            "type": "scatter",
            "name": "capacity",
            "x": [self.start, self.end],
            "y": [usage.capacity] * 2,
            "yaxis": "y2",
            "mode": "lines+text",
            "text": ["", f"capacity {usage.capacity}"],
            "textposition": "top left",
            "textfont": {"color": LIMIT_COLOUR},
            "line": {"color": LIMIT_COLOUR, "dash": "dash", "width": 1.5},
            "hoverinfo": "skip",
        }
        upper, lower = min(30 * count, 420), 130
        split = lower / (upper + lower)
        top = max(usage.capacity, 1)
        rows = {"range": [count - 0.5, -0.5], "showticklabels": False, "showgrid": False, "fixedrange": True}
        loading = {"range": [0, 1.3 * top], "tickvals": sorted({0, top // 2, top}), "fixedrange": True}
        return figure(
            [*self.traces(usage.bars, lanes, True), load, capacity],
            height=upper + lower + 75,
            xaxis={**self.axis, "anchor": "y2"},
            yaxis={**rows, "title": "tasks", "domain": [split + 0.02, 1]},
            yaxis2={**AXIS, **loading, "title": "load", "domain": [0, split]},
            showlegend=False,
            margin=MARGIN,
        )


def progress(history: Sequence[tuple[float, float | None, float | None]], seconds: float, objective: str) -> Figure:
    solutions: dict[float, float] = {}
    bounds: dict[float, float] = {}
    for time, value, bound in history:
        for series, number in ((solutions, value), (bounds, bound)):
            if number is not None:
                series.setdefault(number, round(time, 4))
    traces = [
        {
            "type": "scatter",
            "name": name,
            "x": [*series.values(), round(seconds, 4)],
            "y": [*series, next(reversed(series))],
            "mode": "lines+markers" if len(series) <= MOST_LABELS else "lines",
            "marker": {"size": [6] * len(series) + [0], "opacity": 1, "line": {"width": 0}},
            "line": {"shape": "hv", "color": colour(index), "dash": "dash" if index else "solid"},
            "hovertemplate": "%{y} at %{x} s<extra></extra>",
        }
        for index, (name, series) in enumerate((("best solution", solutions), ("proven bound", bounds)))
        if series
    ]
    yaxis = {"title": plain(objective), "exponentformat": "none"}
    return figure(traces, height=300, xaxis={"title": "seconds"}, yaxis=yaxis)
