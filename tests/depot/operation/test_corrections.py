"""A mistake that is put right leaves the due dates, holds and reports as they would have been."""

import random
from contextlib import contextmanager
from datetime import date, timedelta

import pytest
from django.db import transaction
from django.utils import timezone

from depot.operation.recompute import recompute
from depot.simulation import fill_depot
from depot.workshop.dispatch import availability_by_day
from depot.workshop.models import KeptDates
from fleet.configuration import configure, current_settings
from fleet.models import Change, EquipmentType, Incident, Service, Vehicle
from fleet.records import KINDS, changing, delete, save
from fleet.records.undo import undo
from tests.depot.operation.contents import reports_of

OCTOBER = date(2025, 10, 1)
WITH_EQUIPMENT = ("incidents", "services", "parameters", "fitments")


@pytest.fixture
def brakes(depot, write):
    """101 was last seen 60 days ago. 102 never was."""
    change(depot, as_of=OCTOBER, records_from="2024-10-01")
    write("vehicles", {"number": "101"}, {"number": "102"})
    write("equipment", {"code": "BR", "name": "Brakes", "group": 1, "regulation_days": 180})
    write("services", {"vehicle": "101", "date": OCTOBER - timedelta(60)})


def change(depot, **settings):
    configure(depot, settings, "test", "command")


def outcome(depot):
    """Each vehicle's due date, and the vehicles held."""
    run = recompute(depot)
    due = {row["vehicle"]: row["due_on"] for row in reports_of(run)["forecast"]}
    return due, [
        standing.vehicle for standing in availability_by_day(depot, run)[0].standings if standing.holds
    ]


def undo_last(depot):
    undo(depot, depot.changes.exclude(counts__has_key="settings").latest("revision").pk, "test")


@pytest.mark.parametrize("days_later", [0, 3])
@pytest.mark.parametrize("undone", [False, True])
def test_a_mistyped_interval(depot, write, brakes, undone, days_later):
    change(depot, policy="regulation")
    due, held = right = outcome(depot)
    assert (due["101"], held) == (str(OCTOBER + timedelta(120)), [])
    write("equipment", {"code": "BR", "regulation_days": 18})
    assert outcome(depot)[1] == ["101"]
    change(depot, as_of=OCTOBER + timedelta(days_later))
    recompute(depot)
    undo_last(depot) if undone else write("equipment", {"code": "BR", "regulation_days": 180})
    assert outcome(depot) == right


def test_a_mistake_that_the_first_run_read(depot, write, brakes):
    change(depot, policy="regulation")
    with taken_back(depot):
        right = outcome(depot)
    write("equipment", {"code": "BR", "regulation_days": 18})
    recompute(depot)
    change(depot, as_of=OCTOBER + timedelta(5))
    undo_last(depot)
    assert outcome(depot) == right


def test_a_run_before_the_policy_is_chosen(depot, write, brakes):
    days = (OCTOBER - timedelta(9 * n + 1) for n in range(30))
    write("incidents", *({"vehicle": "101", "equipment": "BR", "kind": "failure", "date": d} for d in days))
    change(depot, policy="norms")
    assert outcome(depot)[0]["101"] < str(OCTOBER)
    change(depot, policy="regulation")
    due, held = outcome(depot)
    assert (due["101"], held) == (str(OCTOBER + timedelta(120)), [])


@pytest.mark.parametrize("first", [False, True])
@pytest.mark.parametrize("slip", ["2015-10-01", "2024-10-01", "2052-10-01"])
def test_a_slip_in_the_year_of_the_analysis(depot, brakes, slip, first):
    change(depot, policy="regulation", records_from="")
    with taken_back(depot):
        right = outcome(depot)
    if not first:
        recompute(depot)
    change(depot, as_of=slip)
    recompute(depot)
    change(depot, as_of=OCTOBER)
    assert outcome(depot) == right


def test_a_repair_of_something_else_leaves_the_vehicle_held(depot, write, brakes):
    change(depot, policy="regulation", as_of=OCTOBER + timedelta(130))
    overdue = outcome(depot)
    write(
        "services",
        {"vehicle": "101", "date": OCTOBER + timedelta(125), "action": "repair", "note": "body panel"},
    )
    assert outcome(depot) == overdue and overdue[1] == ["101"]


