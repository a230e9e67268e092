"""The main job on a real tram log, against figures worked out apart from the product."""

import json
from statistics import harmonic_mean

import pytest

LOG = ["--only", "Code=ET*", "--map", "equipment=Code", "--set", "kind=failure"]
LOG += ["--create-missing", "equipment", "--skip-bad", "--format", "json"]
KNOWN_RATES = {
    "ETDO": (58, 0.30793, 0.24458, 0.38320),
    "ETDB": (21, 0.11149, 0.07471, 0.16055),
    "ETTM": (1, 0.00531, 0.00027, 0.02519),
    "ETCH": (0, 0, 0, 0.01590),
}


@pytest.fixture
def load(depot, command, reference_data, monkeypatch):
    monkeypatch.chdir(reference_data / "toronto-trams")
    window = ["records_from=2025-01-01", "as_of=2025-10-01", "horizon_days=224"]
    command("configure", "time_zone=America/Toronto", *window)
    command("import", "vehicles", "vehicles.csv")
    command("import", "equipment", "codes.csv", "--only", "CODE=ET*", "--map", "name=DESCRIPTION")
    return lambda name: json.loads(command("import", "incidents", name, *LOG))


@pytest.mark.parametrize("earlier_export", [False, True])
def test_rates_and_a_schedule_for_every_tram(load, command, earlier_export):
    added = load("delays-2025-jan-jul.csv")["added"] if earlier_export else 0
    summary = load("delays-2025-jan-sep.csv")
    assert (added, summary["added"]) == ((435, 112) if earlier_export else (0, 547))
    assert len(summary["rejected"]) == 6

    rates = {row["equipment"]: row for row in json.loads(command("report", "rates", "--format", "json"))}
    for code, known in KNOWN_RATES.items():
        measured = [rates[code][key] for key in ("failures", "rate_per_year", "rate_lower", "rate_upper")]
        assert measured == pytest.approx(known, abs=5e-6)
        assert rates[code]["exposure_years"] == pytest.approx(188.35, abs=0.005)

    schedule = json.loads(command("report", "schedule", "--format", "json"))
    assert len({job["vehicle"] for job in schedule}) == 252
    assert all(job["reason"] and "2025-10-01" <= job["date"] < "2026-05-13" for job in schedule)


def test_a_safety_types_page_and_its_vehicles_give_one_interval(load, write, command):
    load("delays-2025-jan-sep.csv")
    write("equipment", {"code": "ETDB", "safety_related": True})
    intervals, forecast = (
        json.loads(command("report", name, "--format", "json")) for name in ("intervals", "forecast")
    )
    (brakes,) = (row for row in intervals if row["equipment"] == "ETDB")
    days = [row["interval_days"] for row in forecast if row["equipment"] == "ETDB"]
    assert (brakes["group"], brakes["evidence"]) == (1, "unknown")
    assert brakes["interval_days"] == pytest.approx(harmonic_mean(days))
