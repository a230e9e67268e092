from collections.abc import Iterator
from datetime import date
from functools import cache
from typing import Any

from django.utils.translation import gettext_lazy as _

from depot.planning.stored import Visit, job_reason
from depot.workshop.models.orders import JOB_ACTIONS
from depot.workshop.reasons import reason_text
from fleet.tables import Column
from reliability.models import Run
from reliability.reports import Report

VISITS_AT_A_TIME = 60


def schedule_rows(run: Run) -> Iterator[dict[str, Any]]:
    """By date and vehicle; the jobs that found no room come last."""
    words = cache(lambda reason: reason_text(dict(reason)))
    for vehicle, visit in _visits_by_date(run):
        day = visit["date"] and date.fromisoformat(visit["date"])
        for job in visit["jobs"]:
            yield {
                "vehicle": vehicle,
                "date": day,
                **{key: job[key] for key in ("equipment", "action", "minutes")},
                "position": job["position"] or None,
                "package": job.get("package"),
                "shift": visit["shift"],
                "trade": job["trade"] or None,
                "due_on": date.fromisoformat(job["due_on"]),
                "late": job["late"],
                "reason": words(tuple(job_reason(job).items())),
            }


def _visits_by_date(run: Run) -> Iterator[tuple[str, Visit]]:
    """Vehicles are read as they come up, so that the first page of a large fleet reads few."""
    places = [
        (brief["date"], own, index)
        for own in run.result("fleet")
        for index, brief in enumerate(own["visits"])
    ]
    places.sort(key=lambda place: (place[0] is None, place[0] or ""))
    read: dict[int, list[Visit]] = {}
    for start in range(0, len(places), VISITS_AT_A_TIME):
        batch = places[start : start + VISITS_AT_A_TIME]
        if unread := {own["id"] for _day, own, _index in batch} - read.keys():
            read |= run.section("visits", only=unread)
        yield from ((own["vehicle"], read[own["id"]][index]) for _day, own, index in batch)


REPORTS = [
    Report(
        "schedule",
        _("Schedule"),
        _("Every job within the days planned, with its reason. A job with no date found no room."),
        [
            Column("vehicle", _("Vehicle")),
            Column("date", _("Date")),
            Column("equipment", _("Equipment")),
            Column("position", _("Position")),
            Column("action", _("Action")),
            Column("minutes", _("Minutes")),
            Column("due_on", _("Due on")),
            Column("late", _("Late")),
            Column("reason", _("Reason")),
            Column("package", _("Package")),
            Column("shift", _("Shift")),
            Column("trade", _("Trade")),
        ],
        schedule_rows,
        words={"action": lambda action: str(JOB_ACTIONS[action])},
        kept_by_quick_runs=True,
    )
]
