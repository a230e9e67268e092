"""What inspection prevents, from the timing of failures: the fit, and each way to fool it."""

from dataclasses import replace

import numpy as np
import pytest

from depot.simulation import Fleet, TrueType, simulate
from reliability.analysis.inspection import inspection_of
from reliability.analysis.rates import rates_of
from reliability.history import Action, History, Incidents, Services, TypeFacts, Vehicles
from reliability.history.periods import Periods
from reliability.methods.curves import Curve, Curves
from reliability.methods.delay import longest_interval, surfacing_share
from reliability.methods.rates import Estimate

MONDAY, DAYS, FLEET = 4, 728, 40


def effect(history):
    return inspection_of(history, 0, rates_of(history, 0)).effect


def simulated(kind, seed=1, **fleet):
    return simulate(Fleet((kind,), **fleet), seed)[1]


def undated(history):
    logs = {name: getattr(history, name) for name in ("incidents", "services")}
    return replace(history, **{name: replace(log, at=np.floor(log.at)) for name, log in logs.items()})


def depot(failed, served, downtime=np.nan, **more):
    """From tables of vehicles by days."""
    (vehicle, day), (visitor, visit_day) = np.nonzero(failed), np.nonzero(served)
    return History(
        MONDAY,
        MONDAY + DAYS,
        Vehicles.of(id=np.arange(FLEET)),
        [TypeFacts(1, "T")],
        incidents=Incidents.of(vehicle=vehicle, at=MONDAY + day, failure=True),
        services=Services.of(vehicle=visitor, at=MONDAY + visit_day, downtime_minutes=downtime),
        **more,
    )


def at_random(chance, seed=1):
    return np.random.default_rng(seed).random((FLEET, DAYS)) < chance


def days_since_round(every):
    return (np.arange(DAYS) - np.arange(FLEET)[:, None]) % every


@pytest.mark.parametrize("dated", [lambda history: history, undated])
@pytest.mark.parametrize("unlogged_share", [0, 1])
@pytest.mark.parametrize("sudden", [0, 3])
def test_the_fit_recovers_a_known_curve(sudden, unlogged_share, dated):
    kind = TrueType("T", 2, defects=15, delay_days=6, sudden=sudden, harmless=5)
    fleet = {"vehicles": 150, "round_days": 14, "unlogged_share": unlogged_share}
    found = [effect(dated(simulated(kind, seed, **fleet))) for seed in range(1, 5)]
    warned = 15 * surfacing_share(np.array([7, 14, 28]), 6)
    assert {each.evidence for each in found} == {"shown"}
    share = np.mean([each.preventable_share.value for each in found])
    assert share == pytest.approx(warned[1] / (sudden + warned[1]), abs=0.05)
    curve = np.mean([each.curve.at([7, 14, 28]) for each in found], axis=0)
    assert curve == pytest.approx((sudden + warned) / (sudden + warned[1]), rel=0.04)


def test_the_bounds_hold_the_true_share():
    kind, truth = TrueType("T", 2, 12, 8, sudden=2, harmless=3), 12 * surfacing_share(7, 8)
    shares = [effect(simulated(kind, seed, vehicles=25, years=2)).preventable_share for seed in range(30)]
    assert sum(share.lower <= truth / (truth + 2) <= share.upper for share in shares) >= 24


def test_harmless_findings_show_nothing():
    found = effect(simulated(TrueType("T", 2, sudden=3, harmless=3)))
    assert found.evidence == "none" and found.curve.at(3.5) > 0.97


def test_many_faults_cannot_stand_in_for_timing():
    found = effect(simulated(TrueType("T", 2, sudden=0.02, harmless=9)))
    assert found.evidence == "unknown"
    assert found.preventable_share.upper - found.preventable_share.lower > 0.7


def test_vehicles_that_differ_are_each_compared_with_themselves():
    # Those that are seen seldom fail most, so the pooled rate rises fourfold with the days since a service.
    seldom = np.arange(FLEET)[:, None] % 2 == 1
    served = np.where(seldom, days_since_round(21), days_since_round(7)) == 0
    assert effect(depot(at_random(np.where(seldom, 0.1, 0.01)), served)).evidence == "none"
    busy = simulated(TrueType("T", 2, sudden=4), busy_spread=0.6)
    assert (effect(busy).evidence, effect(busy).running_in) == ("none", False)


@pytest.mark.parametrize("dated", [lambda history: history, undated])
@pytest.mark.parametrize(
    "kind, evidence", [(TrueType("T", 2, sudden=8), "none"), (TrueType("T", 2, 14, 9), "shown")]
)
def test_a_breakdown_that_brings_a_service_forward_came_before_it(kind, evidence, dated):
    history = simulated(kind, round_days=21)
    failed = history.incidents.take(history.incidents.failure)
    if evidence == "none":
        at_once = Services.of(vehicle=failed.vehicle, at=(failed.at + np.ceil(failed.at)) / 2)
        history = replace(history, services=Services.joined(history.services, at_once))
    else:
        history = simulated(kind, round_days=21, brought_forward_share=0.5)
    found = effect(dated(history))
    assert (found.evidence, found.running_in) == (evidence, False)


