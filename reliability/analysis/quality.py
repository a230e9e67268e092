"""What in the records could mislead the analysis, and each vehicle's mileage."""

from typing import Any

import numpy as np

from reliability.analysis.exposure import (
    doubted_entries,
    inferred_rows,
    listed_silences,
    stray_incidents,
    stray_services,
)
from reliability.history import History, to_date
from reliability.methods.arrays import Floats, series_key
from reliability.storable import Sections, plain

QUIET_DAYS = 31
LISTED = 500
DUPLICATE_MINUTES = 30
# A vehicle is silent when its own rate of records would have given this many since its last one.
SILENT_EXPECTED_RECORDS, SILENT_LEAST_DAYS = 7, 30


def mileage_rows(history: History) -> dict[int, Any]:
    """The section "mileage"."""
    vehicles, mileage = history.vehicles, history.mileage
    counts = np.bincount(history.odometer.vehicle[mileage.suspect], minlength=len(vehicles))
    today_km = mileage.km_at(np.arange(len(vehicles)), history.end)
    by_vehicle = {
        int(vehicles.id[index]): {
            "vehicle": vehicles.number[index],
            "km": mileage.last_km[index],
            "km_per_day": mileage.km_per_day[index],
            "suspect_readings": counts[index],
            "read_on": None if np.isnan(mileage.last_day[index]) else to_date(mileage.last_day[index]),
            "km_today": today_km[index],
        }
        for index in range(len(vehicles))
    }
    return plain(by_vehicle)


def quality_sections(history: History) -> Sections:
    """ "quality" and "presence", with lists for the data-quality page."""
    duplicates, doubted = _duplicates(history), doubted_entries(history)
    quality = {
        "suspect_count": int(history.mileage.suspect.sum()),
        "suspects": _suspects(history),
        "duplicate_count": len(duplicates),
        "duplicates": duplicates[:LISTED],
        "silent": _silent(history),
        "date_count": len(doubted),
        "dates": doubted[:LISTED],
        "holes": listed_silences(history),
    }
    return plain({"quality": {0: quality}, "presence": {0: inferred_rows(history)}})


def _suspects(history: History) -> list[dict[str, Any]]:
    log, mileage = history.odometer.take(history.mileage.suspect), history.mileage
    log = log.take(np.argsort(-log.at, kind="stable")[:LISTED])
    expected = mileage.km_at(log.vehicle, log.at) - mileage.meter_offset_at(log.vehicle, log.at)
    first = log.at < mileage.first_day[log.vehicle]
    lost_digit = (log.odometer_km * 7 < expected) & (log.odometer_km * 14 > expected)
    cause = np.select(
        [lost_digit, first | np.isnan(expected), log.odometer_km > expected],
        ["digit", "first", "jump"],
        "drop",
    )
    rows = zip(log.id, expected, cause, strict=True)
    return [{"id": id, "expected_km": km, "cause": why} for id, km, why in rows]


def _duplicates(history: History) -> list[list[int]]:
    """Pairs of incidents of one node and kind within half an hour, newest first."""
    log = history.counted_incidents
    close = np.diff(series_key(log.node, log.at)) * 1440 <= DUPLICATE_MINUTES + 1e-3
    first = np.flatnonzero(close & (log.failure[1:] == log.failure[:-1]))
    # One inspection may well find two defects, which their notes then tell apart.
    first = first[log.failure[first] | ~log.at_inspection[first]]
    first = first[np.argsort(-log.at[first], kind="stable")]
    return np.c_[log.id[first], log.id[first + 1]].tolist()


def _newest_records(history: History) -> tuple[Floats, Floats]:
    """For each vehicle, the time of its newest record and the number of days that have one."""
    newest, days = np.full(len(history.vehicles), -np.inf), np.zeros(len(history.vehicles))
    for log in (history.incidents, history.services, history.odometer, history.readings):
        np.maximum.at(newest, log.vehicle, log.at)
        key = np.sort(series_key(log.vehicle, np.floor(log.at - history.start))[log.at >= history.start])
        vehicle = key[np.diff(key, prepend=-1) != 0] // series_key(1, 0)
        days = np.maximum(days, np.bincount(vehicle.astype(int), minlength=len(days)))
    return newest, days


