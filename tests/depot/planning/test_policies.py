import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from depot.planning.intervals.replacement import best_age
from depot.planning.intervals.room import FULLNESS
from depot.planning.plan import make_plan
from depot.planning.sections import sections_of
from depot.planning.workshop import Workshop
from depot.simulation import make_world, simulate_history
from depot.workshop.reasons import plan_warning_text, reason_text, replacement_text
from reliability.analysis.life.summary import LifeSummary, NewPartLaw
from reliability.analysis.outlook import node_outlook
from reliability.analysis.types import analyse_types
from reliability.history import Action, History, Incidents, Services
from reliability.methods.rates import Estimate
from tests.depot.planning.fleets import TODAY, analysed, fleet, kinds, logged, planned, stored

WEEKLY = {"regulation_days": 7, "group": 2}
# Faults and failures in 10,000 node-years, at the published rate and return share of the traction motor.
MOTOR = (25_298, 7_052)
UNLIKE = [(900, 300), (150, 50), (40, 10)]


def surfacing(interval, delay):
    return 1 - delay / interval * (1 - math.exp(-interval / delay))


def motor(policy="norms", **facts):
    sections = stored(logged(kinds(WEEKLY | facts), [MOTOR], vehicles=100, years=100), policy=policy)
    return sections["intervals"][1], sections["nodes"][1][0], sections["plan"][0]


def codes(summary):
    return [warning["code"] for warning in summary["warnings"]]


def test_the_norm_holds_the_optimal_interval_and_more_failures_are_announced():
    interval, node, summary = motor()
    # The point values allow 23.0 days, and the bounds of this long a log take little off.
    assert interval["interval_days"] == 22 and interval["limited_by"] == "norm"
    assert node["interval_days"] == 22 and node["p_interval"] >= 0.9
    assert interval["regulation_failures_per_year"] == pytest.approx(3.235 * 0.218, rel=1e-3)
    assert interval["failures_per_year"] == pytest.approx(3.235 * surfacing(22, 13.625), rel=1e-3)
    assert codes(summary) == ["more_failures"]


@pytest.mark.parametrize(
    "facts, days, limited_by, norm_held, without_adjusting",
    [
        ({"max_days": 10.5}, 10, "max_days", True, False),
        ({"running_in_days": 7.4}, 30, "floor", False, False),
        ({"running_in_days": 7.4, "max_days": 25}, 25, "max_days", False, True),
        ({"running_in_days": 7.4, "group": 1}, 7, "regulation", True, True),
        ({"running_in_days": 7.4, "group": 1, "max_days": 30}, 8, "norm", True, True),
        ({"running_in_days": 7.4, "group": None}, 7, "regulation", True, True),
    ],
)
def test_which_limit_wins(facts, days, limited_by, norm_held, without_adjusting):
    interval, node, summary = motor(**facts)
    assert (node["interval_days"], node["limited_by"], interval["limited_by"]) == (
        days,
        limited_by,
        limited_by,
    )
    assert (interval["norm_held"], "norm_not_held" not in codes(summary)) == (norm_held, norm_held)
    assert ("without adjusting" in reason_text(node["reason"])) == without_adjusting


@pytest.mark.parametrize("policy", ["labour", "cost", "norms", "regulation"])
def test_no_policy_exceeds_max_days(policy):
    history = logged(kinds(*[WEEKLY | {"max_days": 5, "failure_cost": 1}] * 3), UNLIKE)
    assert planned(history, policy=policy, labour_cost_per_hour=500).choice.cycles.interval.max() == 5


def test_failures_alone_claim_no_gain_and_never_pass_the_regulation():
    sections = stored(
        logged(kinds(WEEKLY, {}, {}), [(0, 5), (0, 100), (0, 0)], assumed=False), policy="labour"
    )
    regulated, frequent, quiet = sections["intervals"].values()
    assert [each["limited_by"] for each in (regulated, frequent, quiet)] == [
        "regulation",
        "norm",
        "full_cycle",
    ]
    assert (regulated["interval_days"], quiet["interval_days"]) == (7, 224)
    assert frequent["failures_per_year"] == frequent["regulation_failures_per_year"] == pytest.approx(1)
    summary = sections["plan"][0]
    assert (summary["policy"], summary["gain"]["saved"], codes(summary)) == ("labour", None, [])


