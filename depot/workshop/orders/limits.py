"""Whether the workshop can take one more visit in a shift, and if not, why."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import islice

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from depot.planning.scheduling.limits import INTAKE, LINE, Effort, broken_limits
from depot.planning.workshop import Workshop
from depot.workshop.away import absences_on
from depot.workshop.efforts import order_efforts
from depot.workshop.limit_words import breach_text
from depot.workshop.models.orders import OPEN
from depot.workshop.setup import opening_of, shift_on, shifts_on, workshop_of
from depot.workshop.timetable import Slot, order_slots
from fleet.errors import Refused
from fleet.figures import day as day_text
from fleet.models import Depot, Vehicle
from fleet.names import fold

Place = tuple[date, str | None]  # a day and a shift


class OverLimit(Refused):
    """A planner may overrule these limits, for example with overtime."""

    def __init__(self, reasons: list[str], with_room: Sequence[Place] = ()) -> None:
        super().__init__(" ".join(reasons), "date")
        self.reasons, self.with_room = reasons, with_room


def last_day(depot: Depot) -> date:
    return depot.today + timedelta(depot.horizon_days - 1)


def in_service(depot: Depot, day: date) -> QuerySet[Vehicle]:
    """Less those with an absence on record."""
    away = Q(pk__in=absences_on(depot, day).values("vehicle"))
    return Vehicle.objects.filter(depot=depot).exclude(
        Q(in_service_from__gt=day) | Q(retired_on__lte=day) | away
    )


def serves_on(vehicle: Vehicle, day: date) -> bool:
    away = any(each.first_day <= day <= (each.last_day or day) for each in vehicle.absences.all())
    return not away and (vehicle.in_service_from or date.min) <= day < (vehicle.retired_on or date.max)


def check_day(depot: Depot, vehicle: Vehicle, day: date) -> None:
    """What nobody can overrule."""
    first = max(depot.today, vehicle.in_service_from or date.min)
    if not first <= day <= last_day(depot):
        days = {"first": day_text(first), "last": day_text(last_day(depot))}
        raise Refused(_("Choose a day of the plan, from %(first)s to %(last)s.") % days, "date")
    if vehicle.retired_on and vehicle.retired_on <= day:
        raise Refused(
            _("The vehicle is retired from %(day)s.") % {"day": day_text(vehicle.retired_on)}, "date"
        )
    if not serves_on(vehicle, day):
        message = _("The vehicle is away on %(day)s. Choose another day, or shorten its absence.")
        raise Refused(message % {"day": day_text(day)}, "date")


def chosen_shift(workshop: Workshop, day: date, named: str | None, usual: str = "") -> str | None:
    if not named:
        return shift_on(workshop, day, usual)
    for shift in shifts_on(workshop, day):
        if fold(shift.code) == fold(named):
            return shift.code
    message = _("There is no shift “%(shift)s” on %(day)s.")
    raise Refused(message % {"shift": named, "day": day_text(day)}, "shift")


class Bookings:
    """The work orders of some days, held against the limits that the scheduler keeps."""

    def __init__(self, depot: Depot, first: date, last: date) -> None:
        self.depot, self.workshop = depot, workshop_of(depot)
        slots = order_slots(depot, first, last)
        self.efforts = order_efforts([slot.order_id for slot in slots if slot.order_id])
        self.slots: defaultdict[Place, list[Slot]] = defaultdict(list)
        for slot in slots:
            self.slots[slot.day, slot.shift].append(slot)
        self._in_service: dict[date, int] = {}

    def open_order(self, vehicle_id: int, day: date, shift: str | None) -> int | None:
        return next((s.order_id for s in self._waiting((day, shift)) if s.vehicle_id == vehicle_id), None)

    def _waiting(self, place: Place) -> list[Slot]:
        return [slot for slot in self.slots.get(place, []) if slot.status in OPEN and not slot.is_repair]

    def broken_by(
        self, vehicle_id: int, jobs: list[Effort], day: date, shift: str | None, without: int | None = None
    ) -> list[str]:
        """The limits that one more visit would break, each as a sentence. `without` names its own order."""
        opening = opening_of(self.workshop, day, shift)
        if opening is None:
            return [_("The workshop is closed on %(day)s.") % {"day": day_text(day)}]
        if day not in self._in_service:
            self._in_service[day] = in_service(self.depot, day).count()
        fleet, others = (
            self._in_service[day],
            [s for s in self.slots.get((day, shift), []) if s.order_id != without],
        )
        efforts = [self.efforts[slot.order_id or 0] for slot in others]
        # A vehicle with several orders in one shift leaves the line once.
        vehicles = len({vehicle_id, *(slot.vehicle_id for slot in others)})
        breaches = (
            breach._replace(needed=vehicles) if breach.limit in (INTAKE, LINE) else breach
            for breach in broken_limits(opening, fleet, self.depot.visit_minutes, jobs, efforts)
        )
        texts = (breach_text(each, opening, fleet) for each in breaches if each.needed > each.available)
        return list(dict.fromkeys(texts))

    def overbooked(self) -> list[tuple[date, list[str]]]:
        """Nobody books a breakdown, so repairs alone overbook no day."""
        by_day: defaultdict[date, dict[str, None]] = defaultdict(dict)
        for place in self.slots:
            # Orders with the same trades and no longer stay than another's add no reason.
            longest = {
                self._needs(slot): slot for slot in sorted(self._waiting(place), key=lambda s: s.minutes)
            }
            for slot in longest.values():
                reasons = self.broken_by(
                    slot.vehicle_id, self.efforts[slot.order_id or 0], *place, slot.order_id
                )
                by_day[slot.day] |= dict.fromkeys(reasons)
        return sorted((day, list(reasons)) for day, reasons in by_day.items() if reasons)

    def _needs(self, slot: Slot) -> frozenset[Effort]:
        return frozenset(job._replace(minutes=0) for job in self.efforts[slot.order_id or 0])


def overbooked_days(depot: Depot) -> list[tuple[date, list[str]]]:
    """The days whose open orders break a limit, as after a new holiday, each with its reasons."""
    return Bookings(depot, depot.today, date.max).overbooked()


def places_with_room(
    depot: Depot, vehicle: Vehicle, jobs: list[Effort], near: date, latest: date
) -> list[Place]:
    """The closest shifts, up to three and within a week, in which those jobs break no limit."""
    first, last = max(near - timedelta(7), depot.today), min(near + timedelta(7), last_day(depot), latest)
    bookings = Bookings(depot, first, last)

    def has_room(place: Place) -> bool:
        booked = any(s.vehicle_id == vehicle.pk and not s.is_repair for s in bookings.slots.get(place, []))
        return (
            not booked and serves_on(vehicle, place[0]) and not bookings.broken_by(vehicle.pk, jobs, *place)
        )

    days = sorted((first + timedelta(n) for n in range((last - first).days + 1)), key=lambda d: abs(d - near))
    places = ((day, opening.shift) for day in days for opening in bookings.workshop.openings(day))
    return sorted(islice(filter(has_room, places), 3), key=lambda place: place[0])
