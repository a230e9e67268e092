"""An equipment type's counts, exposure and rates."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from reliability.history import History
from reliability.methods.arrays import YEAR_DAYS, Floats, Rows
from reliability.methods.rates import Estimate, rate, share


class Rates(NamedTuple):
    """Rates are per node. Those by distance rest only on the time that odometer readings cover."""

    nodes: int  # in service on the day of the analysis
    faults: int
    failures: int
    exposure_years: float
    exposure_km: float | None
    per_year: Estimate | None
    failures_per_year: Estimate | None
    per_1000_km: Estimate | None
    failures_per_1000_km: Estimate | None
    return_share: Estimate | None
    mean_downtime_minutes: float | None  # of failures; open repairs are left out
    timed_failures: int

    @property
    def incidents(self) -> int:
        return self.faults + self.failures

    @property
    def incidents_per_year(self) -> float:
        """0 with no exposure."""
        return self.per_year.value if self.per_year else 0.0


@dataclass(frozen=True)
class Tally(Rows):
    """What one type's rates are made of, with a row for each vehicle. Any rows add up."""

    nodes: Floats
    incidents: Floats
    failures: Floats
    days: Floats
    # As far as odometer readings cover them.
    measured_days: Floats
    km: Floats
    measured_incidents: Floats
    measured_failures: Floats
    # Failures whose downtime is known.
    timed_failures: Floats
    downtime_minutes: Floats


def tally_of(history: History, type: int) -> Tally:
    log, carried, count = history.incidents_of(type), history.quantities[type], len(history.vehicles)
    measured, timed = (
        history.mileage.covers(log.vehicle, log.at),
        log.failure & ~np.isnan(log.downtime_minutes),
    )

    def by_vehicle(amounts: Any) -> Floats:
        return np.bincount(log.vehicle, amounts, count).astype(float)

    return Tally(
        nodes=carried * history.in_service,
        incidents=by_vehicle(None),
        failures=by_vehicle(log.failure),
        days=carried * history.exposed_days(np.arange(count)),
        measured_days=carried * history.measured[0],
        km=carried * history.measured[1],
        measured_incidents=by_vehicle(measured),
        measured_failures=by_vehicle(measured & log.failure),
        timed_failures=by_vehicle(timed),
        downtime_minutes=by_vehicle(np.where(timed, log.downtime_minutes, 0)),
    )


def rates_of(history: History, type: int) -> Rates:
    return rates_from(tally_of(history, type), history.confidence)


def rates_from(tally: Tally, confidence: float) -> Rates:
    incidents, failures, timed = (
        int(n.sum()) for n in (tally.incidents, tally.failures, tally.timed_failures)
    )
    years, km = float(tally.days.sum() / YEAR_DAYS), float(tally.km.sum())
    return Rates(
        nodes=int(tally.nodes.sum()),
        faults=incidents - failures,
        failures=failures,
        exposure_years=years,
        exposure_km=km if tally.measured_days.sum() else None,
        per_year=rate(incidents, years, confidence),
        failures_per_year=rate(failures, years, confidence),
        per_1000_km=rate(int(tally.measured_incidents.sum()), km / 1000, confidence),
        failures_per_1000_km=rate(int(tally.measured_failures.sum()), km / 1000, confidence),
        return_share=share(failures, incidents, confidence),
        mean_downtime_minutes=float(tally.downtime_minutes.sum() / timed) if timed else None,
        timed_failures=timed,
    )
