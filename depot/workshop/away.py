"""Which vehicles are in service but not at the depot's disposal: by a record, or as a run inferred."""

from datetime import date
from typing import NamedTuple

from django.db.models import QuerySet

from fleet.models import Absence, Depot
from reliability.models import Run
from reliability.presence import SIGNS, inferences


class Away(NamedTuple):
    vehicle_id: int
    first_day: date
    last_day: date | None
    reason: str
    absence_id: int | None = None  # None where it is only inferred

    def covers(self, day: date) -> bool:
        return self.first_day <= day <= (self.last_day or day)


def absences_on(depot: Depot, day: date) -> QuerySet[Absence]:
    return Absence.objects.filter(depot=depot, first_day__lte=day).exclude(last_day__lt=day)


def away_from_today(depot: Depot, run: Run | None) -> list[Away]:
    """The inferred come first. No safety work is planned for them, so they must not pass for ready."""
    recorded = Absence.objects.filter(depot=depot).exclude(last_day__lt=depot.today).order_by("first_day")
    gone = [row for row in inferences(run) if not row["planned"]]
    return [Away(row["id"], row["from"], None, str(SIGNS[row["sign"]])) for row in gone] + [
        Away(*row) for row in recorded.values_list("vehicle", "first_day", "last_day", "reason", "pk")
    ]
