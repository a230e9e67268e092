"""Five measures that change how much of a block's trouble reaches the service (Shishkin et al., 2024).

Times are in hours. F is the law of repair times, and G that of the times between failures.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from scipy.special import gammainc, ndtr

YEAR_HOURS = 8766.0
MEASURES = ("standby_hours", "buffer_hours", "renewal_hours", "restart_hours", "standby_run_hours")


class Flow(NamedTuple):
    """A block's long-run behaviour. `stops_per_hour` is None where only its availability is known."""

    up: float
    down: float
    stops_per_hour: float | None

    @classmethod
    def of_rates(cls, failure_rate: float, repair_rate: float) -> "Flow":
        up = repair_rate / (failure_rate + repair_rate)
        return cls(up, failure_rate / (failure_rate + repair_rate), up * failure_rate)

    @classmethod
    def of_availability(cls, up: float, mean_repair_hours: float | None = None) -> "Flow":
        if up in (0, 1):
            return cls(up, 1 - up, 0.0)
        return cls(up, 1 - up, (1 - up) / mean_repair_hours if mean_repair_hours else None)

    @property
    def stops_per_year(self) -> float | None:
        return None if self.stops_per_hour is None else self.stops_per_hour * YEAR_HOURS

    @property
    def mean_stop_hours(self) -> float | None:
        hours = self.down / self.stops_per_hour if self.stops_per_hour else math.inf
        return hours if math.isfinite(hours) else None


@dataclass(frozen=True)
class RepairLaw:
    """`spread` is σ of the logarithm for the lognormal law, and σ/μ before the cut at zero for the normal."""

    mean: float
    law: str = "exponential"
    spread: float = 1.0

    def survival(self, hours: float) -> float:
        """1 − F: the share of repairs that last longer."""
        return self._tail(hours)[0]

    def excess(self, hours: float) -> float:
        """E[(θ − hours)⁺]: the repair time left after so many hours, averaged over all repairs."""
        return max(self._tail(hours)[1], 0.0) * self.mean

    def _tail(self, hours: float) -> tuple[float, float]:
        x, spread = hours / self.mean, self.spread
        if x == 0:
            return 1.0, 1.0
        if self.law == "lognormal":
            z = -math.log(x) / spread - spread / 2
            return float(ndtr(z)), float(ndtr(z + spread) - x * ndtr(z))
        if self.law == "normal":
            kept = ndtr(1 / spread)
            centre = 1 / (1 + spread * _density(1 / spread) / kept)
            z = min((x / centre - 1) / spread, 40.0)
            return float(ndtr(-z) / kept), float(spread * centre * (_density(z) - z * ndtr(-z)) / kept)
        return math.exp(-x), math.exp(-x)


def _density(z: float) -> float:
    return math.exp(-z * z / 2) / math.sqrt(2 * math.pi)


@dataclass(frozen=True)
class WeibullLife:
    mean: float
    shape: float = 1.0

    def failed_by(self, hours: float) -> float:
        return -math.expm1(-self._hazard(hours))

    def run_within(self, hours: float) -> float:
        """∫(1 − G) from 0 to `hours`: the mean run if it is cut off there."""
        hazard = self._hazard(hours)
        return hours if hazard < 1e-15 else self.mean * float(gammainc(1 / self.shape, hazard))

    def renewal_factor(self, hours: float) -> float:
        """Failures an hour of running with renewal at that age, against none."""
        return self.failed_by(hours) * self.mean / self.run_within(hours)

    def _hazard(self, hours: float) -> float:
        age = hours / self.mean * math.gamma(1 + 1 / self.shape)
        return math.exp(min(self.shape * math.log(age), 700)) if age else 0.0


class Coefficient(NamedTuple):
    published: float
    exact: float


def coefficient(measure: str, hours: float, repair: RepairLaw, life: WeibullLife) -> Coefficient:
    """One of `MEASURES`, taken alone."""
    if measure == "standby_hours":
        return Coefficient(1 - repair.survival(hours), 1 - repair.excess(hours) / repair.mean)
    if measure == "buffer_hours":
        return Coefficient(repair.survival(hours), repair.excess(hours) / repair.mean)
    failed = life.failed_by(hours)
    return Coefficient(failed, life.renewal_factor(hours) if measure == "renewal_hours" else failed)


@dataclass(frozen=True)
class Measures:
    standby_hours: float | None = None  # s, until a standby takes over
    buffer_hours: float | None = None  # δ, that a buffer lasts
    renewal_hours: float | None = None  # T, of running between renewals
    restart_hours: float | None = None  # ν, from the end of a stop to the restart
    standby_run_hours: float | None = None  # θ₀, that a standby which can fail must hold
    repair_law: str = "exponential"
    repair_spread: float = 1.0
    life_shape: float = 1.0

    @property
    def taken(self) -> dict[str, float]:
        return {name: hours for name in MEASURES if (hours := getattr(self, name)) is not None}

    def apply(self, flow: Flow) -> Flow:
        """What the service sees of the block: renewal acts first, then standby, buffer and restart."""
        laws = self._laws(flow)
        if laws is None:
            return flow
        repair, life = laws
        rate = (life.renewal_factor(self.renewal_hours) if self.renewal_hours else 1.0) / life.mean
        failures_per_hour = rate / (1 + rate * repair.mean)
        stops, down = (failures_per_hour * each for each in self._stops_and_hours_per_failure(repair, life))
        if self.restart_hours and stops and down < 1:
            run = WeibullLife((1 - down) / stops, self.life_shape)
            down += stops * run.run_within(self.restart_hours)
            stops *= 1 - run.failed_by(self.restart_hours)
        down = min(down, 1.0)
        return Flow(1 - down, down, stops)

    def published_factor(self, flow: Flow) -> float:
        """What the paper's eq. 70 multiplies the block's unavailability by."""
        laws = self._laws(flow)
        if laws is None:
            return 1.0
        factor = 1.0
        for measure, hours in self.taken.items():
            value = coefficient(measure, hours, *laws).published
            factor *= (1 - value) * (1 + hours / laws[0].mean) if measure == "restart_hours" else value
        return factor

    def _laws(self, flow: Flow) -> tuple[RepairLaw, WeibullLife] | None:
        """None where there is no measure, or the block as good as never changes its state."""
        if not self.taken or not flow.stops_per_hour or min(flow.up, flow.down, flow.stops_per_hour) < 1e-100:
            return None
        repair = RepairLaw(flow.down / flow.stops_per_hour, self.repair_law, self.repair_spread)
        return repair, WeibullLife(flow.up / flow.stops_per_hour, self.life_shape)

    def _stops_and_hours_per_failure(self, repair: RepairLaw, life: WeibullLife) -> tuple[float, float]:
        buffer, switch = self.buffer_hours or 0.0, self.standby_hours or 0.0
        stops, hours = repair.survival(buffer), repair.excess(buffer)
        if self.standby_hours is None and self.standby_run_hours is None:
            return stops, hours
        # When the standby fails, the block is as it would be without one.
        let_down = life.failed_by(self.standby_run_hours or 0.0)
        if switch <= buffer:
            return let_down * stops, let_down * hours
        return stops, max(hours - (1 - let_down) * repair.excess(switch), 0.0)
