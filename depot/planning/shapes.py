"""What planning takes from the database and what it stores with a run. Stored dates are ISO text."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple, TypedDict


class FixedJob(NamedTuple):
    equipment_id: int
    position: int
    action: str
    minutes: float
    due_on: date | None


class FixedVisit(NamedTuple):
    """A work order that is pinned or released, and not yet closed. The plan keeps it where it is."""

    order_id: int
    vehicle_id: int
    day: date
    jobs: tuple[FixedJob, ...]


@dataclass
class Commitments:
    visits: list[FixedVisit] = field(default_factory=list)
    # Of orders already closed on the day of the analysis: their vehicles, and their minutes with overhead.
    closed_today: dict[int, float] = field(default_factory=dict)


class Job(TypedDict):
    equipment_id: int
    equipment: str  # the code
    name: str
    position: int
    group: int
    action: str  # of a service
    minutes: float
    due_on: str
    late: bool
    reason: dict[str, Any]  # `reasons.reason_text` puts it into words


class Visit(TypedDict):
    """The section "visits" holds a list of these for each vehicle, by date."""

    date: str | None  # None gathers the jobs that the workshop has no room for
    order_id: int | None
    minutes: float  # with the overhead
    jobs: list[Job]


class Node(TypedDict):
    """The section "nodes" holds a list of these for each vehicle in service."""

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


class VehicleSummary(TypedDict):
    """The section "fleet" holds one list of these, so that pages about the whole fleet read one result."""

    id: int
    vehicle: str
    model: str
    failures_28_days: float | None
    # The node that adds most to that risk.
    riskiest: Node | None
    # The names of the types concerned. An assumed due date is never listed as overdue.
    overdue: list[str]
    overdue_safety: list[str]
    past_limit: list[str]
    past_safety_limit: list[str]
    # Each visit as [date, minutes, jobs, late jobs, lowest group, order id].
    visits: list[list[Any]]
