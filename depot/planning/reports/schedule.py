from collections.abc import Iterator
from datetime import date
from functools import cache
from typing import Any

from django.utils.translation import gettext_lazy as _

from depot.planning.reasons import reason_text
from fleet.models import Service
from fleet.tables import Column
from reliability.models import Run
from reliability.reports import Report


def schedule_rows(run: Run) -> Iterator[dict[str, Any]]:
    """By date and vehicle; the jobs that found no room come last."""
    by_vehicle = run.section("visits")
    visits = [(own["vehicle"], visit) for own in run.result("fleet") for visit in by_vehicle[own["id"]]]
    words = cache(lambda reason: reason_text(dict(reason)))
    for vehicle, visit in sorted(visits, key=lambda pair: (pair[1]["date"] is None, pair[1]["date"] or "")):
        day = visit["date"] and date.fromisoformat(visit["date"])
        for job in visit["jobs"]:
            yield {
                "vehicle": vehicle,
                "date": day,
                **{key: job[key] for key in ("equipment", "position", "action", "minutes")},
                "due_on": date.fromisoformat(job["due_on"]),
                "late": job["late"],
                "reason": words(tuple(job["reason"].items())),
            }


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
        ],
        schedule_rows,
        words={"action": lambda action: str(Service.Action(action).label)},
    )
]
