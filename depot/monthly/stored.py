"""What a run stores of each month. None is a figure that the records do not give."""

from typing import NamedTuple, TypedDict

# A list of `Month` under the subject 0, and each one's `Ledger` under its place in that list.
MONTHS, LEDGERS = "months", "month_ledgers"


class Month(NamedTuple):
    month: str  # like 2025-03
    first_day: str
    last_day: str
    whole: bool
    vehicle_days: float
    measured_days: float  # of those, the ones that odometer readings cover
    km: float | None
    failures: int | None
    faults: int
    measured_failures: int  # within `km`
    repeat_failures: int | None
    failures_after_fault: int | None
    packages_done: int | None
    packages_judged: int  # those whose due date is known
    packages_on_time: int
    planned_hours: float | None
    untimed_services: int
    corrective_hours: float | None
    untimed_repairs: int
    vehicle_days_lost: float | None
    days_in_repair: float
    days_in_planned_work: float
    days_held: float
    failures_without_downtime: int
    days_judged: int  # those on which the line needed vehicles
    days_short: int | None
    overdue_packages: int | None
    open_defects: int | None
    priced: bool  # every failure has a cost

    @property
    def on_time_share(self) -> float | None:
        return self.packages_on_time / self.packages_judged if self.packages_judged else None

    @property
    def labour_hours(self) -> float | None:
        return _sum_known(self.planned_hours, self.corrective_hours)

    @property
    def backlog(self) -> float | None:
        return _sum_known(self.overdue_packages, self.open_defects)


def _sum_known(*parts: float | None) -> float | None:
    known = [part for part in parts if part is not None]
    return sum(known) if known else None


class PackageEntry(NamedTuple):
    vehicle_id: int
    package: str  # the code
    day: str


class DayEntry(NamedTuple):
    """A day's tightest moment."""

    day: str
    minute: int  # of the day
    ready: int
    needed: int
    standing_ids: list[int]  # of vehicles, on a day that was short


class Ledger(TypedDict):
    """The records behind a month's figures. `vehicles` and `types` are tables, as columns of numbers."""

    vehicles: dict[str, list[float]]
    types: dict[str, list[float]]
    failure_ids: list[int]
    earlier_ids: list[int]  # for each failure, the incident that it repeats; else 0
    late_packages: list[PackageEntry]  # with the day done
    overdue_packages: list[PackageEntry]  # with the day due
    open_defect_ids: list[int]
    days: list[DayEntry]
