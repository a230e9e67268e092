"""One sheet of services and incidents together."""

import pytest
from django.core.management import CommandError

from fleet.importing.history.proposals import propose
from fleet.models import Change
from fleet.records.undo import undo

ORDERS = """Work order,Bus,Date,Job type,Equipment,Description
WO-1,4512,2025-03-03,fault,TM,brush worn
WO-1,4512,2025-03-01,service,,
WO-1,4512,2025-03-01,fault,DR,seal torn
WO-2,4512,2025-03-09,road call,TM,no traction
"""


def test_a_service_its_findings_and_a_road_call_are_one_load(fleet, load, stored):
    summary = load("history", ORDERS)
    assert (summary["added"], summary["credited"]) == (4, 2)
    assert stored("services", "order", "equipment", "action") == [("WO-1", None, "inspection")]
    assert sorted(stored("incidents", "order", "equipment", "kind", "found_by")) == [
        ("WO-1", "DR", "fault", "inspection"),
        ("WO-1", "TM", "fault", "inspection"),
        ("WO-2", "TM", "failure", ""),
    ]
    assert load("history", ORDERS)["unchanged"] == 4
    undo(fleet, Change.objects.get(source="import").pk, "test")
    assert stored("services") == stored("incidents") == []


REGIME = """Bus,Date,Job type,Reason
4512,2025-03-01,ТО-1,
4513,2025-03-02,PM,Yearly
4513,2025-03-03,PM,
"""


def test_a_word_that_names_a_package_records_that_package(fleet, write, load, stored):
    write("vehicles", {"number": "4512", "model": "Old"}, {"number": "4513", "model": "New"})
    by_model = [{"code": model, "name": "L2", "model": model, "every_days": 90} for model in ("Old", "New")]
    write("packages", *by_model)
    assert load("history", "Bus,Date,Job type\n4512,2025-03-01,L2\n4513,2025-03-02,l-2\n")["added"] == 2
    assert sorted(stored("services", "vehicle", "package")) == [("4512", "Old"), ("4513", "New")]


def test_services_loaded_before_their_packages_get_them_on_loading_again(fleet, write, load, stored):
    load("history", REGIME)
    write("packages", {"code": "TO1", "every_days": 7}, {"code": "Y", "name": "Yearly", "every_days": 365})
    again = load("history", REGIME)
    assert (again["added"], again["updated"], again["unchanged"]) == (0, 2, 1)
    assert [code for _day, code in sorted(stored("services", "date", "package"))] == ["TO1", "Y", None]
    assert load("history", REGIME)["unchanged"] == 3


def test_one_bad_incident_takes_the_services_back_too(fleet, load, stored):
    bad = "WO-3,4512,2025-03-10,tyres,TM,\nWO-4,9999,2025-03-11,PM,,\nWO-5,4512,2025-03-12,,TM,\n"
    rejected = load("history", ORDERS + bad)["rejected"]
    assert [(row["row"], row["column"], row["value"]) for row in rejected] == [
        (6, "Job type", "tyres"),
        (7, "Bus", "9999"),
        (8, "Job type", ""),
    ]
    assert stored("services") == stored("incidents") == []


@pytest.mark.parametrize(
    ("row", "found_by"),
    [
        ("4512,2025-03-01 23:30,fault,TM,", "inspection"),
        ("4512,2025-03-02T01:00Z,fault,TM,", "inspection"),
        ("4512,2025-03-02,fault,TM,", ""),
        ("4512,2025-03-04,fault,TM,7", "inspection"),
        ("4512,2026-03-04,fault,TM,7", ""),
        ("4513,2025-03-01,fault,TM,7", ""),
        ("4512,2025-03-01,failure,TM,7", ""),
        ("4512,2025-03-01,Driver's report,TM,7", "release"),
        ("4513,2025-04-01,fault,DR,", "inspection"),
        ("4513,2025-04-01,fault,TM,", ""),
        ("4513,2025-05-01,fault,TM,", ""),
    ],
)
def test_only_what_an_inspection_could_find_is_credited(fleet, command, load, write, stored, row, found_by):
    command("configure", "time_zone=America/Toronto")
    write(
        "services",
        {"vehicle": "4512", "date": "2025-03-01", "order": "7"},
        {"vehicle": "4513", "date": "2025-04-01", "equipment": "DR"},
        {"vehicle": "4513", "date": "2025-05-01", "action": "repair"},
    )
    load("history", f"vehicle,date,kind,equipment,order\n{row}")
    assert stored("incidents", "found_by") == [found_by]


def test_loading_again_keeps_what_a_planner_has_said_of_a_fault(fleet, load, write, stored):
    log = "vehicle,date,kind,equipment\n4512,2025-03-01,fault,TM"
    load("history", log)
    fault = {"vehicle": "4512", "date": "2025-03-01", "kind": "fault", "equipment": "TM"}
    write("incidents", fault | {"found_by": "release"})
    load("history", log)
    assert stored("incidents", "found_by") == ["release"]


