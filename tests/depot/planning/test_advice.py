"""The plan promises only what the records show, and doubt keeps the present calendar."""

import json
from dataclasses import replace

import numpy as np
import pytest

from depot.operation.recompute import recompute
from depot.planning.plan import make_plan
from depot.planning.sections import sections_of
from depot.planning.workshop import Workshop
from depot.simulation import FLEETS, Fleet, TrueType, simulate
from depot.simulation.following import Learner
from fleet.models import EquipmentType
from reliability.history import History, Incidents, Services
from tests.depot.planning.fleets import TODAY, fleet, kinds, logged, stored

WEEKLY = {"regulation_days": 7, "group": 2}
UNLIKE = [(900, 300), (40, 10)]


def advice(history, **settings):
    plan = make_plan(history, *Learner()(history), Workshop(**settings))
    return plan, sections_of(plan)


def claim(sections):
    return (sections["plan"][0]["gain"]["saved_share"] or {"value": 0})["value"]


def test_faults_that_no_inspection_found_earn_nothing():
    rounds = TODAY - 720 + 30 * np.arange(24)
    log = Incidents.joined(
        Incidents.of(at=rounds + 6 + np.arange(24) % 20), Incidents.of(at=rounds[::4] + 15, failure=True)
    )
    history = History(
        TODAY - 720, TODAY, fleet(1), kinds({"group": 2}), incidents=log, services=Services.of(at=rounds)
    )
    plan, sections = advice(history)
    assert plan.types[0].inspection.effect.found_share == 0
    assert claim(sections) == 0 and sections["intervals"][1]["interval_days"] == 30
    without_faults = advice(replace(history, incidents=log.take(log.failure)))[0]
    assert plan.risks.curves.each[0].mean == pytest.approx(without_faults.risks.curves.each[0].mean)


@pytest.mark.parametrize("hours, most", [(None, 0), (20, 0.03)])
def test_failures_at_random_times_are_not_prevented_by_harmless_findings(hours, most):
    types = tuple(TrueType(code, 2, sudden=rate, harmless=rate) for code, rate in (("A", 6), ("B", 3)))
    assert claim(advice(simulate(Fleet(types), 1)[1], inspection_hours_per_day=hours)[1]) <= most


def test_failures_and_service_dates_alone_give_a_real_plan():
    plan, sections = advice(simulate(replace(FLEETS["failures only"], vehicles=40), 1)[1])
    days = {result.code: sections["intervals"][result.id]["interval_days"] for result in plan.types}
    assert days["doors"] < 7 < days["displays"] and days["brakes"] <= 7
    assert sections["plan"][0]["gain"]["saved_share"]["lower"] > 0.03


@pytest.mark.parametrize("seed", [2, 3])
def test_a_thin_log_is_never_expected_to_do_worse_than_its_round(seed):
    plan, sections = advice(simulate(FLEETS["thin"], seed)[1])
    gain = sections["plan"][0]["gain"]
    assert claim(sections) >= 0 and gain["hours"] <= gain["regulation_hours"] + 1e-9
    assert plan.choice.cycles.interval[plan.risks.group == 1].max() <= 7


def test_a_part_is_judged_over_its_whole_interval():
    rng, start = np.random.default_rng(1), TODAY - 1461
    at = start + rng.uniform(0, 61, (100, 1)) + 61 * np.arange(25) + rng.uniform(-2, 2, (100, 25))
    vehicle = np.nonzero((at > start) & (at < TODAY))[0]
    log = Incidents.of(vehicle=vehicle, failure=True, at=at[(at > start) & (at < TODAY)])
    _, sections = advice(
        History(start, TODAY, fleet(100), kinds({"group": 2}), incidents=log), policy="norms"
    )
    days = np.array([nodes[0]["interval_days"] for nodes in sections["nodes"].values()])
    assert 14 < days.max() <= 61
    assert sections["intervals"][1]["interval_days"] == pytest.approx(1 / np.mean(1 / days))


