"""Conditions on the day of a log's entries, in the depot's zone, that the index on `at` can serve."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from django.db.models import Q
from django.db.models.functions import TruncDate
from django.db.models.lookups import GreaterThanOrEqual, LessThanOrEqual


def from_day(day: date, zone: ZoneInfo) -> Q:
    early, late = _midnights(day, zone)
    if early == late:
        return Q(at__gte=early)
    return Q(at__gte=early) & (Q(at__gte=late) | Q(GreaterThanOrEqual(TruncDate("at", tzinfo=zone), day)))


def up_to_day(day: date, zone: ZoneInfo) -> Q:
    early, late = _midnights(day + timedelta(days=1), zone)
    if early == late:
        return Q(at__lt=late)
    return Q(at__lt=late) & (Q(at__lt=early) | Q(LessThanOrEqual(TruncDate("at", tzinfo=zone), day)))


def _midnights(day: date, zone: ZoneInfo) -> list[datetime]:
    """They differ where the clocks change across midnight. Between them, an entry may be of either day."""
    return sorted(datetime.combine(day, time(fold=fold), zone).astimezone(UTC) for fold in (0, 1))