def _silent(history: History) -> list[dict[str, Any]]:
    newest, record_days = _newest_records(history)
    since = np.maximum(newest, history.vehicle_start)
    everyone = np.arange(len(since))
    active_days, quiet_days = (
        history.exposed_days(everyone, until=since),
        history.exposed_days(everyone, since),
    )
    fleet_rate = record_days.sum() / max((active_days + quiet_days).sum(), 1)
    rate = np.where(record_days >= 5, record_days / np.maximum(active_days, SILENT_LEAST_DAYS), fleet_rate)
    silent = (
        history.in_service & (quiet_days > SILENT_LEAST_DAYS) & (quiet_days * rate > SILENT_EXPECTED_RECORDS)
    )
    return [
        {
            "id": history.vehicles.id[index],
            "vehicle": history.vehicles.number[index],
            "last_on": to_date(newest[index]) if np.isfinite(newest[index]) else None,
            "days": int(history.end - since[index]),
        }
        for index in sorted(np.flatnonzero(silent), key=lambda index: -quiet_days[index])
    ]


def record_warnings(history: History) -> list[dict[str, Any]]:
    """`reliability.warnings` puts each into words."""
    warnings, inferred = _silence_warnings(history), history.inferred
    strays = int(stray_incidents(history).sum())
    if count := strays + int(stray_services(history).sum()):
        warnings.append({"code": "stray", "count": count})
    if gone := len(np.unique(inferred.vehicle[np.isinf(inferred.end)])):
        warnings.append({"code": "gone", "count": gone})
    if count := len(np.unique(inferred.vehicle)) - gone:
        warnings.append({"code": "inferred", "count": count})
    if from_log := int(history.vehicles.from_log.sum()):
        warnings.append({"code": "from_log", "count": from_log})
    if uncounted := len(history.incidents) - len(history.counted_incidents) - strays:
        warnings.append({"code": "uncounted", "count": uncounted})
    if unplaced := int(history.unplaced(history.counted_incidents).sum()):
        warnings.append({"code": "unplaced", "count": unplaced})
    if suspect := int(history.mileage.suspect.sum()):
        warnings.append({"code": "suspect", "count": suspect})
    if unread := _unread_vehicles(history):
        warnings.append({"code": "unread", "count": unread})
    return plain(warnings)


def _unread_vehicles(history: History) -> int:
    """Those in service that have a package with a limit by a meter, and no reading of that meter."""
    unread = np.zeros(len(history.vehicles), bool)
    for package in history.packages:
        for limit, meter in (
            (package.every_km, history.mileage),
            (package.every_hours, history.running_hours),
        ):
            unread |= bool(limit) & np.isnan(meter.last_day) & history.has_package(package)
    return int((unread & history.in_service).sum())


def _silence_warnings(history: History) -> list[dict[str, Any]]:
    """The end of a log that has stopped; and the longest other silence of those left out, and of the rest."""
    warnings, silences, today = [], listed_silences(history), to_date(history.end)
    logs = [log for log in (history.incidents, history.services) if len(log)]
    newest = max((log.at.max() for log in logs), default=history.end)
    if history.end - newest > QUIET_DAYS:
        last = silences.pop() if silences and (today - silences[-1]["until"]).days == 1 else None
        code = "ended" if last and last["left_out"] else "quiet"
        warnings.append({"code": code, "newest": to_date(newest), "as_of": today})
    for code, left_out in (("hole", True), ("silence", False)):
        if like := [silence for silence in silences if silence["left_out"] == left_out]:
            longest = max(like, key=lambda silence: silence["days"])
            warnings.append({"code": code, "from": longest["from"], "until": longest["until"]})
    return warnings
