import json
from datetime import UTC, datetime, time, timedelta

import pytest
from django.utils import timezone

from depot.api.visits.listing import describe, find_visit, proposal_keys
from depot.workshop import orders
from depot.workshop.dispatch import availability_by_day
from depot.workshop.models import WorkOrder
from depot.workshop.orders.jobs import job_key
from depot.workshop.orders.limits import overbooked_days
from fleet.errors import Refused
from fleet.models import Incident, Service, Shift
from fleet.records import SHIFTS, save
from tests.depot.workshop.conftest import Yard

DAY = {"code": "day", "starts": "06:00", "ends": "18:00", "vehicles_needed": 3}
NIGHT = {"code": "night", "starts": "22:00", "ends": "06:00", "bays": 1}


@pytest.fixture
def clock(monkeypatch):
    """clock(26) is 02:00 tomorrow."""
    midnight = datetime.combine(timezone.now().date(), time(), UTC)

    def clock(hours):
        monkeypatch.setattr(timezone, "now", lambda: midnight + timedelta(hours=hours))

    clock(5)
    return clock


@pytest.fixture
def yard(clock, yard):
    yard.write("shifts", DAY, NIGHT)
    crews = [("day", "fitter"), ("night", "fitter"), ("night", "electrician")]
    yard.write("crews", *({"shift": shift, "trade": trade, "people": 1} for shift, trade in crews))
    yard.write("equipment", {"code": "BR", "trade": "fitter"}, {"code": "DR", "trade": "electrician"})
    yard.recompute()
    return yard


@pytest.fixture
def schedule(command):
    return lambda: json.loads(command("report", "schedule", "--format", "json"))


def fleet_with(depot, write, vehicles, package, since_days):
    numbers = [str(number) for number in range(1, vehicles + 1)]
    write("vehicles", *({"number": number} for number in numbers))
    write("equipment", {"code": "BR", "inspected": False})
    write("packages", {"code": "A"} | package)
    write(
        "services",
        *(
            {"vehicle": n, "date": depot.today - timedelta(since_days(int(n))), "package": "A"}
            for n in numbers
        ),
    )


@pytest.mark.parametrize(
    "shifts", [[DAY | {"vehicles_needed": 200}, NIGHT], [NIGHT]], ids=["both", "night alone"]
)
def test_a_daily_check_is_done_at_night_and_all_go_out(depot, write, schedule, client_as, shifts):
    depot.horizon_days = 3
    depot.save()
    fleet_with(depot, write, 252, {"every_days": 1, "minutes": 15, "needs_bay": False}, lambda _: 1)
    write("shifts", *shifts)
    jobs = schedule()
    assert len(jobs) == 3 * 252
    assert {(job["shift"], job["late"]) for job in jobs} == {("night", False)}
    assert "252 of 252 vehicles can go out" in client_as("dispatcher").get("/").text


def test_six_pits_are_six_pits_hours(depot, write, schedule):
    """Seven a day are due, and each takes a pit for six of the shift's eight hours: room for eight."""
    fleet_with(depot, write, 49, {"every_days": 7, "minutes": 360}, lambda number: 1 + number % 7)
    write("shifts", NIGHT | {"bays": 6})
    jobs = schedule()
    assert not any(job["late"] for job in jobs)
    assert 6 < max(sum(other["date"] == job["date"] for other in jobs) for job in jobs) <= 8


def test_the_schedule_names_shift_and_trade_and_keeps_off_holidays(yard, schedule, command):
    command("configure", f"holidays={yard.day(2)}")
    jobs = schedule()
    assert {(job["equipment"], job["shift"], job["trade"]) for job in jobs} == {
        ("BR", "night", "fitter"),
        ("DR", "night", "electrician"),
    }
    assert str(yard.day(2)) not in {job["date"] for job in jobs}


@pytest.mark.parametrize(
    ("package", "words"),
    [
        ({"trade": "welder"}, "No shift has a crew of these trades"),
        ({"people": 3}, "No shift has the people"),
    ],
)
def test_work_that_fits_no_shift_is_explained_and_stays_late(yard, schedule, client_as, package, words):
    yard.write("packages", {"code": "W", "every_days": 7, "minutes": 60} | package)
    assert {(job["date"], job["late"]) for job in schedule() if job["package"]} == {(None, True)}
    for address in ("/plan/", "/shifts/"):
        assert words in client_as("planner").get(address).text


def test_a_vehicle_is_out_for_its_shift_alone(yard):
    today = availability_by_day(yard.depot, yard.run)[0]
    assert (today.ready, today.peak) == (4, 3)
    assert "101" not in today.shifts[1].ready_vehicles.values()
    order = yard.release("101", 0)
    yard.do(orders.move, order.pk, order.revision, yard.day(0), True, "day")
    today = availability_by_day(yard.depot, yard.run)[0]
    assert today.ready == 3
    assert "101" in today.shifts[1].ready_vehicles.values()


