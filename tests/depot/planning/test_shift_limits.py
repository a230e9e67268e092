"""Shifts, crews and pits, by the independent checker."""

from collections import Counter
from dataclasses import replace
from datetime import date, time

import numpy as np
import pytest

from depot.planning.plan import make_plan
from depot.planning.scheduling import Costs, Schedule, Tasks
from depot.planning.scheduling.quick import _to_cheaper_shifts
from depot.planning.sections import sections_of
from depot.planning.shifts import Shift, shift_openings
from depot.planning.stored import Commitments
from depot.planning.workshop import Workshop
from depot.simulation.small_cases import MONDAY, problem_of
from depot.workshop.reasons import plan_warning_text
from reliability.history import Services
from tests.depot.planning.checker import problems
from tests.depot.planning.fleets import TODAY, analysed, kinds, logged, random_depot, stored

TRADES = ("", "fitter", "electrician")
# Within four weeks of the tests' today the clocks go back in Kyiv, and forward in Sydney and by half an hour.
ZONES = ("Europe/Kyiv", "Australia/Sydney", "Australia/Lord_Howe")
WEEKLY = {"regulation_days": 7, "inspection_minutes": 30, "trade": "fitter"}
NIGHT = Shift("night", time(23), time(4), crews={"fitter": 1})


def with_shifts(seed):
    history, analysis, workshop, commitments = random_depot(seed)
    rng, count = np.random.default_rng([seed, 1]), len(history.vehicles)

    def shift(code, starts, ends):
        days = frozenset(rng.permutation(7)[: rng.choice([3, 5, 7, 7])].tolist())
        crews = {trade: int(rng.integers(1, 3)) for trade in TRADES[1:] if rng.random() < 0.8}
        bays, needed = rng.choice([None, 0, 1, 1, 2]), int(rng.choice([0, count - 3, count]))
        return Shift(code, starts, ends, days, bays, needed, crews)

    shifts = (shift("day", time(10), time(rng.integers(11, 14))), shift("night", time(23, 50), time(4, 10)))
    types = [
        replace(facts, trade=TRADES[rng.integers(3)], needs_bay=rng.random() < 0.6) for facts in history.types
    ]
    orders = [replace_shift(order, rng) for order in commitments.visits]
    workshop = replace(workshop, shifts=shifts, time_zone=ZONES[seed % 3], horizon_days=28)
    return replace(history, types=types), analysis, workshop, Commitments(orders)


def replace_shift(order, rng):
    job = order.jobs[0]._replace(trade=TRADES[rng.integers(3)], minutes=60, people=2)
    return order._replace(shift=("day", "night", None)[rng.integers(3)], jobs=(job,))


@pytest.mark.parametrize("seed", range(100, 118))
def test_no_limit_of_a_shift_is_broken_and_no_job_lost(seed):
    history, analysis, workshop, commitments = with_shifts(seed)
    sections = sections_of(make_plan(history, *analysis, workshop, commitments))
    assert list(problems(sections, history, workshop, commitments)) == []
    assert all(plan_warning_text(warning) for warning in sections["plan"][0]["warnings"])


def calendar(*types, vehicles=10):
    return logged(kinds(*types), [], vehicles, last_service=-1)


@pytest.mark.parametrize(
    "change, names",
    [
        ({"crews": {"fitter": 0.5, "cleaner": 9}}, {"trade", "people"}),
        ({"ends": time(3, 50), "crews": {"fitter": 1}}, {"labour"}),
        ({"ends": time(23, 35), "crews": {"fitter": 20}}, {"stay"}),
        ({"bays": 0}, {"pits"}),
        ({"vehicles_needed": 3}, {"line"}),
        ({"weekdays": frozenset({0})}, {"closed"}),
    ],
)
def test_the_checker_notices_each_limit(change, names):
    history, roomy = calendar(WEEKLY, vehicles=8), replace(NIGHT, crews={"fitter": 2})
    sections = stored(history, policy="regulation", shifts=(roomy,))
    tight = Workshop(shifts=(replace(roomy, **change),))
    assert {each.partition(": ")[2] for each in problems(sections, history, tight, Commitments())} == names


