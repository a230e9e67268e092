import html
import re
from datetime import UTC, date, datetime, timedelta

import pytest
from django.utils import timezone
from django.utils.html import strip_tags

from depot.operation.recompute import recompute
from depot.workshop.models import Clearance
from depot.workshop.orders import Closing, close, release_days
from fleet.errors import Refused
from fleet.models import Change, Incident, Vehicle
from fleet.records import SERVICES, changing, save_all
from reliability.analysis.downtime import Logged


@pytest.fixture
def fleet(write, settle):
    settle(records_from="2025-01-01", as_of="2025-06-15")
    write("vehicles", *({"number": number} for number in "123"))
    write("equipment", {"code": "DR", "name": "<b>Doors</b>"}, {"code": "unsorted"})


def failure(day, vehicle="1", **more):
    return {"vehicle": vehicle, "equipment": "DR", "kind": "failure", "date": day} | more


def cards(viewer, depot, **query):
    """The figures of the page as (address, text), and all of its text."""
    recompute(depot)
    text = viewer.get("/month/", query).text
    found = re.findall(r'<a class="stat[^>]*href="([^"]+)"><span>(.*?)</span>(.*?)</a>', text)
    return {html.unescape(label): (url, strip_tags(rest)) for url, label, rest in found}, text


def test_what_is_not_logged_is_no_data(fleet, depot, write, monthly, viewer):
    write("services", {"vehicle": "1", "date": "2025-05-02"})
    shown, _text = cards(viewer, depot)
    assert len(shown) == 8 and all(text.startswith("No data") for _url, text in shown.values())

    write("incidents", failure("2025-05-03"))
    may = monthly()["2025-05"]
    assert {key: value for key, value in may.items() if value is not None} == {
        "month": "2025-05",
        "failures": 1,
        "repeat_failures": 0,
        "failures_after_fault": 0,
        "vehicle_days": 93,
        "days_between_failures": pytest.approx(93),
        "change": "unclear",
        "whole": True,
    }
    assert cards(viewer, depot, month="2025-04")[0]["Vehicle-days between failures"][1].startswith("over 30")


def test_a_hole_in_the_log_is_not_a_good_month(fleet, write, settle, monthly):
    days = [date(2025, 1, 1) + timedelta(offset) for offset in (*range(50), *range(100, 165))]
    write("incidents", *(failure(day, number, downtime_minutes=5) for day in days for number in "123"))
    settle(peak_vehicles=1)
    march = monthly()["2025-03"]
    assert [march[key] for key in ("failures", "vehicle_days_lost", "days_short")] == [None] * 3


@pytest.mark.parametrize("count, words", [(13, "within chance"), (31, "more often"), (1, "less often")])
def test_only_a_change_beyond_chance_is_called_one(fleet, depot, write, viewer, count, words):
    usual = [failure(date(2025, month, 1 + 3 * n), "123"[n % 3]) for month in range(1, 5) for n in range(10)]
    write(
        "incidents",
        *usual,
        *(failure(date(2025, 5, 1 + (14 + 7 * n) % 31), "123"[n % 3]) for n in range(count)),
    )
    assert words in re.search(r'class="lead"><strong>(.*?)</strong>', cards(viewer, depot)[1])[1]


def test_packages_are_held_against_the_target(fleet, depot, write, settle, viewer, behind, command):
    write("packages", {"code": "A", "every_days": 10})
    write("services", *({"vehicle": "1", "package": "A", "date": f"2025-05-{day:02}"} for day in (1, 12, 24)))
    assert (
        "50%1 of 2 with a known due date. No target"
        in cards(viewer, depot, month="2025-05")[0]["Packages done on time"][1]
    )
    for target, verdict in ((0.5, "The target of 50% is met"), (0.8, "Below the target of 80%")):
        settle(on_time_target=target)
        assert verdict in cards(viewer, depot, month="2025-05")[1]
    assert behind("late", "2025-05") == [{"date": "2025-05-24", "vehicle": "1", "package": "A"}]
    due = [
        line
        for line in command("report", "due", "--format", "csv").splitlines()
        if ",days,yes," in line.replace("true", "yes")
    ]
    assert len(due) == len(behind("backlog", "2025-06")) == 1
    with pytest.raises(Refused):
        settle(on_time_target=90)