def test_a_run_that_is_not_published_keeps_no_dates(depot, brakes, monkeypatch):
    monkeypatch.setattr("reliability.results.insert", lambda *given: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        recompute(depot)
    assert not KeptDates.objects.exists()


@contextmanager
def taken_back(depot):
    with transaction.atomic():
        yield
        transaction.set_rollback(True)
    depot.refresh_from_db()


def random_edit(depot, rng, what):
    """Makes one, and returns what takes it back."""
    if what == "setting":
        values = {
            "policy": "regulation",
            "inspection_hours_per_day": 40,
            "working_days": "mon",
            "confidence": 0.99,
        }
        name = rng.choice(sorted(values))
        before = current_settings(depot)[name]
        change(depot, **{name: values[name]})
        return lambda: change(depot, **{name: before})
    vehicle, kind = (rng.choice(list(model.objects.order_by("pk"))) for model in (Vehicle, EquipmentType))
    incident = rng.choice(list(Incident.objects.order_by("pk")))
    service = Service.objects.filter(vehicle=Service.objects.latest("at").vehicle).latest("at")
    day = depot.today - timedelta(rng.randrange(1, 30))
    with changing(depot, "test", Change.Source.FORM) as batch:
        if what == "interval":
            save(batch, KINDS["equipment"], {"regulation_days": 1, "max_days": rng.randint(1, 2)}, kind.pk)
        elif what == "entry":
            save(
                batch,
                KINDS["vehicles"],
                {"retired_on": depot.today + timedelta(rng.randrange(2))},
                vehicle.pk,
            )
        elif what == "incidents added":
            for hour in range(rng.randint(10, 19)):
                row = {"vehicle": service.vehicle.number, "equipment": kind.code, "kind": "failure"}
                save(batch, KINDS["incidents"], row | {"date": day - timedelta(hour)})
        elif what == "incident changed":
            save(
                batch,
                KINDS["incidents"],
                {"equipment": kind.code, "kind": "failure", "position": 1},
                incident.pk,
            )
        elif what == "service added":
            save(batch, KINDS["services"], {"vehicle": vehicle.number, "date": depot.today - timedelta(1)})
        else:
            delete(batch, KINDS["services"], service.pk)
    return lambda: undo(depot, batch.change.pk, "test")


EDITS = (
    "setting",
    "interval",
    "entry",
    "incidents added",
    "incident changed",
    "service added",
    "service deleted",
)


def test_a_random_edit_and_its_undo_change_no_report(depot, write, monkeypatch):
    """Runs are made before, between and after, and the day changes while the mistake stands."""
    fill_depot(depot, vehicles=3, years=0.5, seed=2)
    write("vehicles", {"number": "never serviced", "model": Vehicle.objects.first().model.name})
    # All but a few types go, to keep the runs quick.
    spare = list(EquipmentType.objects.order_by("pk").values_list("pk", flat=True)[3:])
    for name, path in (("readings", "parameter__equipment"), *((n, "equipment") for n in WITH_EQUIPMENT)):
        KINDS[name].records(depot).filter(**{f"{path}__in": spare}).delete()
    EquipmentType.objects.filter(pk__in=spare).delete()
    now, rng = timezone.now(), random.Random(0)

    def run_on(day):
        monkeypatch.setattr(timezone, "now", lambda: now + timedelta(day))
        run = recompute(depot)
        return reports_of(run), availability_by_day(depot, run)[0].standings

    run_on(5)
    with taken_back(depot):
        right = [run_on(5), run_on(6), run_on(7)]
    noticed = 0
    for what in EDITS:
        with taken_back(depot):
            take_back, days = random_edit(depot, rng, what), rng.randrange(2)
            noticed += [run_on(5 + day) for day in range(days + 1)][-1] != right[days]
            take_back()
            assert run_on(5 + days) == right[days], what
            assert run_on(6 + days) == right[days + 1], what
    assert noticed >= len(EDITS) - 1