def test_a_move_is_held_against_the_shift_s_crews_and_bays(yard):
    order = yard.release("101", 0)
    with pytest.raises(orders.OverLimit, match="no crew of the trade “electrician”") as refusal:
        yard.do(orders.move, order.pk, order.revision, yard.day(0), shift="day")
    assert len(refusal.value.reasons) == 1
    with pytest.raises(Refused, match="no shift “evening”"):
        yard.do(orders.move, order.pk, order.revision, yard.day(0), shift="evening")
    assert overbooked_days(yard.depot) == []
    yard.write("shifts", NIGHT | {"starts": "05:15"})
    assert "take the bays for 0.8 h" in " ".join(overbooked_days(yard.depot)[0][1])


def test_one_job_moves_to_a_visit_of_its_own_and_the_plan_keeps_both(yard):
    order = yard.release("101", 0)
    key = job_key(order.jobs.get(equipment__code="BR"))
    other = yard.do(orders.move_job, order.pk, order.revision, key, orders.Move(yard.day(0), "day"))
    assert sorted(WorkOrder.objects.values_list("shift", "minutes", "status")) == [
        ("day", 40, "released"),
        ("night", 30, "released"),
    ]
    yard.recompute()
    visits = [v for v in yard.run.result("visits", yard.pk["101"]) if v["date"] < str(yard.day(3))]
    assert {(v["shift"], v["order_id"]) for v in visits} == {("day", other.pk), ("night", order.pk)}


def test_safety_work_goes_past_its_date_only_after_a_question(yard, client_as):
    planner, address = (
        client_as("planner"),
        f"/plan/visit/{yard.pk['101']}/{yard.day(0)}/?shift=night&next=/shifts/",
    )
    asked = {"date": yard.day(3), "shift": "night"}
    assert "Brakes is safety work" in planner.post(address, asked | {"do": "move"}).text
    assert not WorkOrder.objects.exists()
    assert planner.post(address, asked | {"do": "force"}).url == "/shifts/"
    assert WorkOrder.objects.get().day == yard.day(3)


def test_an_order_follows_its_renamed_shift(yard):
    yard.release("101", 0)
    yard.do(save, SHIFTS, {"code": "owl"}, Shift.objects.get(code="night").pk)
    assert WorkOrder.objects.get().shift == "owl"


def test_work_closed_after_midnight_belongs_to_its_shift_s_date(yard, clock, client_as):
    day, order = yard.day(0), yard.release("101", 0)
    clock(27)
    assert "Brakes" in client_as("viewer").get(f"/shifts/{day}/?shift=night").text
    assert yard.close(order).done_on == day
    yard.recompute()
    assert yard.due("101")["BR"] == str(day + timedelta(7))


def test_a_split_job_is_a_service_once_its_last_part_is_done(depot, write, yard, clock):
    write(
        "packages",
        {"code": "BIG", "every_days": 200, "minutes": 700, "trade": "electrician", "needs_bay": False},
    )
    done = {number: -198 if number == "101" else -1 for number in yard.pk}
    write("services", *({"vehicle": n, "date": yard.day(days), "package": "BIG"} for n, days in done.items()))

    def parts():
        yard.recompute()
        visits = yard.run.result("visits", yard.pk["101"])
        return [(v["date"], job["part"]) for v in visits for job in v["jobs"] if job.get("package")]

    first = yard.day(0)
    for left in (2, 1):
        assert [part for _day, part in parts()] == [1, 2][-left:]
        assert Service.objects.filter(vehicle=yard.pk["101"], package__code="BIG").count() == 1
        day = datetime.fromisoformat(parts()[0][0]).date()
        clock(24 * (day - first).days + 23)
        yard.close(yard.do(orders.release_visit, yard.pk["101"], day, "night"))
        clock(24 * (day - first).days + 29)
    assert parts() == []


def test_the_pull_out_list_is_of_the_next_shift_that_needs_vehicles(yard, clock, client_as):
    failure = {"equipment": "DR", "kind": "failure", "downtime_minutes": 30}
    yard.write(
        "incidents", *(failure | {"vehicle": "102", "date": yard.day(-days)} for days in range(10, 300, 9))
    )
    yard.write("incidents", failure | {"vehicle": "103", "date": yard.day(-200)})
    yard.add_overdue_vehicle()
    viewer = client_as("viewer")
    for hour, offset in ((5, 0), (10, 1)):
        clock(hour)
        found = viewer.get("/today/pull-out/").context["pull_out"]
        assert (found.day, found.shift.code) == (yard.day(offset), "day")
        assert [(row.vehicle, row.in_reserve) for row in found.ready][3:] == [("102", True)]
    assert found.waiting == ["105"]


