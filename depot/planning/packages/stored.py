"""What a run stores of the regime. A depot with no packages has neither section."""

from typing import TypedDict

from depot.planning.stored import Bounded


class PackageDue(TypedDict):
    """The section "packages" holds a list of these for each vehicle."""

    vehicle: str
    package_id: int
    package: str  # the code
    last_done: str | None
    due_on: str
    due_km: float | None  # lifetime
    due_by: str  # days, km or hours
    km_left: float | None
    hours_left: float | None
    interval_days: int
    fixed_dates: bool
    overdue: bool
    assumed: bool
    unread: bool  # a limit cannot be counted, for want of a meter reading
    replaced: bool  # a habit, which individual intervals have replaced
    planned: list[str]  # the dates of its own jobs


class PackagePart(TypedDict):
    equipment_id: int
    name: str
    evidence: str
    safety: bool
    hours_per_year: float  # for the fleet, within this package


class PackageSummary(TypedDict):
    id: int
    code: str
    name: str
    includes: list[int]  # ids, at any depth
    safety_related: bool
    vehicles: int
    unread: int  # vehicles
    replaced: bool
    hours_per_year: float  # as written
    parts: list[PackagePart]


class ExtraHour(TypedDict):
    """One more inspection of a type between those planned, for the fleet and a year."""

    equipment_id: int
    name: str
    evidence: str
    interval_days: float
    hours_per_year: float
    prevented: Bounded
    prevented_per_100_hours: Bounded


class RegimeSummary(TypedDict):
    """The section "regime" holds one of these."""

    packages: list[PackageSummary]
    extra_hour: list[ExtraHour]
