import json
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from django.core.management import CommandError
from scipy.stats import poisson

from depot.simulation import make_world, simulate_history
from reliability.analysis.forecast.backtest import backtest, forecasts, known_at, score_origin
from reliability.analysis.forecast.origins import origin_stamps, origins
from reliability.history import History, Incidents, TypeFacts, Vehicles, to_date, to_day
from reliability.methods.forecast.scoring import poisson_deviance, scores, tally

END, ORIGIN = to_day(date(2025, 1, 1)), to_day(date(2024, 9, 1))


def simulated(vehicles, seed=1, alike=False, **options):
    rng = np.random.default_rng(seed)
    history = simulate_history(make_world(vehicles, 1.5, END, rng, alike), rng, **options)
    # A few types keep the fits short.
    log = history.incidents
    return replace(history, types=history.types[:4], incidents=log.take(log.type < 4))


def test_deviance_is_twice_the_log_likelihood_lost():
    observed, predicted = np.array([0.0, 1, 4]), np.array([0.5, 2, 3])
    lost = poisson.logpmf(observed, observed) - poisson.logpmf(observed, predicted)
    assert poisson_deviance(observed, predicted) == pytest.approx(2 * lost.sum())


def test_lift_is_that_of_the_riskiest_tenth_and_ties_give_none():
    observed = np.r_[np.ones(18), 9, 9]
    ranked, flat = tally(observed, np.arange(1.0, 21)), tally(observed, np.full(20, 1.8))
    assert scores([ranked], [flat])["lift"] == pytest.approx(5)
    assert scores([flat], [flat])["lift"] == pytest.approx(1)


def test_the_backtest_cannot_see_the_future():
    history = simulated(12)
    history = replace(
        history, vehicles=replace(history.vehicles, from_log=np.ones(12, bool), entered=np.full(12, np.nan))
    )
    other, changed = simulated(15, seed=2), {}
    for name in ("incidents", "services", "odometer", "readings"):
        past, future = getattr(history, name), getattr(other, name)
        changed[name] = past.joined(future.take(future.at >= ORIGIN), past.take(past.at < ORIGIN))
    newcomers = Vehicles.of(
        id=[13, 14, 15], from_log=[True, True, False], entered=[np.nan, np.nan, ORIGIN + 1]
    )
    vehicles = Vehicles.joined(replace(history.vehicles, retired=np.full(12, ORIGIN + 9.0)), newcomers)
    another_future = replace(history, vehicles=vehicles, end=END + 100, **changed)

    ours, theirs = (forecasts(known_at(each, ORIGIN)[0]) for each in (history, another_future))
    assert all(np.array_equal(ours[method], theirs[method]) for method in ours)
    # One minute earlier, a record is known and does count.
    known = Incidents.joined(history.incidents, Incidents.of(at=[ORIGIN - 1 / 1440], failure=True))
    moved = forecasts(known_at(replace(history, incidents=known), ORIGIN)[0])
    assert all(moved[method].sum() != ours[method].sum() for method in ours)


def test_failures_of_vehicles_not_yet_known_are_counted_apart():
    log = Incidents.of(vehicle=[0, 0, 0, 0, 1], at=ORIGIN + np.array([-40, 0, 27.9, 28, 3]), failure=True)
    history = History(
        ORIGIN - 90, END, Vehicles.of(id=[1, 2], from_log=True), [TypeFacts(1, "A")], incidents=log
    )
    scored = score_origin(history, ORIGIN)
    assert (scored["vehicles"], scored["observed"], scored["unscored"]) == (1, 2, 1)


def test_origins_are_firsts_of_months_and_stop_with_the_log():
    start = to_day(date(2018, 1, 1))
    log = Incidents.of(at=start + np.arange(365.0), failure=True)
    history = History(start, END, Vehicles.of(id=[1]), [TypeFacts(1, "A")], incidents=log)
    assert [to_date(day) for day in origins(history)] == [date(2018, month, 1) for month in range(7, 13)]
    assert to_date(origins(history, date(1990, 1, 1))[0]) == date(2018, 2, 1)
    assert origins(history, date(2018, 12, 2)) == []


def test_a_record_changes_the_stamps_of_only_the_origins_that_could_see_it():
    history = simulated(3, reading_days=None)
    more = Incidents.joined(history.incidents, Incidents.of(at=[ORIGIN + 5], failure=True))
    before, after = origin_stamps(history), origin_stamps(replace(history, incidents=more))
    assert [day for day in before if before[day] != after[day]] == [
        f"2024-{month:02}-01" for month in range(9, 13)
    ]


@pytest.mark.parametrize("alike", [False, True])
def test_it_gains_where_vehicles_differ_and_loses_nothing_where_they_do_not(alike):
    result = backtest(simulated(200, alike=alike, reading_days=None, mileage=False), date(2024, 9, 1))
    own = result["forecast"]
    assert own["deviance_removed"] > (-0.01 if alike else max(result["baseline"]["deviance_removed"], 0.03))
    assert own["predicted_over_observed"] == pytest.approx(1, abs=0.12)
    assert sum(tenth["observed"] for tenth in own["calibration"]) == pytest.approx(result["observed"])


def test_toronto_2018_reproduces_the_baseline_and_beats_it(reference_data, depot, command):
    command("configure", "time_zone=America/Toronto")
    command(
        *("import", "incidents", reference_data / "toronto-trams" / "delays-2018.xlsx", "--skip-bad"),
        *("--only", "Incident=Mechanical", "--set", "equipment=Mechanical", "--set", "kind=failure"),
        *("--create-missing", "vehicles,equipment"),
    )
    result = json.loads(command("backtest", "--from", "2018-07-01", "--format", "json"))
    own, plain = result["forecast"], result["baseline"]
    assert plain["deviance_removed"] == pytest.approx(0.43, abs=0.01)
    assert plain["lift"] == pytest.approx(4.3, abs=0.1)
    assert plain["predicted_over_observed"] == pytest.approx(1.23, abs=0.005)
    assert own["deviance_removed"] > plain["deviance_removed"] and own["lift"] > plain["lift"]
    assert abs(own["predicted_over_observed"] - 1) < plain["predicted_over_observed"] - 1


def test_the_command_says_what_it_lacks(depot, command):
    with pytest.raises(CommandError, match="nothing to score"):
        command("backtest")
    with pytest.raises(CommandError, match="Not a date"):
        command("backtest", "--from", "July")
