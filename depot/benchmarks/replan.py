"""From a posted failure to the published plan, on a real server that a client polls ten times a second."""

import json
import time
from collections.abc import Iterator
from statistics import median

from django.utils import timezone

from depot.benchmarks.serving import LONGEST_WAIT_SECONDS, Sender, served
from depot.benchmarks.tools import (
    LARGE_VEHICLES,
    USUAL_VEHICLES,
    Measurement,
    scratch_database,
    simulated_depot,
)
from fleet.models import Depot, EquipmentType, Vehicle
from reliability.results import latest_full_run

POLL_SECONDS = 0.1


def run(quick: bool) -> Iterator[Measurement]:
    if quick:
        yield from _measured("Small", 4, 1, "")
    else:
        yield from _measured("Usual", USUAL_VEHICLES, 7, "1 s")
        yield from _measured("Large", LARGE_VEHICLES, 3, "3 s")


def _measured(size: str, vehicles: int, failures: int, aim: str) -> Iterator[Measurement]:
    with scratch_database() as url:
        yield from _of_depot(size, simulated_depot(vehicles), url, failures, aim)


def _of_depot(size: str, depot: Depot, url: str, failures: int, aim: str) -> Iterator[Measurement]:
    numbers = Vehicle.objects.filter(depot=depot, retired_on=None).values_list("number", flat=True)
    codes = list(EquipmentType.objects.filter(depot=depot).values_list("code", flat=True))
    waits, full_runs = [], []
    with served(url) as port:
        sender = Sender(port, depot)
        _polled(sender, numbers[0], "provisional")
        for turn, number in enumerate(numbers[:failures]):
            failure = {"vehicle": number, "equipment": codes[turn % len(codes)], "kind": "failure"}
            started = time.perf_counter()
            sender.add("incidents", json.dumps(failure | {"date": timezone.now().isoformat()}))
            waits.append(_polled(sender, number, "behind") - started)
            _polled(sender, number, "provisional")
            if (full := latest_full_run(depot)) and full.finished_at:
                full_runs.append((full.finished_at - full.started_at).total_seconds())
    wait, full_run = median(waits), median(full_runs)
    yield Measurement(f"{size}: failure to plan, median and worst", f"{wait:.2f} s, {max(waits):.2f} s", aim)
    yield Measurement(f"{size}: the full run that follows", f"{full_run:.1f} s")
    yield Measurement(f"{size}: the first against the second", f"{wait / full_run:.2f}", "0.2 or less")


def _polled(sender: Sender, vehicle: str, flag: str) -> float:
    """The moment at which the vehicle's visits are no longer behind, and that flag is off too."""
    deadline = time.monotonic() + LONGEST_WAIT_SECONDS
    while time.monotonic() < deadline:
        asked = time.perf_counter()
        answer = sender.read(f"visits/?vehicle={vehicle}")
        if not (answer["behind"] or answer[flag]):
            return time.perf_counter()
        time.sleep(max(asked + POLL_SECONDS - time.perf_counter(), 0))
    raise TimeoutError("The server published no new plan")
