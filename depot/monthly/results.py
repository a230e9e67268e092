"""Reads the months of a run, and judges their failure rates."""

from typing import Any, NamedTuple

import numpy as np

from depot.monthly.stored import MONTHS, Month
from reliability.methods.change import FEWEST_EARLIER_PERIODS, rate_change
from reliability.methods.economics import Ratio
from reliability.methods.rates import rate
from reliability.models import Run

YEAR_MONTHS = 12
# With less of the running measured, the distance would speak for a minority of the fleet.
LEAST_MEASURED_SHARE = 0.5


class Between(NamedTuple):
    """The running between failures. With no failure, only its lower bound is known."""

    value: float | None
    lower: float
    upper: float | None


class Change(NamedTuple):
    ratio: Ratio  # of failure rates, later over earlier
    later_months: int
    earlier_months: int

    @property
    def verdict(self) -> str:
        _value, lower, upper = self.ratio
        return "fell" if upper is not None and upper < 1 else "rose" if lower > 1 else "unclear"


def months_of(run: Run | None) -> list[Month]:
    return [Month(**month) for month in (run and run.result(MONTHS)) or []]


def rows_of(table: dict[str, list[float]]) -> list[dict[str, Any]]:
    """Of a ledger's table. A column that it lacks is zero."""
    return [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]


def is_measured(month: Month) -> bool:
    return bool(month.km) and month.measured_days >= LEAST_MEASURED_SHARE * month.vehicle_days


def _running(month: Month, by_distance: bool) -> tuple[int, float]:
    if month.failures is None:
        return 0, 0
    return (month.measured_failures, month.km or 0) if by_distance else (month.failures, month.vehicle_days)


def between_failures(month: Month, by_distance: bool, confidence: float) -> Between | None:
    """In km, or else in vehicle-days."""
    found = rate(*_running(month, by_distance), confidence)
    if found is None:
        return None
    return Between(
        1 / found.value if found.value else None, 1 / found.upper, 1 / found.lower if found.lower else None
    )


def month_change(months: list[Month], confidence: float) -> Change | None:
    """The last of them against the year before it."""
    return _change(months[-YEAR_MONTHS - 1 :], 1, confidence)


def trend(months: list[Month], confidence: float) -> Change | None:
    """The last year against the one before, so that seasons cancel; or the two halves of fewer months."""
    half = min(len(months) // 2, YEAR_MONTHS)
    return _change(months[-2 * half :], half, confidence) if half >= FEWEST_EARLIER_PERIODS else None


def _change(months: list[Month], later: int, confidence: float) -> Change | None:
    by_distance = all(is_measured(month) for month in months if month.vehicle_days)
    counts, exposure = np.array([_running(month, by_distance) for month in months], float).T
    # The page is read every month, so a year's twelve looks share the chance of a false alarm.
    ratio = rate_change(counts, exposure, later, 1 - (1 - confidence) / YEAR_MONTHS)
    return ratio and Change(ratio, int((exposure[-later:] > 0).sum()), int((exposure[:-later] > 0).sum()))
