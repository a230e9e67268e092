"""What planning takes from the database and what it stores with a run. Stored dates are ISO text."""

from collections.abc import Container
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple, NotRequired, TypedDict


class FixedJob(NamedTuple):
    equipment_id: int | None  # None for a package
    position: int
    action: str
    minutes: float
    due_on: date | None
    package_id: int | None = None
    incident_id: int | None = None  # the defect that it puts right; such a job stands for no inspection
    people: int = 1
    trade: str = ""
    needs_bay: bool = True


class FixedVisit(NamedTuple):
    """A work order that is pinned or released, and not yet closed. The plan keeps it where it is."""

    order_id: int
    vehicle_id: int
    day: date
    jobs: tuple[FixedJob, ...]
    # It takes the workshop's time, but leaves the vehicle free for other work in the same stay.
    is_repair: bool = False
    shift: str | None = None  # None, or one that does not work that day: the day's first


class DeferredDefect(NamedTuple):
    """One that is on no work order yet."""

    incident_id: int
    vehicle_id: int
    equipment_id: int
    position: int
    minutes: float
    note: str


@dataclass
class Commitments:
    visits: list[FixedVisit] = field(default_factory=list)
    # Of orders already closed on the day of the analysis: their vehicles, and their minutes with overhead.
    closed_today: dict[int, float] = field(default_factory=dict)
    deferred: list[DeferredDefect] = field(default_factory=list)
    # The same closed orders with their shifts and jobs, in a depot that has shifts.
    closed: list[FixedVisit] = field(default_factory=list)
    # The finished parts of split jobs whose last part is still to come, each with its vehicle.
    parts_done: list[tuple[int, FixedJob]] = field(default_factory=list)
    # During a trial: the vehicles that follow the plan. All others keep the regulation.
    plan_arm: frozenset[int] | None = None

    def of(self, vehicle_ids: Container[int]) -> "Commitments":
        return Commitments(
            [visit for visit in self.visits if visit.vehicle_id in vehicle_ids],
            {pk: minutes for pk, minutes in self.closed_today.items() if pk in vehicle_ids},
            [defect for defect in self.deferred if defect.vehicle_id in vehicle_ids],
            [visit for visit in self.closed if visit.vehicle_id in vehicle_ids],
            [part for part in self.parts_done if part[0] in vehicle_ids],
            self.plan_arm,
        )


class Job(TypedDict):
    equipment_id: int | None
    equipment: str | None  # the code
    package_id: NotRequired[int]  # with the action "package", and no equipment
    package: NotRequired[str]
    name: str
    position: int
    group: int
    action: str  # of a service
    minutes: float  # of labour
    people: int
    trade: str  # empty: any
    needs_bay: bool
    part: int  # from 1. There is more than one only where no shift is long enough.
    parts: int
    due_on: str
    late: bool
    reason: dict[str, Any]  # `reasons.reason_text` puts it into words


def job_reason(job: Job) -> dict[str, Any]:
    """With which part it is, if the job is split."""
    return job["reason"] | ({"part": job["part"], "parts": job["parts"]} if job["parts"] > 1 else {})


class Visit(TypedDict):
    """The section "visits" holds a list of these for each vehicle, by date."""

    date: str | None  # None gathers the jobs that the workshop has no room for
    shift: str | None  # its code; None in a depot with no shifts
    order_id: int | None
    minutes: float  # with the overhead
    jobs: list[Job]


class Node(TypedDict):
    """The section "nodes" holds a list of these for each vehicle in service or about to enter it."""

    equipment_id: int
    equipment: str
    name: str
    position: int
    quantity: int  # how many of the type the vehicle carries
    group: int
    provisional: bool
    factor: float
    expected_failures: float | None  # within the horizon
    p_no_failure: float | None  # over the horizon
    p_interval: float | None  # over one interval: the figure that the group's level is about
    interval_days: float
    limited_by: str
    last_service: str | None
    due_on: str
    due_km: float | None  # lifetime
    assumed: bool
    planned_on: str | None
    remaining_days: float | None
    past_limit: bool
    reason: dict[str, Any]
    outlook: dict[str, Any]  # `Outlook.details`


class Concern(TypedDict):
    """An equipment type or a package. Two may have one name."""

    id: int | str  # the type's, or a `package_key`
    name: str


def package_key(package_id: int) -> str:
    return f"package-{package_id}"


class VisitBrief(TypedDict):
    """A `Visit` without its jobs."""

    date: str | None
    shift: str | None
    order_id: int | None
    minutes: float
    jobs: int
    late_jobs: int
    group: int  # the lowest among its jobs


