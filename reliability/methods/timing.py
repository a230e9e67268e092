"""What inspection prevents, from when failures come after a service.

t days after its last service a node fails at its own factor times σ + (1 − σ)·(1 − e^(−t/h))/B, where σ is
the share of failures that give no warning, h is the mean delay, and B makes the mean on record 1. Each node
is compared with itself, so its factor drops out. The posterior is worked out on a grid of h and σ.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import betainc, logsumexp, pdtrc

from reliability.methods.arrays import Floats
from reliability.methods.curves import CURVE_DAYS, DRAWS, Curve
from reliability.methods.delay import surfacing_share
from reliability.methods.rates import Estimate, rate

# The prior of σ: 0 with weight 0.3, 1 with 0.2, and else uniform.
SUDDEN_STEPS = 20
SUDDEN = np.r_[0, (np.arange(SUDDEN_STEPS) + 0.5) / SUDDEN_STEPS, 1]
SUDDEN_PRIOR = np.r_[0.3, np.full(SUDDEN_STEPS, 0.5 / SUDDEN_STEPS), 0.2]
# The prior of log h is normal around two usual gaps. The grid is in its standard deviations.
DELAY_GAPS, DELAY_SPREAD = 2, 1.2
COARSE, FINE = np.linspace(-3, 3.5, 14), np.linspace(-3, 3.5, 131)
# The logged finds are the real defects; or hold harmless ones too; or leave some out.
FINDS_PRIOR = (0.4, 0.5, 0.1)
# How firmly each kind of day is held to the usual rate: Monday to Friday differ by about a tenth, the
# weekend by any amount. Last is a service's own day where the hour is unknown.
DAY_FIRMNESS = np.array([100, 100, 100, 100, 100, 0.5, 0.5, 1])
SERVICE_DAY, DAY_KINDS = 7, 8
DAY_ROUNDS = 3

# A rise is shown where it explains the timing this many times better than a steady rate.
SHOWN_ODDS = 20
# Shares of the failures that half the interval would save: the least that is a rise at all, and the most
# that leaves it negligible, with 95% probability.
LEAST_SAVING, LITTLE_SAVING = 0.05, 0.15
RUNNING_IN_SHARE, RUNNING_IN_CHANCE = 0.2, 0.005
SHOWN_POINTS, LEAST_SHOWN_SHARE = 7, 0.01


@dataclass(frozen=True)
class Watch:
    """Days watched and failures seen: by node, kind of day and time since the last service."""

    exposure_days: Floats
    failures: Floats
    since_days: Floats  # for each step of the last axis, in order
    usual_gap_days: float
    # Failures that come in bursts tell this many times less than their number.
    dispersion: float = 1


class Picture(NamedTuple):
    """The failure rate against the days since a service, as a multiple of the vehicle's mean."""

    days: Floats
    failures: Floats
    observed: list[Estimate]
    fitted_days: Floats
    fitted: Floats
    fitted_lower: Floats
    fitted_upper: Floats


class Timing(NamedTuple):
    evidence: str  # shown, none or unknown
    preventable_share: Estimate
    delay_days: Estimate
    running_in: bool  # failures are highest just after a service
    # The real defects that inspections find for each failure, were all of them logged.
    finds_per_failure: float
    curve: Curve
    picture: Picture


def fit_timing(watch: Watch, finds: int = 0, confidence: float = 0.9) -> Timing:
    """`finds` are the faults that inspections found in the gaps watched. They sharpen the fit, but only
    the timing of failures can show that inspection works."""
    grid = _Grid(watch)
    by_timing = grid.log_likelihood + np.log(grid.prior)
    running_in = _runs_in(grid)
    log_weight = np.where(running_in & (SUDDEN < 1), -np.inf, by_timing)
    if finds:
        log_weight += _log_chance_of_finds(grid, finds)
    weight = np.exp(log_weight - logsumexp(log_weight))
    curve = _curve(grid, weight)
    shape = grid.shape_at(*np.unravel_index(by_timing.argmax(), by_timing.shape))
    return Timing(
        evidence="none" if running_in else _evidence(by_timing, curve, watch.usual_gap_days),
        preventable_share=_preventable(weight.sum(axis=0), confidence),
        delay_days=_delay(grid.delays, weight @ (1 - SUDDEN) + 1e-12 * grid.prior.sum(axis=1), confidence),
        running_in=running_in,
        finds_per_failure=float((weight * grid.finds_per_failure(grid.surfacing)).sum()),
        curve=curve,
        picture=_picture(grid, shape, curve, confidence),
    )


