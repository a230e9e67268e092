"""Plotly figures as plain dicts. Its Python classes would take longer than the rest of a page."""

import html
import math
from datetime import date
from typing import Any

import numpy as np
from django.utils.functional import Promise

Figure = dict[str, Any]

INK, MUTED, ACCENT, BAND = "#1b2733", "#5a6877", "#0b5c8a", "rgba(11,92,138,0.14)"
GOOD, BAD = "#1d7044", "#b3261e"
GROUP_COLOURS = {1: "#b3261e", 2: "#b45f06", 3: "#1f6fb2", 4: "#5b7050"}
SERIES = ["#0b5c8a", "#b45f06", "#1d7044", "#8a3ffc", "#b3261e", "#00838f", "#6d4c41", "#5a6877"]

# The parts of a figure in which Plotly would read users' text as its own markup.
_TEMPLATES = {"hovertemplate", "texttemplate"}


def chart(data: list[dict[str, Any]], x_title: Any, y_title: Any, **layout: Any) -> Figure:
    """A figure for `{% chart %}`. Arrays, dates and lazy strings may stand anywhere in it.

    Every string is escaped except hover and text templates, which must never hold users' text:
    pass that as `text`, `name` or `customdata`.
    """
    layout["xaxis"] = {"title": {"text": x_title}, **layout.get("xaxis", {})}
    layout["yaxis"] = {"title": {"text": y_title}, **layout.get("yaxis", {})}
    return _plain({"data": data, "layout": layout})


def line(x: Any, y: Any, name: Any, colour: str = ACCENT, **style: Any) -> dict[str, Any]:
    """`style` is Plotly's line style, such as dash="dot" or shape="hv"."""
    return {"x": x, "y": y, "name": name, "mode": "lines", "line": {"color": colour, "width": 2, **style}}


def band(x: Any, lower: Any, upper: Any, name: Any, **style: Any) -> list[dict[str, Any]]:
    edge = {"x": x, "mode": "lines", "line": {"width": 0, **style}, "hoverinfo": "skip"}
    return [
        {**edge, "y": lower, "showlegend": False},
        {**edge, "y": upper, "name": name, "fill": "tonexty", "fillcolor": BAND},
    ]


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, float):
        return float(f"{value:.7g}") if math.isfinite(value) else None
    if isinstance(value, str | Promise):
        return html.escape(str(value), quote=False)
    if isinstance(value, dict):
        return {key: str(item) if key in _TEMPLATES else _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    return value.isoformat() if isinstance(value, date) else value
