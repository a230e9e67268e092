import os
from datetime import datetime, timedelta

import pytest

from tests.depot.monthly import plain_count as plain

SEEDS = int(os.environ.get("DEPOT_FUZZ", 1)) * 4
COUNTED = (
    *("km", "failures", "repeat_failures", "failures_after_fault", "packages_done", "vehicle_days"),
    *(
        "planned_hours",
        "corrective_hours",
        "vehicle_days_lost",
        "days_short",
        "overdue_packages",
        "open_defects",
    ),
)


def as_text(row):
    days = ("in_service_from", "retired_on", "from", "until")
    return {
        key: f"{value:%Y-%m-%d}"
        if key in days
        else f"{value:%Y-%m-%d %H:%M}"
        if isinstance(value, datetime)
        else value
        for key, value in row.items()
    }


@pytest.mark.parametrize("seed", range(SEEDS))
def test_the_figures_match_a_plain_count(seed, write, settle, monthly, behind):
    rows, peak = plain.random_depot(seed)
    window = {"records_from": plain.START.date(), "as_of": plain.END.date()}
    settle(**window, peak_vehicles=peak, labour_cost_per_hour=plain.LABOUR_COST, time_zone="Asia/Tokyo")
    types = [
        {"code": c, "inspection_minutes": m, "failure_cost": cost} for c, (m, cost) in plain.TYPES.items()
    ]
    write("equipment", *types)
    for code, (days, minutes) in plain.PACKAGES.items():
        limits = {"every_days": days, "tolerance_percent": 100 * plain.TOLERANCE}
        write("packages", {"code": code, "minutes": minutes, "includes": "A" * (code == "B"), **limits})
    if with_shifts := seed % 2:
        write(
            "shifts",
            {"code": "day", "starts": "06:00", "ends": "22:00", "vehicles_needed": peak},
            {"code": "night", "starts": "22:00", "ends": "06:00", "vehicles_needed": peak - 1},
        )
    for kind in ("vehicles", "absences", "incidents", "services", "holds", "odometer"):
        write(kind, *map(as_text, rows[kind]))

    def needed(at):
        return (
            (peak - (not 6 <= at.hour < 22), (at - timedelta(hours=6)).date())
            if with_shifts
            else (peak, at.date())
        )

    found, counted = monthly(), plain.count_months(rows, needed)
    assert list(found) == list(counted)
    for month, count in counted.items():
        expected = {key: count[key] for key in COUNTED} | {
            "km_between_failures": count["km"] / count["measured_failures"]
            if count["measured_failures"]
            else None,
            "on_time_share": count["on_time"] / count["judged"] if count["judged"] else None,
            "labour_hours": count["planned_hours"] + count["corrective_hours"],
        }
        assert {key: found[month][key] for key in expected} == pytest.approx(expected, abs=1e-3), month

    march, count = "2025-03", counted["2025-03"]
    assert len(behind("failures", march)) == count["failures"]
    assert len(behind("repeats", march)) == count["repeat_failures"] + count["failures_after_fault"]
    assert len(behind("late", march)) == count["judged"] - count["on_time"]
    assert len(behind("backlog", march)) == count["overdue_packages"] + count["open_defects"]
    assert sum(bool(row["short"]) for row in behind("days", march)) == count["days_short"]
    assert sum(float(row["km"] or 0) for row in behind("running", march)) == pytest.approx(
        count["km"], abs=0.01
    )
    for name, subject in (("vehicles", "vehicle"), ("types", "equipment")):
        costs = {row[subject]: float(row["cost"]) for row in behind(name, march)}
        assert costs == pytest.approx({key: count[subject, key] for key in costs})
        assert list(costs.values()) == sorted(costs.values(), reverse=True)
        assert sum(costs.values()) == pytest.approx(sum(count["equipment", code] for code in plain.TYPES))