def test_labour_buys_fewer_failures_for_the_regulations_hours():
    summary = stored(logged(kinds(WEEKLY, WEEKLY, WEEKLY), UNLIKE))["plan"][0]
    gain = summary["gain"]
    assert summary["policy"] == "labour" and gain["regulation_hours"] == pytest.approx(10 * 40 / 60 / 7)
    assert 0.97 * gain["regulation_hours"] < gain["hours"] <= gain["regulation_hours"] + 1e-9
    assert 0 < gain["saved"]["lower"] < gain["saved"]["value"] < gain["saved"]["upper"]
    hours, failures = zip(*((p["hours"], p["failures"]["value"]) for p in summary["what_if"]), strict=True)
    assert (np.diff(hours) > 0).all() and (np.diff(failures) < 0).all()


@pytest.mark.parametrize("days", [(7,), (7, 17), (10, 23, 31)])
def test_labour_is_never_worse_than_a_regulation_that_keeps_the_norms(days):
    counts = [(round(15_000 / each**2), round(600 / each)) for each in days]
    gain = stored(logged(kinds(*({"regulation_days": each, "group": 4} for each in days)), counts))["plan"][
        0
    ]["gain"]
    assert gain["saved"]["value"] >= -1e-9 and gain["hours"] <= gain["regulation_hours"] + 1e-9


def test_a_point_of_the_curve_can_be_bought():
    history = logged(kinds(WEEKLY, WEEKLY, WEEKLY), UNLIKE)
    point = stored(history)["plan"][0]["what_if"][-2]
    gain = stored(history, inspection_hours_per_day=point["hours"])["plan"][0]["gain"]
    assert gain["hours"] <= point["hours"] and gain["failures"]["value"] <= point["failures"]["value"] + 1e-9


def test_norms_come_before_the_budget():
    sections = stored(logged(kinds(WEEKLY, WEEKLY, WEEKLY), UNLIKE), inspection_hours_per_day=0.05)
    warning = next(each for each in sections["plan"][0]["warnings"] if each["code"] == "norms_over_budget")
    assert warning["needed"] == sections["plan"][0]["gain"]["hours"] > warning["given"]
    assert all(node["p_interval"] >= 0.9 for node in sections["nodes"][1])


def test_a_broken_norm_takes_hours_from_the_rest_and_the_plan_says_so():
    types = kinds(WEEKLY | {"group": 1, "inspection_minutes": 30}, WEEKLY | {"group": 4})
    sections = stored(logged(types, [(600, 200), (3000, 600)]))
    assert codes(sections["plan"][0])[:2] == ["more_failures", "norms_take_hours"]
    assert "rest: T1." in plan_warning_text(sections["plan"][0]["warnings"][1])
    assert sections["nodes"][1][0]["p_interval"] >= 0.98 and sections["intervals"][2]["interval_days"] > 7


def test_cost_is_no_dearer_than_any_whole_cycle():
    history = logged(kinds(*(WEEKLY | {"failure_cost": cost} for cost in (100, 400, 900))), UNLIKE)
    plan = planned(history, policy="cost", labour_cost_per_hour=30)
    risks, cycles = plan.risks.take(slice(3)), plan.choice.cycles

    delays = [result.inspection.delay_days.value for result in plan.types]

    def cost(cycle, days):
        nodes = zip(risks.failure_cost * risks.rate, delays, days, strict=True)
        return (
            sum(harm * surfacing(each, delay) / surfacing(7, delay) + 5 / each for harm, delay, each in nodes)
            + 5 / cycle
        )

    tried = [
        cost(cycle, days)
        for cycle in range(1, 12)
        for days in product(*(range(cycle, int(longest) + 1, cycle) for longest in risks.longest))
    ]
    assert plan.choice.policy == "cost" and cost(cycles.cycle[0], cycles.spacing[:3]) <= min(tried) + 1e-9


def test_cost_without_costs_says_so():
    summary = stored(logged(kinds(WEEKLY), UNLIKE[:1]), policy="cost")["plan"][0]
    assert (summary["policy"], codes(summary)) == ("labour", ["no_costs"])


