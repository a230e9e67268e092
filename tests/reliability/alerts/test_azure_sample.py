"""Microsoft's simulated predictive-maintenance sample, loaded as a user would load it."""

import json
from random import Random

import pytest

KNOWN = {
    ("error1", "comp1"),
    ("error2", "comp2"),
    ("error3", "comp2"),
    ("error4", "comp3"),
    ("error5", "comp4"),
}


@pytest.fixture
def ranked(depot, command, reference_data):
    folder, machine = reference_data / "azure-sample", ("--map", "vehicle=machineID")
    failures = (
        "--map",
        "equipment=failure",
        "--set",
        "kind=failure",
        "--create-missing",
        "vehicles,equipment",
    )
    replacements = ("--map", "equipment=comp", "--set", "action=replacement", "--create-missing", "vehicles")
    command("import", "incidents", folder / "failures.csv", *machine, *failures)
    command("import", "services", folder / "replacements.csv", *machine, *replacements)
    command("configure", "as_of=2021-01-02")

    def ranked(errors):
        command("import", "alerts", errors)
        return json.loads(command("report", "alerts", "--format", "json"))

    return ranked


def test_the_five_known_pairs_rank_first_with_a_day_of_lead(ranked, reference_data):
    rows = ranked(reference_data / "azure-sample" / "errors.csv")
    assert {(row["code"], row["equipment"]) for row in rows[:5]} == KNOWN
    assert [row["foretells"] for row in rows] == [True] * 5 + [False] * (len(rows) - 5)
    assert [row["lead_days"] for row in rows[:5]] == [1] * 5
    shares = {row["code"]: row["chance"] for row in rows[:5]}
    assert [shares[code] for code in sorted(shares)] == pytest.approx([0.19, 0.27, 0.32, 0.18, 0.5], abs=0.02)


def test_with_the_dates_shuffled_none_is_found(ranked, reference_data, tmp_path):
    header, *lines = (reference_data / "azure-sample" / "errors.csv").read_text().splitlines()
    dates, rest = map(list, zip(*(line.split(",", 1) for line in lines), strict=True))
    Random(1).shuffle(dates)
    (tmp_path / "errors.csv").write_text("\n".join([header, *map(",".join, zip(dates, rest, strict=True))]))
    assert [row["foretells"] for row in ranked(tmp_path / "errors.csv")] == [False] * 5