def test_the_foreman_s_sheet_issues_its_own_shift_alone(yard, client_as):
    planner, days = client_as("planner"), {"first": yard.day(0), "last": yard.day(0)}
    planner.post("/plan/release/", days | {"shift": "day"})
    assert not WorkOrder.objects.exists()
    planner.post("/plan/release/", days | {"shift": "night"})
    sheet = planner.get(f"/shifts/{yard.day(0)}/?shift=night").text
    assert all(words in sheet for words in ("101", "electrician", "Door drive", "Issued"))
    assert "The bottleneck is “Bays” in the shift “night”" in planner.get("/shifts/").text


def test_the_api_and_the_calendar_know_shifts(yard, client_as):

    keys = proposal_keys(yard.depot, yard.run, None, yard.day(0))
    visit = describe(yard.depot, yard.run, keys)[0]
    assert visit["shift"] == "night"
    assert find_visit(yard.depot, yard.run, visit["id"]) == keys[0]
    calendar = client_as("viewer").get("/plan/plan.ics").text
    assert f"DTSTART:{yard.day(0):%Y%m%d}T220000Z\r\nDTEND:{yard.day(1):%Y%m%d}T060000Z" in calendar


@pytest.mark.browser
def test_a_visit_is_dragged_and_a_job_is_moved_by_keys(transactional_db, yard, page, log_in):
    log_in("planner")
    page.goto("/shifts/?vehicle=103")
    with page.expect_navigation():
        page.drag_and_drop(".week .slot >> nth=0", f"[data-date='{yard.day(0)}'][data-shift=night]")
    assert list(WorkOrder.objects.values_list("day", "shift")) == [(yard.day(0), "night")]
    page.focus("[data-job]:has-text('Brakes')")
    for key in ("Space", "ArrowRight", "ArrowUp"):
        page.keyboard.press(key)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert WorkOrder.objects.get(jobs__equipment__code="BR").shift == "day"
    assert "/shifts/?vehicle=103" in page.url


@pytest.mark.parametrize(("hour", "in_hand"), [(5, False), (12, False), (19, True), (23, True), (26, True)])
def test_a_mechanics_list_has_the_shift_in_hand(yard, clock, client_as, hour, in_hand):
    yard.do(orders.create, yard.pk["104"], yard.day(0), [orders.NewJob("DR")], shift="night")
    clock(hour)
    lists = client_as("mechanic").get("/jobs/").context
    assert (len(lists["to_do"]), len(lists["later"])) == (in_hand, not in_hand)


@pytest.mark.parametrize(("shifts", "taken"), [([DAY], 4), ([DAY, NIGHT], 0)], ids=["day alone", "both"])
def test_the_regulation_s_days_off_the_line_are_those_of_its_own_schedule(depot, write, shifts, taken):
    """Four vehicles on a weekly round."""
    yard = Yard(depot, write)
    yard.set(policy="norms")
    write("shifts", *(shift | {"vehicles_needed": int(shift is DAY)} for shift in shifts))
    write("equipment", {"code": "DR", "max_days": 7}, {"code": "BR", "max_days": 7})
    yard.recompute()
    gain = yard.run.result("plan")["gain"]
    assert gain["regulation_vehicle_days"] == pytest.approx(taken * 365.25 / 7)


@pytest.mark.parametrize(
    ("hour", "equipment", "shift"),
    [(9, "BR", "day"), (9, "DR", "night"), (19, "BR", "night"), (23, "BR", "night")],
)
def test_a_repair_goes_to_the_next_shift_that_can_do_it(yard, clock, client_as, hour, equipment, shift):
    clock(hour)
    failure = {"vehicle": "104", "equipment": equipment, "date": timezone.now(), "kind": "failure"}
    yard.write("incidents", failure | {"under_repair": True})
    sheet = client_as("planner").get(f"/shifts/{yard.day(0)}/?shift={shift}").context
    assert [number for number, slot, _jobs in sheet["visits"] if slot.is_repair] == ["104"]


def test_a_repair_closed_after_midnight_keeps_its_whole_downtime(yard, clock):
    clock(23)
    failure = {"vehicle": "104", "equipment": "DR", "date": timezone.now(), "kind": "failure"}
    yard.write("incidents", failure | {"under_repair": True})
    clock(26)
    yard.close(WorkOrder.objects.get(is_repair=True, shift="night"))
    assert Incident.objects.get().downtime_minutes == 180


def test_last_night_s_open_order_marks_its_vehicle_at_the_pull_out(yard, clock, client_as):
    yard.release("101", 0)
    clock(29.5)
    ready = client_as("dispatcher").get("/today/pull-out/").context["pull_out"].ready
    assert [each.vehicle for each in ready if each.after_work] == ["101"]


def test_a_fleet_that_shrinks_below_the_need_is_explained(yard, schedule, client_as):
    yard.write("vehicles", *({"number": number, "retired_on": yard.day(0)} for number in ("103", "104")))
    assert {job["shift"] for job in schedule()} == {"night"}
    assert "need more vehicles on the line than the 2 in service" in client_as("planner").get("/shifts/").text
