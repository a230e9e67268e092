"""An equipment type's counts, exposure and rates."""

from typing import NamedTuple

import numpy as np

from reliability.history import History
from reliability.methods.arrays import YEAR_DAYS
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


def rates_of(history: History, type: int) -> Rates:
    nodes, log, mileage = (
        history.nodes.take(history.nodes_of(type)),
        history.incidents_of(type),
        history.mileage,
    )
    failures, confidence = int(log.failure.sum()), history.confidence
    years = float(history.exposed_days(nodes.vehicle).sum() / YEAR_DAYS)
    measured_days, km = (float(amount[nodes.vehicle].sum()) for amount in history.measured)
    measured = mileage.covers(log.vehicle, log.at)
    downtimes = log.downtime_minutes[log.failure & ~np.isnan(log.downtime_minutes)]
    return Rates(
        nodes=int(history.in_service[nodes.vehicle].sum()),
        faults=len(log) - failures,
        failures=failures,
        exposure_years=years,
        exposure_km=km if measured_days else None,
        per_year=rate(len(log), years, confidence),
        failures_per_year=rate(failures, years, confidence),
        per_1000_km=rate(int(measured.sum()), km / 1000, confidence),
        failures_per_1000_km=rate(int((measured & log.failure).sum()), km / 1000, confidence),
        return_share=share(failures, len(log), confidence),
        mean_downtime_minutes=float(downtimes.mean()) if len(downtimes) else None,
        timed_failures=len(downtimes),
    )
