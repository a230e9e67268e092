"""Packages in the plan: with each other, and with individual intervals."""

from dataclasses import replace

import numpy as np
import pytest

from reliability.history import Odometer, Services, to_date
from reliability.history.tables import PackageFacts
from tests.depot.planning.fleets import TODAY, kinds, logged, planned, stored

TYPES = kinds({"group": 2}, {"group": 3}, {"group": 3})
COUNTS = [(300, 150), (30, 6), (100, 1)]


def depot(*packages, assumed=True, types=TYPES):
    """Ten vehicles, on which each package was last done one to five days ago."""
    vehicle, package = np.divmod(np.arange(10 * len(packages)), max(len(packages), 1))
    services = Services.of(vehicle=vehicle, package=package, at=TODAY - 1 - vehicle % 5)
    return replace(logged(types, COUNTS, assumed=assumed), packages=list(packages), services=services)


def monthly(**given):
    return PackageFacts(1, "M", **{"every_days": 28, "types": (0, 1, 2), "minutes": 100} | given)


def jobs(sections):
    """Vehicle, day, and the package or the equipment."""
    return [
        (pk - 1, (np.datetime64(visit["date"]) - np.datetime64(to_date(TODAY))).astype(int), subject)
        for pk, visits in sections["visits"].items()
        for visit in visits
        for subject in (job.get("package") or job["equipment"] for job in visit["jobs"])
    ]


@pytest.mark.parametrize("policy", ["", "regulation"])
def test_a_mandatory_package_is_its_equipments_inspection(policy):
    sections = stored(depot(monthly(), assumed=False), policy=policy)
    assert sorted(jobs(sections)) == [(vehicle, 27 - vehicle % 5, "M") for vehicle in range(10)]
    node = sections["nodes"][1][0]
    assert (node["interval_days"], node["limited_by"]) == (28, "package")
    assert node["planned_on"] == node["due_on"] == to_date(TODAY + 27).isoformat()
    # Ten vehicles, 100 minutes and 10 of overhead, every 28 days.
    assert sections["plan"][0]["gain"]["hours"] == pytest.approx(10 * 110 / 60 / 28)


@pytest.mark.parametrize("hours", [0.1, 0.9, 1.5])
def test_the_plan_can_only_add_to_it_and_within_the_hours(hours):
    sections = stored(depot(monthly(types=(0, 1, 2))), inspection_hours_per_day=hours, horizon_days=168)
    listed, gain = jobs(sections), sections["plan"][0]["gain"]
    assert sum(subject == "M" for *_, subject in listed) >= 60
    minutes = sum(visit["minutes"] for visits in sections["visits"].values() for visit in visits)
    assert minutes / 60 / 168 == pytest.approx(gain["hours"], rel=0.1)
    if hours > 1:
        assert gain["regulation_hours"] < gain["hours"] <= hours
        assert gain["saved"]["value"] > 0
    with_package = {job[:2] for job in listed if job[2] == "M"}
    assert not [job for job in listed if job[2] != "M" and job[:2] in with_package]


def test_a_habit_is_the_regulation_that_the_plan_is_measured_against():
    habit = stored(depot(monthly(every_days=14, minutes=None, mandatory=False)))
    by_type = depot(monthly(), types=[replace(facts, regulation_days=14) for facts in TYPES])
    by_type = stored(
        replace(by_type, packages=[], services=replace(by_type.services, package=np.full(10, -1)))
    )
    assert habit["plan"][0]["gain"]["saved"]["value"] > 0
    for key in ("hours", "regulation_hours", "saved"):
        assert habit["plan"][0]["gain"][key] == pytest.approx(by_type["plan"][0]["gain"][key])
    assert jobs(habit) == jobs(by_type)
    assert habit["packages"][1][0]["replaced"]


@pytest.mark.parametrize(
    ("package", "assumed", "policy"),
    [
        ({}, True, "regulation"),
        ({}, False, ""),
        ({"safety_related": True}, True, ""),
        ({"types": ()}, True, ""),
    ],
)
def test_a_habit_stays_unless_something_better_replaces_it(package, assumed, policy):
    sections = stored(depot(monthly(mandatory=False, **package), assumed=assumed), policy=policy)
    assert {vehicle for vehicle, _day, subject in jobs(sections) if subject == "M"} == set(range(10))


