"""Chart parts that several studies use."""

from collections.abc import Sequence
from typing import Any

from django.utils.text import Truncator

from fleet import charts


def point(x: Any, y: Any, name: Any, symbol: str = "circle", colour: str = charts.INK) -> dict[str, Any]:
    marker = {"symbol": symbol, "size": 11, "color": colour, "line": {"color": "#fff", "width": 1}}
    return {"x": [x], "y": [y], "name": name, "mode": "markers", "marker": marker, "cliponaxis": False}


def ranking(names: Sequence[Any], values: Sequence[float], title: Any, **xaxis: Any) -> charts.Figure:
    """Bars from the top down. They stand at numbers, since names may repeat or look like numbers."""
    places = range(len(names))
    bars = {"type": "bar", "orientation": "h", "x": values, "y": places, "marker": {"color": charts.ACCENT}}
    labels = [Truncator(name).chars(26) for name in names]
    yaxis = {"tickvals": places, "ticktext": labels, "autorange": "reversed", "showgrid": False}
    return charts.chart(
        [bars | {"hoverinfo": "x"}], title, "", xaxis=xaxis, yaxis=yaxis | {"ticklabelstandoff": 6}
    )
