"""What a run stores about codes, for pages, reports and messages."""

from typing import Any, NamedTuple

from reliability.models import Run
from reliability.storable import restored

RANKING, WARNINGS = "alert_ranking", "alert_warnings"


class RankedPair(NamedTuple):
    """A code and an equipment type. What is unknown is None."""

    code: str
    text: str
    equipment_id: int
    equipment: str
    name: str
    foretells: bool  # with the planner's rule applied
    verdict: str  # of the records alone
    ruled: str
    rule_id: int | None
    episodes: int
    ratio: float | None = None
    ratio_lower: float | None = None
    ratio_upper: float | None = None
    lead_days: float | None = None
    window_days: float | None = None
    chance: float | None = None
    failures: int | None = None
    failures_foretold: int | None = None
    faults_found: int | None = None


class Ranking(NamedTuple):
    alerts: int = 0
    rare_codes: int = 0
    pairs: list[RankedPair] = []


class ShownWarning(NamedTuple):
    """Dates are ISO text."""

    vehicle_id: int
    vehicle: str
    code: str
    text: str
    equipment_id: int
    equipment: str
    name: str
    since: str
    due_on: str
    planned_on: str | None  # the next job on that equipment
    chance: float | None
    reason: dict[str, Any]


def ranking_of(run: Run | None) -> Ranking:
    data = run and run.result(RANKING)
    return restored(Ranking, data) if data else Ranking()


def open_warnings(run: Run | None) -> list[ShownWarning]:
    """The most pressing comes first."""
    return [ShownWarning(**data) for data in (run and run.result(WARNINGS)) or ()]
