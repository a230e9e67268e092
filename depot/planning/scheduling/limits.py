"""The workshop's limits. The scheduler, the policy and the moving of a visit all read them here."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import inf
from typing import NamedTuple

from depot.planning.shifts import Opening

TOLERANCE = 1e-6


class Effort(NamedTuple):
    """What a job takes. Its minutes are labour, shared among its people."""

    minutes: float
    people: float = 1
    trade: str = ""  # empty: any
    needs_bay: bool = True

    @property
    def lasts_minutes(self) -> float:
        return self.minutes / self.people


class Limit(NamedTuple):
    code: str
    trade: str = ""


# What the visits of a shift share. Each trade's minutes are a `Limit("trade", name)`.
LABOUR = Limit("labour")  # minutes of all trades, with the overhead of visits
BAYS = Limit("bays")  # minutes
INTAKE = Limit("intake")  # vehicles that the bays take in a day, in a depot with no shifts
LINE = Limit("line")  # vehicles that the line can spare
# What one visit must keep. The people that a job needs at once are a `Limit("people", trade)`.
STAY = Limit("stay")  # minutes: its jobs follow one another, within the shift


class Breach(NamedTuple):
    limit: Limit
    needed: float
    available: float


def capacity(opening: Opening, in_service: int) -> dict[Limit, float]:
    """A trade that is not listed has no crew, or is not told apart: see `available`."""
    spare = max(in_service - opening.vehicles_needed, 0) if opening.vehicles_needed else inf
    trades = {Limit("trade", name): count * opening.minutes for name, count in (opening.crews or {}).items()}
    shared = {LABOUR: opening.labour_minutes, BAYS: opening.bay_minutes, INTAKE: opening.intake, LINE: spare}
    return shared | trades


def available(opening: Opening, in_service: int, limit: Limit) -> float:
    return capacity(opening, in_service).get(limit, inf if opening.crews is None else 0)


def people_at_hand(opening: Opening, trade: str) -> float:
    if opening.crews is None:
        return inf
    return opening.crews.get(trade, 0) if trade else sum(opening.crews.values()) or opening.labour_minutes


def job_use(job: Effort) -> dict[Limit, float]:
    trade = {Limit("trade", job.trade): job.minutes} if job.trade else {}
    return {LABOUR: job.minutes, BAYS: job.lasts_minutes * job.needs_bay} | trade


def visit_use(visit_minutes: float) -> dict[Limit, float]:
    """What a visit takes besides its jobs."""
    return {LABOUR: visit_minutes, INTAKE: 1, LINE: 1}


def load(visits: Iterable[Sequence[Effort]], visit_minutes: float) -> dict[Limit, float]:
    """What the visits of one shift take together. Each is the jobs of one vehicle."""
    total: dict[Limit, float] = defaultdict(float)
    for jobs in visits:
        for use in (visit_use(visit_minutes), *map(job_use, jobs)):
            for limit, amount in use.items():
                total[limit] += amount
    return dict(total)


def broken_limits(
    opening: Opening,
    in_service: int,
    visit_minutes: float,
    visit: Sequence[Effort],
    others: Iterable[Sequence[Effort]] = (),
) -> list[Breach]:
    """The limits that one vehicle's jobs break in a shift that also holds the other vehicles' visits.

    A limit that the visit does not draw on is not its breach, however full the others leave it.
    """
    own, total = load([visit], visit_minutes), load([visit, *others], visit_minutes)
    asked = [
        Breach(limit, total[limit], available(opening, in_service, limit)) for limit in own if own[limit]
    ]
    asked.append(Breach(STAY, visit_minutes + sum(job.lasts_minutes for job in visit), opening.minutes))
    for trade in dict.fromkeys(job.trade for job in visit):
        people = max(job.people for job in visit if job.trade == trade)
        asked.append(Breach(Limit("people", trade), people, people_at_hand(opening, trade)))
    return [breach for breach in asked if breach.needed > breach.available + TOLERANCE]
