"""Simulated trials, in which the plan's true gain is known. They are drawn and judged as a depot's are."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from depot.trial.comparing import Comparison
from depot.trial.design import Design, candidates_of
from reliability.history import History, Incidents, ModelFacts, TypeFacts, Vehicles
from reliability.methods.arrays import YEAR_DAYS, Floats
from reliability.methods.trial import MONTH_DAYS, Ratios

START, WEEK_DAYS = 20_000, 7


@dataclass(frozen=True)
class TrialFleet:
    vehicles: int
    failures_a_year: float
    past_years: float = 2
    spread: float = 0.35  # between vehicles of one model, as a coefficient of variation
    share: float = 0.5
    repeats: float = 0  # further failures that each brings within days
    season: float = 0  # the yearly swing, in the log of the rate
    drift: float = 0  # of each vehicle's own log rate, in a year
    turnover: float = 0  # the share of the fleet retired in a year; those that fail most go first


FLEETS = {
    "usual": TrialFleet(100, 20),
    "few failures": TrialFleet(60, 3),
    "small": TrialFleet(24, 20),
    "short past": TrialFleet(100, 10, past_years=0.25, spread=0.5),
    "a quarter on the plan": TrialFleet(100, 10, share=0.25),
    "unruly": TrialFleet(100, 10, repeats=0.5, season=0.4, drift=0.2, turnover=0.15),
}


class SimulatedTrial(NamedTuple):
    design: Design
    comparison: Comparison

    @property
    def monthly(self) -> Ratios:
        ratios = self.comparison.ratios
        months = np.arange(1, round(len(ratios.value) / MONTH_DAYS) + 1)
        return Ratios(*(each[np.minimum(months * MONTH_DAYS, len(each)).astype(int) - 1] for each in ratios))


def simulate_trial(fleet: TrialFleet, gain: float, months: int, seed: int) -> SimulatedTrial:
    rng, count = np.random.default_rng([seed, 1]), fleet.vehicles
    first, end = START - round(fleet.past_years * YEAR_DAYS), START + round(months * MONTH_DAYS)
    weeks, model = np.arange(first, end, WEEK_DAYS, dtype=float), rng.integers(0, 3, count)
    log = _failures(fleet, weeks, _weekly_rates(fleet, weeks, np.array([0.6, 1, 1.4])[model], rng), rng)
    vehicles = Vehicles.of(id=np.arange(count), number=list(map(str, range(count))), model=model)
    models = [ModelFacts(index, name) for index, name in enumerate("ABC")]
    history = History(first, end, vehicles, [TypeFacts(1, "T")], models, incidents=log.take(log.at < end))
    design = Design(candidates_of(history.until(START), gain), fleet.share)
    comparison = trial_on(history, START, design, gain, seed)
    return SimulatedTrial(
        design, replace(comparison, history=_with_retirements(comparison.history, fleet, rng))
    )


def trial_on(history: History, start: float, design: Design, gain: float, seed: int) -> Comparison:
    """Draws the arms in a log that knew no trial, and takes that share of failures from the plan's."""
    vehicle, on_plan = (
        np.flatnonzero(np.isin(history.vehicles.id, design.candidates["id"])),
        design.draw(seed),
    )
    if gain:
        log, rng = history.incidents, np.random.default_rng([seed, 2])
        prevented = np.isin(log.vehicle, vehicle[on_plan]) & (log.at >= start) & (rng.random(len(log)) < gain)
        history = replace(history, incidents=log.take(~prevented))
    return Comparison(history, start, history.end, vehicle, design.sets, on_plan)


def _weekly_rates(fleet: TrialFleet, weeks: Floats, by_model: Floats, rng: np.random.Generator) -> Floats:
    own = by_model * rng.gamma(fleet.spread**-2, fleet.spread**2, fleet.vehicles)
    steps = rng.normal(0, fleet.drift * np.sqrt(WEEK_DAYS / YEAR_DAYS), (fleet.vehicles, len(weeks)))
    season = fleet.season * np.sin(2 * np.pi * (weeks / YEAR_DAYS + rng.random()))
    usual = fleet.failures_a_year / (1 + fleet.repeats) * WEEK_DAYS / YEAR_DAYS
    return usual * own[:, None] * np.exp(steps.cumsum(axis=1) + season)


def _failures(fleet: TrialFleet, weeks: Floats, rates: Floats, rng: np.random.Generator) -> Incidents:
    vehicle, week = np.divmod(np.repeat(np.arange(rates.size), rng.poisson(rates).ravel()), len(weeks))
    at = weeks[week] + rng.uniform(0, WEEK_DAYS, len(week))
    again = np.repeat(np.arange(len(at)), rng.geometric(1 / (1 + fleet.repeats), len(at)) - 1)
    at = np.r_[at, at[again] + rng.exponential(3, len(again))]
    return Incidents.of(vehicle=np.r_[vehicle, vehicle[again]], at=at, failure=True)


def _with_retirements(history: History, fleet: TrialFleet, rng: np.random.Generator) -> History:
    """Any failure in the trial may be a vehicle's last, so the worse arm loses more of them."""
    log, retired = history.incidents, np.full(fleet.vehicles, np.inf)
    last = (log.at >= START) & (rng.random(len(log)) < fleet.turnover / fleet.failures_a_year)
    np.minimum.at(retired, log.vehicle[last], np.floor(log.at[last]))
    log = log.take(log.at < retired[log.vehicle] + 1)
    return replace(history, vehicles=replace(history.vehicles, retired=retired), incidents=log)
