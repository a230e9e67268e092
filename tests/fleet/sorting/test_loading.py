import csv

import pytest
from django.core.management.base import CommandError

from depot.operation.recompute import recompute
from fleet.models import EquipmentType, Incident, Service
from fleet.records import INCIDENTS, changing, save
from fleet.records.undo import undo
from tests.fleet.sorting.excavators import SYSTEMS, taught_and_scored

SHORTHAND = ("Br.Pr.Leak", "Break pr leak", "AC NW", "A/C not working")
SORTING = ("--equipment-from", "Job")


def correct(depot, note, code):
    with changing(depot, "test", "form") as batch:
        save(batch, INCIDENTS, {"equipment": code}, Incident.objects.filter(note=note).earliest("pk").pk)


def test_shorthand_goes_to_two_types_of_the_catalogue(catalogue, load, types, command):
    load(*SHORTHAND, "Brakes", "smells odd", "")
    assert types() == ["BR?", "BR?", "AIR?", "AIR?", "BR", "unsorted", "unsorted"]
    assert list(Incident.objects.order_by("pk").values_list("note", flat=True)[:4]) == list(SHORTHAND)
    assert not EquipmentType.objects.get(code="unsorted").inspected
    assert "a guess for 4, and 2 are unsorted" in command.notes


def test_shorthand_makes_two_types_where_there_are_none(load, types):
    load(*SHORTHAND, options=(*SORTING, "--create-missing", "equipment"))
    assert types() == ["Brakes?"] * 2 + ["Air conditioning?"] * 2
    assert EquipmentType.objects.count() == 2


def test_a_first_catalogue_has_usual_types_and_common_phrases(load, types):
    notes = ("не закрывается дверь", "заело двери", "Pole off", "pole off.", "horn", "odd smell")
    load(*notes, options=(*SORTING, "--create-missing", "equipment"))
    assert types() == ["Двери?"] * 2 + ["Pole off", "Pole off?"] + ["unsorted"] * 2


def test_a_first_catalogue_is_drawn_from_all_incidents_that_say_something(load, types):
    rows = [{"Job": "door stuck", "Kind": "report"}, {"Job": "doors slow", "Kind": "failure"}, "Nil", "Nil"]
    rows += [{"Job": "mirror broken", "Kind": kind} for kind in ("accident", "accident", "PM", "PM")]
    load(*rows, kind="history", options=(*SORTING, "--create-missing", "equipment"))
    assert types() == ["Doors?"] * 2 + ["unsorted"] * 2
    assert EquipmentType.objects.count() == 2


def test_a_common_phrase_that_is_no_equipment_is_only_counted(load):
    load(*["No trouble found", "Pole off"] * 2, options=(*SORTING, "--create-missing", "equipment"))
    inspected = dict(EquipmentType.objects.values_list("code", "inspected"))
    assert inspected == {"No trouble found": False, "Pole off": True}


def test_unsorted_incidents_from_an_export_stay_unplanned(load):
    load("unsorted", options=("--map", "equipment=Job", "--create-missing", "equipment"))
    assert not EquipmentType.objects.get().inspected


def test_patterns_decide_leave_out_and_teach(load, types):
    words = ("--word", "equipment:*pressure*=Brakes", "--word", "equipment:wash*=")
    options = (*SORTING, *words, "--create-missing", "equipment")
    assert load("Brake pressure leak", "washed", "Br.Pr.Leak", "fan", options=options)["filtered"] == 1
    assert types() == ["Brakes", "Brakes?", "unsorted"]


def test_rows_with_a_type_of_their_own_teach_the_others(catalogue, load, types):
    rows = [{"Job": "will not stop", "System": "BR"}, {"Job": "Will not stop!", "System": ""}]
    load(*rows, options=(*SORTING, "--map", "equipment=System"))
    assert types() == ["BR", "BR?"]


def test_a_guess_teaches_nothing_until_a_person_settles_it(depot, catalogue, write, load, types):
    write("vehicles", {"number": "101"})
    row = {"vehicle": "101", "date": "2020-01-01", "kind": "fault", "note": "hiss"}
    write("incidents", row | {"equipment": "DR", "equipment_guessed": True})
    load("hiss")
    correct(depot, "hiss", "BR")
    load("hiss", year=2025)
    assert types() == ["BR", "unsorted", "BR?"]


