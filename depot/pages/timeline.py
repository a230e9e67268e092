"""A vehicle's recent past and planned work on one chart, a row for each node."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from depot.planning.stored import Node, Visit
from fleet.charts import BAD, GROUP_COLOURS, INK, MUTED, Figure, chart
from fleet.figures import day
from fleet.models import Incident

ROW_PIXELS, FRAME_PIXELS = 21, 110

Mark = tuple[int, date | str]  # a row and a day


def node_name(node: Node) -> str:
    return f"{node['name']} {node['position']}" if node["quantity"] > 1 else node["name"]


def past_days(horizon_days: int) -> int:
    return max(14, horizon_days // 2)


def timeline(
    nodes: list[Node], visits: list[Visit], incidents: Iterable[Incident], today: date, horizon_days: int
) -> Figure | None:
    """None with nothing to draw."""
    names = [node_name(node) for node in nodes]
    rows = {(node["equipment_id"], node["position"]): row for row, node in enumerate(nodes)}
    first, last = today - timedelta(past_days(horizon_days) + 1), today + timedelta(horizon_days * 21 // 20)

    def marks(found: list[Mark], name: str, symbol: str, colour: str, size: int = 10) -> dict[str, Any]:
        return {
            "x": [when for _row, when in found],
            "y": [row for row, _when in found],
            "text": [f"{names[row]}, {day(when)}" for row, when in found],
            "name": name,
            "mode": "markers",
            "marker": {"symbol": symbol, "color": colour, "size": size},
            "hoverinfo": "text+name",
        }

    jobs = [
        (rows[key], visit["date"], job["group"])
        for visit in visits
        for job in visit["jobs"]
        if visit["date"] and (key := (job["equipment_id"], job["position"])) in rows
    ]
    logged = [
        (rows[key], timezone.localdate(incident.at), incident.kind)
        for incident in incidents
        if (key := (incident.equipment_id, incident.position or 1)) in rows
    ]
    services = enumerate(node["last_service"] for node in nodes)
    served: list[Mark] = [(row, when) for row, when in services if when and when >= first.isoformat()]
    if not (jobs or logged or served):
        return None
    traces = [
        marks(served, _("Last service"), "square-open", MUTED),
        marks([(r, when) for r, when, kind in logged if kind == "fault"], _("Fault"), "triangle-up", INK, 8),
        marks([(r, when) for r, when, kind in logged if kind == "failure"], _("Failure"), "x", BAD),
        *(
            marks(
                [(row, when) for row, when, of in jobs if of == group],
                _("Planned, group %(group)d") % {"group": group},
                symbol,
                GROUP_COLOURS[group],
            )
            for group, symbol in ((1, "diamond"), (2, "circle"), (3, "square"), (4, "pentagon"))
        ),
    ]
    return chart(
        [trace for trace in traces if trace["x"]],
        _("Date"),
        "",
        showlegend=True,
        height=FRAME_PIXELS + ROW_PIXELS * len(nodes),
        xaxis={"type": "date", "range": [first, last], "tickformat": "%-d %b"},
        yaxis={
            "tickvals": range(len(nodes)),
            "ticktext": names,
            "range": [len(nodes) - 0.5, -0.5],
        },
        shapes=[
            {"x0": today, "x1": today, "y0": 0, "y1": 1, "yref": "paper", "type": "line"}
            | {"line": {"color": INK, "width": 1, "dash": "dot"}, "name": _("Today"), "showlegend": True}
        ],
    )
