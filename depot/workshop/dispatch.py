"""Which vehicles can go out on a day, and what keeps the others in."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from enum import StrEnum
from functools import cached_property

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from depot.planning.shifts import Shift
from depot.planning.stored import Concern, VehicleSummary, package_key
from depot.planning.workshop import Workshop
from depot.workshop.away import Away, away_from_today
from depot.workshop.commitments import closed_unseen
from depot.workshop.defects import defect_jobs, holds_vehicle, open_defects
from depot.workshop.models import Clearance, OrderJob, WorkOrder
from depot.workshop.models.orders import PACKAGE
from depot.workshop.setup import peak_shift, shift_on, shifts_on, workshop_of
from depot.workshop.timetable import Slot, fleet_summary, load_slots
from fleet.figures import moment
from fleet.models import Depot, Hold, Vehicle
from fleet.records.nesting import package_contents
from reliability.models import Run


class Cause(StrEnum):
    FAILURE = "failure"
    FAULT = "fault"
    HOLD = "hold"
    PAST_LIMIT = "past_limit"
    OVERDUE = "overdue"
    WORKSHOP = "workshop"


@dataclass(frozen=True)
class Obstacle:
    cause: Cause
    equipment: str = ""  # the name of the type or package
    equipment_id: int | str | None = None
    since: datetime | None = None
    incident_id: int | None = None
    order_id: int | None = None
    note: str = ""
    hold_id: int | None = None
    safety_defect: bool = False
    repaired_by: str = ""  # the mechanic who has reported its repair as done

    @property
    def is_safety(self) -> bool:
        return self.safety_defect if self.incident_id else self.cause not in (Cause.HOLD, Cause.WORKSHOP)

    @property
    def key(self) -> str:
        return f"{self.cause}:{self.incident_id or self.hold_id or self.equipment_id}"

    @property
    def text(self) -> str:
        texts = {
            Cause.FAILURE: _("%(equipment)s: failure of %(since)s, not yet repaired."),
            Cause.FAULT: _("%(equipment)s: fault of %(since)s, not yet repaired."),
            Cause.HOLD: _("Held since %(since)s: %(note)s"),
            Cause.PAST_LIMIT: _("%(equipment)s: a reading is past a safety limit."),
            Cause.OVERDUE: _("%(equipment)s: safety work is overdue."),
            Cause.WORKSHOP: _("Due in the workshop."),
        }
        return texts[self.cause] % {
            "equipment": self.equipment,
            "since": moment(self.since),
            "note": self.note,
        }


@dataclass(frozen=True)
class Standing:
    """A vehicle that has something against it on a day."""

    vehicle_id: int
    vehicle: str
    obstacles: tuple[Obstacle, ...]
    # Given only while it covers every obstacle.
    clearance: Clearance | None = None

    @property
    def holds(self) -> list[Obstacle]:
        return [obstacle for obstacle in self.obstacles if obstacle.cause is not Cause.WORKSHOP]

    @property
    def repairs(self) -> list[Obstacle]:
        return [obstacle for obstacle in self.obstacles if obstacle.incident_id]

    @property
    def plain_holds(self) -> list[Obstacle]:
        return [obstacle for obstacle in self.obstacles if obstacle.hold_id]

    @property
    def is_unsafe(self) -> bool:
        return any(obstacle.is_safety for obstacle in self.obstacles)

    @property
    def overdue(self) -> list[str]:
        return [obstacle.equipment for obstacle in self.obstacles if obstacle.cause is Cause.OVERDUE]

    @property
    def past_limit(self) -> list[str]:
        """Less the types whose open repair says so already."""
        mending = {repair.equipment_id for repair in self.repairs}
        return [
            o.equipment
            for o in self.obstacles
            if o.cause is Cause.PAST_LIMIT and o.equipment_id not in mending
        ]

    @property
    def state(self) -> str:
        """`released` (it goes out all the same), `held` or `workshop`."""
        if self.clearance:
            return "released"
        return "held" if self.holds else "workshop"


@dataclass(frozen=True)
class ShiftAvailability:
    day: date
    shift: Shift
    in_workshop: set[int]
    ready_vehicles: dict[int, str]

    @property
    def short(self) -> int:
        return max(self.shift.vehicles_needed - len(self.ready_vehicles), 0)


@dataclass(frozen=True)
class DayAvailability:
    """At the day's peak: a visit in another shift keeps nobody in."""

    day: date
    peak: int | None
    in_service: dict[int, str]  # numbers by key, less those that are away
    away: list[tuple[str, Away]] = field(default_factory=list)  # each with its number
    standings: list[Standing] = field(default_factory=list)
    shifts: list[ShiftAvailability] = field(default_factory=list)

    @cached_property
    def kept_in(self) -> list[Standing]:
        return [standing for standing in self.standings if not standing.clearance]

    @property
    def ready(self) -> int:
        return len(self.in_service) - len(self.kept_in)

    @property
    def ready_vehicles(self) -> dict[int, str]:
        kept = {standing.vehicle_id for standing in self.kept_in}
        return {pk: number for pk, number in self.in_service.items() if pk not in kept}

    @property
    def held(self) -> int:
        return sum(bool(standing.holds) for standing in self.kept_in)

    @property
    def in_workshop(self) -> int:
        return len(self.kept_in) - self.held

    @property
    def spare(self) -> int | None:
        """Below zero where the peak is not met."""
        return None if self.peak is None else self.ready - self.peak

    @property
    def short(self) -> int:
        return max(-(self.spare or 0), 0)


