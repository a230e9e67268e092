"""Whether the workshop can take one more visit on a day, and if not, why."""

from collections import defaultdict
from datetime import date, timedelta
from itertools import islice

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from depot.workshop.away import absences_on
from depot.workshop.models.orders import OPEN
from depot.workshop.timetable import Slot, order_slots
from fleet.errors import Refused
from fleet.figures import day as day_text
from fleet.figures import fixed
from fleet.models import Depot, Vehicle


class OverLimit(Refused):
    """A planner may overrule these limits, for example with overtime."""

    def __init__(self, reasons: list[str]) -> None:
        super().__init__(" ".join(reasons), "date")
        self.reasons = reasons


def last_day(depot: Depot) -> date:
    return depot.today + timedelta(depot.horizon_days - 1)


def is_working_day(depot: Depot, day: date) -> bool:
    return day.weekday() in depot.working_weekdays and day not in depot.holiday_dates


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


def broken_limits(depot: Depot, day: date, slots: list[Slot]) -> list[str]:
    """The limits that these visits of one day would break, each as a sentence."""
    hours = sum(slot.minutes for slot in slots) / 60
    values = {"day": day_text(day), "hours": fixed(hours, 1)}
    if not is_working_day(depot, day):
        return [_("The workshop is closed on %(day)s.") % values]
    reasons = []
    if depot.labour_hours_per_day is not None and hours > depot.labour_hours_per_day + 1e-6:
        message = _("Work orders on %(day)s would take %(hours)s h, and the workshop has %(limit)s h.")
        reasons.append(message % (values | {"limit": fixed(depot.labour_hours_per_day, 1)}))
    vehicles = len({slot.vehicle_id for slot in slots})
    if depot.bays is not None and vehicles > depot.bays:
        message = _("Vehicles with work orders on %(day)s: %(vehicles)s, and the bays take %(bays)s.")
        reasons.append(message % (values | {"vehicles": fixed(vehicles), "bays": fixed(depot.bays)}))
    if depot.peak_vehicles:
        left = in_service(depot, day).count() - vehicles
        if left < depot.peak_vehicles:
            message = _("Vehicles left for the line on %(day)s: %(left)s, and the peak needs %(peak)s.")
            reasons.append(message % (values | {"left": fixed(left), "peak": fixed(depot.peak_vehicles)}))
    return reasons


def overbooked_days(depot: Depot) -> list[tuple[date, list[str]]]:
    """The days whose open orders break a limit, as after a new holiday, each with its reasons."""
    by_day = defaultdict(list)
    for slot in order_slots(depot, depot.today, date.max):
        by_day[slot.day].append(slot)
    # Nobody books a breakdown, so repairs alone overbook no day.
    waiting = sorted(
        day for day, slots in by_day.items() if any(s.status in OPEN and not s.is_repair for s in slots)
    )
    return [(day, reasons) for day in waiting if (reasons := broken_limits(depot, day, by_day[day]))]


def days_with_room(depot: Depot, vehicle: Vehicle, minutes: float, near: date) -> list[date]:
    """The closest days, up to three and within a week, on which a visit of that length breaks no limit."""
    first, last = max(near - timedelta(7), depot.today), min(near + timedelta(7), last_day(depot))
    slots = order_slots(depot, first, last)

    def has_room(day: date) -> bool:
        booked = [slot for slot in slots if slot.day == day]
        free = serves_on(vehicle, day) and all(s.vehicle_id != vehicle.pk or s.is_repair for s in booked)
        return free and not broken_limits(depot, day, [*booked, Slot(vehicle.pk, day, minutes, 0, 0, 0)])

    days = sorted((first + timedelta(n) for n in range((last - first).days + 1)), key=lambda d: abs(d - near))
    return sorted(islice(filter(has_room, days), 3))
