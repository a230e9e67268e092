"""Fault codes from the control room's request to the plan."""

import json
from datetime import datetime, time, timedelta

import numpy as np
import pytest
from django.utils import timezone

from depot.operation.alerts import waking
from depot.operation.alerts.reading import read_alerts, read_alerts_of_some, shown_with_others
from depot.operation.deliveries.models import Delivery, Webhook
from depot.operation.quick import replan
from depot.operation.recompute import current_run, recompute
from depot.operation.sweep import is_due
from depot.reports import all_reports
from fleet.models import Alert, AlertTally, Change, ChangeItem, Vehicle
from fleet.records.undo import undo
from reliability.alerts import lessons
from reliability.alerts.stored import open_warnings
from reliability.history.loading import load_history, load_vehicles_history
from reliability.results import latest_run

NUMBERS = [str(101 + index) for index in range(8)]


def ago(depot, days, hour=0):
    return datetime.combine(depot.today - timedelta(int(days)), time(hour))


def alert(depot, code, days=0, hour=0, vehicle="101", **more):
    return {"vehicle": vehicle, "code": code, "date": ago(depot, days, hour).isoformat(), **more}


def report(depot, name, **only):
    rows = all_reports()[name].rows(current_run(depot))
    return [row for row in rows if all(row[key] == value for key, value in only.items())]


def checks(depot):
    return [row for row in report(depot, "schedule") if "ode " in row["reason"]]


@pytest.fixture
def fleet(depot, write):
    write("vehicles", *({"number": number} for number in NUMBERS))
    types = [("PU", "Pump"), ("DR", "Doors")]
    write("equipment", *({"code": code, "name": name, "regulation_days": 60} for code, name in types))
    write("services", *({"vehicle": number, "date": ago(depot, 8)} for number in NUMBERS))
    return depot


@pytest.fixture
def taught(fleet, write):
    """1208:3 comes five days before 24 of 32 pump failures. 77:1 comes at random."""
    rng, failures, alerts = np.random.default_rng(1), [], []
    for number in NUMBERS:
        for turn in range(4):
            days = 40 + 150 * turn + rng.integers(110)
            failure = {"vehicle": number, "equipment": "PU", "kind": "failure", "date": ago(fleet, days, 12)}
            failures.append(failure)
            alerts += [alert(fleet, "1208:3", days + 5, hour, number) for hour in (10, 11, 15) if turn]
        alerts += [alert(fleet, "77:1", days, 9, number) for days in rng.integers(40, 600, 30)]
    write("incidents", *failures)
    write("alerts", *alerts)
    recompute(fleet)
    return fleet


def test_the_report_tells_a_warning_from_noise(taught, client_as):
    strong, idle = report(taught, "alerts")
    assert (strong["code"], strong["equipment"], strong["episodes"]) == ("1208:3", "PU", 24)
    assert strong["foretells"] and strong["ratio_lower"] > 10
    assert strong["lead_days"] == pytest.approx(5.1, abs=0.1)
    assert (idle["code"], idle["foretells"], idle["verdict"]) == ("77:1", False, "noise")
    page = client_as("planner").get("/fault-codes/").text
    assert "Came before 24 of 32 failures, about 5 days ahead." in page


def test_a_warning_raises_the_forecast_and_gets_a_check_until_it_is_served(taught, api, write, client_as):
    Webhook.objects.create(depot=taught, url="https://control-room.example/hook")
    [calm] = report(taught, "forecast", vehicle="101", equipment="PU")
    api.post("alerts/", [alert(taught, "1208:3", 1, 22), alert(taught, "77:1", 1, 22, "102")])
    [warned] = report(taught, "forecast", vehicle="101", equipment="PU")
    assert warned["expected_failures"] > calm["expected_failures"] + 0.7
    assert warned["p_no_failure"] < 0.3 < calm["p_no_failure"]
    [check] = checks(taught)
    reason = "Code 1208:3 came before 24 of 32 failures of “Pump”, about 5 days ahead."
    assert (check["vehicle"], check["equipment"], check["reason"]) == ("101", "PU", reason)
    assert taught.today <= check["date"] <= taught.today + timedelta(3)
    assert warned["due_on"] == check["due_on"]
    [warning] = open_warnings(recompute(taught))
    for url in ("/", f"/vehicles/{warning.vehicle_id}/"):
        page = client_as("viewer").get(url).text
        assert reason in page
    assert f"Most at risk: Pump. {reason}" in page
    [message] = Delivery.objects.filter(event="alert.foretells")
    assert json.loads(message.body)["data"]["text"] == reason

    write("services", {"vehicle": "101", "equipment": "DR", "date": taught.today})
    assert len(checks(taught)) == 1
    write("services", {"vehicle": "101", "equipment": "PU", "date": taught.today})
    assert checks(taught) == open_warnings(current_run(taught)) == []