class _Grid:
    """Delays are rows, and sudden shares are columns."""

    def __init__(self, watch: Watch) -> None:
        self.watch, counts = watch, watch.failures.sum(axis=(1, 2))
        watched = watch.exposure_days.sum(axis=1)
        # Half of a service's day lay after the service, though its failures are put before.
        after = watch.exposure_days[:, SERVICE_DAY] / 2
        watched -= after
        watched[:, 0] += after.sum(axis=1)
        # Nodes that fail more weigh more. The small part serves a type that never failed.
        usual = (counts + 1e-3) / np.maximum(watched.sum(axis=1), 1e-9) @ watched
        self.usual_share = usual / usual.sum()
        self.exposure, self.counts = watch.exposure_days[counts > 0], counts[counts > 0]
        self.by_kind, self.by_step = watch.failures.sum(axis=(0, 2)), watch.failures.sum(axis=(0, 1))
        self.delays = self.delays_at(FINE)
        self.surfacing = self.risen(self.delays) @ self.usual_share
        self.prior = np.outer(np.exp(-(FINE**2) / 2), SUDDEN_PRIOR)

    def delays_at(self, deviations: Floats) -> Floats:
        return DELAY_GAPS * self.watch.usual_gap_days * np.exp(DELAY_SPREAD * deviations)

    def risen(self, delays: Floats) -> Floats:
        return -np.expm1(-self.watch.since_days / delays[:, None])

    def shape_at(self, row: int | np.intp, column: int | np.intp) -> Floats:
        sudden = SUDDEN[column]
        return sudden + (1 - sudden) * self.risen(self.delays[[int(row)]])[0] / self.surfacing[row]

    @staticmethod
    def finds_per_failure(surfacing: Floats) -> Floats:
        return np.outer(1 / surfacing - 1, 1 - SUDDEN)

    @cached_property
    def log_likelihood(self) -> Floats:
        risen = self.risen(self.delays_at(COARSE))
        risen /= (risen @ self.usual_share)[:, None]
        sudden, steady, rows = SUDDEN[:, None], self.exposure.sum(axis=2), []
        for rising in risen:
            loads = sudden[..., None] * steady + (1 - sudden[..., None]) * (self.exposure @ rising)
            factors, day_rates = self._factors(loads)
            rows.append(
                np.log(sudden + (1 - sudden) * rising) @ self.by_step
                + np.log(factors) @ self.counts
                + np.log(day_rates) @ (self.by_kind + DAY_FIRMNESS)
                - day_rates @ DAY_FIRMNESS
            )
        return CubicSpline(COARSE, rows)(FINE) / self.watch.dispersion

    def _factors(self, loads: Floats) -> tuple[Floats, Floats]:
        """The best factor of each node and of each kind of day, for loads by shape, node and kind of day."""
        day_rates = np.ones((len(loads), DAY_KINDS))
        for _ in range(DAY_ROUNDS):
            factors = self.counts / (loads @ day_rates[..., None])[..., 0]
            day_rates = (self.by_kind + DAY_FIRMNESS) / ((factors[:, None] @ loads)[:, 0] + DAY_FIRMNESS)
            day_rates /= (day_rates @ DAY_FIRMNESS)[:, None] / DAY_FIRMNESS.sum()
            # A service's day seems worse than any other only where breakdowns bring services forward.
            day_rates[:, SERVICE_DAY] = np.minimum(day_rates[:, SERVICE_DAY], 1)
        return self.counts / (loads @ day_rates[..., None])[..., 0], day_rates

    def at_mean_rate(self, shape: Floats) -> Floats:
        """The failures that each step would hold at the nodes' mean rates, judged under that shape."""
        factors, day_rates = self._factors((self.exposure @ shape)[None])
        return factors[0] @ (day_rates[0] @ self.exposure)


def _log_chance_of_finds(grid: _Grid, finds: int) -> Floats:
    """The count of finds among the incidents is binomial. Real defects alone would give the share p."""
    failures, half_step = grid.counts.sum(), (FINE[1] - FINE[0]) / 2
    edges = grid.delays_at(np.r_[FINE - half_step, FINE[-1] + half_step])
    ratio = grid.finds_per_failure(grid.risen(edges) @ grid.usual_share)
    p = ratio / (1 + ratio)
    below = betainc(finds + 1, failures + 1, p)
    # In a long log the binomial is narrower than the grid, so it is averaged over each cell.
    exact = np.abs(np.diff(below, axis=0)) / np.maximum(np.diff(p, axis=0), 1e-12)
    p, below = (p[1:] + p[:-1]) / 2, (below[1:] + below[:-1]) / 2
    chances = (exact, (1 - below) / (1 - p), below / np.maximum(p, 1e-12))
    return np.log(np.tensordot(FINDS_PRIOR, chances, 1) + 1e-300)


