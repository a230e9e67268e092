"""The plan as an iCalendar file: an event for each visit, over its shift or its whole day."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import UTC, date, datetime, timedelta
from hashlib import blake2b
from typing import NamedTuple

from django.db.models.functions import Coalesce
from django.utils import timezone
from django.utils.translation import gettext as _
from icalendar import Calendar, Event, Timezone, TimezoneStandard, vText

from depot.workshop.models import OrderJob
from depot.workshop.models.orders import JOB_ACTIONS
from depot.workshop.setup import shift_on, workshop_of
from depot.workshop.timetable import duration_text, proposed_visits, standing_orders
from fleet.models import Depot, Vehicle
from fleet.tables.writers import printable
from reliability.models import Run


class _Entry(NamedTuple):
    vehicle_id: int
    day: date
    # With the vehicle it identifies the event, so that an issued or moved visit replaces its proposal.
    # An order that the plan never proposed goes by its number.
    origin: str
    minutes: float
    jobs: list[tuple[str, int, str]]  # name, position, action
    revision: int | None = None  # of its order
    shift: str | None = None
    proposed_shift: str | None = None


def calendar_chunks(depot: Depot, run: Run, last: date) -> Iterator[bytes]:
    """Event by event: a large depot has tens of thousands."""
    calendar = Calendar({"VERSION": "2.0", "PRODID": "-//Depot Planner//Plan//EN"})
    calendar.add("X-WR-CALNAME", vText(_one_line(depot.name)))
    end = b"END:VCALENDAR\r\n"
    yield calendar.to_ical().removesuffix(end)
    numbers = dict(Vehicle.objects.filter(depot=depot).values_list("pk", "number"))
    actions = {action: str(label).lower() for action, label in JOB_ACTIONS.items()}
    entries: dict[tuple[int, str, str | None], _Entry] = {}
    workshop = workshop_of(depot)
    shifts = {shift.code: shift for shift in workshop.shifts}
    for entry in (*_ordered(depot, last), *_proposed(depot, run, last)):
        earlier = entries.setdefault((entry.vehicle_id, entry.origin, entry.proposed_shift), entry)
        if entry.vehicle_id in numbers:
            suffix = "" if earlier is entry else f"-{entry.revision or 'next'}"
            if entry.proposed_shift:
                suffix += f"-{blake2b(entry.proposed_shift.encode(), digest_size=4).hexdigest()}"
            shift = shifts.get(shift_on(workshop, entry.day, entry.shift) or "")
            span: Sequence[date] = (entry.day, entry.day + timedelta(1))
            if shift:
                span = [moment.astimezone(UTC) for moment in shift.span(entry.day, depot.time_zone)]
            uid = f"{depot.code}-{entry.vehicle_id}-{entry.origin}{suffix}@depot-planner"
            yield _event(entry, span, uid, numbers[entry.vehicle_id], actions, run.revision).to_ical()
    if not any(vehicle_id in numbers for vehicle_id, *_place in entries):
        yield _no_events().to_ical()
    yield end


def _one_line(text: str) -> str:
    """RFC 5545 allows no control character in a text."""
    return " ".join(printable(text).split())


def _no_events() -> Timezone:
    """A calendar must hold a component, and this one shows nothing."""
    standard = TimezoneStandard()
    standard.add("DTSTART", datetime(1970, 1, 1))
    standard.add("TZOFFSETFROM", timedelta())
    standard.add("TZOFFSETTO", timedelta())
    zone = Timezone({"TZID": "UTC"})
    zone.add_component(standard)
    return zone


def _event(
    entry: _Entry, span: Sequence[date], uid: str, number: str, actions: dict[str, str], revision: int
) -> Event:
    several = {name for name, position, _action in entry.jobs if position > 1}
    lines = [f"{n}{f' #{position}' if n in several else ''}: {actions[a]}" for n, position, a in entry.jobs]
    values = {"vehicle": _one_line(number), "duration": duration_text(entry.minutes)}
    event = Event()
    event.add("UID", uid)
    event.add("DTSTAMP", timezone.now())
    event.add("SEQUENCE", max(revision, entry.revision or 0))
    event.add("DTSTART", span[0])
    event.add("DTEND", span[1])
    event.add("SUMMARY", _("%(vehicle)s in the workshop, %(duration)s") % values)
    event.add("DESCRIPTION", "\n".join(map(_one_line, lines)))
    event.add("STATUS", "TENTATIVE" if entry.revision is None else "CONFIRMED")
    event.add("TRANSP", "TRANSPARENT")
    return event


def _ordered(depot: Depot, last: date) -> Iterator[_Entry]:
    orders = standing_orders(depot, depot.today, last)
    jobs = defaultdict(list)
    columns = (
        "order",
        Coalesce("equipment__name", "package__name"),
        Coalesce("equipment__code", "package__code"),
        "position",
        "action",
    )
    for order, name, code, position, action in OrderJob.objects.filter(order__in=orders).values_list(
        *columns
    ):
        jobs[order].append((name or code, position, action))
    rows = orders.order_by("pk").values_list(
        "pk", "vehicle", "stands_on", "proposed_on", "minutes", "revision", "shift", "proposed_shift"
    )
    for pk, vehicle, day, proposed_on, minutes, revision, shift, proposed_shift in rows:
        origin = f"{proposed_on:%Y%m%d}" if proposed_on else f"order{pk}"
        yield _Entry(vehicle, day, origin, minutes, jobs[pk], revision, shift, proposed_shift or None)


def _proposed(depot: Depot, run: Run, last: date) -> Iterator[_Entry]:
    for vehicle, visits in proposed_visits(run, depot.today, last).items():
        for visit in visits:
            day = date.fromisoformat(visit["date"] or "")
            jobs = [
                (job["name"] or job["equipment"] or "", job["position"], job["action"])
                for job in visit["jobs"]
            ]
            yield _Entry(
                vehicle, day, f"{day:%Y%m%d}", visit["minutes"], jobs, None, visit["shift"], visit["shift"]
            )
