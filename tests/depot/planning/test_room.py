"""Intervals that the workshop can carry, and what it would take to carry better ones."""

from dataclasses import replace
from datetime import time

import numpy as np
import pytest

from depot.planning.plan import make_plan
from depot.planning.sections import sections_of
from depot.planning.shifts import Shift
from depot.planning.workshop import Workshop
from depot.simulation import make_world, simulate_history
from depot.workshop.reasons import plan_warning_text
from reliability.analysis.outlook import node_outlook
from tests.depot.planning.fleets import TODAY, analysed, kinds, logged, planned, stored


def warnings(summary):
    return {warning["code"]: warning for warning in summary["warnings"]}


def busy(*types):
    """60 vehicles, last seen over a week. Each type's norm asks for about a week."""
    types = kinds(*({"regulation_days": 14, "inspection_minutes": 20, "group": 2} | own for own in types))
    return logged(types, [(7200, 4200)] * len(types), 60, last_service=-(np.arange(60) % 5))


def nights(**crews):
    return (Shift("night", time(22), time(0, 30), crews=crews),)


def test_a_missing_electrician_is_named_and_one_more_holds_the_norms():
    history = busy({"trade": "electrician"}, {"trade": "fitter"})
    plan = planned(history, shifts=nights(electrician=1, fitter=2))
    summary = sections_of(plan)["plan"][0]
    text = plan_warning_text(warnings(summary)["norms_given_up"])
    assert "T1 (" in text and text.endswith("would take: 1 more person (electrician) in the shift “night”.")
    assert not plan.jobs.late[plan.jobs.due > 7].any() and "norm_not_held" not in warnings(summary)
    assert set(plan.choice.limited_by[plan.choice.cycles.interval > plan.risks.longest]) == {"room"}

    enough = planned(history, shifts=nights(electrician=2, fitter=2))
    assert (enough.choice.cycles.interval <= enough.risks.likely_norm).all() and not enough.jobs.late.any()


@pytest.mark.parametrize("policy", ["labour", "cost", "norms"])
def test_safety_and_legal_limits_do_not_give_way(policy):
    history = busy({"group": 1, "inspection_minutes": 5}, {"max_days": 9}, {"failure_cost": 1})
    plan = planned(history, policy=policy, labour_cost_per_hour=1, labour_hours_per_day=1)
    safety, legal, other = plan.choice.cycles.interval.reshape(-1, 3).max(axis=0)
    assert safety <= 14 and legal <= 9 and other > 14
    assert "too_little_room" in warnings(sections_of(plan)["plan"][0])


def test_the_regulation_is_never_fitted_and_is_told_what_it_lacks():
    plan = planned(busy({}), policy="regulation", labour_hours_per_day=1.5, horizon_days=56)
    assert set(plan.choice.cycles.interval) == {14}
    # 60 vehicles at 30 minutes a fortnight are 2.14 hours a day.
    warning = warnings(sections_of(plan)["plan"][0])["too_little_room"]
    assert plan_warning_text(warning).endswith("It would take: 1 more hour of work a day.")


def test_the_gain_is_that_of_the_work_really_scheduled():
    history = busy({})
    free, short, none = (
        stored(history, policy="regulation", horizon_days=56, **limit)["plan"][0]["gain"]
        for limit in ({}, {"labour_hours_per_day": 1.5}, {"peak_vehicles": 60})
    )
    assert free["saved"]["value"] == 0 > short["saved"]["value"] > none["saved"]["value"]
    assert free["hours"] > short["hours"] > none["hours"]


@pytest.fixture(scope="module")
def simulated():
    rng = np.random.default_rng(1)
    history = simulate_history(make_world(40, 4, TODAY, rng), rng, reading_days=None, mileage=False)
    types = analysed(history)[0]
    return history, types, node_outlook(history, types, detail=False)


def test_a_high_peak_takes_the_gain_and_leaves_no_work_late(simulated):
    free = Workshop(peak_vehicles=20)
    wide, narrow = (
        sections_of(make_plan(*simulated, workshop))["plan"][0]
        for workshop in (free, replace(free, peak_vehicles=34))
    )
    assert narrow["gain"]["saved_share"]["value"] < 0.01 < 0.05 < wide["gain"]["saved_share"]["value"]
    assert narrow["late_jobs"] == 0
    assert "more vehicles spared from the line" in plan_warning_text(warnings(narrow)["norms_given_up"])


def test_the_visits_stated_are_those_scheduled():
    types = kinds(*({"regulation_days": days, "inspection_minutes": 40} for days in (2, 3)))
    summary = stored(logged(types, [], 6, last_service=0), policy="regulation")["plan"][0]
    assert summary["gain"]["visits"] == pytest.approx(summary["visits"] / 28, rel=0.08)


def test_a_day_crew_counts_only_for_the_vehicles_that_the_line_can_spare(simulated):
    by_day = Shift("day", time(8), time(16), vehicles_needed=37, crews={"fitter": 9})
    plan = make_plan(
        *simulated, Workshop(shifts=(by_day, Shift("night", time(22), time(6), crews={"fitter": 1})))
    )
    assert plan.jobs.late[plan.jobs.due > 7].mean() < 0.01