def test_services_that_come_early_are_not_taken_for_a_shorter_regulation():
    vehicle, turn = np.divmod(np.arange(200), 20)
    services = Services.of(vehicle=vehicle, package=0, at=TODAY - 1 - 15 * turn)
    history = replace(depot(monthly(), assumed=False), services=services)
    assert {subject for *_, subject in jobs(stored(history, policy="regulation"))} == {"M"}
    weekly = Services.joined(services, Services.of(vehicle=vehicle, at=TODAY - 3 - 7 * turn))
    assert set(planned(replace(history, services=weekly)).risks.regulation) == {7}


def test_an_extra_hour_goes_first_where_most_failures_are():
    regime = stored(depot(monthly()), policy="regulation")["regime"][0]
    assert [row["name"] for row in regime["extra_hour"]] == ["T1", "T2", "T3"]
    # One more inspection of ten minutes between monthly ones, on ten vehicles.
    assert regime["extra_hour"][0]["hours_per_year"] == pytest.approx(10 * 365.25 / 28 / 6)
    assert stored(depot(monthly(), assumed=False))["regime"][0]["extra_hour"] == []


def test_when_two_fall_due_the_larger_is_done_alone_and_the_smaller_counts_from_it():
    first, second = (
        PackageFacts(1, "TO-1", every_days=7),
        PackageFacts(2, "TO-2", every_days=28, includes=(0,)),
    )
    services = Services.of(vehicle=[0, 0], package=[0, 1], at=[TODAY - 5, TODAY - 26])
    history = replace(logged([], [], vehicles=1), packages=[first, second], services=services)
    assert jobs(stored(history)) == [(0, 2, "TO-2"), (0, 9, "TO-1"), (0, 16, "TO-1"), (0, 23, "TO-1")]


def random_regime(rng, vehicles):
    packages = []
    for index in range(rng.integers(1, 5)):
        days = int(rng.integers(1, 12) * (index + 1) ** 2)
        km = float(rng.integers(2, 20) * 250 * (index + 1)) if rng.random() < 0.5 else None
        inner = packages[-1] if packages and rng.random() < 0.7 else None
        packages.append(
            PackageFacts(
                index + 1,
                f"P{index}",
                every_days=None if km and rng.random() < 0.3 else days,
                every_km=km,
                includes=(*inner.includes, index - 1) if inner else (),
                fixed_dates=not km and rng.random() < 0.3,
                types=(0,) if rng.random() < 0.5 else (),
            )
        )
    vehicle, package = np.divmod(np.arange(vehicles * len(packages)), len(packages))
    at = TODAY - rng.integers(1, 20, len(vehicle))
    return packages, Services.of(vehicle=vehicle, package=package, at=at)


def due_after(package, day, km_a_day, first):
    """The test's own calendar."""
    if package.fixed_dates:
        dates = range(first - 40 * package.every_days, first + 400, package.every_days)
        return min(dates, key=lambda date: abs(date - day)) + package.every_days
    limits = [package.every_days, package.every_km and package.every_km // km_a_day]
    return day + min(filter(None, limits))


@pytest.mark.parametrize("seed", range(25))
def test_no_package_is_missed_doubled_or_late_in_an_unlimited_workshop(seed):
    rng, horizon = np.random.default_rng(seed), 60
    packages, services = random_regime(rng, 3)
    km_a_day = rng.integers(100, 250, 3)
    odometer = Odometer.of(
        vehicle=[0, 1, 2] * 2,
        at=np.repeat([TODAY - 30, TODAY - 1], 3),
        odometer_km=np.r_[km_a_day, 30 * km_a_day],
    )
    history = logged(kinds({"regulation_days": 10}), [(20, 9)], vehicles=3)
    history = replace(history, packages=packages, services=services, odometer=odometer)
    listed = jobs(stored(history, horizon_days=horizon))
    for vehicle, index in np.ndindex(3, len(packages)):
        package, own = packages[index], services.take(services.vehicle == vehicle)
        resets = [other for other, each in enumerate(packages) if other == index or index in each.includes]
        past = (own.at - TODAY).astype(int)
        due = due_after(package, past[resets].max(), km_a_day[vehicle], past[index])
        codes = {packages[other].code for other in resets}
        done = sorted((day, code) for v, day, code in listed if v == vehicle and code in codes)
        interval = due_after(replace(package, fixed_dates=False), 0, km_a_day[vehicle], 0)
        for day, code in done:
            assert day <= max(due, 0), f"{package.code} is late"
            if code == package.code:
                assert [d for d, _code in done].count(day) == 1, f"{code} is doubled"
                assert due - day <= interval / 2, f"{code} comes again too soon"
            due = due_after(package, day, km_a_day[vehicle], past[index])
        assert due >= horizon, f"{package.code} is missed"
