"""A real city's work orders, from file to schedule. Fire engines show an effect, and police cars none."""

import json
from dataclasses import replace

import numpy as np
import pytest

from depot.operation.recompute import current_run
from reliability.analysis.inspection import inspection_of
from reliability.analysis.rates import rates_of
from reliability.history.loading import load_history

# The middles of the published bands of days since a service, and the road calls in each against the mean.
DAYS = (7.5, 30, 68, 135, 273)
KNOWN = {"fire": (0.21, 0.71, 1.01, 1.23, 1.25), "police": (1.52, 1.04, 1.01, 0.79, 0.80)}


@pytest.mark.parametrize("name, evidence, share", [("fire", "shown", 0.9), ("police", "none", 0)])
def test_from_file_to_schedule(depot, command, client_as, reference_data, name, evidence, share):
    command("import", "history", reference_data / "cincinnati-fleet" / f"{name}.csv")
    command("configure", "as_of=2019-01-01")
    (row,) = json.loads(command("report", "intervals", "--format", "json"))
    assert (row["evidence"], row["preventable_share"]) == (evidence, pytest.approx(share, abs=0.07))
    assert row["preventable_lower"] <= share <= row["preventable_upper"]
    assert json.loads(command("report", "schedule", "--format", "json"))

    run = current_run(depot)
    days = run.section("plan")[0]["days"]
    assert max(day["vehicles"] for day in days) <= len(run.section("nodes")) / 5
    (result,) = run.section("type").values()
    picture = result["inspection"]["effect"]["picture"]
    observed = np.interp(DAYS, picture["days"], [point["value"] for point in picture["observed"]])
    assert observed == pytest.approx(KNOWN[name], abs=0.15)
    assert run.result("plan")["gain"]["keeps_calendar"] == (evidence == "none")
    page = client_as("viewer").get(f"/equipment/{result['id']}/").text
    assert "the usual gap in the service log" in page
    assert ("log the downtime of long services" in page) == (evidence == "shown")

    history, rng = load_history(depot), np.random.default_rng(1)
    for _ in range(3):
        shuffled = replace(
            history, services=replace(history.services, at=rng.permutation(history.services.at))
        )
        effect = inspection_of(shuffled, 0, rates_of(shuffled, 0)).effect
        assert effect.evidence == "none" and effect.preventable_share.value < 0.1