@pytest.mark.parametrize(
    ("days", "failure", "warns"),
    [(20, None, False), (2, (1, 9), False), (1, (1, 9), False), (1, (5, 9), True)],
)
def test_a_lapsed_warning_or_one_that_a_failure_overtook_is_closed(taught, write, days, failure, warns):
    write("alerts", alert(taught, "1208:3", days, 10))
    if failure:
        row = {"vehicle": "101", "equipment": "PU", "kind": "failure", "downtime_minutes": 30}
        write("incidents", row | {"date": ago(taught, *failure)})
    assert bool(open_warnings(current_run(taught))) is warns


def test_a_check_takes_the_place_of_the_inspection_that_was_due(taught, write):
    write("equipment", {"code": "PU", "regulation_days": 9, "max_days": 9})
    write("alerts", alert(taught, "1208:3", 1, 22))
    days = [row["date"] for row in report(taught, "schedule", vehicle="101", equipment="PU")]
    assert len(days) == len(set(days))
    assert days[:1] == [row["date"] for row in checks(taught)]


def test_a_planner_overrules_either_verdict(taught, write):
    write("alerts", alert(taught, "1208:3", 1, 22), alert(taught, "77:1", 1, 22, "102"))
    write("alert_rules", {"code": "1208:3", "verdict": "noise"})
    write("alert_rules", {"code": "77:1", "equipment": "DR", "verdict": "foretells", "lead_days": 2})
    assert [(row["vehicle"], row["equipment"]) for row in checks(taught)] == [("102", "DR")]
    acted_on = [(row["code"], row["equipment"]) for row in report(taught, "alerts", foretells=True)]
    assert acted_on == [("77:1", "DR")]


def test_a_named_code_calls_for_a_check_with_no_history(fleet, api):
    assert api.post("alert_rules/", {"code": "p0a80", "verdict": "check"}).status_code == 400
    api.post("alert_rules/", {"code": "p0a80", "equipment": "PU", "verdict": "check"})
    assert [row["code"] for row in report(fleet, "alerts")] == ["p0a80"]
    api.post("alerts/", alert(fleet, "P0A80"))
    [check] = checks(fleet)
    assert (check["date"], check["equipment"]) == (fleet.today, "PU")
    assert check["reason"] == "Code P0A80 always calls for a check, by the planner's rule."


def test_a_stream_starts_no_run_and_fills_no_change_record_but_for_a_new_warning(taught, api):
    def traces():
        taught.refresh_from_db()
        return taught.revision, Change.objects.count(), ChangeItem.objects.count(), is_due(taught)

    before = traces()
    idle = [alert(taught, f"9:{n}", vehicle=number) for n in range(20) for number in NUMBERS]
    for batch in (idle[:3], idle[3:90], idle):
        answer = api.post("alerts/", batch).json()
    assert (answer["added"], answer["unchanged"]) == (70, 90)
    assert api.get(f"alerts/{answer['results'][-1]['id']}/")["code"] == "9:19"
    assert api.post("alerts/", idle[0] | {"ended": "00:00:01", "text": "Lamp"}).json()["text"] == "Lamp"
    assert traces() == before
    assert AlertTally.objects.get().written == 161

    api.post("alerts/", alert(taught, "1208:3"))
    assert traces()[::3] == (before[0] + 1, True)
    recompute(taught)
    before = traces()
    api.post("alerts/", alert(taught, "1208:3") | {"time": "00:05"})
    assert traces() == before


def test_a_backlog_is_learnt_from_once_it_has_stopped_coming(taught, api):
    api.post("alerts/", [alert(taught, "5:5", days) for days in range(3, 30, 3)])
    AlertTally.objects.update(last_late_at=timezone.now() - waking.BACKLOG_PAUSE)
    assert not is_due(taught)
    api.post("alerts/", [alert(taught, "5:5", days) for days in range(30, 600, 3)])
    AlertTally.objects.update(last_late_at=timezone.now() + timedelta(minutes=1))
    assert not is_due(taught)
    AlertTally.objects.update(last_late_at=timezone.now() - waking.BACKLOG_PAUSE)
    assert is_due(taught)
    assert report(taught, "alerts", code="5:5")[0]["episodes"] == 199
    assert not is_due(taught)


