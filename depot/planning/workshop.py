"""The settings that planning works within, apart from the database."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from depot.planning.shifts import Opening, Shift, shift_openings
from reliability.history import to_date, to_day
from reliability.methods.arrays import Flags

_THURSDAY = 3  # day 0 of the analysis' calendar


@dataclass(frozen=True)
class Workshop:
    """Hours "per day" are for each working day. Shifts take the place of the days, hours, bays and peak."""

    policy: str = ""
    horizon_days: int = 28
    inspection_hours_per_day: float | None = None
    labour_cost_per_hour: float | None = None
    labour_hours_per_day: float | None = None
    bays: int | None = None
    visit_minutes: float = 10.0
    working_weekdays: frozenset[int] = frozenset(range(7))
    holiday_dates: frozenset[date] = frozenset()
    peak_vehicles: int | None = None
    shifts: tuple[Shift, ...] = ()
    time_zone: str = "UTC"

    def __post_init__(self) -> None:
        if working := [shift for shift in self.shifts if shift.crews] or self.shifts:
            object.__setattr__(self, "working_weekdays", frozenset().union(*(s.weekdays for s in working)))

    def openings(self, day: date) -> list[Opening]:
        """In order; none on a holiday or a closed day."""
        if day in self.holiday_dates:
            return []
        if self.shifts:
            return shift_openings(self.shifts, day, self.time_zone)
        whole_day = Opening(
            day,
            None,
            labour_minutes=self.minutes_per_day,
            intake=self.bays or np.inf,
            vehicles_needed=self.peak_vehicles or 0,
        )
        return [whole_day] if day.weekday() in self.working_weekdays else []

    def usual_week(self) -> list[Opening]:
        """With no holiday and no change of the clocks."""
        usual = replace(self, holiday_dates=frozenset(), time_zone="UTC")
        return [opening for day in range(7) for opening in usual.openings(to_date(day))]

    @property
    def working_share(self) -> float:
        return len(self.working_weekdays) / 7

    @property
    def minutes_per_day(self) -> float:
        return 60 * (self.labour_hours_per_day or np.inf)

    def hours(self, minutes_per_calendar_day: float) -> float:
        """As hours for each working day."""
        return float(minutes_per_calendar_day / 60 / self.working_share)

    def open_days(self, first: float, count: int) -> Flags:
        days = int(first) + np.arange(count)
        working = np.isin((days + _THURSDAY) % 7, list(self.working_weekdays))
        return working & ~np.isin(days, [to_day(holiday) for holiday in self.holiday_dates])

    @property
    def longest_break_days(self) -> int:
        """From one working day to the next: 3 over a weekend."""
        days = sorted(self.working_weekdays)
        return int(np.diff([*days, days[0] + 7]).max())

    def gaps(self, interval_days: int) -> list[int]:
        """The days between visits, as they repeat when each falls on the last working day in time."""
        steps = [*range(interval_days, max(interval_days - 7, 0), -1), *range(interval_days + 1, 8)]
        day, taken = min(self.working_weekdays), dict[int, int]()
        while day not in taken:
            taken[day] = next(step for step in steps if (day + step) % 7 in self.working_weekdays)
            day = (day + taken[day]) % 7
        return list(taken.values())[list(taken).index(day) :]

    def mean_gap(self, interval_days: int) -> float:
        gaps = self.gaps(interval_days)
        return sum(gaps) / len(gaps)

    def weekdays_of(self, interval_days: int) -> frozenset[int]:
        """Those on which such visits can fall: every 4 days from Monday to Friday misses Wednesday."""
        gaps, working = np.cumsum(self.gaps(interval_days)), self.working_weekdays
        rounds = (set(((first + gaps) % 7).tolist()) for first in working)
        return frozenset().union(*(days for days in rounds if days <= working))