def availability_by_day(
    depot: Depot, run: Run | None, days: int = 1, fleet: list[VehicleSummary] | None = None
) -> list[DayAvailability]:
    """From the depot's today on. Pass the run's `fleet` summary if it is at hand.

    An open repair or hold has no known end, so it holds its vehicle on every day. Safety work holds it until
    the next visit with such work. A visit takes the vehicle for its shift, until its order is closed.
    """
    fleet = fleet_summary(run) if fleet is None else fleet
    today = depot.today
    slots = load_slots(depot, run, fleet, today, today + timedelta(days - 1))
    # While an order's repair holds the vehicle, that is the reason given.
    mending = {job.order_id for job in defect_jobs(depot).filter(done="") if job.ends_hold}
    slots = [
        slot for slot in slots if slot.status != WorkOrder.Status.CLOSED and slot.order_id not in mending
    ]
    workshop = workshop_of(depot)
    visits, safety_visit = _visits(slots, workshop)
    repairs, safety = _open_holds(depot), _safety_work(depot, run, fleet)
    clearances = {c.vehicle_id: c for c in Clearance.objects.filter(depot=depot, day=today)}
    rows = Vehicle.objects.filter(depot=depot).values_list("pk", "number", "in_service_from", "retired_on")
    vehicles = sorted(rows, key=lambda row: (len(row[1]), row[1]))
    absences, result = away_from_today(depot, run), []
    for day in (today + timedelta(offset) for offset in range(days)):
        numbers = {pk: n for pk, n, start, end in vehicles if (start or day) <= day < (end or date.max)}
        absent = {absence.vehicle_id: absence for absence in absences if absence.covers(day)}
        away = [(numbers.pop(pk), absent[pk]) for pk in list(numbers) if pk in absent]
        peak = peak_shift(workshop, day)
        at_peak = visits[day, peak.code if peak else None]
        availability = DayAvailability(
            day, (peak.vehicles_needed if peak else 0) or depot.peak_vehicles, numbers, away
        )
        for pk, number in numbers.items():
            waiting = safety.get(pk, ()) if day <= safety_visit.get(pk, day) else ()
            if obstacles := (*repairs.get(pk, ()), *waiting, *at_peak.get(pk, ())):
                clearance = _covering(clearances.get(pk), obstacles) if day == today else None
                availability.standings.append(Standing(pk, number, obstacles, clearance))
        availability.shifts.extend(
            _in_shift(availability, shift, set(visits[day, shift.code])) for shift in shifts_on(workshop, day)
        )
        result.append(availability)
    return result


def _in_shift(day: DayAvailability, shift: Shift, visiting: set[int]) -> ShiftAvailability:
    cleared = {standing.vehicle_id for standing in day.standings if standing.clearance}
    kept = (visiting | {standing.vehicle_id for standing in day.standings if standing.holds}) - cleared
    ready = {pk: number for pk, number in day.in_service.items() if pk not in kept}
    return ShiftAvailability(day.day, shift, visiting & day.in_service.keys(), ready)


def cleared_despite_safety(depot: Depot, run: Run | None) -> dict[int, Clearance]:
    """By vehicle: today's clearances that still overrule a safety hold."""
    if not Clearance.objects.filter(depot=depot, day=depot.today, safety=True).exists():
        return {}
    standings = availability_by_day(depot, run)[0].standings
    return {each.vehicle_id: each.clearance for each in standings if each.clearance and each.is_unsafe}


