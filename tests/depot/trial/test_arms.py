"""The plan during a trial, and how its following is judged."""

from dataclasses import replace

import numpy as np
import pytest

from depot.planning.intervals.choice import regulation_cycles
from depot.planning.plan import make_plan
from depot.planning.stored import Commitments
from depot.planning.workshop import Workshop
from depot.trial.following import following
from depot.trial.results import expected_gain
from reliability.history import Services
from reliability.history.tables import PackageFacts
from tests.depot.planning.fleets import TODAY, analysed, kinds, logged, planned

TYPES = kinds(*({"group": group, "regulation_days": 14} for group in (2, 3, 3)))
COUNTS = [(300, 150), (30, 6), (100, 1)]
ARM = frozenset({1, 3, 5, 7, 9})


def in_trial(history, arm=ARM, factor=1.0, **settings):
    return make_plan(history, *analysed(history, factor), Workshop(**settings), Commitments(plan_arm=arm))


@pytest.mark.parametrize("policy", ["", "regulation", "norms"])
def test_controls_keep_the_regulation_and_give_no_hours_to_the_plans_arm(policy):
    history = logged(TYPES, COUNTS)
    # The arm's vehicles fail most, so a plan for the whole fleet would move hours to them.
    plan = in_trial(history, factor=np.where(history.nodes.vehicle % 2, 0.3, 1.7), policy=policy)
    cycles, control = plan.choice.cycles, plan.risks.vehicle % 2 == 1
    assert set(cycles.interval[control]) == {14}
    assert set(plan.choice.limited_by[control]) == {"regulation"}
    assert cycles.interval[~control].min() < 14 < cycles.interval[~control].max()
    written = regulation_cycles(plan.risks, plan.workshop).minutes[::2].sum()
    assert 0.9 * written < cycles.minutes[::2].sum() <= written * (1 + 1e-9)


def test_stated_hours_are_shared_out():
    plan = in_trial(logged(TYPES, COUNTS), frozenset({1, 2}), inspection_hours_per_day=1)
    assert 10 < plan.choice.cycles.minutes[:2].sum() <= 12 + 1e-6


def test_the_arm_takes_only_its_share_of_the_bays():
    history = logged(TYPES, COUNTS)
    free, tight = (in_trial(history, bays=bays).choice.cycles.cycle[::2] for bays in (None, 1))
    assert (1 / tight).sum() <= 0.5 < (1 / free).sum()


def test_safety_limits_hold_in_both_arms():
    types = kinds({"group": 1, "regulation_days": 60}, {"group": 3, "regulation_days": 14, "max_days": 9})
    history = logged(types, COUNTS[:2])
    plan, norm = in_trial(history), planned(history).risks.longest[0]
    assert norm < 60
    assert (plan.choice.cycles.interval <= np.array([norm, 9])[plan.risks.type]).all()
    assert list(plan.choice.limited_by[plan.risks.vehicle == 1]) == ["norm", "max_days"]


def test_controls_keep_a_habit_that_the_plan_replaces():
    history = replace(
        logged(kinds({"group": 2}, {"group": 3}, {"group": 3}), COUNTS),
        packages=[PackageFacts(1, "M", every_days=14, types=(0, 1, 2), mandatory=False)],
        services=Services.of(vehicle=np.arange(10), package=0, at=TODAY - 3),
    )
    demand = in_trial(history).demand
    assert set(demand.vehicle[demand.action == "package"]) == {1, 3, 5, 7, 9}
    assert set(demand.vehicle[demand.action == "inspection"]) == {0, 2, 4, 6, 8}


@pytest.mark.parametrize("arm", [frozenset(), frozenset(range(1, 11))])
def test_an_arm_that_has_lost_all_its_vehicles_leaves_the_other_planned(arm):
    assert set(in_trial(logged(TYPES, COUNTS), arm).demand.vehicle) == set(range(10))


def test_a_depot_on_the_regulation_is_told_what_the_plan_would_gain():
    history = logged(TYPES, COUNTS)
    assert expected_gain(planned(history, policy="regulation")) == expected_gain(planned(history)) > 0.05
    assert expected_gain(planned(logged(TYPES, COUNTS, assumed=False))) == 0


def test_work_is_judged_by_the_interval_of_its_own_time():
    def every(days):
        nodes = {"vehicle": [1, 2], "equipment": [1, 1], "position": [1, 1]}
        return nodes | {"interval": [days, days], "spacing": [days, days]}

    start = TODAY - 60
    days = np.array([9, 19, 29, 39, 39.5, 44, 49, 54, 59, 19, 39])
    services = Services.of(vehicle=[0] * 9 + [1] * 2, at=start + days)
    history = replace(logged(TYPES[:1], [(20, 20)], vehicles=2, years=0.2), services=services)
    followed = following(history, [(start, every(10)), (start + 40, every(5))], TODAY)
    assert list(followed.scheduled_minutes) == pytest.approx([80, 80])
    assert list(followed.done_minutes) == [80, 20]
    # The second is overdue from day 11 to 19, from 30 to 39, and from 44 on.
    assert (list(followed.days), list(followed.overdue_days)) == ([60, 60], [0, 8 + 9 + 16])
