"""Records through the API of a real server on loopback, which recomputes the usual depot meanwhile."""

import json
import time
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from random import Random

from django.db import connection, transaction

from depot.benchmarks.api import bare
from depot.benchmarks.serving import LONGEST_WAIT_SECONDS, Sender, Server, serving
from depot.benchmarks.tools import (
    USUAL_VEHICLES,
    Measurement,
    processor_seconds,
    scratch_database,
    seconds,
    simulated_depot,
)
from fleet.models import Depot, Parameter, Reading, Vehicle
from fleet.records import Row
from reliability.results import latest_run

TURNS = 10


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
        with serving(url, "depot.cli") as server, serving(url, bare.__name__) as bare_server:
            _await_plan(depot)
            yield from _single_posts(server, bare_server, readings, posts)
            _await_plan(depot)
            yield from _batches(Sender(server.port, depot), readings, size, batches)


def _single_posts(ours: Server, plain: Server, readings: Readings, posts: int) -> Iterator[Measurement]:
    """By turns, so that both meet the same load."""
    senders = {server: Sender(server.port, readings.depot) for server in (ours, plain)}
    waited, used, count = dict.fromkeys(senders, 0.0), dict.fromkeys(senders, 0.0), posts // TURNS
    for turn in range(TURNS + 1):
        columns = [row | {"at": f"{row['at']}Z"} for row in readings.for_table(count)]
        for server, rows in ((ours, readings.for_api(count)), (plain, columns)):
            started, before = time.perf_counter(), processor_seconds(server.pid)
            for row in rows:
                senders[server].add("readings", json.dumps(row))
            # The first turn only warms them up.
            if turn:
                waited[server] += time.perf_counter() - started
                used[server] += processor_seconds(server.pid) - before
    for name, server in (("Single posts, one client", ours), ("A bare view that inserts one row", plain)):
        cost = f"{1000 * used[server] / posts:.1f} ms of the server's processor each"
        yield Measurement(name, f"{posts / waited[server]:,.0f} a second, {cost}")
    yield Measurement(
        "Single posts against the bare view", f"{waited[plain] / waited[ours]:.2f}", "0.5 or more"
    )


def _batches(sender: Sender, readings: Readings, size: int, batches: int) -> Iterator[Measurement]:
    floor = size * batches / sum(_bare_seconds(readings.for_table(size)) for _ in range(batches))
    bodies = [json.dumps(readings.for_api(size)) for _ in range(batches)]
    rate = size * batches / seconds(lambda: [sender.add("readings", body) for body in bodies])
    way = "COPY" if connection.vendor == "postgresql" else "executemany"
    yield Measurement(f"{batches} batches of {size:,} readings", f"{rate:,.0f} a second", "5,000 or more")
    yield Measurement(f"Bare {way} into the same table", f"{floor:,.0f} a second")
    yield Measurement(f"Batches against bare {way}", f"{rate / floor:.2f}", "0.2 or more")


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


def _await_plan(depot: Depot) -> None:
    depot.refresh_from_db()
    deadline = time.monotonic() + LONGEST_WAIT_SECONDS
    while (run := latest_run(depot)) is None or not run.is_final:
        if time.monotonic() > deadline:
            raise TimeoutError("The server published no new plan")
        time.sleep(0.05)
