"""A vehicle's dates in service must hold its own records."""

from datetime import date, datetime, time, timedelta

from django.db.models import Q
from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.models import Depot, Incident, OdometerReading, Reading, Service

# A vehicle is checked before its first day on the line, and its meter is read after the last.
HANDOVER = timedelta(days=31)
Life = tuple[date | None, date | None]


class OutsideLife(Refused):
    """The row may be another vehicle's, so none of its cells can be kept."""


def midnight(depot: Depot, day: date) -> datetime:
    return datetime.combine(day, time(), depot.zone)


def refuse_stranding(depot: Depot, pk: int, old: Life, new: Life, after_revision: int = 0) -> None:
    """Refuses new dates that shut out entries which the old ones held."""
    for field, was, now in zip(("in_service_from", "retired_on"), old, new, strict=True):
        if now is None or now == was:
            continue
        moments: list[datetime] = []
        for model in (Incident, Service, OdometerReading, Reading):
            grace = timedelta() if model is Incident else HANDOVER
            entries = model._default_manager.filter(vehicle=pk, revision__gt=after_revision)
            entries = entries.filter(_outside(depot, field, now, grace))
            moments += entries.exclude(_outside(depot, field, was, grace)).values_list("at", flat=True)
        if moments:
            first, last = (pick(moments).astimezone(depot.zone).date() for pick in (min, max))
            raise OutsideLife(_advice(field) % {"count": len(moments), "first": first, "last": last}, field)


def _outside(depot: Depot, field: str, day: date | None, grace: timedelta) -> Q:
    if day is None:
        return Q(pk__in=[])
    if field == "in_service_from":
        return Q(at__lt=midnight(depot, day - grace))
    return Q(at__gte=midnight(depot, day + timedelta(1) + grace))


def _advice(field: str) -> str:
    if field == "in_service_from":
        return _(
            "The vehicle has earlier records: %(count)d, from %(first)s to %(last)s. Correct this date or "
            "theirs. If a new vehicle takes over the number, retire the old one, then add the new one."
        )
    return _(
        "The vehicle has later records: %(count)d, from %(first)s to %(last)s. Correct this date or theirs. "
        "If they are a new vehicle's, import a list with a row and dates for each of the two vehicles."
    )