def test_a_node_that_fails_more_is_seen_more_often():
    history = logged(kinds(WEEKLY), UNLIKE[1:2])
    interval = planned(history, factor=np.linspace(0.2, 1.8, 10)).choice.cycles.interval
    assert (np.diff(interval) <= 0).all() and interval[0] > 7 > interval[-1]


def test_scarce_bays_make_visits_fewer_and_longer():
    history = logged(kinds(*[WEEKLY | {"group": 4}] * 6), [UNLIKE[0]] + [UNLIKE[2]] * 5)
    free, scarce = (planned(history, bays=bays).choice.cycles for bays in (None, 2))
    assert scarce.visits_per_day < 2 < free.visits_per_day
    assert scarce.minutes.sum() <= 10 * 70 / 7 + 1e-6


@pytest.mark.parametrize("interval, gap", [(1, 7 / 5), (4, 3.5), (5, 14 / 3), (7, 7), (9, 7), (30, 28)])
def test_mean_gap_in_a_five_day_week(interval, gap):
    assert Workshop(working_weekdays=frozenset(range(5))).mean_gap(interval) == pytest.approx(gap)


FIVE_DAYS = frozenset(range(5))


def booked_hours(summary, since=0):
    days = [day for day in summary["days"][since:] if day["open"]]
    return sum(day["minutes"] for day in days) / 60 / len(days)


def short_limits():
    types = kinds(
        WEEKLY | {"max_days": 5, "running_in_days": 3, "inspection_minutes": 5},
        WEEKLY | {"max_days": 6.9, "inspection_minutes": 20},
        WEEKLY | {"max_days": 8, "running_in_days": 1.5},
        WEEKLY | {"inspection_minutes": 60},
    )
    return logged(types, [UNLIKE[2], UNLIKE[1], UNLIKE[1], UNLIKE[1]])


def test_short_limits_in_a_five_day_week_need_no_daily_visit():
    summary = stored(short_limits(), working_weekdays=FIVE_DAYS, horizon_days=84, bays=6)["plan"][0]
    gain = summary["gain"]
    assert not {"norms_over_budget", "too_little_room"} & set(codes(summary))
    assert gain["visits"] <= 10 * 2 / 5 + 1e-9
    settings = {"working_weekdays": FIVE_DAYS, "horizon_days": 84, "bays": 6, "policy": "regulation"}
    assert booked_hours(summary, 14) <= booked_hours(stored(short_limits(), **settings)["plan"][0], 14)


@pytest.mark.parametrize("hours", [None, 17.5])
def test_a_five_day_workshop_books_the_hours_that_it_states(hours):
    rng = np.random.default_rng(1)
    history = simulate_history(make_world(20, 3, TODAY, rng), rng, reading_days=None, mileage=False)
    summary = stored(history, working_weekdays=FIVE_DAYS, horizon_days=84, labour_hours_per_day=hours)[
        "plan"
    ][0]
    assert booked_hours(summary, 28) == pytest.approx(summary["gain"]["hours"], rel=0.05)
    # Twice-weekly visits cannot use Wednesday, so the smaller workshop cannot spend it all, and says so.
    spent = summary["gain"]["hours"] / summary["budget_hours"]
    assert spent == pytest.approx(FULLNESS if hours else 1, abs=0.01)
    assert ("fitted_to_room" in codes(summary)) == bool(hours)


@pytest.mark.parametrize("weekdays", [5, 7])
@pytest.mark.parametrize("hours", [None, 0.05, 50])
def test_a_limit_is_named_only_where_the_interval_stands_at_it(weekdays, hours):
    plan = planned(
        short_limits(), working_weekdays=frozenset(range(weekdays)), inspection_hours_per_day=hours
    )
    sections, kinds = sections_of(plan), plan.rules
    for type, row in enumerate(sections["intervals"].values()):
        limits = {"floor": kinds.floor[type], "norm": kinds.norm[type], "max_days": kinds.max_days[type]}
        days, node = row["interval_days"], sections["nodes"][1][type]
        assert min(limits.values()) <= days <= min(limits["norm"], limits["max_days"])
        assert abs(days - limits.get(row["limited_by"], days)) < 1
        assert abs(node["interval_days"] - limits.get(node["limited_by"], node["interval_days"])) < 1


