"""The past dates that a backtest forecasts from."""

from datetime import date
from hashlib import blake2b

import numpy as np

from reliability.analysis.quality import QUIET_DAYS
from reliability.history import History, to_date, to_day
from reliability.history.calendar import month_starts
from reliability.methods.forecast.trials import AHEAD_DAYS
from reliability.storable import RESULT_FORMAT

MOST_ORIGINS = 12


def origins(history: History, since: date | None = None) -> list[float]:
    """Firsts of months with four weeks of records on each side: from `since`, or in the log's later half."""
    if not len(history.incidents):
        return []
    newest = max(log.at.max() for log in (history.incidents, history.services) if len(log))
    # Months after the log has stopped would score every forecast against nothing.
    end = np.floor(newest) + 1 if history.end - newest > QUIET_DAYS else history.end
    start = max(history.start, np.floor(history.incidents.at.min()) - QUIET_DAYS)
    months = [float(day) for day in month_starts(start, end) if day + AHEAD_DAYS <= end]
    holes = history.silences.take(history.silences.left_out)
    months = [day for day in months if not ((holes.start < day + AHEAD_DAYS) & (holes.end > day)).any()]
    chosen = [day for day in months if day >= to_day(since)] if since else months[len(months) // 2 :]
    return [day for day in chosen[0 if since else -MOST_ORIGINS :] if day - AHEAD_DAYS >= start]


def origin_stamps(history: History) -> dict[str, str]:
    """For each of the usual origins, a digest of what its score rests on. Today's records change none."""
    days = origins(history)
    if not days:
        return {}
    incidents, services, odometer, fleet = (
        history.incidents,
        history.services,
        history.odometer,
        history.vehicles,
    )
    logs = (
        (
            incidents,
            [incidents.type, incidents.position, incidents.failure, incidents.at_release, incidents.replaced],
        ),
        (services, [services.type, services.position, services.action]),
        (odometer, [odometer.odometer_km, odometer.new_meter, odometer.confirmed]),
    )
    ends, sums = np.array(days) + AHEAD_DAYS, []
    for log, columns in logs:
        period, weight = np.searchsorted(ends, log.at, side="right"), log.id % 9973 + 1.0
        for column in (log.at, fleet.id[log.vehicle], *columns):
            sums.append(np.cumsum(np.bincount(period, weight * column, len(days) + 1))[:-1])
    catalogue = repr((RESULT_FORMAT, history.start, history.types, history.models)).encode() + b"".join(
        column.tobytes() for column in (fleet.id, fleet.entered, fleet.retired, fleet.model, fleet.from_log)
    )
    away = history.absences.merged()
    absences = np.c_[away.vehicle, away.start, away.end]
    return {
        to_date(day).isoformat(): blake2b(
            catalogue + part.tobytes() + absences[away.start < day + AHEAD_DAYS].tobytes(), digest_size=8
        ).hexdigest()
        for day, part in zip(days, np.transpose(sums), strict=True)
    }
