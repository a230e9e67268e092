"""Codes that foretell, and the ways in which one that does not could seem to."""

import numpy as np
import pytest
from scipy import stats

from reliability.analysis.alerts.learning import learn
from reliability.history import History, Incidents, Periods, Services, TypeFacts, Vehicles
from reliability.methods.alerts.episodes import episodes_of
from reliability.methods.alerts.ratio import Tallies, ratio_with_bounds

VEHICLES, START, END = 40, 19_000, 19_730


def events(rng, per_year, weight=lambda vehicle, at: 1):
    """Vehicles and times. `weight`, from 0 to 1, thins them."""
    count = rng.poisson(2 * VEHICLES * per_year)
    vehicle, at = rng.integers(VEHICLES, size=count), rng.uniform(START, END, count)
    kept = rng.random(count) < weight(vehicle, at)
    return vehicle[kept], at[kept]


def joined(*parts):
    return tuple(map(np.concatenate, zip(*parts, strict=True)))


def findings(failures, faults=None, looks=None, absences=None, **codes):
    logs = [Incidents.of(vehicle=failures[0], at=failures[1], failure=True)]
    logs += [Incidents.of(vehicle=faults[0], at=faults[1])] if faults else []
    history = History(
        START,
        END,
        Vehicles.of(id=np.arange(VEHICLES) + 1, number=list(map(str, range(VEHICLES))), entered=START),
        [TypeFacts(1, "PU")],
        incidents=Incidents.joined(*logs),
        services=Services.of(vehicle=looks[0], at=looks[1], type=0) if looks else Services.of(),
        absences=absences or Periods.of(),
    )
    episodes = {code: episodes_of(vehicle, at, at) for code, (vehicle, at) in codes.items()}
    return {finding.code: finding for finding in learn(history, episodes)}


def test_repeats_and_a_standing_code_are_one_episode():
    vehicle, at = np.array([0, 0, 0, 1, 0, 0]), np.array([11, 10, 12.2, 12.5, 20, 29])
    episodes = episodes_of(vehicle, at, np.array([np.nan] * 4 + [28, np.nan]))
    assert np.c_[episodes.vehicle, episodes.start, episodes.last].tolist() == [
        [0, 10, 12.2],
        [0, 20, 29],
        [1, 12.5, 12.5],
    ]


@pytest.mark.parametrize(("events", "hits", "share"), [(25, 14, 0.05), (200, 11, 0.06), (12, 12, 0.3)])
def test_one_vehicle_has_the_binomial_test_and_jeffreys_interval(events, hits, share):
    tallies = Tallies.of(*np.array([[events], [hits], [share]], float))
    assert tallies.p_value == pytest.approx(stats.binomtest(hits, events, share, "greater").pvalue)
    chance = stats.beta(hits + 0.5, events - hits + 0.5).ppf([0.5, 0.05])
    expected = chance / (1 - chance) * (1 - share) / share
    assert ratio_with_bounds(tallies, 0.9)[:2] == pytest.approx(expected, rel=0.03)


def test_the_bounds_hold_a_known_ratio():
    held = 0
    for seed in range(30):
        rng = np.random.default_rng(seed)
        sent, frailty = events(rng, 6), rng.uniform(0.2, 1, VEHICLES)

        def weight(vehicle, at, sent=sent, frailty=frailty):
            since = at[:, None] - sent[1]
            warned = ((vehicle[:, None] == sent[0]) & (since > 0) & (since < 7)).any(axis=1)
            return frailty[vehicle] * np.where(warned, 1, 1 / 6)

        found = findings(events(rng, 20, weight), a=sent)["a"]
        assert (found.verdict, found.evidence.window_days) == ("foretells", 7)
        held += found.evidence.ratio_lower < 6 < found.evidence.ratio_upper
    assert held >= 24


@pytest.mark.parametrize("whole_days", [False, True])
def test_the_lead_time_is_learnt(whole_days):
    rng, cut = np.random.default_rng(1), np.floor if whole_days else np.asarray
    vehicle, at = events(rng, 1)
    leads = rng.gamma(25, 0.2, len(at[::2]))
    sent = joined((vehicle[::2], cut(at[::2] - leads)), events(rng, 0.5))
    evidence = findings((vehicle, cut(at)), a=sent)["a"].evidence
    assert evidence.lead_days == pytest.approx(np.median(leads), abs=0.5 if whole_days else 0.15)
    assert evidence.chance == pytest.approx(len(at[::2]) / len(sent[0]), abs=0.08)


def both(weight, per_year=20):
    return lambda rng: {"failures": events(rng, per_year, weight), "a": events(rng, per_year, weight)}


