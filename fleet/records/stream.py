"""Alerts that a program posts. They come by the thousand, so they are tallied instead of recorded as changes.

They leave the depot's revision alone, unless a receiver of `alerts_streamed` finds news among them.
"""

from datetime import datetime, time

from django.db.models import F
from django.dispatch import Signal
from django.utils import timezone

from fleet.models import AlertTally, Depot

# Sent inside the transaction, with `batch`. A receiver that counts a change on it raises the revision.
alerts_streamed = Signal()


def tally(depot: Depot, who: str, moments: list[datetime]) -> None:
    now, midnight = timezone.now(), datetime.combine(depot.today, time(), depot.zone)
    late = sum(moment < midnight for moment in moments)
    row, _new = AlertTally.objects.get_or_create(depot=depot, day=now.astimezone(depot.zone).date(), who=who)
    AlertTally.objects.filter(pk=row.pk).update(
        written=F("written") + len(moments),
        late=F("late") + late,
        last_late_at=now if late else F("last_late_at"),
    )