@pytest.mark.parametrize(
    "zone, night, jobs", [(ZONES[0], date(2025, 10, 25), 6), (ZONES[1], date(2025, 10, 4), 4)]
)
def test_the_night_on_which_the_clocks_change_holds_an_hour_more_or_less(zone, night, jobs):
    history = calendar(WEEKLY | {"inspection_minutes": 50}, vehicles=45)
    history = replace(history, services=Services.of(vehicle=np.arange(45), at=TODAY - 7))
    workshop = Workshop(policy="regulation", shifts=(NIGHT,), time_zone=zone)
    sections = sections_of(make_plan(history, *analysed(history), workshop))
    count = Counter(visit["date"] for own in sections["visits"].values() for visit in own if visit["date"])
    assert count.pop(night.isoformat()) == jobs and set(count.values()) == {5}
    assert list(problems(sections, history, workshop, Commitments())) == []


def test_six_pits_are_six_pits_hours_and_a_daily_check_is_done_at_night():
    day = Shift("day", time(6), time(20), bays=6, vehicles_needed=40, crews={"fitter": 6})
    night = replace(NIGHT, bays=6, crews={"fitter": 6})
    history = calendar(WEEKLY | {"regulation_days": 1, "inspection_minutes": 15}, vehicles=50)
    sections = stored(history, policy="regulation", shifts=(day, night), horizon_days=7)
    assert Counter(visit["shift"] for own in sections["visits"].values() for visit in own) == {"night": 350}
    assert (sections["plan"][0]["late_jobs"], sections["plan"][0]["gain"]["vehicle_days"]) == (0, 0)


def test_a_visit_leaves_the_day_shift_if_that_night_has_room():
    shifts = (Shift("day", time(8), time(16), vehicles_needed=1, crews={"fitter": 1}), NIGHT)
    tasks = Tasks.of(vehicle=[0, 1], group=2, minutes=200, due=0, interval=9)
    problem = problem_of(tasks, shift_openings(shifts, MONDAY, "UTC"), 1)
    schedule = Schedule(Costs(problem), {0: {0: [0]}, 1: {0: [1]}})
    _to_cheaper_shifts(schedule)
    assert schedule.timetables == {0: {1: [0]}, 1: {0: [1]}}


def test_a_job_is_split_only_if_no_shift_is_long_enough():
    history = calendar(WEEKLY | {"inspection_minutes": 400, "regulation_days": 20}, vehicles=1)
    long = Shift("day", time(8), time(16), vehicles_needed=0, crews={"fitter": 1})
    for shifts, minutes in ((NIGHT,), [200, 200]), ((NIGHT, long), [400]):
        visits = stored(history, policy="regulation", shifts=shifts)["visits"][1]
        assert [job["minutes"] for visit in visits for job in visit["jobs"]] == minutes


@pytest.mark.parametrize(
    "shifts, code, unplaced",
    [
        ((NIGHT, replace(NIGHT, code="late", starts=time(3), ends=time(6))), "shifts_overlap", 0),
        ((replace(NIGHT, crews={"cleaner": 1}),), "trade_without_crew", 10),
        ((replace(NIGHT, bays=0),), "fits_no_shift", 10),
        ((replace(NIGHT, vehicles_needed=11),), "shift_above_fleet", 10),
    ],
)
def test_impossible_shifts_are_explained_and_lose_no_job(shifts, code, unplaced):
    summary = stored(calendar(WEEKLY), shifts=shifts, horizon_days=7)["plan"][0]
    assert (summary["warnings"][0]["code"], summary["jobs"], summary["unplaced_jobs"]) == (code, 10, unplaced)