@pytest.mark.parametrize(
    "facts, longest",
    [
        ({"group": 1}, 7),
        ({"group": None}, 7),
        ({"group": 3, "safety_related": True}, 7),
        ({"group": 1, "max_days": 10}, 10),
        ({"group": None, "safety_related": False, "max_days": 12}, 12),
    ],
)
@pytest.mark.parametrize("policy", ["labour", "norms"])
def test_safety_equipment_is_stretched_only_on_a_planners_word(facts, longest, policy):
    history = logged(kinds(WEEKLY | facts), [(30, 3)], assumed=False)
    assert (
        stored(history, policy=policy, inspection_hours_per_day=0.01)["intervals"][1]["interval_days"]
        == longest
    )


def test_without_dates_a_shorter_interval_earns_nothing_and_a_longer_one_costs():
    history = logged(kinds(WEEKLY, WEEKLY), UNLIKE, assumed=False)
    generous, frugal = (stored(history, inspection_hours_per_day=hours) for hours in (9, 0.3))
    assert [row["interval_days"] for row in generous["intervals"].values()] == [7, 7] and claim(generous) == 0
    assert claim(frugal) < -0.05
    assert claim(stored(replace(history, assume_inspection_works=True), inspection_hours_per_day=9)) > 0.3


@pytest.mark.parametrize("assumed, days", [(False, 7), (True, 3)])
def test_a_broken_norm_shortens_the_interval_only_if_that_would_help(assumed, days):
    history = logged(kinds(WEEKLY | {"group": 1}), [(900, 300)], assumed=assumed)
    # Three failures a node-year: P is 0.944 over a week, and just short of 0.98 over four days.
    assert stored(history)["intervals"][1]["interval_days"] == days


@pytest.mark.parametrize("services, kind", [(0, "failure"), (1, "failure"), (30, "fault"), (30, None)])
def test_a_log_that_cannot_tell_says_so_and_keeps_the_calendar(
    depot, write, command, client_as, services, kind
):
    days = [str(np.datetime64("2025-01-06") + 7 * week) for week in range(30)]
    command("configure", "records_from=2025-01-01", "as_of=2025-08-01")
    write("vehicles", {"number": "101"})
    write("equipment", {"code": "DR", **WEEKLY})
    write("services", *({"vehicle": "101", "date": day} for day in days[:services]))
    write(
        "incidents",
        *({"vehicle": "101", "equipment": "DR", "kind": kind, "date": day} for day in days[::3] if kind),
    )
    (row,) = json.loads(command("report", "intervals", "--format", "json"))
    assert (row["evidence"], row["preventable_share"], row["interval_days"]) == ("unknown", None, 7)
    viewer = client_as("viewer")
    assert "keeps the regulation" in viewer.get("/plan/").text
    assert "Too few records to tell" in viewer.get(f"/equipment/{EquipmentType.objects.get().pk}/").text


def test_the_pages_give_each_types_verdict_and_rank_them(depot, write, command, client_as):
    world, history = simulate(
        Fleet((TrueType("A", 2, sudden=9), TrueType("B", 2, 20, 8)), vehicles=25, years=1), 1
    )
    log, rounds = history.incidents, history.services

    def dated(vehicle, at):
        return {"vehicle": str(101 + vehicle), "date": str(np.datetime64(int(at * 1440), "m"))}

    command("configure", f"as_of={np.datetime64(int(world.end), 'D')}")
    write("vehicles", *({"number": str(101 + vehicle)} for vehicle in range(25)))
    write("equipment", *({"code": code, **WEEKLY} for code in "ABC"))
    write("services", *map(dated, rounds.vehicle, rounds.at))
    failures = zip(log.vehicle[log.failure], log.at[log.failure], log.type[log.failure], strict=True)
    write(
        "incidents",
        *(dated(v, at) | {"equipment": "AB"[type], "kind": "failure"} for v, at, type in failures),
    )
    recompute(depot)
    viewer = client_as("viewer")
    assert [row[0].code for row in viewer.get("/equipment/").context["rows"]] == ["B", "A", "C"]
    pages = {kind.code: viewer.get(f"/equipment/{kind.pk}/") for kind in EquipmentType.objects.all()}
    assert "give no warning" in pages["A"].text and "Inspection prevents" in pages["B"].text
    observed = pages["B"].context["timing_chart"]["data"][-1]["y"]
    assert observed[0] < 0.5 and observed[-1] > 1.2
