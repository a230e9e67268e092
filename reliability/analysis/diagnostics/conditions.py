"""Each measured node's condition, as plain JSON. `reliability.risk` puts it into words."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from reliability.analysis.diagnostics.remaining import Wear, remaining_days, wearing_lives
from reliability.analysis.diagnostics.tracks import Track
from reliability.history import History, to_date
from reliability.methods.arrays import Floats, Ints
from reliability.methods.forecast.trials import AHEAD_DAYS
from reliability.storable import plain

Condition = dict[str, Any]

# Which of a node's parameters speaks for it, where none has a remaining life.
_URGENCY = ("past_limit", "drifting", "idle", "few", "flat", "improving", "no_limit")


def conditions(history: History, tracks: list[Track], wear: Wear) -> dict[int, Condition]:
    """By node. Each has the entry of its most urgent parameter, and all the entries under "parameters"."""
    steady = replace(wear, pace_error=np.zeros(len(wear.owner)))
    each = iter(_remaining(history, wear.nodes[wear.owner], wear.each_inside, steady.each_inside))
    entries: defaultdict[int, list[Condition]] = defaultdict(list)
    for track in tracks:
        remaining = {life: next(each) for life in wearing_lives(track).tolist()}
        for life in track.running.tolist():
            entries[int(track.lives.node[life])].append(_entry(track, life) | remaining.get(life, {}))
    found = {node: _of_node(parameters) for node, parameters in entries.items()}
    together = _remaining(history, wear.nodes, wear.inside, steady.inside)
    for node, left, inside in zip(wear.nodes.tolist(), together, wear.inside(AHEAD_DAYS), strict=True):
        found[node] |= left | {"limit_risk": max(round(1 - float(inside), 4), 1e-4)}
    return found


def _entry(track: Track, life: int) -> Condition:
    facts, log, lives = track.facts, track.readings, track.lives
    last, latest = lives.last[life], lives.latest[life]
    entry = {
        "parameter_id": facts.id,
        "parameter": facts.name or facts.code,
        "unit": facts.unit,
        "state": str(track.state[life]),
        "readings": int(lives.believed[life]),
        "value": None,
        "read_on": None,
        "index": None,
        "retake": None,
        "remaining_days": None,
        "remaining_km": None,
    }
    if latest >= 0:
        entry |= {"value": float(log.value[latest]), "read_on": to_date(log.at[latest]).isoformat()}
        entry["index"] = float(track.limits.condition(log.value[latest])) if track.limits.given else None
    if cause := track.to_retake(life):
        entry["retake"] = {
            "id": int(log.id[last]),
            "cause": cause,
            "parameter": entry["parameter"],
            "value": float(log.value[last]),
            "unit": facts.unit,
            "on": to_date(log.at[last]).isoformat(),
        }
    return entry


def _remaining(history: History, nodes: Ints, inside: Any, inside_at_steady_pace: Any) -> list[Condition]:
    """Each is the median with its lower and upper bound; a bound that is not in sight is None.

    How far the vehicle will run each day is a doubt about the days, and not about the distance.
    """
    days = remaining_days(inside, len(nodes), history.confidence)
    daily_km = history.mileage.km_per_day[history.nodes.vehicle[nodes]]
    km = remaining_days(inside_at_steady_pace, len(nodes), history.confidence) * np.where(
        daily_km > 0, daily_km, np.nan
    )

    def bounded(values: list[float]) -> list[float | None] | None:
        return plain(values) if math.isfinite(values[0]) else None

    rows = zip(days.round(1).T.tolist(), km.round(-2).T.tolist(), strict=True)
    return [{"remaining_days": bounded(days), "remaining_km": bounded(km)} for days, km in rows]


def _of_node(parameters: list[Condition]) -> Condition:
    urgent = min(
        parameters, key=lambda p: (_URGENCY.index(p["state"]), (p["remaining_days"] or [math.inf])[0])
    )
    indices = [entry["index"] for entry in parameters if entry["index"] is not None]
    return {key: value for key, value in urgent.items() if key != "retake"} | {
        "index": math.prod(indices) if indices else None,
        "limit_risk": 0.0,
        "retakes": [entry["retake"] for entry in parameters if entry["retake"]],
        "parameters": parameters,
    }


def first_past_limit(history: History, tracks: list[Track]) -> Floats:
    """For each node that is past a limit, the day on which that was first read; inf for the others."""
    days = np.full(len(history.nodes), np.inf)
    for track in tracks:
        held = (track.state == "past_limit") & np.isinf(track.lives.ended)
        rows = held[track.life] & (track.doubt == "") & (track.limits.used(track.readings.value) > 1)
        np.minimum.at(days, track.lives.node[track.life[rows]], np.floor(track.readings.at[rows]))
    return days
