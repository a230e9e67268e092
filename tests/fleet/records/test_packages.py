import pytest
from django.core.management import CommandError

from fleet.errors import Refused
from fleet.models import Change, EquipmentType, OdometerReading, Package, Service
from fleet.records import EQUIPMENT, PACKAGES, Writer, changing, delete, save
from fleet.records.undo import undo
from reliability.history.loading import load_history

REGIME = "code,every_days,includes,equipment\nTO-2,28,to-1,Motor\nTO-1,7,,DR\nTEST,365,,\n"


@pytest.fixture
def load(depot, command, tmp_path):
    def load(kind, text):
        (tmp_path / "file.csv").write_text(text)
        return command("import", kind, tmp_path / "file.csv")

    load("vehicles", "number\n101\n")
    load("equipment", "code,name,parent\nDR,Doors,\nLF,Leaf,DR\nTM,Motor,\n")
    load("packages", REGIME)
    return load


def lists():
    return {p.code: (p.includes, p.equipment) for p in Package.objects.all()}


def edit(depot, kind, code, row):
    with changing(depot, "test", Change.Source.FORM) as batch:
        pk = kind.records(depot).get(code=code).pk
        delete(batch, kind, pk) if row is None else save(batch, kind, row, pk)


def test_lists_hold_codes_and_follow_renames_merges_and_undo(depot, load, command):
    before = lists()
    assert before == {"TO-2": ("TO-1", "TM"), "TO-1": ("", "DR"), "TEST": ("", "")}
    edit(depot, PACKAGES, "TO-1", {"code": "A"})
    command("merge", "equipment", "TM", "DR")
    assert lists() == {"TO-2": ("A", "DR"), "A": ("", "DR"), "TEST": ("", "")}
    for change in depot.changes.order_by("-revision")[:2]:
        undo(depot, change.pk, "test")
    assert lists() == before


@pytest.mark.parametrize(("kind", "code"), [(PACKAGES, "TO-1"), (EQUIPMENT, "TM")])
def test_what_a_package_lists_cannot_be_deleted(depot, load, kind, code):
    with pytest.raises(Refused, match="Take it off that list first"):
        edit(depot, kind, code, None)
    assert kind.records(depot).filter(code=code).exists()


def test_nor_can_its_addition_be_undone(depot, load):
    with pytest.raises(Refused, match="Take it off that list first"):
        undo(depot, depot.changes.get(counts__has_key="equipment").pk, "test")
    assert EquipmentType.objects.count() == 3


@pytest.mark.parametrize(
    ("row", "field", "advice"),
    [
        ({"every_days": None}, "every_days", "needs a limit"),
        ({"every_days": 0}, "every_days", "above zero"),
        ({"every_km": 0}, "every_km", "above zero"),
        ({"includes": "TO-2"}, "includes", "one that includes it"),
        ({"includes": "TO-1"}, "includes", "cannot include itself"),
        ({"includes": "TO-9"}, "includes", "No package “TO-9”"),
        ({"equipment": "DR; Horn"}, "equipment", "No equipment type “Horn”"),
        ({"model": "T-13"}, "model", "No such vehicle model"),
        ({"every_days": None, "every_km": 900, "fixed_dates": True}, "fixed_dates", "interval in days"),
    ],
)
def test_a_bad_package_is_refused_with_advice(depot, load, row, field, advice):
    with pytest.raises(Refused, match=advice) as refusal:
        edit(depot, PACKAGES, "TO-1", row)
    assert refusal.value.field == field
    assert Package.objects.get(code="TO-1").every_days == 7


def test_new_packages_that_include_each_other_are_told_so(depot):
    rows = [{"code": "A", "every_days": 7, "includes": "B"}, {"code": "B", "every_days": 9, "includes": "A"}]
    with changing(depot, "test", Change.Source.FORM) as batch:
        outcomes = Writer(batch, PACKAGES).write(rows)
    assert all("one that includes it" in outcome.problem.reason for outcome in outcomes)


def test_an_interval_in_hours_is_one_of_running_hours(load):
    load("packages", "Code,Interval (hours),Interval (months),Interval (km)\nOIL,500,6,\n")
    oil = Package.objects.get(code="OIL")
    assert (oil.every_hours, oil.every_days, oil.every_km) == (500, 182, None)
    with pytest.raises(CommandError):
        load("equipment", "Code,Interval (hours)\nTM,500\n")
    assert EquipmentType.objects.get(code="TM").regulation_days is None


def test_a_package_is_part_of_a_services_identity_and_covers_only_its_equipment(depot, load):
    log = "vehicle,date,package\n101,2025-01-10,TO-1\n101,2025-01-10,TEST\n101,2025-01-03,TO-2\n"
    load("services", log)
    load("services", log + "101,2025-01-20,TEST\n")
    assert Service.objects.count() == 4
    history = load_history(depot)
    assert [facts.code for facts in history.types] == ["DR", "LF", "TM"]
    assert list(history.last_service - history.last_service[0]) == [0, 0, -7]


def test_a_row_of_the_odometer_log_may_hold_running_hours_alone(depot, load):
    load("odometer", "vehicle,date,odometer\n101,2025-01-01,500\n")
    for _again in range(2):
        load("odometer", "vehicle,date,odometer,hours\n101,2025-01-01,,40\n101,2025-01-11,,200\n")
    load("odometer", "Bus,Date,Engine hours\n101,2025-01-21,360\n")
    stored = OdometerReading.objects.order_by("at").values_list("odometer_km", "hours")
    assert list(stored) == [(500, 40), (None, 200), (None, 360)]
    history = load_history(depot)
    assert (len(history.odometer), history.running_hours.km_per_day[0]) == (1, 16)
