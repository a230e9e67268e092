"""Records through the API of a real server on loopback, which recomputes the usual depot meanwhile."""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from functools import partial
from http.client import HTTPConnection
from random import Random
from statistics import median
from typing import Any

from django.db import connection, transaction
from django.utils import timezone

from depot.accounts.tokens import issue_token
from depot.benchmarks.tools import USUAL_VEHICLES, Measurement, scratch_database, seconds, simulated_depot
from fleet.access import Role
from fleet.models import Depot, Parameter, Reading, Vehicle
from fleet.records import Row
from reliability.results import latest_run

LONGEST_WAIT_SECONDS = 300


class Sender:
    def __init__(self, port: int, depot: Depot) -> None:
        self.link = HTTPConnection("127.0.0.1", port, timeout=LONGEST_WAIT_SECONDS)
        token = issue_token(depot, "bench", Role.DISPATCHER, "bench")
        self.headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}

    def add(self, kind: str, body: str) -> Any:
        self.link.request("POST", f"/api/v1/{kind}/", body, self.headers)
        response = self.link.getresponse()
        answer = json.load(response)
        if response.status != 201 or answer.get("added") != answer.get("read"):
            raise RuntimeError(f"Not every record was added: {str(answer)[:500]}")
        return answer


class Readings:
    """Simulated readings of the last days, each at a second of its own."""

    def __init__(self, depot: Depot) -> None:
        self.depot = depot
        self.vehicles = list(Vehicle.objects.filter(depot=depot))
        self.parameters = list(Parameter.objects.filter(depot=depot))
        self.moment = datetime.now(UTC).replace(microsecond=0)
        self.chance = Random(1)
        recent = Reading.objects.filter(depot=depot, at__gt=self.moment - timedelta(days=7))
        self.taken = set(recent.values_list("at", flat=True))

    def _draw(self, count: int) -> Iterator[tuple[Vehicle, Parameter, str, float]]:
        for _ in range(count):
            self.moment -= timedelta(seconds=1)
            while self.moment in self.taken:
                self.moment -= timedelta(seconds=1)
            parameter = self.chance.choice(self.parameters)
            value = round(parameter.nominal * self.chance.uniform(0.99, 1.01), 4)
            yield self.chance.choice(self.vehicles), parameter, f"{self.moment:%Y-%m-%d %H:%M:%S}", value

    def for_api(self, count: int) -> list[Row]:
        return [
            {
                "vehicle": vehicle.number,
                "parameter": parameter.code,
                "date": f"{at}Z",
                "position": 1,
                "value": value,
            }
            for vehicle, parameter, at, value in self._draw(count)
        ]

    def for_table(self, count: int) -> list[Row]:
        fixed = {"depot_id": self.depot.pk, "added_revision": 0, "revision": 0, "external_id": ""}
        return [
            fixed
            | {
                "vehicle_id": vehicle.pk,
                "parameter_id": parameter.pk,
                "at": at,
                "position": 1,
                "value": value,
            }
            | {"confirmed": 0, "key": self.chance.getrandbits(63)}
            for vehicle, parameter, at, value in self._draw(count)
        ]


def run(quick: bool) -> Iterator[Measurement]:
    size, batches, posts = (1000, 2, 20) if quick else (10_000, 10, 500)
    with scratch_database() as url:
        depot = simulated_depot(10 if quick else USUAL_VEHICLES)
        readings = Readings(depot)
        with _server(url) as port:
            sender = Sender(port, depot)
            _await_plan(depot)
            waits = [
                seconds(partial(_failure_to_plan, sender, readings, n)) for n in range(1 if quick else 3)
            ]
            yield Measurement("Posted failure to the new plan, median", f"{median(waits):.1f} s", "5 s")
            yield from _batches(sender, readings, size, batches)
            _await_plan(depot)
            bodies = [json.dumps(row) for row in readings.for_api(posts)]
            rate = posts / seconds(lambda: [sender.add("readings", body) for body in bodies])
            yield Measurement("Single posts, one client", f"{rate:,.0f} a second")


def _batches(sender: Sender, readings: Readings, size: int, batches: int) -> Iterator[Measurement]:
    bare = size * batches / sum(_bare_seconds(readings.for_table(size)) for _ in range(batches))
    bodies = [json.dumps(readings.for_api(size)) for _ in range(batches)]
    rate = size * batches / seconds(lambda: [sender.add("readings", body) for body in bodies])
    way = "COPY" if connection.vendor == "postgresql" else "executemany"
    yield Measurement(f"{batches} batches of {size:,} readings", f"{rate:,.0f} a second", "5,000 or more")
    yield Measurement(f"Bare {way} into the same table", f"{bare:,.0f} a second")
    yield Measurement(f"Batches against bare {way}", f"{rate / bare:.2f}", "0.2 or more")


def _bare_seconds(rows: list[Row]) -> float:
    """The database's own share: the rows are ready, and nothing is checked."""
    target = f"{Reading._meta.db_table} ({', '.join(map(connection.ops.quote_name, rows[0]))})"
    values = [tuple(row.values()) for row in rows]
    text = "".join("\t".join(map(str, row)) + "\n" for row in values)

    @transaction.atomic
    def store() -> None:
        with connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                    copy.write(text)
            else:
                cursor.executemany(
                    f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(rows[0]))})", values
                )

    return seconds(store)


def _failure_to_plan(sender: Sender, readings: Readings, number: int) -> None:
    node = {"vehicle": readings.vehicles[number].number, "equipment": readings.parameters[0].equipment.code}
    sender.add("incidents", json.dumps(node | {"date": timezone.now().isoformat(), "kind": "failure"}))
    _await_plan(readings.depot)


def _await_plan(depot: Depot) -> None:
    depot.refresh_from_db()
    deadline = time.monotonic() + LONGEST_WAIT_SECONDS
    while (run := latest_run(depot)) is None or run.is_behind:
        if time.monotonic() > deadline:
            raise TimeoutError("The server published no new plan")
        time.sleep(0.05)


@contextmanager
def _server(database_url: str) -> Iterator[int]:
    """`depot serve` in a process of its own. Yields its port."""
    with tempfile.TemporaryDirectory(prefix="depot-bench-") as home:
        own = {"DEPOT_HOME": home, "DATABASE_URL": database_url, "DJANGO_SETTINGS_MODULE": "depot.settings"}
        server = subprocess.Popen(
            [sys.executable, "-c", "from depot.cli import main; main()", "serve", "--port", "0"],
            env=os.environ | own | {"REDIS_URL": "", "DEPOT_HTTPS": "", "DEPOT_API_RATE_LIMIT": ""},
            stdout=subprocess.PIPE,
            text=True,
        )
        try:
            for line in server.stdout or ():
                if address := re.search(r"http://127\.0\.0\.1:(\d+)/", line):
                    yield int(address[1])
                    return
            raise RuntimeError("The server did not start")
        finally:
            server.kill()
            server.communicate()
