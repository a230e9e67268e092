"""What counts as exposure, from records as a depot enters them to its reports and pages."""

import json
from datetime import date, timedelta

import numpy as np
import pytest

from fleet.configuration import configure
from fleet.models import Absence, Vehicle
from fleet.records.undo import undo
from reliability.analysis.forecast.record import node_record
from reliability.analysis.life.observed import observe
from reliability.analysis.studies import study_sections
from reliability.analysis.types import analyse_types
from reliability.history import History, Incidents, Odometer, Periods, TypeFacts, Vehicles

TODAY = date(2026, 1, 1)


def days(first, last, step):
    first, last = date.fromisoformat(first), date.fromisoformat(last)
    return [first + timedelta(offset) for offset in range(0, (last - first).days + 1, step)]


def failures(vehicles, dates):
    return [
        {"vehicle": vehicles[index % len(vehicles)], "equipment": "DR", "date": day, "kind": "failure"}
        for index, day in enumerate(dates)
    ]


def scattered(count, first, span):
    offsets = np.r_[0, np.sort(np.random.default_rng(1).integers(0, span, count - 1))]
    return [date.fromisoformat(first) + timedelta(int(offset)) for offset in offsets]


def readings(vehicle, dates, first_km=100_000, daily_km=150):
    return [
        {"vehicle": vehicle, "date": d, "odometer": first_km + daily_km * (d - dates[0]).days} for d in dates
    ]


@pytest.fixture
def fleet(depot, write):
    def fleet(count):
        configure(depot, {"as_of": str(TODAY)}, "test", "command")
        write("equipment", {"code": "DR", "regulation_days": 14})
        numbers = [str(101 + index) for index in range(count)]
        write("vehicles", *({"number": number} for number in numbers))
        return numbers

    return fleet


@pytest.fixture
def report(command):
    return lambda name: json.loads(command("report", name, "--format", "json"))


@pytest.fixture
def listed(client_as):
    return lambda name: list(client_as("viewer").get(f"/data-quality/?list={name}").context["page"])


def rate(report):
    [row] = report("rates")
    return row["failures"] / row["exposure_years"]


def test_one_incident_dated_2005_for_2025_moves_no_rate(fleet, write, report, listed, command):
    write("incidents", *failures(fleet(20), [*scattered(400, "2024-01-01", 730), date(2005, 3, 4)]))
    assert rate(report) == pytest.approx(10, abs=0.02)
    assert "Entries dated far from all the others: 1." in command.notes
    assert [row["date"] for row in listed("dates")] == [date(2005, 3, 4)]


def test_one_service_dated_2005_moves_no_rate(fleet, write, report, listed):
    write("incidents", *failures(numbers := fleet(2), scattered(20, "2024-01-01", 730)))
    served = ["2005-01-01", *days("2024-01-01", "2025-12-31", 30)]
    write("services", *({"vehicle": number, "date": day} for day in served for number in numbers))
    assert rate(report) == pytest.approx(5, abs=0.02)
    assert [row["kind"] for row in listed("dates")] == ["services"] * 2


def test_a_stray_in_a_log_too_thin_to_be_sure_of_is_still_remarked_on(fleet, write, report, command):
    write("incidents", *failures(fleet(1), ["2005-05-01", *days("2025-01-01", "2025-12-31", 90)]))
    report("rates")
    assert "Check the dates around it" in command.notes or "far from all the others" in command.notes


def test_one_failure_today_does_not_make_14_empty_months_exposure(
    depot, fleet, write, report, listed, command
):
    numbers = fleet(20)
    configure(depot, {"as_of": ""}, "test", "command")
    ended = depot.today - timedelta(425)
    write("incidents", *failures(numbers, scattered(400, str(ended - timedelta(365)), 365)))
    assert rate(report) == pytest.approx(20, rel=0.02)
    assert "The months since are left out" in command.notes
    write("incidents", *failures(numbers, [depot.today]))
    assert rate(report) == pytest.approx(20, rel=0.02)
    assert "The incident log is empty from" in command.notes
    assert report("rates")[0]["failures"] == 401
    assert [(row["until"], row["left_out"]) for row in listed("holes")] == [
        (depot.today - timedelta(1), True)
    ]
    assert sum(row["expected_failures"] for row in report("forecast")) == pytest.approx(
        400 * 28 / 365, rel=0.2
    )


def test_rates_use_only_the_time_that_the_incident_log_covers(depot, fleet, write, report, listed):
    write("incidents", *failures(fleet(1), ["2024-02-10", "2024-05-20", "2024-08-03", "2024-11-15"]))
    write("services", *({"vehicle": "101", "date": day} for day in days("2021-01-01", "2024-12-31", 30)))
    configure(depot, {"as_of": "2025-01-01"}, "test", "command")
    assert rate(report) == pytest.approx(4.0, abs=0.01)
    assert [(row["from"].year, row["until"]) for row in listed("holes")] == [(2021, date(2023, 12, 31))]
    configure(depot, {"records_from": "2021-01-01"}, "test", "command")
    assert rate(report) == pytest.approx(1.0, abs=0.01)


@pytest.mark.parametrize("routine", [True, False])
def test_buses_that_appear_in_december_2024_count_from_then(fleet, write, report, routine):
    fleet(3)
    write("incidents", *failures(["101"], days("2020-01-01", "2025-12-31", 73)))
    if routine:
        write("odometer", *readings("101", days("2020-01-01", "2025-12-31", 30)))
    for number in ("102", "103"):
        write("odometer", *readings(number, days("2024-12-01", "2025-12-31", 30), first_km=40))
    assert report("rates")[0]["exposure_years"] == pytest.approx(6 + 2 * 396 / 365.25, abs=0.01)


