"""The plots of `--report`."""

from collections.abc import Sequence
from typing import Any

from fzn_sched.pages.plots import AXIS, PALETTE, Figure, colour, figure, plain
from fzn_sched.report import marks
from fzn_sched.report.usage import Bar, Usage

ROWS_PER_CHART = 25
MOST_LABELS = 400  # a browser takes long to fit text into more bars than this
MARGIN = {"l": 90, "r": 20, "t": 30, "b": 45}


def description(bar: Bar, with_demand: bool) -> str:
    lines = [bar.name, bar.note, f"from {bar.start} to {bar.end}", f"demand {bar.demand}" * with_demand]
    if bar.due is not None:
        lines.append(f"due at {bar.due}" + f", {bar.late} late" * bool(bar.late))
    return "<br>".join(plain(line) for line in lines if line)


class Gantt:
    """All charts of one solution have the same time axis and colours."""

    def __init__(self, usages: Sequence[Usage]) -> None:
        bars = [bar for usage in usages for bar in usage.bars]
        jobs = sorted({bar.job for bar in bars if not bar.fixed}, key=lambda name: (len(name), name))
        self.colours = {name: index % len(PALETTE) for index, name in enumerate(jobs)}
        work = [bar for bar in bars if not bar.fixed] or bars  # fixed tasks may go on long after it
        self.start = min((bar.start for bar in work), default=0)
        self.end = max([self.start + 1, *(bar.end for bar in work)])
        reach = self.end + (self.end - self.start) // 4
        times = [time for bar in bars for time in (bar.end, bar.due) if time is not None]
        self.end = max([self.end, *(time for time in times if time <= reach)])
        self.start = min([self.start, *(bar.start for bar in bars)])
        margin = (self.end - self.start) / 200
        self.axis = {"title": "time", "range": [self.start - margin, self.end + margin], "exponentformat": "none"}
        arrays = {bar.name.partition("[")[0] for bar in bars if "[" in bar.name}
        self.array = arrays.pop() if len(arrays) == 1 else ""

    def label(self, name: str, words: str) -> str:
        """What fits in a bar. It leaves out the indices that the `words` of its row give."""
        array, _, indices = name.removesuffix("]").partition("[")
        if words.startswith(f"{array}[") and words.endswith("]"):
            shared = words[len(array) + 1 : -1].split(",")
            return ",".join(own for own, each in zip(indices.split(","), shared, strict=True) if each == "..")
        return name.removeprefix(self.array).removeprefix("task ")

    def traces(self, usages: Sequence[Usage], rows: Sequence[int], with_demands: bool) -> list[dict[str, Any]]:
        """`rows` has one for each bar."""
        bars = [bar for usage in usages for bar in usage.bars]
        labels = [plain(self.label(bar.name, usage.words)) for usage in usages for bar in usage.bars if not bar.fixed]
        placed = list(zip(bars, rows, strict=True))
        around = marks.fixed_tasks(placed) + marks.changeovers(placed)
        bars, rows = [bar for bar in bars if not bar.fixed], [row for bar, row in placed if not bar.fixed]
        notes = [description(bar, with_demands) for bar in bars]
        few = len(bars) <= MOST_LABELS
        boxes = {
            "type": "bar",
            "orientation": "h",
            "base": [bar.start for bar in bars],
            "x": [bar.end - bar.start for bar in bars],
            "y": rows,
            "width": marks.HEIGHT,
            "marker": {
                "color": [self.colours[bar.job] for bar in bars],  # Plotly checks numbers faster than names
                "colorscale": list(PALETTE),
                "cmin": 0,
                "cmax": len(PALETTE) - 1,
                "line": {"color": "#fff", "width": 1 if few else 0.3},
            },
            "text": labels if few else None,
            "textposition": "inside" if few else "none",
            "insidetextanchor": "middle",
            "textangle": 0,
            "hovertext": notes,
            "hoverinfo": "text",
        }
        instants = [k for k, bar in enumerate(bars) if bar.start == bar.end]
        diamonds = {
            "type": "scatter",
            "mode": "markers",
            "x": [bars[k].start for k in instants],
            "y": [rows[k] for k in instants],
            "marker": {"symbol": "diamond", "size": 9, "color": "#1f2933"},
            "hovertext": [notes[k] for k in instants],
            "hoverinfo": "text",
        }
        return [boxes] * bool(bars) + [diamonds] * bool(instants) + around + marks.due_dates(placed)

    def machines(self, usages: Sequence[Usage]) -> Figure:
        """Unary resources, one to a row."""
        rows = [row for row, usage in enumerate(usages) for _ in usage.bars]
        names = {"tickvals": list(range(len(usages))), "ticktext": [plain(usage.title) for usage in usages]}
        return figure(
            self.traces(usages, rows, False) + marks.closures([(usage, row, 1) for row, usage in enumerate(usages)]),
            barmode="overlay",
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
            "textfont": {"color": marks.RED},
            "line": {"color": marks.RED, "dash": "dash", "width": 1.5},
            "hoverinfo": "skip",
        }
        upper, lower = min(30 * count, 420), 130
        split = lower / (upper + lower)
        top = max(usage.capacity, 1)
        rows = {"range": [count - 0.5, -0.5], "showticklabels": False, "showgrid": False, "fixedrange": True}
        loading = {"range": [0, 1.3 * top], "tickvals": sorted({0, top // 2, top}), "fixedrange": True}
        return figure(
            [*self.traces([usage], lanes, True), *marks.closures([(usage, (count - 1) / 2, count)]), load, capacity],
            barmode="overlay",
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
