"""Plotly figures in the pages' style. A template shows one with the `plot` macro of plot.html."""

import html
from collections.abc import Mapping, Sequence
from typing import Any

from plotly import graph_objects

Figure = dict[str, Any]

# Okabe and Ito's colours, which readers with colour blindness can tell apart, and two more.
PALETTE = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#333333", "#8c6bb1", "#999933")
AXIS = {
    "gridcolor": "#e6e9ed",
    "linecolor": "#9aa3ad",
    "showline": True,
    "zeroline": False,
    "automargin": True,
    "title": {"standoff": 10, "font": {"size": 13}},
}
STYLE = {
    "font": {"family": "system-ui, sans-serif", "size": 13, "color": "#1f2933"},
    "colorway": PALETTE,
    "margin": {"l": 70, "r": 20, "t": 40, "b": 45},
    "showlegend": True,
    "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
    "hovermode": "closest",
    "xaxis": AXIS,
    "yaxis": AXIS,
}


def colour(index: int) -> str:
    return PALETTE[index % len(PALETTE)]


def plain(text: str) -> str:
    """Plotly reads tags and `%{…}` in its labels, so every name from a user goes through here."""
    return html.escape(text, quote=False).replace("%", "&#37;")


def figure(traces: Sequence[Mapping[str, Any]], height: int, **layout: Any) -> Figure:
    """Plotly's traces and layout, checked by Plotly. Give long series as lists, in few traces."""
    checked = graph_objects.Figure(list(traces), {"template": {}, "height": height, **layout}).to_plotly_json()
    return {"data": checked["data"], "layout": {**checked["layout"], "template": {"layout": STYLE}}}
