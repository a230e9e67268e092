"""A depot's settings, shifts and crews as planning takes them, and which shift is which."""

from dataclasses import fields
from datetime import UTC, date, datetime, time, timedelta

from django.utils import timezone

from depot.planning.shifts import Opening, Shift
from depot.planning.workshop import Workshop
from fleet import models
from fleet.models.shifts import weekdays_in

# Where no shift says how many vehicles it needs, the line is taken to need most at this hour.
MORNING_PEAK = time(8)
PULL_OUT_LASTS = timedelta(hours=1)


def workshop_of(depot: models.Depot) -> Workshop:
    stored = models.Shift.objects.filter(depot=depot).order_by("starts", "code").prefetch_related("crews")
    shifts = tuple(
        Shift(
            shift.code,
            shift.starts,
            shift.ends,
            weekdays_in(shift.days),
            shift.bays,
            shift.vehicles_needed,
            dict(sorted((crew.trade, crew.people) for crew in shift.crews.all())),
        )
        for shift in stored
    )
    settings = {each.name: getattr(depot, each.name) for each in fields(Workshop) if each.name != "shifts"}
    return Workshop(**settings, shifts=shifts)


def hours_a_day(workshop: Workshop) -> float:
    """Of labour, on the mean working day. Infinite where no limit is set."""
    if not workshop.shifts:
        return workshop.minutes_per_day / 60
    week = sum(s.clock_minutes * len(s.weekdays) * sum(s.crews.values()) for s in workshop.shifts)
    return workshop.hours(week / 7) or float("inf")


def shifts_on(workshop: Workshop, day: date) -> list[Shift]:
    """Even on a holiday, when the workshop is closed but the line runs."""
    return [shift for shift in workshop.shifts if day.weekday() in shift.weekdays]


def shift_on(workshop: Workshop, day: date, code: str | None) -> str | None:
    """Where a visit stands: in the shift that it names or, if that does not work then, in the day's first."""
    codes = [shift.code for shift in shifts_on(workshop, day)]
    return code if code in codes else next(iter(codes), None)


def opening_of(workshop: Workshop, day: date, shift: str | None) -> Opening | None:
    return next((opening for opening in workshop.openings(day) if opening.shift == shift), None)


def peak_shift(workshop: Workshop, day: date) -> Shift | None:
    """The one whose visits keep vehicles from the day's peak, if any does."""
    shifts = shifts_on(workshop, day)
    if any(shift.vehicles_needed for shift in shifts):
        return max(shifts, key=lambda shift: shift.vehicles_needed)
    peak = datetime.combine(day, MORNING_PEAK, UTC)
    return next((shift for shift in shifts if _runs_at(shift.span(day, "UTC"), peak)), None)


def shift_now(depot: models.Depot, workshop: Workshop) -> tuple[date, Shift] | None:
    """With the date that it belongs to."""
    now = _now(depot)
    near = ((day, s) for day in (depot.today - timedelta(1), depot.today) for s in shifts_on(workshop, day))
    return next(((day, s) for day, s in near if _runs_at(s.span(day, depot.time_zone), now)), None)


def shift_in_hand(depot: models.Depot, workshop: Workshop) -> tuple[date, Shift] | None:
    """The one that is running, or else today's next. A depot that is pinned to `as_of` has no clock."""
    if depot.as_of:
        return None
    today, now = depot.today, timezone.now()
    coming = ((today, s) for s in shifts_on(workshop, today) if now < s.span(today, depot.time_zone)[0])
    return shift_now(depot, workshop) or next(coming, None)


def repair_shift(depot: models.Depot, trade: str) -> str:
    """Today's first that has not ended and has that trade. Empty for the day's first, and for none."""
    workshop, now = workshop_of(depot), _now(depot)
    shifts, staffed = shifts_on(workshop, depot.today), any(shift.crews for shift in workshop.shifts)
    for shift in shifts:
        able = not staffed or any(people and trade in ("", own) for own, people in shift.crews.items())
        if able and now < shift.span(depot.today, depot.time_zone)[1]:
            return "" if shift is shifts[0] else shift.code
    return ""


def next_pull_out(depot: models.Depot, workshop: Workshop) -> tuple[date, Shift | None]:
    """The next shift of today or tomorrow that needs vehicles; with none, today's peak."""
    for day in (depot.today, depot.today + timedelta(1)):
        for shift in shifts_on(workshop, day):
            if shift.vehicles_needed and _now(depot) < shift.span(day, depot.time_zone)[0] + PULL_OUT_LASTS:
                return day, shift
    return depot.today, peak_shift(workshop, depot.today)


def overnight_span(depot: models.Depot, day: date, code: str) -> tuple[datetime, datetime] | None:
    """Of that shift on that date, if it reaches midnight."""
    spans = (
        s.span(day, depot.time_zone) for s in (workshop_of(depot).shifts if code else ()) if s.code == code
    )
    return next((span for span in spans if span[1].date() > day), None)


def _now(depot: models.Depot) -> datetime:
    """A depot that is pinned to `as_of` stands at the start of that day."""
    return datetime.combine(depot.as_of, time(), depot.zone) if depot.as_of else timezone.now()


def _runs_at(span: tuple[datetime, datetime], moment: datetime) -> bool:
    return span[0] <= moment < span[1]