def _runs_in(grid: _Grid) -> bool:
    watch, steady = grid.watch, grid.at_mean_rate(np.ones(len(grid.by_step)))
    early = watch.since_days <= RUNNING_IN_SHARE * watch.usual_gap_days
    seen, expected = (counts[early].sum() / watch.dispersion for counts in (grid.by_step, steady))
    return bool(seen >= 1 and pdtrc(np.ceil(seen) - 1, expected) < RUNNING_IN_CHANCE)


def _evidence(by_timing: Floats, curve: Curve, gap_days: float) -> str:
    odds = logsumexp(by_timing[:, :-1]) - logsumexp(by_timing[:, -1])
    odds -= np.log(SUDDEN_PRIOR[:-1].sum() / SUDDEN_PRIOR[-1])
    at_half, at_gap = curve.draws(np.array([gap_days / 2, gap_days])).T
    saving = 1 - at_half / at_gap
    if odds >= np.log(SHOWN_ODDS) and saving.mean() >= LEAST_SAVING:
        return "shown"
    return "none" if np.quantile(saving, 0.95) < LITTLE_SAVING else "unknown"


def _curve(grid: _Grid, weight: Floats) -> Curve:
    rising = surfacing_share(CURVE_DAYS, grid.delays[:, None]) / grid.surfacing[:, None]
    mean = (weight @ SUDDEN).sum() + (weight @ (1 - SUDDEN)) @ rising
    cell = np.searchsorted(np.cumsum(weight.T), (np.arange(DRAWS) + 0.5) / DRAWS)
    column, row = np.divmod(cell, len(grid.delays))
    return Curve(mean, SUDDEN[column], grid.delays[row], grid.surfacing[row])


def _preventable(weight: Floats, confidence: float) -> Estimate:
    edges = np.r_[0, np.linspace(0, 1, SUDDEN_STEPS + 1), 1]
    most, least = np.interp([(1 - confidence) / 2, (1 + confidence) / 2], np.r_[0, np.cumsum(weight)], edges)
    value = float(np.clip(weight @ (1 - SUDDEN), 0, 1))
    # Nearly all the weight may lie at one end, and the mean just inside it.
    return Estimate(value, min(float(1 - least), value), max(float(1 - most), value))


def _delay(delays: Floats, weight: Floats, confidence: float) -> Estimate:
    below = (np.cumsum(weight) - weight / 2) / weight.sum()
    levels = [0.5, (1 - confidence) / 2, (1 + confidence) / 2]
    return Estimate(*np.exp(np.interp(levels, below, np.log(delays))).tolist())


def _picture(grid: _Grid, shape: Floats, curve: Curve, confidence: float) -> Picture:
    since, expected = grid.watch.since_days, grid.at_mean_rate(shape)
    # Points lie closer together at the start, where a rise would be.
    before = (np.cumsum(expected) - expected / 2) / max(expected.sum(), 1e-9)
    point = np.minimum(before**0.7 * SHOWN_POINTS, SHOWN_POINTS - 1).astype(int)
    # A sliver of time, such as the hour after a night's service, is only noise alone: it joins the next.
    ample = np.flatnonzero(np.bincount(point, expected) >= LEAST_SHOWN_SHARE * expected.sum())
    point = np.searchsorted(ample[:-1], point)
    totals = np.array([np.bincount(point, each) for each in (expected, expected * since, grid.by_step)])
    usual, days, failures = totals[:, totals[0] > 1e-6]
    days = days / usual
    fitted_days = np.linspace(0, 1.1 * days.max(initial=grid.watch.usual_gap_days / 2), 41)
    sudden = curve.sudden_share[:, None]
    risen = -np.expm1(-fitted_days / curve.delay_days[:, None])
    draws = sudden + (1 - sudden) * risen / curve.usual_surfacing[:, None]
    lower, upper = np.quantile(draws, [(1 - confidence) / 2, (1 + confidence) / 2], axis=0)
    rates = (rate(count, each, confidence) for count, each in zip(failures, usual, strict=True))
    return Picture(
        days, failures, [each for each in rates if each], fitted_days, draws.mean(axis=0), lower, upper
    )
