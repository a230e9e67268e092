import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from django.db import connection

from depot.simulation import fill_depot
from fleet.models import Change, Depot
from fleet.records import MODELS, changing, save

USUAL_VEHICLES, LARGE_VEHICLES = 200, 2000
# Gives the usual depot its 200,000 diagnostic readings.
USUAL_READING_DAYS = 4.3


class Measurement(NamedTuple):
    name: str
    value: str
    aim: str = ""


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The best of some runs."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def peak_megabytes() -> float:
    """Linux only. Unlike getrusage, this does not start from the peak of the parent process."""
    status = Path("/proc/self/status")
    return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024 if status.exists() else float("nan")


def processor_seconds(pid: int) -> float:
    """What another process has used so far. Linux only."""
    stat = Path(f"/proc/{pid}/stat")
    if not stat.exists():
        return float("nan")
    user, system = stat.read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def in_child(database_url: str, function: Callable[..., Any], *args: object) -> Any:
    """What a module's function returns in a fresh process. Its arguments arrive as text."""
    code = (
        "import django, json, sys; django.setup(); "
        f"from {function.__module__} import {function.__name__} as f; "
        "print(json.dumps(f(*sys.argv[1:])))"
    )
    environment = os.environ | {"DATABASE_URL": database_url, "REDIS_URL": ""}
    return json.loads(subprocess.check_output([sys.executable, "-c", code, *map(str, args)], env=environment))


@contextmanager
def scratch_database() -> Iterator[str]:
    """An empty database of the configured engine, dropped afterwards. Yields its URL for child processes."""
    settings = connection.settings_dict
    with tempfile.TemporaryDirectory(prefix="depot-bench-") as folder:
        on_sqlite = connection.vendor == "sqlite"
        name = f"{folder}/depot.sqlite3" if on_sqlite else f"depot_bench_{os.getpid()}"
        real_name, settings["TEST"]["NAME"] = settings["NAME"], name
        connection.creation.create_test_db(verbosity=0, autoclobber=True, serialize=False)
        try:
            server, _, query = os.environ.get("DATABASE_URL", "").partition("?")
            yield (
                f"sqlite:///{name}"
                if on_sqlite
                else f"{server.rpartition('/')[0]}/{name}?{query}".rstrip("?")
            )
        finally:
            connection.creation.destroy_test_db(real_name, verbosity=0)


def simulated_depot(vehicles: int = USUAL_VEHICLES, code: str = "bench") -> Depot:
    depot = Depot.objects.create(code=code, simulated=True)
    fill_depot(depot, vehicles, years=4, reading_days=USUAL_READING_DAYS)
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")
    return depot


def call_for_full_run(depot: Depot) -> None:
    """A change of set-up, which no quick run can answer."""
    with changing(depot, "bench", Change.Source.COMMAND) as batch:
        save(batch, MODELS, {"name": f"Model of revision {batch.revision}"})