def at_the_failure(rng, shift=lambda at: at - 0.02):
    """Half the failures recur within days, so the code of one does come before another."""
    vehicle, at = events(rng, 3)
    failures = joined((vehicle, at), (vehicle[::2], at[::2] + rng.uniform(1, 5, len(at[::2]))))
    return {"failures": failures, "a": (failures[0], shift(failures[1]))}


def in_runs(rng):
    vehicle, at = events(rng, 0.4)
    failures = np.repeat(vehicle, 12), np.repeat(at, 12) + rng.uniform(0, 3, 12 * len(at))
    return {"failures": failures} | {f"a{n}": events(rng, 3) for n in range(8)}


def like_clockwork(rng):
    at = START + rng.uniform(0, 120, (VEHICLES, 1)) + 120 * np.arange(6)
    return {"failures": (np.repeat(np.arange(VEHICLES), 6), at.ravel()), "a": events(rng, 12)}


def half_away(rng):
    away = Periods.of(vehicle=np.arange(VEHICLES), start=START + 5 * np.arange(VEHICLES))
    away.end[:] = away.start + 500
    return both(lambda vehicle, at: ~away.holds(vehicle, at))(rng) | {"absences": away}


def checked(rng, sent, faults_per_year=6):
    """Looks monthly and on the day after each code. They find the faults that have arisen meanwhile."""
    monthly = np.repeat(np.arange(VEHICLES), 24), np.tile(START + 30.4 * np.arange(24), VEHICLES)
    vehicle, at = joined(monthly, (sent[0], sent[1] + 1))
    order = np.lexsort((at, vehicle))
    vehicle, at = vehicle[order], at[order]
    found = rng.random(len(at)) < np.diff(at, prepend=START) * faults_per_year / 365
    return {"looks": (vehicle, at), "faults": (vehicle[found], at[found]), "a": sent}


MISLEADING = {
    "busy vehicles": both(lambda vehicle, at: np.where(vehicle < 4, 1, 0.03), 40),
    "winter": both(lambda vehicle, at: np.where(at % 365 < 70, 1, 0.05)),
    "snow days": both(lambda vehicle, at: np.where(at % 45 < 2, 1, 0.02), 40),
    "set by the failure": at_the_failure,
    "dated the day of the failure": lambda rng: at_the_failure(rng, np.floor),
    "failures in runs": in_runs,
    "failures like clockwork": like_clockwork,
    "absences": half_away,
    "checks that find the usual faults": lambda rng: (
        checked(rng, events(rng, 6)) | {"failures": events(rng, 1)}
    ),
}


@pytest.mark.parametrize("name", MISLEADING)
def test_a_code_that_tells_nothing_does_not_foretell(name):
    for seed in range(5):
        found = findings(**MISLEADING[name](np.random.default_rng(seed)))
        assert found
        assert "foretells" not in [finding.verdict for finding in found.values()], seed


def test_a_code_that_is_always_acted_on_is_known_by_the_faults_found():
    rng = np.random.default_rng(1)
    sent = events(rng, 2)
    records = checked(rng, sent, faults_per_year=1)
    records["faults"] = joined(records["faults"], (sent[0][::2], sent[1][::2] + 1))
    found = findings(events(rng, 0.5), **records)["a"]
    assert found.verdict == "foretells"
    assert found.evidence.chance == pytest.approx(0.5, abs=0.1)


def test_a_code_that_only_comes_with_a_stronger_one_adds_nothing():
    rng = np.random.default_rng(1)
    vehicle, at = events(rng, 3)
    strong, follower, own = ((vehicle[rows], at[rows] - 1.5) for rows in np.s_[::2, ::6, 1::6])
    noise = events(rng, 4)
    found = findings((vehicle, at), strong=strong, follower=joined(follower, noise), own=joined(own, noise))
    verdicts = {code: finding.verdict for code, finding in found.items()}
    assert verdicts == {"strong": "foretells", "follower": "companion", "own": "foretells"}


def test_codes_from_before_the_log_change_nothing():
    rng = np.random.default_rng(1)
    vehicle, at = events(rng, 3)
    sent = vehicle[at > START + 400], at[at > START + 400] - 1
    older = joined(sent, (vehicle, at - 1000), (np.array([0]), np.array([0.1])))
    assert findings((vehicle, at), a=older) == findings((vehicle, at), a=sent)


def test_a_few_episodes_are_not_called_noise():
    rng = np.random.default_rng(1)
    found = findings(events(rng, 3), rare=events(rng, 0.1), common=events(rng, 5))
    assert (found["rare"].verdict, found["common"].verdict) == ("unclear", "noise")
