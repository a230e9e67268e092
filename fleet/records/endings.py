"""From when something ended to how long it lasted."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

from fleet.errors import Refused


def end_moment(start: datetime, end: date | time, zone: ZoneInfo) -> datetime:
    """A bare time is the next such after the start: 23:05 to 01:15 passes midnight."""
    local = start.astimezone(zone)
    if isinstance(end, time):
        days = (local.date() + timedelta(days=ahead) for ahead in range(-1 if end.tzinfo else 0, 3))
        # On the night when clocks go back, an hour comes twice.
        moments = (
            datetime.combine(day, end.replace(fold=fold), end.tzinfo or zone).astimezone(UTC)
            for day in days
            for fold in (0, 1)
        )
        # A start at 09:50:30 and an end at 09:50 are not a day apart.
        return max(start, next(moment for moment in moments if moment >= start.replace(second=0)))
    if not isinstance(end, datetime):
        end = datetime.combine(end, time())
    moment = (end if end.tzinfo else end.replace(tzinfo=zone)).astimezone(UTC)
    if moment < start:
        raise Refused(_("Comes before the start."))
    return moment


def minutes_until(start: datetime, timed: bool, end: date | time, zone: ZoneInfo) -> float:
    """`timed` says whether the start has a time of day. Two bare dates give whole days."""
    end_timed = isinstance(end, time | datetime)
    if isinstance(end, datetime) and not timed:
        end_timed = end.time() != time()  # A spreadsheet gives a date its midnight.
    if end_timed and not timed:
        raise Refused(_("Gives no downtime without the time at which it began."))
    minutes = (end_moment(start, end, zone) - start) / timedelta(minutes=1) if timed == end_timed else 0
    if not end_timed and not minutes:
        raise Refused(_("Gives no downtime without its time of day."))
    return minutes