class VehicleLoad(TypedDict):
    """The section "loads" holds one for each vehicle. The plan's loads and counts are their sums."""

    stays: list[Any]  # each a `Stay` without its vehicle, as a list
    visits: list[VisitBrief]
    minutes_missing: float


class VehicleSummary(TypedDict):
    """The section "fleet" holds one list of these, so that pages about the whole fleet read one result."""

    id: int
    vehicle: str
    model: str
    failures_28_days: float | None
    # The node that adds most to that risk.
    riskiest: Node | None
    # The types and packages concerned. An assumed due date is never listed as overdue.
    overdue: list[Concern]
    overdue_safety: list[Concern]
    past_limit: list[Concern]
    past_safety_limit: list[Concern]
    visits: list[VisitBrief]


class Bounded(TypedDict):
    value: float
    lower: float
    upper: float


class Replacement(TypedDict):
    verdict: str  # pays, does_not_pay, not_wearing or no_costs: see `reasons.replacement_text`
    age: float | None
    unit: str  # km or days
    saving: float | None  # as a share of the cost of running each part to its end


class IntervalCurve(TypedDict):
    """For a node at its type's rate, against the interval."""

    days: list[float]
    failures_per_year: list[float]
    failures_lower: list[float]
    failures_upper: list[float]
    hours_per_year: list[float]  # without the overhead of visits
    p_interval: list[float]


class Interval(TypedDict):
    """The section "intervals" holds one of these for each equipment type. Yearly figures are per node."""

    nodes: int
    interval_days: float | None  # the nodes' harmonic mean; None for a type that is never inspected
    shortest_days: float | None  # among the nodes
    longest_days: float | None
    limited_by: str | None  # `reasons.limit_text` puts it into words
    norm_held: bool  # on every node, even at the upper bounds
    nodes_beyond_norm: int  # at the best estimate
    without_adjusting: bool
    judged: bool  # whether the records say anything of another interval
    may_stretch: bool
    regulation_days: float | None
    failures_per_year: float | None
    regulation_failures_per_year: float | None
    hours_per_year: float
    regulation_hours_per_year: float | None
    prevented_per_hour: Bounded | None  # failures, against inspecting half as often
    replacement: Replacement
    curve: IntervalCurve | None


class Gain(TypedDict):
    """Failures are for the fleet and a year; hours and visits for a working day."""

    failures: Bounded
    regulation_failures: Bounded | None
    saved: Bounded | None  # None where the records do not allow a comparison
    saved_share: Bounded | None
    hours: float
    regulation_hours: float | None
    visits: float
    regulation_visits: float | None
    vehicle_days: float  # off the line, in a year
    regulation_vehicle_days: float | None
    keeps_calendar: bool
    incidents: int
    timed_failures: int  # those that fell between two dated services
    evidence: dict[str, int]  # how many of the types planned for have each verdict


class WhatIfPoint(TypedDict):
    hours: float
    failures: Bounded
    visits: float


class DayLoad(TypedDict):
    """With work orders. A capacity of None is unlimited, and a closed day's is 0."""

    date: str
    open: bool
    minutes: float
    capacity_minutes: float | None
    vehicles: int
    capacity_vehicles: int | None
    jobs: int
    late_jobs: int


class LimitLoad(TypedDict):
    """Minutes; but vehicles for the limits `intake` and `line`. A capacity of None is unlimited."""

    limit: str  # labour, trade, bays, intake or line
    trade: str
    used: float
    capacity: float | None


class ShiftLoad(TypedDict):
    """One shift on one date, with work orders."""

    date: str
    shift: str | None
    vehicles: int
    jobs: int
    late_jobs: int
    loads: list[LimitLoad]


class Bottleneck(TypedDict):
    """The limit of which the horizon's visits take the largest share."""

    shift: str | None
    limit: str
    trade: str
    share: float


class LoadSummary(TypedDict):
    days: list[DayLoad]
    shifts: list[ShiftLoad]
    bottleneck: Bottleneck | None
    jobs: int
    visits: int
    late_jobs: int
    unplaced_jobs: int
    hours_missing: float  # of the work that found no room in time, rounded up to a tenth


class PlanSummary(LoadSummary):
    """The section "plan" holds one of these."""

    policy: str  # in force, which the records may make another than the one asked for
    horizon_days: int
    budget_hours: float | None
    gain: Gain | None
    what_if: list[WhatIfPoint]
    warnings: list[dict[str, Any]]  # `reasons.plan_warning_text` puts each into words