@pytest.mark.parametrize("dated", [lambda history: history, undated])
def test_a_repair_stamped_with_its_failures_time_came_after_it(dated):
    history = simulated(TrueType("T", 2, 14, 9))
    failed = history.incidents.take(history.incidents.failure).take(slice(None, None, 3))
    repairs = Services.of(vehicle=failed.vehicle, type=0, at=failed.at, action=Action.REPLACEMENT)
    found = effect(dated(replace(history, services=Services.joined(history.services, repairs))))
    assert (found.evidence, found.running_in) == ("shown", False)
    assert found.preventable_share.value > 0.85


def test_chance_seldom_shows_an_effect_in_a_thin_log():
    kind, habits = TrueType("T", 2, sudden=4, harmless=8), {"slip_days": 1, "brought_forward_share": 0.3}
    verdicts = [effect(simulated(kind, seed, vehicles=6, years=1, **habits)).evidence for seed in range(60)]
    assert verdicts.count("shown") <= 1 and verdicts.count("unknown") > 30


def test_a_thin_log_seldom_denies_a_true_effect():
    kind = TrueType("T", 2, 12, 8)
    verdicts = [effect(simulated(kind, seed, vehicles=6, years=1)).evidence for seed in range(40)]
    assert "none" not in verdicts


def test_days_in_the_workshop_are_not_exposure():
    since = days_since_round(14)
    failed = at_random(0.05) & (since > 3)
    assert effect(depot(failed, since == 0)).evidence == "shown"
    assert effect(depot(failed, since == 0, downtime=3.5 * 1440)).evidence == "none"


def test_days_out_of_use_are_not_exposure():
    since = days_since_round(28)
    vehicle, day = np.nonzero(since == 0)
    away = Periods.of(vehicle=vehicle, start=MONDAY + day + 1, end=MONDAY + day + 8)
    assert effect(depot(at_random(0.05) & (since > 7), since == 0, absences=away)).evidence == "none"


def test_a_quiet_weekend_after_fridays_round_is_no_rise():
    weekday = np.broadcast_to(np.arange(DAYS) % 7, (FLEET, DAYS))
    assert effect(depot(at_random(np.where(weekday < 5, 0.05, 0.005)), weekday == 4)).evidence != "shown"
    assert effect(depot(at_random(0.015 * weekday), weekday == 0)).evidence == "shown"


def test_a_quiet_night_after_the_evenings_service_is_no_rise():
    history = depot(at_random(0.1), days_since_round(2) == 0)
    hours = np.random.default_rng(2).uniform(6, 18, len(history.incidents))
    history = replace(
        history,
        incidents=replace(history.incidents, at=history.incidents.at + hours / 24),
        services=replace(history.services, at=history.services.at + 19 / 24),
    )
    assert effect(history).evidence == "none"


def test_bursts_of_failures_are_not_many_witnesses():
    def verdict(seed):
        first = at_random(0.001, seed)
        bursts = sum(np.roll(first, day, axis=1) for day in range(12)) > 0
        found = effect(depot(bursts, days_since_round(90) == 0))
        return found.evidence == "shown" or found.running_in

    assert sum(map(verdict, range(20))) <= 1


def test_failures_that_peak_after_a_service_claim_nothing():
    since = days_since_round(28)
    found = effect(depot(at_random(np.where(since < 3, 0.09, 0.02 + 0.001 * since)), since == 0))
    assert (found.evidence, found.running_in, found.preventable_share.value) == ("none", True, 0)
    assert found.curve.at([7, 56]) == pytest.approx(1)


@pytest.mark.parametrize(
    "days_after, told, credited", [(1, False, 1), (28, False, 1), (9, False, 0), (9, True, 1)]
)
def test_which_faults_an_inspection_found(days_after, told, credited):
    history = depot(at_random(0), days_since_round(30) == 0)
    faults = Incidents.of(at=MONDAY + 30 * np.arange(20) + days_after, at_inspection=told)
    assert effect(replace(history, incidents=faults)).found_share == credited


def test_the_textbook_curve_gives_the_published_motor():
    curves = Curves([Curve.flat(), Curve.textbook(Estimate(13.625, 13, 14), 7, 0.9)])
    days = curves.longest_interval(np.array([1, 0]), np.full(2, 3.235 * 0.218 / 365.25), np.full(2, 0.9))
    assert days == pytest.approx([23.0, -np.log(0.9) * 365.25 / 3.235 / 0.218], abs=0.06)
    assert days[0] == pytest.approx(longest_interval(3.235 / 365.25, 13.625, 0.9), rel=2e-3)


@pytest.mark.parametrize("failure_days", [0.3, 3, 30, 100])
def test_the_cheapest_interval_is_the_least_of_all(failure_days):
    curves = Curves([Curve.textbook(Estimate(13.625, 13, 14), 7, 0.9)])
    tried = np.geomspace(0.5, 4000, 5000)
    best = tried[
        (surfacing_share(tried, 13.625) / surfacing_share(7, 13.625) + failure_days / tried).argmin()
    ]
    found = curves.cheapest_interval(np.array([0]), np.array([failure_days]))[0]
    assert min(found, 4000) == pytest.approx(best, rel=0.01)
