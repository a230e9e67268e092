"""The charts of one node's running life."""

import math
from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from scipy.special import ndtri

from fleet.charts import ACCENT, BAD, INK, MUTED, SERIES, Figure, band, chart, line
from reliability.analysis.diagnostics.conditions import Condition
from reliability.analysis.diagnostics.remaining import Sudden
from reliability.analysis.diagnostics.tracks import Track
from reliability.history import History
from reliability.methods.arrays import Floats, Ints
from reliability.methods.curves import Curves
from reliability.views.forecast.live import Measured

MOST_POINTS, LEAST_DAYS, RELIABILITY_DAYS = 300, 28, 56
_UNFITTED = ("few", "no_limit")

Lives = list[tuple[Track, int]]


def _moments(days: Any) -> Any:
    return np.datetime_as_string(np.round(np.asarray(days) * 1440).astype("datetime64[m]"))


def _rows(track: Track, life: int) -> Ints:
    return np.arange(track.lives.first[life], track.lives.last[life] + 1)


def _dots(days: Floats, values: Floats, name: str, **marker: Any) -> dict[str, Any]:
    """Of a long series, every so many, counted back from the newest."""
    shown = slice(None, None, -math.ceil(len(days) / MOST_POINTS) or 1)
    marker = {"color": INK, "size": 5} | marker
    return {"x": _moments(days[shown]), "y": values[shown], "name": name, "mode": "markers", "marker": marker}


def days_shown(history: History, lives: Lives, condition: Condition) -> Floats:
    """From the first reading to a little past the limit, but not so far that the readings vanish."""
    first = min(track.readings.at[track.lives.first[life]] for track, life in lives)
    ahead = min(1.2 * (condition["remaining_days"] or [0])[0], 4 * (history.end - first))
    return np.linspace(first, history.end + max(ahead, LEAST_DAYS), 40)


def _fitted(track: Track, life: int, days: Floats) -> tuple[Floats, Floats]:
    vehicle = track.readings.vehicle[track.lives.first[life]]
    level, error = track.drifts.take([life]).at(track.usage.at(np.full(len(days), vehicle), days))
    return track.limits.value(level), error * track.limits.span


def drift(track: Track, life: int, days: Floats) -> Figure:
    log, rows, limits, data = track.readings, _rows(track, life), track.limits, []
    kept, left_out = rows[track.doubt[rows] == ""], rows[track.doubt[rows] != ""]
    if track.state[life] not in _UNFITTED and len(kept) > 2:
        # The line holds from the last jump in level.
        since = days[days >= log.at[rows[track.jumped[rows]]].max(initial=-np.inf)]
        value, error = _fitted(track, life, since)
        error = error * ndtri((1 + track.usage.history.confidence) / 2)
        data += band(_moments(since), value - error, value + error, _("Bounds"))
        data.append(line(_moments(since), value, _("Drift")))
    data.append(_dots(log.at[kept], log.value[kept], _("Readings")))
    if len(left_out):
        # One reading in another unit would flatten all the rest.
        near = np.clip(log.value[left_out], *_reach(track, log.value[kept]))
        dots = _dots(log.at[left_out], near, _("Left out"), color=BAD, symbol="x", size=9)
        data.append(
            dots | {"text": _dots(log.at[left_out], log.value[left_out], "")["y"], "hoverinfo": "x+text"}
        )
    for count, limit in enumerate(side for side in (limits.lower, limits.upper) if math.isfinite(side)):
        trace = line(_moments(days[[0, -1]]), [limit, limit], _("Limit"), BAD, dash="dash")
        data.append(trace | {"showlegend": not count})
    return chart(data, _("Date"), track.facts.unit or _("Value"), xaxis={"type": "date"}, showlegend=True)


def _reach(track: Track, believed: Floats) -> tuple[float, float]:
    values = np.append(believed, track.limits.nominal)
    return values.min() - 1.5 * track.limits.span, values.max() + 1.5 * track.limits.span


def index(lives: Lives, days: Floats) -> Figure | None:
    """A point for each day of diagnosis; a parameter not read that day keeps its last value."""
    series = []
    for track, life in lives:
        rows = _rows(track, life)
        if track.limits.given and len(rows := rows[track.doubt[rows] == ""]):
            series.append((track, life, np.floor(track.readings.at[rows]), track.readings.value[rows]))
    if not series:
        return None
    read = np.unique(np.concatenate([at for *_life, at, _values in series]))
    points, curve = np.ones(len(read)), np.ones(len(days))
    for track, life, at, values in series:
        points *= np.r_[1, track.limits.condition(values)][np.searchsorted(at, read, side="right")]
        fitted = values[-1] if track.state[life] in _UNFITTED else _fitted(track, life, days)[0]
        curve *= track.limits.condition(fitted)
    data = [line(_moments(days), curve, _("Fitted curve"))] if len(read) > 2 else []
    data.append(_dots(read, points, _("Diagnoses")))
    return chart(
        data, _("Date"), _("Condition index"), xaxis={"type": "date"}, yaxis={"range": [-0.03, 1.05]}
    )


def reliability(measured: Measured, node: int, sudden: Sudden, curves: Curves) -> Figure:
    ahead, wear = np.linspace(0, RELIABILITY_DAYS, 29), measured.wear
    inside = np.array([wear.inside(days)[np.searchsorted(wear.nodes, node)] for days in ahead])
    dates = _moments(measured.history.end + ahead)
    data = [
        line(dates, sudden.reliability(ahead, curves) * inside, _("Both together"), ACCENT, width=3),
        line(dates, sudden.reliability(ahead, curves), _("No sudden failure"), MUTED, dash="dot"),
        line(dates, inside, _("Inside the limits"), SERIES[1], dash="dashdot"),
        line(dates[[0, -1]], [sudden.level] * 2, _("Required level"), BAD, dash="dash", width=1),
    ]
    return chart(data, _("Date"), _("Probability"), xaxis={"type": "date"}, yaxis={"tickformat": ".0%"})
