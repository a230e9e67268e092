import pytest

from depot.workshop import orders
from depot.workshop.dispatch import availability_by_day
from fleet.errors import Refused
from fleet.models import Absence


def away(yard, number, first, last=None):
    until = None if last is None else yard.day(last)
    yard.write("absences", {"vehicle": number, "from": yard.day(first), "until": until, "reason": "<Loan>"})


def test_a_vehicle_gets_no_work_while_away_and_is_seen_on_its_return(yard):
    away(yard, "101", 0, 9)
    away(yard, "102", -3)
    yard.recompute()
    assert yard.visits("101")[0][0] == str(yard.day(10))
    assert not yard.run.result("visits", yard.pk["102"])


def test_today_counts_an_absence_at_once(yard, client_as):
    away(yard, "103", 0, 1)
    days = availability_by_day(yard.depot, yard.run, 3)
    assert [yard.pk["103"] in day.in_service for day in days] == [False, False, True]
    viewer = client_as("viewer")
    for page in (viewer.get("/").text, viewer.get(f"/vehicles/{yard.pk['103']}/").text):
        assert "Away from" in page
        assert "&lt;Loan&gt;" in page


def test_no_order_is_made_for_a_day_away(yard):
    order = yard.release("101", 0)
    away(yard, "101", 1, 2)
    away(yard, "102", 1, 2)
    with pytest.raises(Refused, match="is away on"):
        yard.do(orders.move, order.pk, order.revision, yard.day(2))
    released = yard.do(orders.release_days, yard.day(1), yard.day(2))
    assert {order.vehicle.number for order in released} == {"103", "104"}


def test_a_vehicle_that_is_no_longer_planned_for_does_not_pass_for_ready(yard):
    rounds = [{"vehicle": n, "date": yard.day(-days)} for n in yard.pk for days in range(14, 800, 14)]
    yard.write("vehicles", {"number": "105"})
    yard.write("services", *rounds, {"vehicle": "105", "date": yard.day(-700)})
    yard.recompute()
    [today] = availability_by_day(yard.depot, yard.run)
    assert [number for number, _absence in today.away] == ["105"]
    assert "105" not in today.ready_vehicles.values()


def test_a_file_with_an_unreadable_last_day_makes_no_endless_absence(yard, command, tmp_path):
    rows = (
        "Bus,Start date,End date\n101,2025-03-01,2025-03-31\n102,2025-03-01,soon\n103,2025-03-02,2025-03-01\n"
    )
    (tmp_path / "away.csv").write_text(rows)
    command("import", "absences", tmp_path / "away.csv", "--skip-bad")
    assert [absence.vehicle.number for absence in Absence.objects.all()] == ["101"]