def test_a_run_takes_over_the_lesson_until_the_past_changes(taught, write, monkeypatch):
    learnt, learn = [], lessons.learn
    monkeypatch.setattr(lessons, "learn", lambda *given: learnt.append(1) or learn(*given))
    failure = {"vehicle": "102", "equipment": "PU", "kind": "failure"}
    rows = report(taught, "alerts")
    write("incidents", failure | {"date": taught.today})
    assert (report(taught, "alerts"), learnt) == (rows, [])
    write("incidents", failure | {"date": ago(taught, 100)})
    assert (report(taught, "alerts")[0]["failures"], learnt) == (33, [1])
    monkeypatch.setattr(lessons, "QUICK_ALERTS", 10)
    write("incidents", failure | {"date": ago(taught, 200)})
    assert (report(taught, "alerts")[0]["failures"], learnt) == (33, [1])


def test_a_quick_run_shows_a_streamed_warning_and_it_is_announced_once(taught, api):
    Webhook.objects.create(depot=taught, url="https://control-room.example/hook")
    api.post("alerts/", alert(taught, "1208:3"))
    assert replan(taught.pk)
    [warning] = open_warnings(latest_run(taught))
    assert warning.planned_on <= warning.due_on
    api.post("alerts/", alert(taught, "1208:3") | {"time": "00:05"})
    assert not replan(taught.pk)
    recompute(taught)
    assert Delivery.objects.filter(event="alert.foretells").count() == 1


def test_a_few_vehicles_read_alone_have_the_warnings_of_a_full_run(taught, write):
    write("alerts", *(alert(taught, "1208:3", 2, 22, number) for number in ("101", "102")))
    base = recompute(taught)
    write("services", {"vehicle": "102", "equipment": "PU", "date": taught.today})
    write("alerts", alert(taught, "1208:3", vehicle="103"))
    part = load_vehicles_history(taught, [v.pk for v in Vehicle.objects.filter(number__in=["102", "103"])])
    alerts, full = read_alerts_of_some(taught, part, base), recompute(taught)
    shown = shown_with_others(part, alerts, full.section("visits"), base)
    assert shown == open_warnings(full)
    assert [warning.vehicle for warning in shown] == ["101", "103"]
    assert alerts.sections[waking.WATCHLIST][0] == full.result(waking.WATCHLIST)


def test_the_intervals_count_on_warnings_only_from_vehicles_that_still_send_codes(taught):
    def relied_on():
        history = load_history(taught)
        warnings = read_alerts(taught, history).warnings
        vehicles = history.nodes.vehicle[warnings.caught_shares(history) > 0]
        return [history.vehicles.number[own] for own in vehicles], warnings.checks_per_day(history).any()

    lately = Alert.objects.filter(at__gt=timezone.now() - timedelta(100))
    lately.exclude(vehicle__number="103").delete()
    assert relied_on() == (["103"], True)
    lately.delete()
    assert relied_on() == ([], False)


def test_an_unknown_vehicle_is_listed_and_with_skip_bad_stops_nothing(fleet, api):
    batch = [alert(fleet, "1:1"), alert(fleet, "1:1", vehicle="999"), alert(fleet, "1:2")]
    assert (api.post("alerts/", batch).status_code, Alert.objects.count()) == (400, 0)
    assert not AlertTally.objects.exists()
    answer = api.post("alerts/?skip_bad=true", batch).json()
    [refused] = answer["rejected"]
    assert (answer["added"], refused["index"], refused["field"]) == (2, 1, "vehicle")


def test_a_code_that_came_and_went_in_one_batch_is_one_alert(fleet, api):
    on = alert(fleet, "1:1", 1, 23, id="a")
    assert api.post("alerts/", [on, on | {"ended": "00:00"}]).json()["rejected"] == []
    assert Alert.objects.get().ended - Alert.objects.get().at == timedelta(hours=1)
    early = api.post("alerts/", on | {"ended": ago(fleet, 3).isoformat()})
    assert early.status_code == 400


def test_undoing_an_import_spares_the_stream_and_lists_no_alert(fleet, api, write):
    api.post("alerts/", alert(fleet, "streamed"))
    write("alerts", *(alert(fleet, "filed", days) for days in range(60)))
    items = ChangeItem.objects.count()
    undo(fleet, Change.objects.latest("pk").pk, "test")
    assert (Alert.objects.get().code, ChangeItem.objects.count()) == ("streamed", items)


def test_in_a_full_workshop_a_check_goes_before_routine_work(taught, write, command):
    write("equipment", *({"code": code, "regulation_days": 7, "max_days": 7} for code in ("PU", "DR")))
    write("services", {"vehicle": "108", "date": ago(taught, 6)})
    write("alerts", alert(taught, "1208:3", 4, 22, "108"))
    command("configure", "bays=1")
    [check] = checks(taught)
    assert (check["vehicle"], check["date"]) == ("108", taught.today)