@pytest.fixture
def mixed(fleet, write):
    """101 runs throughout, 102 was last heard of in 2015, 103 stood all 2025, and 104 came used in 2025."""
    fleet(4)
    write("incidents", *failures(["101"], days("2015-01-01", "2025-12-31", 60)))
    write("odometer", *readings("101", days("2015-01-01", "2025-12-31", 30)))
    write("odometer", *readings("102", days("2015-01-01", "2015-12-27", 30)))
    running = readings("103", days("2015-01-01", "2024-12-31", 30))
    write("odometer", *running, *(running[-1] | {"date": d} for d in days("2025-01-08", "2025-12-31", 30)))
    write("odometer", *readings("104", days("2025-01-01", "2025-12-31", 30)))


def test_silent_and_standing_vehicles_get_no_work_and_no_exposure(mixed, report, command, client_as):
    assert report("rates")[0]["exposure_years"] == pytest.approx(11 + 1 + 10 + 1, abs=0.1)
    assert "Vehicles that seem to be out of use: 2." in command.notes
    assert {row["vehicle"] for row in report("schedule")} == {"101", "104"}
    signs = {row["vehicle"]: row["sign"] for row in report("presence")}
    assert signs == {"102": "left", "103": "stood", "104": "arrived"}
    assert "seem to be out of use" in client_as("viewer").get("/plan/").text


def test_a_vehicle_added_to_a_working_depot_is_planned_before_its_first_record(mixed, write, report):
    write("vehicles", {"number": "105"})
    assert "105" in {row["vehicle"] for row in report("schedule")}
    assert report("rates")[0]["exposure_years"] == pytest.approx(23, abs=0.1)


def test_confirming_is_one_change_that_moves_no_rate_and_can_be_undone(depot, mixed, report, client_as):
    before, inferred, planner = report("rates"), report("presence"), client_as("planner")
    seen = planner.get("/data-quality/?list=presence").context["seen"]
    planner.post("/data-quality/presence/", {"seen": "another list"})
    assert not Absence.objects.exists()
    planner.post("/data-quality/presence/", {"seen": seen})
    assert Vehicle.objects.get(number="102").retired_on == date(2015, 12, 28)
    # A used vehicle was not new on the day that it came.
    stored = Absence.objects.order_by("first_day").values_list("vehicle__number", "last_day")
    assert list(stored) == [("104", date(2024, 12, 31)), ("103", None)]
    assert (report("presence"), report("rates")) == ([], before)
    undo(depot, depot.changes.latest("revision").pk, "test")
    assert (report("presence"), Absence.objects.count()) == (inferred, 0)


def test_the_command_confirms_a_new_vehicles_entry(fleet, write, command):
    fleet(2)
    write("incidents", *failures(["101"], days("2024-01-01", "2025-12-31", 60)))
    write("odometer", *readings("102", days("2024-12-01", "2025-12-31", 30), first_km=40))
    assert "Confirmed: 1." in command("confirm", "presence")
    assert Vehicle.objects.get(number="102").in_service_from == date(2024, 12, 1)


def test_an_absence_is_no_exposure_but_the_failure_that_began_it_counts(fleet, write, report, listed):
    write("incidents", *failures(fleet(1), ["2025-01-01", "2025-03-01", "2025-03-15", "2025-12-20"]))
    write("absences", {"vehicle": "101", "from": "2025-03-01", "until": "2025-03-31"})
    [row] = report("rates")
    assert (row["failures"], row["exposure_years"] * 365.25) == (3, pytest.approx(365 - 31))
    assert [row["date"] for row in listed("dates")] == [date(2025, 3, 15)]


@pytest.mark.parametrize("by_km", [False, True])
def test_every_result_leaves_the_same_time_out(by_km):
    at = np.sort(np.random.default_rng(1).uniform(0, 600, 40))
    log = History(
        0,
        900,
        Vehicles.of(id=[1], number=["1"], entered=0),
        [TypeFacts(1, "door")],
        incidents=Incidents.of(at=np.where(at > 300, at + 200, at), failure=True),
        odometer=Odometer.of(at=[0, 900], odometer_km=[0, 90_000]) if by_km else Odometer.of(),
        absences=Periods.of(vehicle=[0, 0], start=[300, 800], end=[500, np.inf]),
    )
    [result] = types = analyse_types(log)
    breakdown, studies = result.sections["breakdown"], study_sections(log)
    digest, lives = studies["studies"][0], observe(log, 0).lives
    nodes = np.zeros(901)
    np.add.at(nodes, *studies["days"][1]["nodes_added"])
    found = {
        "rates": result.rates.exposure_years * 365.25,
        "km": result.rates.exposure_km / 100 if by_km else 600,
        **{
            key: sum(row["exposure_years"] for row in breakdown[key]) * 365.25 for key in ("months", "models")
        },
        "forecast": node_record(log, types).exposure_days.sum(),
        "lives": (lives.lower - lives.entry).sum() / (100 if by_km else 1),
        "states": sum(digest["fleet"]["hours"]) / 24,
        "studies": digest["types"][0]["years"] * 365.25,
        "days": nodes.cumsum().sum(),
    }
    assert found == pytest.approx(dict.fromkeys(found, 600))
