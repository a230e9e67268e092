"""Loading a CSV file of incidents, checks included, against a bare bulk_create of the same rows."""

import csv
import random
import tempfile
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any

from django.db import connection, transaction

from depot.benchmarks.tools import (
    USUAL_VEHICLES,
    Measurement,
    in_child,
    peak_megabytes,
    scratch_database,
    seconds,
)
from fleet.importing.loading import load, open_source
from fleet.importing.options import Options
from fleet.models import Change, Depot, Incident
from fleet.records import EQUIPMENT, INCIDENTS, VEHICLES, changing, save_all

TYPES = 20
YEARS = 4
HEADER = ("vehicle", "equipment", "date", "time", "kind", "odometer", "downtime_minutes", "note")


def run(quick: bool) -> Iterator[Measurement]:
    count = 5000 if quick else 200_000
    with tempfile.TemporaryDirectory(prefix="depot-bench-") as folder:
        usual, large = Path(folder, "usual.csv"), Path(folder, "large.csv")
        _write_log(usual, count)
        _write_log(large, 10 * count)
        with scratch_database() as url:
            loaded = _load_in_child(usual, url)
            bare = _bare_insert()
        yield Measurement(f"Load {count:,} incidents", f"{loaded['seconds']:.2f} s")
        yield Measurement("bulk_create of the same rows", f"{bare:.2f} s")
        yield Measurement("Speed against bulk_create", f"{bare / loaded['seconds']:.2f}×", "at least 1.5×")
        with scratch_database() as url:
            tenfold = _load_in_child(large, url)
    ratio = tenfold["seconds"] / loaded["seconds"]
    yield Measurement(f"Load {10 * count:,} incidents", f"{tenfold['seconds']:.1f} s")
    yield Measurement("Time for ten times the rows", f"{ratio:.1f}×", "at most 12×")
    yield Measurement("Peak memory for those", f"{tenfold['megabytes']:,.0f} MB", "under 1,000 MB")


def _write_log(path: Path, count: int) -> None:
    """A simulated log in time order, as a control room exports it."""
    chance, start = random.Random(1), datetime(2021, 1, 1, tzinfo=UTC)
    step = timedelta(days=365 * YEARS) / count
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(HEADER)
        for number in range(count):
            at, failed = start + number * step, chance.random() < 0.25
            writer.writerow(
                (
                    1000 + chance.randrange(USUAL_VEHICLES),
                    f"E{chance.randrange(TYPES)}",
                    at.date(),
                    at.time().isoformat("seconds"),
                    "failure" if failed else "fault",
                    round(240_000 * number / count) + chance.randrange(50_000),
                    chance.randrange(5, 240) if failed else "",
                    f"Report {number}" if chance.random() < 0.3 else "",
                )
            )


def _load_in_child(path: Path, database_url: str) -> dict[str, Any]:
    depot = Depot.objects.create(code="bench", simulated=True, time_zone="Asia/Novosibirsk")
    with changing(depot, "bench", Change.Source.SIMULATION) as batch:
        numbers = range(1000, 1000 + USUAL_VEHICLES)
        save_all(batch, VEHICLES, ({"number": number, "in_service_from": "2020-01-01"} for number in numbers))
        save_all(batch, EQUIPMENT, ({"code": f"E{number}"} for number in range(TYPES)))
    return in_child(database_url, _own_load, path)


def _own_load(path: str) -> dict[str, float | None]:
    depot = Depot.objects.get(code="bench")

    def work() -> None:
        summary = load(depot, INCIDENTS, [open_source(Path(path), INCIDENTS, Options())], "bench")
        assert summary.stored and summary.counts()["added"] == summary.read

    return {"seconds": seconds(work), "megabytes": peak_megabytes()}


def _bare_insert() -> float:
    """The rows just loaded, ready in memory, into the emptied table."""
    columns = [field.attname for field in Incident._meta.fields if not field.primary_key]
    rows = list(Incident.objects.order_by("pk").values(*columns))
    with connection.cursor() as cursor:
        empty = "DELETE FROM" if connection.vendor == "sqlite" else "TRUNCATE"
        cursor.execute(f"{empty} {Incident._meta.db_table}")
    return seconds(partial(_bulk_create, rows))


@transaction.atomic
def _bulk_create(rows: list[dict[str, Any]]) -> None:
    Incident.objects.bulk_create([Incident(**row) for row in rows], batch_size=5000)
