"""A whole recompute and plan, for the usual depot and one ten times its size."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from depot.benchmarks.tools import (
    LARGE_VEHICLES,
    USUAL_VEHICLES,
    Measurement,
    scratch_database,
    seconds,
    simulated_depot,
)
from depot.planning.recompute import recompute
from fleet.models import Depot

COUNTS = ("vehicles", "incidents", "services", "odometer", "readings")


def run(quick: bool) -> Iterator[Measurement]:
    usual_size, large_size = (4, 40) if quick else (USUAL_VEHICLES, LARGE_VEHICLES)
    usual, large = _measure(usual_size), _measure(large_size)
    for name, figures, seconds_aim, memory_aim in (
        ("Usual", usual, "10 s", "1 GB"),
        ("Large", large, "", "2 GB"),
    ):
        counts = ", ".join(f"{figures[key]:,.0f} {key}" for key in COUNTS)
        yield Measurement(f"{name} depot", counts)
        yield Measurement(f"{name}: time", f"{figures['seconds']:.1f} s", seconds_aim)
        yield Measurement(f"{name}: peak memory", f"{figures['peak_mb']:,.0f} MB", memory_aim)
    yield Measurement("Large against usual, time", f"{large['seconds'] / usual['seconds']:.1f}×", "12×")


def _measure(vehicles: int) -> dict[str, float]:
    """In a process of its own, so that the simulator's memory does not count."""
    with scratch_database() as url:
        simulated_depot(vehicles)
        code = f"import django; django.setup(); from {__name__} import report_own_run; report_own_run()"
        environment = os.environ | {"DATABASE_URL": url, "DJANGO_SETTINGS_MODULE": "depot.settings"}
        return json.loads(subprocess.check_output([sys.executable, "-c", code], env=environment))


def report_own_run() -> None:
    depot = Depot.objects.get(simulated=True)
    summary = recompute(depot).summary
    # The second run also reads the first one's plan, as every run in use does.
    figures = {"seconds": seconds(lambda: recompute(depot), repeats=2), "peak_mb": _peak_mb()}
    print(json.dumps(summary | figures))


def _peak_mb() -> float:
    """Linux only: `getrusage` would include the parent's peak."""
    status = Path("/proc/self/status")
    found = re.search(r"VmHWM:\s+(\d+)", status.read_text()) if status.exists() else None
    return int(found[1]) / 1024 if found else float("nan")