def _covering(clearance: Clearance | None, obstacles: tuple[Obstacle, ...]) -> Clearance | None:
    # The plan answers a hold with a visit, which must not undo the release that came before it.
    holds = [obstacle for obstacle in obstacles if obstacle.cause is not Cause.WORKSHOP]
    if clearance and all(h.key in clearance.covers and (clearance.safety or not h.is_safety) for h in holds):
        return clearance
    return None


def _visits(
    slots: list[Slot], workshop: Workshop
) -> tuple[dict[tuple[date, str | None], dict[int, list[Obstacle]]], dict[int, date]]:
    """By day and shift, then by vehicle; and each vehicle's first day with safety work."""
    visits, safety_visit = (
        defaultdict[tuple[date, str | None], dict[int, list[Obstacle]]](dict),
        dict[int, date](),
    )
    shifts = {place: shift_on(workshop, *place) for place in {(slot.day, slot.shift) for slot in slots}}
    obstacles = {pk: Obstacle(Cause.WORKSHOP, order_id=pk) for pk in {slot.order_id for slot in slots}}
    for slot in slots:
        there = visits[slot.day, shifts[slot.day, slot.shift]]
        there.setdefault(slot.vehicle_id, []).append(obstacles[slot.order_id])
        if slot.group == 1 and not slot.is_repair:
            safety_visit[slot.vehicle_id] = min(slot.day, safety_visit.get(slot.vehicle_id, slot.day))
    return visits, safety_visit


def _open_holds(depot: Depot) -> dict[int, list[Obstacle]]:
    holds, jobs = defaultdict(list), {job.incident_id: job for job in defect_jobs(depot)}
    for defect in filter(holds_vehicle, open_defects(depot)):
        job = jobs.get(defect.pk)
        holds[defect.vehicle_id].append(
            Obstacle(
                Cause(defect.kind),
                str(defect.equipment),
                defect.equipment_id,
                since=defect.at,
                incident_id=defect.pk,
                order_id=job.order_id if job else None,
                note=defect.note,
                safety_defect=defect.equipment.is_safety,
                repaired_by=job.reported.who if job and job.reported and job.reported.is_done else "",
            )
        )
    for hold in Hold.objects.filter(depot=depot, ended=None):
        holds[hold.vehicle_id].append(Obstacle(Cause.HOLD, since=hold.at, note=hold.reason, hold_id=hold.pk))
    return holds


def _safety_work(depot: Depot, run: Run | None, fleet: list[VehicleSummary]) -> dict[int, list[Obstacle]]:
    done = done_since(depot, run)
    return {
        vehicle["id"]: [Obstacle(Cause.PAST_LIMIT, t["name"], t["id"]) for t in vehicle["past_safety_limit"]]
        + [Obstacle(Cause.OVERDUE, t["name"], t["id"]) for t in undone(vehicle["id"], overdue, done)]
        for vehicle in fleet
        if (overdue := vehicle["overdue_safety"]) or vehicle["past_safety_limit"]
    }


def undone(vehicle_id: int, overdue: list[Concern], done: set[tuple[int, int | str]]) -> list[Concern]:
    return [concern for concern in overdue if (vehicle_id, concern["id"]) not in done]


def done_since(depot: Depot, run: Run | None) -> set[tuple[int, int | str]]:
    """Vehicle and concern of the work that is closed, but that the run still takes for due."""
    if run is None:
        return set()
    orders = WorkOrder.objects.filter(closed_unseen(depot, run.revision), depot=depot)
    jobs = OrderJob.objects.filter(order__in=orders, incident_id=None).order_by("order__revision")
    split = jobs.filter(reason__has_key="parts")
    jobs = jobs.exclude(pk__in=[job.pk for job in split if job.reason["part"] < job.reason["parts"]])
    rows = jobs.filter(package=None).values_list("order__vehicle", "equipment", "position", "action", "done")
    # The newest order decides, and a type counts as done only if every job on it was.
    done = {((pk, type), position, action): was for pk, type, position, action, was in rows}
    types = {job[0] for job in done} - {job[0] for job, was in done.items() if not was}
    return {*types, *_packages_done(depot, jobs)}


def _packages_done(depot: Depot, jobs: QuerySet[OrderJob]) -> Iterator[tuple[int, int | str]]:
    done = list(jobs.filter(done=PACKAGE).values_list("order__vehicle", "package"))
    contents = package_contents(depot) if done else {}
    for vehicle, pk in done:
        package, included, equipment = contents[pk]
        yield from ((vehicle, package_key(each.pk)) for each in (package, *included))
        yield from ((vehicle, kind.pk) for kind in equipment)
