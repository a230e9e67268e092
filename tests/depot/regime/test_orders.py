"""Packages in work orders, and the holds of overdue ones."""

from datetime import date

import pytest
from django.urls import reverse

from depot.operation.recompute import recompute
from depot.workshop import orders
from depot.workshop.dispatch import availability_by_day
from depot.workshop.orders.reporting import JobEntry
from fleet.models import Change, Incident, Reading, Service
from fleet.records import changing
from tests.depot.regime.conftest import TODAY, day


@pytest.fixture
def order(depot, fleet, write, done):
    """Of an overdue TO-2, which is safety-related and includes TO-1."""
    first = {"code": "TO-1", "every_days": 400, "equipment": "TM", "instructions": "Blow out the dust"}
    write("packages", first, {"code": "TO-2", "every_days": 800, "includes": "TO-1", "safety_related": True})
    write("equipment", {"code": "DR", "inspected": False})
    write("parameters", {"code": "INS", "equipment": "TM", "name": "Insulation", "nominal": 20})
    done("TO-2", -803)
    done("TO-1", -10)
    recompute(depot)
    with changing(depot, "test", Change.Source.FORM) as batch:
        return orders.release_days(batch, TODAY, TODAY)[0]


def holds(depot):
    standings = availability_by_day(depot, recompute(depot))[0].standings
    return [hold.equipment for standing in standings for hold in standing.holds]


def test_an_overdue_safety_package_holds_its_vehicle_until_it_is_closed(depot, order, client_as, settle, due):
    assert holds(depot) == ["TO-2"]
    client, job = client_as("dispatcher"), order.jobs.get()
    form = {"revision": order.revision, "date": day(0), f"job-{job.pk}": "package"}
    assert client.post(reverse("close-order", args=[order.pk]), form).status_code == 302
    service = Service.objects.get(order=order.pk)
    assert (service.package.code, service.equipment, service.action) == ("TO-2", None, "inspection")
    assert holds(depot) == []
    settle(as_of=date(2025, 10, 2))
    assert (due("TO-2")["due_on"], due("TO-1")["due_on"]) == (day(800), day(400))
    assert "2027" in client.get(reverse("work-order", args=[order.pk])).text


def test_another_overdue_package_holds_nothing(depot, order, write, client_as):
    write("packages", {"code": "TO-2", "safety_related": False})
    assert holds(depot) == []
    assert client_as("viewer").get(reverse("today")).context["rows"]["overdue"][0]["names"] == ["TO-2"]


def test_an_ordered_package_is_not_proposed_again(order, report):
    assert [(row["date"], row["package"]) for row in report("schedule")] == [(day(0), "TO-2")]


def test_the_job_sheet_says_what_to_do_and_to_measure(order, client_as):
    sheet = client_as("viewer").get(reverse("order-sheet", args=[order.pk])).text
    assert "TO-1: Blow out the dust" in sheet
    assert "TM: Insulation" in sheet


@pytest.mark.parametrize(("logged", "services"), [("TO-2", 1), ("TO-1", 2), (None, 2)])
def test_closing_does_not_log_a_package_twice(depot, order, done, logged, services):
    done(logged, 0)
    with changing(depot, "test", Change.Source.FORM) as batch:
        orders.close(batch, order.pk, order.revision, orders.Closing())
    assert Service.objects.filter(at__date=TODAY).count() == services


def test_a_mechanic_reports_a_packages_fault_and_reading(depot, order):
    entry = JobEntry("found", note="Brush worn", found="repair", readings={"INS#1": 12})
    with changing(depot, "test", Change.Source.FORM) as batch:
        orders.record_job(batch, order.jobs.get().pk, entry)
    assert (Incident.objects.get().equipment.code, Reading.objects.get().value) == ("unsorted", 12)
