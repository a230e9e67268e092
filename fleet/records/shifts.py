"""The fields and checks of shifts, crews and trades."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.models import Crew, EquipmentType, Package, Shift, Vehicle
from fleet.models.depot import WEEKDAYS
from fleet.models.shifts import minutes_of_week
from fleet.names import fold
from fleet.records.fields import Text, Time
from fleet.records.kind import Columns
from fleet.records.lookup import Lookup

MOST_SHIFTS, MOST_CREWS = 30, 20
_DAY_NAMES = (
    "monday mon mo понедельник пн пон",
    "tuesday tue tues tu вторник вт",
    "wednesday wed we среда ср",
    "thursday thu thur thurs th четверг чт",
    "friday fri fr пятница пт",
    "saturday sat sa суббота сб",
    "sunday sun su воскресенье вс",
)
_DAYS = {name: day for day, names in enumerate(_DAY_NAMES) for name in names.split()}
_SPANS = {
    name: span
    for span, names in (
        ("mon-sun", "all, daily, every day, *, все, ежедневно, каждый день"),
        ("mon-fri", "weekdays, будни"),
        ("sat-sun", "weekend, weekends, выходные"),
    )
    for name in names.split(", ")
}


@dataclass(frozen=True)
class Clock(Time):
    """A time on the depot's own clock, to the minute. 24:00 is midnight."""

    def clean(self, value: Any) -> time:
        clock = time() if value in ("24:00", "24:00:00") else super().clean(value)
        if clock.tzinfo:
            raise Refused(_("Give the depot's own time, with no offset."))
        return (
            (datetime.combine(date.min, clock) + timedelta(seconds=30))
            .time()
            .replace(second=0, microsecond=0)
        )


@dataclass(frozen=True)
class Weekdays(Text):
    """Stored like "mon;tue", and the whole week as nothing."""

    def clean(self, value: Any) -> str:
        text = super().clean(value).casefold()
        text = re.sub(r"\s*[-–—]\s*|\sto\s", "-", _SPANS.get(text, text).replace(".", " "))
        days: set[int] = set()
        for span in re.findall(r"[^\s;,/]+", text) or [""]:
            ends = [_DAYS.get(name, -1) for name in span.split("-")]
            if -1 in ends or len(ends) > 2:
                raise Refused(_("Write days of the week like mon;tue;wed or mon-fri."))
            days.update((ends[0] + step) % 7 for step in range((ends[-1] - ends[0]) % 7 + 1))
        return "" if len(days) == 7 else ";".join(WEEKDAYS[day] for day in sorted(days))


def check_shift(record: Columns, lookup: Lookup) -> None:
    shifts = list(Shift.objects.filter(depot=lookup.depot))
    others = [shift for shift in shifts if shift.pk != record.get("id")]
    if len(others) >= MOST_SHIFTS:
        raise Refused(_("A depot can have at most %(count)d shifts.") % {"count": MOST_SHIFTS}, "code")
    own = minutes_of_week(record["starts"], record["ends"], record["days"])
    for other in others:
        vars(other).update(lookup.shifts_to_come.get(other.key, {}))
        if own & minutes_of_week(other.starts, other.ends, other.days):
            message = _(
                "Overlaps the shift “%(shift)s” (%(hours)s), so bays and vehicles would be counted twice. "
                "Let one begin when the other ends."
            )
            raise Refused(message % {"shift": other, "hours": other.hours}, "starts")
    needed = record["vehicles_needed"]
    if not any(shift.pk == record.get("id") and shift.vehicles_needed == needed for shift in shifts):
        # An empty depot may be set up before its vehicles are loaded.
        fleet = Vehicle.objects.filter(depot=lookup.depot).exclude(retired_on__lte=lookup.depot.today).count()
        if 0 < fleet < needed:
            message = _("A shift cannot need more vehicles than the fleet has: %(count)d.")
            raise Refused(message % {"count": fleet}, "vehicles_needed")


def check_crew(record: Columns, lookup: Lookup) -> None:
    if "id" not in record and Crew.objects.filter(shift=record["shift_id"]).count() >= MOST_CREWS:
        raise Refused(_("A shift can have at most %(count)d trades.") % {"count": MOST_CREWS}, "trade")
    spell_trade(record, lookup, Crew)


def spell_trade(record: Columns, lookup: Lookup, own_table: Any) -> None:
    """A trade takes the spelling that it already has in the depot, so that its jobs find their crew."""
    for table in (Crew, Package, EquipmentType) if record.get("trade") else ():
        others = table._default_manager.filter(depot=lookup.depot)
        others = others.exclude(pk=record.get("id", 0) if table is own_table else 0)
        for trade in others.values_list("trade", flat=True).distinct():
            if fold(trade) == fold(record["trade"]):
                record["trade"] = trade
                return
