"""Overdue work, in a depot that has not said how many vehicles it can spare."""

from dataclasses import replace

import numpy as np
import pytest

from depot.planning.plan import make_plan
from depot.planning.sections import sections_of
from depot.planning.stored import Commitments, FixedJob, FixedVisit
from depot.planning.workshop import Workshop
from depot.workshop.reasons import plan_warning_text
from reliability.history import Services, to_date
from tests.depot.planning.checker import problems
from tests.depot.planning.fleets import TODAY, analysed, kinds, logged, planned

VEHICLES = np.arange(120)
# The first vehicle is the furthest overdue.
LAST_SERVICE = VEHICLES - 200
# Two visits a day for the interval, and a tenth of the fleet.
A_DAY = 14


def overdue(last_service=LAST_SERVICE, **facts):
    types = kinds({"regulation_days": 60, "group": 3} | facts)
    return logged(types, [], len(VEHICLES), last_service=last_service)


def first_days(history, **settings):
    return planned(history, policy="regulation", **settings).jobs.day


def test_the_longest_overdue_go_first_and_the_line_keeps_its_vehicles():
    plan = planned(overdue(), policy="regulation")
    assert plan.jobs.day.tolist() == (VEHICLES // A_DAY).tolist() and plan.jobs.late.all()
    sections = sections_of(plan)
    assert list(problems(sections, plan.history, plan.workshop, Commitments())) == []
    (warning,) = sections["plan"][0]["warnings"]
    assert "Days that it takes: 9." in plan_warning_text(warning)
    assert sections["plan"][0]["hours_missing"] == 0


def test_safety_work_and_work_that_is_in_time_never_wait():
    assert not first_days(overdue(group=1)).any()
    days = first_days(overdue(np.where(VEHICLES < 30, -60, LAST_SERVICE)))
    assert not days[:30].any() and days[30:].min() == 1


@pytest.mark.parametrize(
    "setting, most", [({"peak_vehicles": 80}, 40), ({"bays": 25}, 25), ({"horizon_days": 4}, 30)]
)
def test_the_depots_own_limits_set_the_pace(setting, most):
    assert np.bincount(first_days(overdue(), **setting)).max() == most


def test_orders_that_are_out_or_done_take_their_days_places():
    job = FixedJob(1, 1, "inspection", 10, to_date(TODAY - 100))
    orders = [FixedVisit(pk, pk, to_date(TODAY), (job,)) for pk in range(1, 8)]
    done = np.where((VEHICLES >= 7) & (VEHICLES < A_DAY), 0, LAST_SERVICE)
    history = replace(overdue(), services=Services.of(vehicle=VEHICLES, at=TODAY + done))
    commitments = Commitments(orders, dict.fromkeys(range(8, A_DAY + 1), 20.0))
    jobs = make_plan(history, *analysed(history), Workshop(policy="regulation"), commitments).jobs
    assert jobs.day[jobs.task >= A_DAY].tolist() == (VEHICLES[A_DAY:] // A_DAY).tolist()
