"""When the workshop works, and with whom."""

from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from itertools import combinations
from math import inf
from zoneinfo import ZoneInfo

DAY_MINUTES = 24 * 60
EVERY_DAY = frozenset(range(7))


@dataclass(frozen=True)
class Shift:
    """It belongs to the date on which it starts. One that ends no later than it starts passes midnight."""

    code: str
    starts: time
    ends: time
    weekdays: frozenset[int] = EVERY_DAY  # Monday is 0
    bays: int | None = None
    vehicles_needed: int = 0
    crews: dict[str, float] = field(default_factory=dict, hash=False)  # people by trade

    @property
    def clock_minutes(self) -> int:
        return (_minute(self.ends) - _minute(self.starts)) % DAY_MINUTES or DAY_MINUTES

    def span(self, day: date, time_zone: str) -> tuple[datetime, datetime]:
        starts = datetime.combine(day, self.starts, ZoneInfo(time_zone))
        return starts, starts + timedelta(minutes=self.clock_minutes)

    def minutes_on(self, day: date, time_zone: str) -> float:
        """Its real length, which differs from the clock's on the night that the clocks change."""
        starts, ends = self.span(day, time_zone)
        return max(ends.timestamp() - starts.timestamp(), 0) / 60


@dataclass(frozen=True)
class Opening:
    """One shift on one date. A depot with no shifts has one a working day, whose `shift` is None."""

    day: date
    shift: str | None
    minutes: float = inf  # its length
    labour_minutes: float = inf  # of all trades together
    crews: dict[str, float] | None = field(default=None, hash=False)  # None: anyone does any job
    bay_minutes: float = inf
    intake: float = inf  # vehicles: what `bays` means in a depot with no shifts
    vehicles_needed: int = 0
    line_share: float = 1  # of a vehicle's day on the line, which a visit takes


def shift_openings(shifts: tuple[Shift, ...], day: date, time_zone: str) -> list[Opening]:
    """Those of one date, in order. Labour is unlimited until the depot names its first crew."""
    staffed = any(shift.crews for shift in shifts)
    working = sorted((s for s in shifts if day.weekday() in s.weekdays), key=lambda s: (s.starts, s.code))
    service = sum(shift.vehicles_needed * shift.clock_minutes for shift in working)

    def opening(shift: Shift) -> Opening:
        minutes = shift.minutes_on(day, time_zone)
        return Opening(
            day,
            shift.code,
            minutes,
            labour_minutes=minutes * sum(shift.crews.values()) if staffed else inf,
            crews=shift.crews,
            bay_minutes=inf if shift.bays is None else minutes * shift.bays,
            vehicles_needed=shift.vehicles_needed,
            line_share=shift.vehicles_needed * shift.clock_minutes / (service or 1),
        )

    return [opening(shift) for shift in working]


def overlapping(shifts: tuple[Shift, ...]) -> list[tuple[Shift, Shift]]:
    """The pairs that share a minute of the week."""

    def meet(one: Shift, other: Shift) -> bool:
        return any(
            (DAY_MINUTES * (later - day) + _minute(other.starts) - _minute(one.starts)) % (7 * DAY_MINUTES)
            < one.clock_minutes
            for day in one.weekdays
            for later in other.weekdays
        )

    return [(a, b) for a, b in combinations(shifts, 2) if meet(a, b) or meet(b, a)]


def _minute(clock: time) -> int:
    return 60 * clock.hour + clock.minute
