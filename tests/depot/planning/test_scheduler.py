import json
from collections import Counter
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from depot.planning.plan import make_plan
from depot.planning.scheduling import NO_DAY, Costs, Schedule, Tasks, jobs_of, solve
from depot.planning.scheduling.programme import solve_window
from depot.planning.sections import sections_of
from depot.planning.shifts import Opening
from depot.planning.stored import Commitments, FixedJob, FixedVisit
from depot.planning.workshop import Workshop
from depot.simulation.full_workshops import DAYS, full_workshop
from depot.simulation.small_cases import MONDAY, least_cost, problem_of, small_problem
from depot.workshop.reasons import plan_warning_text, reason_text
from reliability.history import to_date
from tests.depot.planning.checker import problems
from tests.depot.planning.fleets import TODAY, analysed, kinds, logged, planned, random_depot, stored


def calendar(*types, vehicles=10, last_service=-1):
    return logged(kinds(*types), [], vehicles, last_service=last_service)


def random_plan(seed):
    history, analysis, workshop, commitments = random_depot(seed)
    sections = sections_of(make_plan(history, *analysis, workshop, commitments))
    return sections, history, workshop, commitments


@pytest.mark.parametrize("seed", range(40))
def test_no_limit_is_broken_and_no_job_lost(seed):
    sections, *depot = random_plan(seed)
    assert list(problems(sections, *depot)) == []
    assert json.dumps(sections, allow_nan=False)
    assert all(plan_warning_text(warning) for warning in sections["plan"][0]["warnings"])
    assert all(reason_text(node["reason"]) for nodes in sections["nodes"].values() for node in nodes)


def test_the_checker_notices_overbooking_and_lost_jobs():
    history, workshop = calendar({"regulation_days": 7}), Workshop(policy="regulation")
    sections = stored(history, policy="regulation")
    tight = replace(workshop, bays=9, labour_hours_per_day=3, peak_vehicles=1, working_weekdays={0})
    found = {problem.partition(": ")[2] for problem in problems(sections, history, tight, Commitments())}
    assert found == {"closed", "hours", "bays", "peak"}
    sections["visits"][1].pop()
    assert list(problems(sections, history, workshop, Commitments())) == [
        "vehicle 1, T1: the job due on 2025-10-28 is lost"
    ]


@pytest.mark.parametrize("seed", range(15))
def test_small_cases_are_within_two_percent_of_the_optimum(seed):
    problem = small_problem(np.random.default_rng(seed))
    best = least_cost(problem)
    assert best - 1e-6 <= solve(problem).cost <= 1.02 * best


@pytest.mark.parametrize("with_shifts", [False, True])
def test_a_nearly_full_workshop_leaves_nothing_late_that_fits(with_shifts):
    problem = full_workshop(np.random.default_rng(28), 50, 0.95, with_shifts)
    schedule = solve(problem)
    assert not jobs_of(schedule, DAYS).late.any() and not schedule.overbooked.any()


@pytest.mark.parametrize("limit", [{"bays": 2}, {"peak_vehicles": 38}, {"labour_hours_per_day": 1.75}])
def test_work_comes_forward_when_its_day_cannot_hold_it(limit):
    history = calendar({"regulation_days": 30, "inspection_minutes": 30}, vehicles=40, last_service=-5)
    jobs = planned(history, policy="regulation", **limit).jobs
    assert not jobs.late.any()
    assert Counter(jobs.day.tolist()) == dict.fromkeys(range(6, 26), 2)


def test_a_visit_too_long_for_one_day_is_split_and_kept_in_time():
    history = calendar(
        *[{"regulation_days": 60, "inspection_minutes": 40}] * 30, vehicles=1, last_service=-40
    )
    jobs = planned(history, policy="regulation", labour_hours_per_day=2).jobs
    assert len(jobs) == 30 and not jobs.late.any()


def test_a_job_on_fixed_dates_gains_nothing_by_coming_early():
    """Its vehicle is in every day, so the solver is free to do it on any of them."""
    tasks = Tasks.of(
        vehicle=[0, 0], group=2, minutes=30, due=[0, 4], interval=[1, 5], fixed_dates=[False, True]
    )
    problem = problem_of(tasks, [Opening(MONDAY + timedelta(day), None) for day in range(15)], 15)
    timetable = solve_window(Schedule(Costs(problem)), [0], range(15))[0]
    assert sorted(slot for slot, jobs in timetable.items() if 1 in jobs) == [4, 9, 14]
    hasty = {slot: [0, 1] if slot in (4, 7, 14) else [0] for slot in range(15)}
    assert Costs(problem).of(0, hasty)[0] - Costs(problem).of(0, timetable)[0] == pytest.approx(30 * 2 / 5)


def test_jobs_share_visits():
    history = calendar(*({"regulation_days": days} for days in (7, 15, 16, 30)), last_service=-1)
    visits = stored(history, policy="regulation")["visits"][1]
    assert [(visit["date"], len(visit["jobs"])) for visit in visits] == [
        ("2025-10-07", 1),
        ("2025-10-14", 3),
        ("2025-10-21", 1),
        ("2025-10-28", 4),
    ]


def test_group_1_goes_first_and_the_rest_is_late_with_the_hours_missing():
    types = [{"regulation_days": 7, "group": 2}, {"regulation_days": 7, "group": 1}]
    history = calendar(*types, vehicles=21, last_service=-1)
    plan = planned(history, policy="regulation", labour_hours_per_day=1, horizon_days=7)
    safety = plan.risks.group[plan.jobs.task] == 1
    assert not plan.jobs.late[safety].any() and (plan.jobs.day[~safety] == NO_DAY).all()
    summary = sections_of(plan)["plan"][0]
    assert (summary["late_jobs"], summary["unplaced_jobs"]) == (21, 21)
    assert summary["hours_missing"] == pytest.approx(21 * 20 / 60)


def test_no_group_starves_in_a_workshop_that_is_too_small():
    types = [{"regulation_days": 7, "group": 2}, {"regulation_days": 7, "group": 4}]
    plan = planned(
        calendar(*types, vehicles=20), policy="regulation", labour_hours_per_day=1, horizon_days=60
    )
    assert len(set(plan.jobs.task[plan.jobs.day != NO_DAY])) == 40


@pytest.mark.parametrize(
    "day, due, dates",
    [(4, 6, [4, 11, 18, 25]), (9, 6, [9, 16, 23]), (19, 20, [6, 13, 19, 26]), (-2, -2, [0, 7, 14, 21])],
    ids=["early", "moved later", "a later repeat", "missed"],
)
def test_repeats_are_counted_from_an_order(day, due, dates):
    history = calendar({"regulation_days": 7}, vehicles=1)
    order = FixedVisit(1, 1, to_date(TODAY + day), (FixedJob(1, 1, "inspection", 10, to_date(TODAY + due)),))
    jobs = make_plan(history, *analysed(history), Workshop(policy="regulation"), Commitments([order])).jobs
    assert jobs.day.tolist() == dates
    assert jobs.late.sum() == (day == 9)


@pytest.mark.parametrize(
    "settings, code",
    [
        ({"peak_vehicles": 10}, "peak_above_fleet"),
        ({"labour_hours_per_day": 0.25}, "job_too_long"),
        ({"horizon_days": 2, "working_weekdays": frozenset({6})}, "no_working_day"),
    ],
)
def test_impossible_settings_are_explained_and_lose_no_job(settings, code):
    summary = stored(calendar({"regulation_days": 7}, last_service=-7), **settings)["plan"][0]
    assert summary["warnings"][0]["code"] == code
    assert summary["jobs"] == summary["unplaced_jobs"] == 10