def test_unknown_equipment_one_moment_and_an_open_repair_make_no_repeat(fleet, write, monthly):
    write("incidents", *(failure(f"2025-05-0{day}", equipment="unsorted") for day in (1, 2)))
    write("incidents", failure("2025-05-20", order="1"), failure("2025-05-20", order="2"))
    write("incidents", failure("2025-05-01", "2", under_repair=True), failure("2025-05-02", "2"))
    write("incidents", *(failure(day, "3") for day in ("2025-04-01", "2025-05-01", "2025-06-01")))
    assert [monthly()[month]["repeat_failures"] for month in ("2025-05", "2025-06")] == [1, 0]


def test_an_open_repair_stands_until_now_unless_it_is_cleared(fleet, depot, write, settle, monthly, behind):
    settle(peak_vehicles=3)
    write("incidents", failure("2025-06-10 12:00", under_repair=True))
    cleared = {"day": date(2025, 6, 12), "at": datetime(2025, 6, 12, 6, tzinfo=UTC), "covers": []}
    Clearance.objects.create(depot=depot, vehicle=Vehicle.objects.get(number="1"), **cleared)
    june = monthly()["2025-06"]
    assert (june["vehicle_days_lost"], june["days_short"], june["open_defects"]) == (3.75, 5, 1)
    tightest = behind("days", "2025-06")[9]
    assert list(tightest.values()) == ["2025-06-10", "12:00:00", "2", "3", "1", "1"]


def test_a_failure_of_today_counts_at_once(fleet, depot, write, settle, monthly):
    settle(as_of="", records_from=timezone.localdate() - timedelta(40))
    write("incidents", failure(timezone.localdate()))
    assert monthly()[f"{timezone.localdate():%Y-%m}"]["failures"] == 1


def test_each_figure_opens_its_records(fleet, depot, write, viewer):
    write("incidents", failure("2025-05-03", downtime_minutes=60), failure("2025-05-09", note="Stuck open"))
    shown, text = cards(viewer, depot)
    assert "<b>Doors" not in text and "&lt;b&gt;Doors" in text
    assert {viewer.get(url).status_code for url, _text in shown.values()} == {200}
    listed = viewer.get(shown["Repeat failures"][0]).text
    log = viewer.get(html.unescape(re.search(r'href="(/records/incidents/\?[^"]+)"', listed)[1]))
    assert "Stuck open" in listed and log.context["page"].paginator.count == 2

    Incident.objects.all().delete()
    assert {viewer.get(url).status_code for url, _text in shown.values()} == {200}
    assert viewer.get("/month/", {"month": "2031-01"}).status_code == 404


def test_a_fleet_with_no_odometers(depot, command, reference_data, viewer, monthly):
    path = reference_data / "cincinnati-fleet" / "fire.csv"
    command("import", "history", path)
    command("configure", "as_of=2019-01-01")
    calls = {
        tuple(line.split(",")[:3]) for line in path.read_text().splitlines() if "ROAD CALL-TARGET" in line
    }
    months = monthly()
    for month in ("2012-07", "2015-01", "2018-11"):
        assert months[month]["failures"] == sum(day.startswith(month) for _order, day, _vehicle in calls)
        assert months[month]["km"] is None and months[month]["days_between_failures"] > 10
    page = viewer.get("/month/")
    assert (
        page.context["chart"] and page.context["trend"] and len(page.context["costliest"][0][2]["rows"]) == 5
    )


def test_a_closed_order_loses_its_whole_downtime(fleet, depot, write, monthly):
    write("equipment", *({"code": code, "regulation_days": 7, "group": 2} for code in ("TM", "BR")))
    write("services", {"vehicle": "1", "date": "2025-06-01"})
    recompute(depot)
    with changing(depot, "test", Change.Source.FORM) as batch:
        orders = release_days(batch, depot.today, depot.today + timedelta(6))
    order = next(order for order in orders if order.jobs.count() > 1)
    with changing(depot, "test", Change.Source.FORM) as batch:
        close(batch, order.pk, order.revision, Closing(downtime_minutes=144, done_on=date(2025, 6, 14)))
    assert monthly()["2025-06"]["vehicle_days_lost"] == 0.1
    fleet = recompute(depot).result("studies")["fleet"]
    assert (sum(fleet["hours"][Logged.SCHEDULED :]), fleet["stops"]) == (pytest.approx(2.4), 1)


def test_a_file_that_repeats_an_orders_downtime_loses_it_once(fleet, depot, write, monthly):
    write("equipment", {"code": "TM"}, {"code": "BR"})
    row = {"vehicle": "1", "date": "2025-06-01", "order": "77", "downtime_minutes": 144}
    with changing(depot, "test", Change.Source.IMPORT) as batch:
        save_all(batch, SERVICES, (row | {"equipment": code} for code in ("TM", "BR")))
    assert monthly()["2025-06"]["vehicle_days_lost"] == 0.1