@pytest.mark.parametrize("numbered", [False, True])
def test_loading_again_after_sorting_adds_and_changes_nothing(depot, catalogue, write, load, types, numbered):
    same = {"Job": "hiss", "Date": "2024-05-05"}
    rows = [same | {"Cost": 1}, same | {"Cost": 2}, {"Job": "Horn", "Cost": 3}, {"Job": "doors", "Cost": 4}]
    rows = [row | {"id": row["Cost"]} for row in rows] if numbered else [*rows, rows[1]]
    load(*rows)
    write("equipment", {"code": "Horn"})
    correct(depot, "hiss", "BR")
    correct(depot, "doors", "AIR")
    again = load(*rows)
    assert (again["added"], again["updated"], again["unchanged"]) == (0, 0, 4)
    assert types() == ["BR", "unsorted", "unsorted", "AIR"]


def test_an_edited_remark_keeps_the_type_that_a_person_gave(depot, catalogue, load, types):
    load("hiss", "rattle")
    correct(depot, "hiss", "BR")
    assert load("hiss near the door", "rattle")["added"] == 0
    assert types() == ["BR", "unsorted"]


def test_a_guess_is_only_of_what_the_vehicle_carries(depot, catalogue, write, load, types):
    write("vehicles", {"number": "101", "model": "M"}, {"number": "102", "model": "M"})
    write("fitments", {"model": "M", "equipment": "BR"})
    load(*({"Job": job, "Position": at} for job, at in [("doors", 1), ("brake", 2), ("brake", 1)]))
    assert types() == ["unsorted", "unsorted", "BR?"]
    rates = recompute(depot).result("type", EquipmentType.objects.get(code="unsorted").pk)["rates"]
    assert (rates["faults"], rates["nodes"]) == (2, 3)


def test_a_history_sorts_its_incidents_and_keeps_its_services_whole(depot, catalogue, load, types):
    load({"Job": "brakes checked", "Kind": "service"}, "doors", "odd", kind="history")
    assert types() == ["DR?", "unsorted"]
    assert Service.objects.values_list("equipment", "note").get() == (None, "brakes checked")
    undo(depot, depot.changes.latest("revision").pk, "test")
    assert EquipmentType.objects.count() == 3


def test_a_type_for_nearly_every_row_stops_the_load(load):
    options = ("--map", "equipment=Job", "--create-missing", "equipment")
    with pytest.raises(CommandError, match=r"30 rows would make 28 new types.*--equipment-from"):
        load(*(f"trouble {number % 28}" for number in range(30)), options=options)
    assert not EquipmentType.objects.exists()
    assert load(*(f"E{number % 25}" for number in range(100)), options=options)["added"] == 100


@pytest.mark.parametrize(
    ("kind", "options", "message"),
    [
        ("services", SORTING, "Only incidents"),
        ("incidents", ("--equipment-from", "Text"), "There is no column “Text”"),
        ("incidents", (*SORTING, "--map", "note=Kind"), "keeps its column as the note"),
    ],
)
def test_a_call_that_cannot_be_met_says_why(load, kind, options, message):
    with pytest.raises(CommandError, match=message):
        load("doors", kind=kind, options=options)


def test_the_excavators_taught_600_rows(reference_data, depot, write, command, tmp_path):
    taught, scored = taught_and_scored(reference_data)
    write("equipment", *({"code": name} for name in SYSTEMS))
    common = ["--map", "date=BscStartDate", "--map", "vehicle=Asset", "--set", "kind=fault"]
    for name, rows, options in (
        ("taught", taught, ["--map", "equipment=system", "--map", "note=OriginalShorttext"]),
        ("scored", scored, ["--equipment-from", "OriginalShorttext"]),
    ):
        columns = ["id", "BscStartDate", "Asset", "OriginalShorttext", *["system"] * (name == "taught")]
        with (tmp_path / name).open("w", newline="") as file:
            writer = csv.DictWriter(file, columns, extrasaction="ignore")
            writer.writeheader()
            writer.writerows(row | {"id": f"{name}-{number}"} for number, row in enumerate(rows))
        command("import", "incidents", tmp_path / name, *common, *options, "--create-missing", "vehicles")
    given = dict(Incident.objects.values_list("external_id", "equipment__code"))
    pairs = [(given[f"scored-{number}"], row["system"]) for number, row in enumerate(scored)]
    right = [code == system for code, system in pairs if code != "unsorted"]
    print(f"Sorted {len(right)} of {len(scored)}, {sum(right)} of them rightly")
    assert len(right) / len(scored) >= 0.70
    assert sum(right) / len(right) >= 0.88