@pytest.mark.parametrize(
    ("meaning", "wordings"),
    [
        ("service", "PM|PM-A|PMI|PM 6000|Scheduled|A Service|ТО-1|TO-2|ТО|ЕО|Плановый ремонт|PM / Accident"),
        ("failure", "Road call|ROADCALL|Breakdown|Возврат|Сход с линии|Repair / Road call|X1 / Towed"),
        ("report", "Driver's report|Driver’s report|DVIR|Operator request|Заявка|Ремонт / заявка водителя"),
        ("finding", "PM defect|Found at inspection|Выявлено при ТО|Repair / Inspection|Repair / PM"),
        ("fault", "Repair|Unscheduled|Non-scheduled|ТР|Внеплановый ремонт|Repair / tyres|Fault / Accident"),
        ("fault", "Unscheduled service|Unscheduled repair|Defect|Repair / Normal wear"),
        ("fault", "Repair / wash pump|Repair / bulb failure|Repair / service brake|Repair / tow hook"),
        ("fault", "Ремонт / линейный контактор|Ремонт / сход-развал|Ремонт / возвратная пружина"),
        ("replacement", "Planned replacement|Плановая замена"),
        ("", "Accident|ДТП|Vandalism|Breakdown / Collision|Repair / Road call-non target|Non-mechanical"),
        (None, "Tyres|PM02|PM13|Something|Сняли со стойки|Out of service"),
    ],
)
def test_proposals(meaning, wordings):
    proposed = {wording: propose(*wording.split(" / ")) for wording in wordings.split("|")}
    assert proposed == dict.fromkeys(proposed, meaning)


TWO_COLUMNS = """Bus,Date,Work type,Reason
101,2025-03-01,PM,wear
101,2025-03-02,Repair,wear
101,2025-03-03,Repair,road call - tyre
101,2025-03-04,Repair,road call - engine
,someday,Repair,accident
"""


def test_a_sheet_with_no_equipment_needs_nothing_before_it(depot, load, stored, command):
    assert load("history", TWO_COLUMNS)["filtered"] == 1
    assert "Repair / accident = (left out)" in command.notes
    assert stored("equipment", "code", "inspected") == [("vehicle", True)]
    assert stored("services", "note") == ["PM"]
    assert sorted(stored("incidents", "kind", "cause")) == [
        ("failure", "road call - engine"),
        ("failure", "road call - tyre"),
        ("fault", "wear"),
    ]


@pytest.mark.parametrize(
    ("words", "kinds"),
    [
        (["reason:*TYRE=", "reason:road*=fault"], ["fault", "fault"]),
        (["reason:road*=", "reason:road call - tyre=failure"], ["failure", "fault"]),
        (["kind:Repair / wear=failure"], ["failure"] * 3),
        (["kind:Repair / road*=fault"], ["fault"] * 3),
        (["kind:rep*=fault", "reason:*engine=отказ"], ["failure", "fault", "fault"]),
    ],
)
def test_the_users_words_overrule_the_proposals(depot, load, stored, words, kinds):
    load("history", TWO_COLUMNS, "--skip-bad", *(f"--word={word}" for word in words))
    assert sorted(stored("incidents", "kind")) == kinds
    assert len(stored("services")) == 1


def test_a_meaning_that_is_none_is_refused(depot, load):
    with pytest.raises(CommandError, match="“broken” given for kind"):
        load("history", TWO_COLUMNS, "--word", "kind:Repair=broken")


@pytest.mark.parametrize("header", ["Reason", "Service type", "Вид работ", "Причина"])
def test_a_lone_column_of_words_is_the_kind(depot, load, stored, header):
    load("history", f"Bus,Date,{header}\n101,2025-03-01,ТО-1\n101,2025-03-02,возврат")
    assert (len(stored("services")), stored("incidents", "kind")) == (1, ["failure"])


def test_an_action_is_an_incidents_remedy_and_never_costs_it_its_row(depot, load, stored):
    load("history", "Bus,Date,Kind,Action\n101,2025-03-01,fault,Replaced\n101,2025-03-02,failure,towed in")
    assert sorted(stored("incidents", "remedy")) == ["", "replacement"]


def test_an_order_number_is_read_as_a_code(depot, load):
    rows = [
        "1,2025-03-01,service,7.0",
        "1,2025-03-02,fault,7",
        "2,2025-03-01,service,-",
        "2,2025-03-02,fault,-",
    ]
    assert load("history", "\n".join(["vehicle,date,kind,order", *rows]))["credited"] == 1


def test_a_planned_replacement_is_no_inspection(fleet, load, stored):
    row = "4512,2025-03-01,Planned replacement"
    load("history", f"vehicle,date,kind,equipment\n{row},TM\n{row},")
    assert set(stored("services", "equipment", "action")) == {("TM", "replacement"), (None, "repair")}


def test_a_model_with_fitments_carries_the_whole_vehicle(fleet, write, load, stored):
    write("fitments", {"model": "T1", "equipment": "TM"})
    write("vehicles", {"number": "4512", "model": "T1"})
    assert load("history", "Bus,Date\n4512,2025-03-01", "--set", "kind=failure")["added"] == 1


def test_an_incident_with_an_empty_equipment_cell_is_unsorted(fleet, load, stored):
    load("history", ORDERS + "WO-3,4513,2025-03-10,road call,,\n")
    assert ("WO-3", "unsorted") in stored("incidents", "order", "equipment")


def test_patterns_work_in_any_log(fleet, load, stored):
    log = "vehicle,date,equipment,kind\n4512,2025-03-01,Door 2 [rear]?,fault\n4512,2025-03-02,Seat,fault"
    load("incidents", log, "--word", "equipment:door*[rear]?=DR", "--word", "equipment:*=")
    assert stored("incidents", "equipment") == ["DR"]
