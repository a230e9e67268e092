"""What a run left out of exposure, and why: silences of the log, stray entries, and vehicles out of use."""

from datetime import date
from typing import Any

import numpy as np

from reliability.history import History, to_date
from reliability.history.coverage import Silences, entry_days, first_sound_day
from reliability.history.presence import Sign
from reliability.methods.arrays import Flags

# A vehicle that first shows more than this came from elsewhere, and was not new on that day.
USED_KM = 20_000


def _date(day: float) -> date | None:
    return to_date(day) if np.isfinite(day) else None


def listed_silences(history: History) -> list[dict[str, Any]]:
    """`until` is the last silent day. Those in which no vehicle was there to fail are passed over."""
    found = history.silences
    found = found.take(history.present((found.start + found.end) // 2).any(axis=0))
    served = _first_service(history)
    if not history.start_stated and served < history.start:
        found = Silences.joined(Silences.of(start=[served], end=history.start, left_out=True), found)
    return [
        {"from": to_date(start), "until": to_date(end - 1), "days": int(end - start), "left_out": left_out}
        for start, end, left_out in zip(found.start, found.end, found.left_out, strict=True)
    ]


def _first_service(history: History) -> float:
    return first_sound_day(entry_days(history.services.at)) if len(history.services) else np.inf


def stray_incidents(history: History) -> Flags:
    """Those that lie alone, far from the rest of the log: most often by a mistyped year."""
    at, holes = history.incidents.at, history.silences.take(history.silences.left_out)
    inside = ((at[:, None] >= holes.start) & (at[:, None] < holes.end)).any(axis=1)
    return (inside | (at < history.start) & (not history.start_stated)) & ~history.counts(history.incidents)


def stray_services(history: History) -> Flags:
    return (history.services.at < min(_first_service(history), history.start)) & (not history.start_stated)


def doubted_entries(history: History) -> list[dict[str, Any]]:
    """Strays, then incidents from a time when their vehicle was not there; the newest of each first."""
    log, stray = history.incidents, stray_incidents(history)
    misplaced = ~history.counts(log) & ~stray & (log.at >= history.start)
    away = history.away.holds(log.vehicle, log.at)
    parts = (
        ("incidents", "stray", log.take(stray)),
        ("services", "stray", history.services.take(stray_services(history))),
        ("incidents", "away", log.take(misplaced & away)),
        ("incidents", "not_in_service", log.take(misplaced & ~away)),
    )
    return [
        {"kind": kind, "id": pk, "cause": cause}
        for kind, cause, entries in parts
        for pk in entries.id[np.argsort(-entries.at, kind="stable")].tolist()
    ]


def inferred_rows(history: History) -> list[dict[str, Any]]:
    """`until` is the last day out of use. `record` names what confirming the row would store."""
    found, fleet, mileage = history.inferred, history.vehicles, history.mileage
    first_read = mileage.km_at(found.vehicle, mileage.first_day[found.vehicle])
    new = (found.sign == Sign.ARRIVED) & ~(first_read > USED_KM)
    record = np.select([new, found.sign == Sign.LEFT], ["in_service_from", "retired_on"], "absence")
    # Silent only of late: left out of exposure, but too soon to be taken for retired.
    recent = (found.sign == Sign.LEFT) & np.isfinite(found.end)
    return [
        {
            "id": fleet.id[vehicle],
            "vehicle": fleet.number[vehicle],
            "sign": Sign(found.sign[row]).name.lower(),
            "from": _date(found.start[row]) or to_date(history.start),
            "until": None if recent[row] else _date(found.end[row] - 1),
            "planned": bool(np.isfinite(found.end[row])),
            "doubtful": recent[row],
            "record": record[row],
        }
        for row, vehicle in enumerate(found.vehicle)
    ]
