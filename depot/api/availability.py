from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django.utils.translation import gettext as _
from rest_framework.request import Request
from rest_framework.response import Response

from depot.api.endpoint import Endpoint
from depot.api.paging import PAGING, page_of
from depot.api.records.filters import DAYS, day_range
from depot.api.reports import run_facts
from depot.workshop.dispatch import DayAvailability, Standing, availability_by_day
from fleet.errors import Refused
from fleet.records.fields import Field
from fleet.snapshot import snapshot
from reliability.results import latest_run


class Availability(Endpoint):
    def parameters(self, method: str) -> Sequence[Field]:
        return (*DAYS, *PAGING)

    def get(self, request: Request) -> Response:
        today = self.depot.today
        end = today + timedelta(self.depot.horizon_days - 1)
        first, last = day_range(self.query)
        if (first and first > end) or (last and last < today):
            message = _("Choose a day of the plan, from %(first)s to %(last)s.")
            raise Refused(message % {"first": today, "last": end}, "date")
        with snapshot():
            run = latest_run(self.depot)
            days = availability_by_day(self.depot, run, (min(last or end, end) - today).days + 1)
        days = [day for day in days if day.day >= (first or today)]
        return Response(run_facts(run) | page_of(self, len(days), lambda part: map(_day, days[part])))


def _day(day: DayAvailability) -> dict[str, Any]:
    return {
        "date": day.day,
        "in_service": len(day.in_service),
        "ready": day.ready,
        "peak": day.peak,
        "spare": day.spare,
        "ready_vehicles": list(day.ready_vehicles.values()),
        "away_vehicles": [number for number, _absence in day.away],
        "shifts": [
            {
                "shift": each.shift.code,
                "needed": each.shift.vehicles_needed,
                "ready": len(each.ready_vehicles),
            }
            for each in day.shifts
        ],
        "exceptions": [_standing(standing) for standing in day.standings],
    }


def _standing(standing: Standing) -> dict[str, Any]:
    reasons = [
        {"cause": obstacle.cause, "since": obstacle.since, "text": obstacle.text}
        for obstacle in standing.obstacles
    ]
    return {
        "vehicle": standing.vehicle,
        "state": standing.state,
        "safety": standing.is_unsafe,
        "reasons": reasons,
    }