def test_expected_failures_follow_the_planned_dates():
    history = logged(kinds(WEEKLY), UNLIKE[:1], last_service=[-7] * 9 + [-40])
    on_time, never = (
        stored(history, policy="regulation", peak_vehicles=peak)["nodes"] for peak in (None, 10)
    )
    assert on_time[1][0]["expected_failures"] == pytest.approx(3 * 28 / 365.25, rel=0.01)
    assert never[10][0]["expected_failures"] == pytest.approx(12 * 28 / 365.25, rel=0.03)
    assert on_time[1][0]["p_no_failure"] == pytest.approx(math.exp(-3 * 28 / 365.25), rel=0.01)


@pytest.mark.parametrize("return_share, age", [(1, 22_947), (0.218, 38_446)])
def test_replacement_ages(return_share, age):
    assert best_age(3, 60_000, 1, 10 * return_share + 1 - return_share).age == pytest.approx(age, abs=1)


@pytest.mark.parametrize("shape, incident_cost", [(1, 10), (0.7, 10), (3, 1), (1.05, 1.5)])
def test_replacing_early_may_not_pay(shape, incident_cost):
    assert best_age(shape, 60_000, 1, incident_cost) is None


def test_a_wearing_part_is_replaced_at_its_age(monkeypatch):
    facts = {"failure_cost": 1000, "replacement_cost": 100, "replacement_minutes": 90}
    history = logged(kinds(facts), [(0, 20)], vehicles=2)
    history = replace(history, services=Services.of(vehicle=[0, 1], at=TODAY - 1, action=Action.INSPECTION))
    types, outlook = analysed(history)
    law = NewPartLaw(Estimate(3, 2, 4), Estimate(600, 500, 700))
    types[0] = types[0]._replace(lives=LifeSummary(wearing=True, weibull=law))
    monkeypatch.setattr(
        "depot.planning.demand.due_dates.node_ages", lambda history, types: np.array([219.0, np.nan])
    )
    sections = sections_of(make_plan(history, types, outlook, Workshop()))
    (visit,) = sections["visits"][1]
    assert (visit["date"], visit["minutes"], visit["jobs"][0]["action"]) == ("2025-10-11", 100, "replacement")
    assert "229 days" in replacement_text(sections["intervals"][1]["replacement"])
    assert [job["action"] for visit in sections["visits"][2] for job in visit["jobs"]] == ["inspection"]


def test_a_planned_replacement_makes_the_node_new():
    rng, start = np.random.default_rng(2), TODAY - 1461
    at = start + np.cumsum(300 * rng.weibull(3, (30, 20)), axis=1)
    vehicle = np.nonzero(at < TODAY)[0]
    log = Incidents.of(vehicle=vehicle, type=0 * vehicle, failure=vehicle >= 0, at=at[at < TODAY])
    types = kinds({"group": 2, "failure_cost": 1000, "replacement_cost": 100})
    history = History(start, TODAY, fleet(30, entered=np.full(30, start)), types, incidents=log)
    types = analyse_types(history, detail=False)
    outlook = node_outlook(history, types, detail=False)
    sections = sections_of(make_plan(history, types, outlook, Workshop()))
    worn = int(outlook.factor.argmax())
    (node,), visits = sections["nodes"][worn + 1], sections["visits"][worn + 1]
    assert node["interval_days"] < 14
    assert [(v["date"], job["action"]) for v in visits for job in v["jobs"]] == [
        ("2025-10-01", "replacement")
    ]
    assert node["expected_failures"] < 0.1 * 28 * outlook.defects_per_day[worn]


def test_diagnostics_call_for_a_repair():
    history = logged(kinds({"group": 1, "regulation_days": 200}), [], vehicles=3, last_service=-1)
    types, outlook = analysed(history)
    outlook.condition_due[:2], outlook.past_limit[0] = (TODAY - 2, TODAY + 9), True
    sections = sections_of(make_plan(history, types, outlook, Workshop(policy="regulation")))
    jobs = [
        (v["date"], job["action"], job["late"])
        for own in sections["visits"].values()
        for v in own
        for job in v["jobs"]
    ]
    assert jobs == [("2025-10-01", "repair", True), ("2025-10-10", "repair", False)]
    assert [[t["name"] for t in own["past_safety_limit"]] for own in sections["fleet"][0]] == [["T1"], [], []]
