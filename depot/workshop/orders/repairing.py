"""Writes into the log that an open defect has been put right."""

from datetime import datetime, timedelta
from typing import NamedTuple

from depot.workshop.reading_defects import is_from_reading
from fleet.models import Incident
from fleet.records import INCIDENTS, SERVICES, Batch, Row, save


class Repair(NamedTuple):
    at: datetime
    remedy: str = ""
    order_id: int | None = None
    done_by: str = ""
    minutes: float | None = None  # of labour
    downtime_minutes: float | None = None  # default: from the incident until `at`
    serial: str = ""


def put_right(batch: Batch, defect: Incident, repair: Repair) -> None:
    """The incident's remedy is the record of a repair. Only a serial number or a reading needs a service."""
    order = str(repair.order_id or "")
    row: Row = {"under_repair": False, "deferred": False, "order": defect.order or order}
    row |= {"remedy": repair.remedy or defect.remedy} | _durations(batch, defect, repair)
    save(batch, INCIDENTS, row, defect.pk)
    if repair.serial or is_from_reading(defect):
        service = {"vehicle": defect.vehicle.number, "date": max(repair.at, defect.at), "order": order}
        service |= {"equipment": defect.equipment.code, "position": defect.position or 1}
        service |= {"action": row["remedy"] or Incident.Remedy.REPAIR, "serial": repair.serial}
        save(batch, SERVICES, service | {"by_condition": is_from_reading(defect), "done_by": repair.done_by})


def _durations(batch: Batch, defect: Incident, repair: Repair) -> Row:
    labour, downtime = repair.minutes or defect.repair_minutes, defect.downtime_minutes
    if defect.under_repair:
        downtime = downtime_until(batch, defect, repair.at)
        downtime = downtime if repair.downtime_minutes is None else repair.downtime_minutes
    if downtime is not None:
        downtime = max(downtime, labour or 0)
    return {"downtime_minutes": downtime, "repair_minutes": labour}


def downtime_until(batch: Batch, defect: Incident, end: datetime) -> float | None:
    """In minutes. A depot that is pinned to the past cannot tell it of a repair begun back then."""
    elapsed = end - defect.at
    if batch.depot.as_of and not timedelta() <= elapsed <= timedelta(days=1):
        return None
    return max(round(elapsed / timedelta(minutes=1)), 0)
