"""What a stream of fault codes costs: loading it, and the time from a failure to the new plan."""

import gc
import time
from collections.abc import Callable, Iterator
from datetime import timedelta
from itertools import count
from statistics import median

import numpy as np
from django.db import connection, transaction
from django.utils import timezone

from depot.api.records.writing import summary, write_items
from depot.benchmarks.tools import USUAL_READING_DAYS, USUAL_VEHICLES, Measurement, scratch_database
from depot.operation.quick import replan
from depot.operation.recompute import run_locked
from depot.operation.sweep import catch_up
from depot.simulation import fill_depot
from fleet.models import Alert, Change, Depot, EquipmentType, Parameter, Vehicle
from fleet.records import ALERT_RULES, ALERTS, INCIDENTS, READINGS, Kind, Row, bulk, changing, save

CODES, REPEATS, WATCHED_CODES = 300, 8, 3
SPAN_DAYS = 4 * 365


def run(quick: bool) -> Iterator[Measurement]:
    vehicles, stored, size, rounds = (6, 10_000, 200, 1) if quick else (USUAL_VEHICLES, 10_000_000, 10_000, 5)
    with scratch_database():
        depot = Depot.objects.create(code="bench", simulated=True)
        fill_depot(depot, vehicles, years=1 if quick else 4, reading_days=USUAL_READING_DAYS)
        sender = _Sender(depot)
        yield from _batches(sender, "none stored", size, rounds)
        bare = _failure_to_plan(sender, rounds)
        _store(depot, stored)
        learning = _seconds(lambda: run_locked(depot))
        laden = _failure_to_plan(sender, rounds)
        for name, few, many in zip(("the new plan", "the full run"), bare, laden, strict=True):
            figure = f"{many / few:.2f} ({many:.2f} against {few:.2f} s)"
            yield Measurement(
                f"From a failure to {name}, {stored:,} stored against few", figure, "1.2 or less"
            )
        yield Measurement("The day's first run, which learns from them all", f"{learning:.1f} s")
        yield from _batches(sender, f"{stored:,} stored", size, rounds)


def _seconds(work: Callable[[], object]) -> float:
    """SQLite works in this process, so its time can be told from that of the machine's other work."""
    clock = time.process_time if connection.vendor == "sqlite" else time.perf_counter
    # Or one piece of work would pay for the garbage of another.
    gc.collect()
    started = clock()
    work()
    return clock() - started


class _Sender:
    def __init__(self, depot: Depot) -> None:
        self.depot, self.rng, self._serial = depot, np.random.default_rng(1), count()
        self._numbers = list(Vehicle.objects.filter(depot=depot).values_list("number", flat=True))
        self._now = timezone.now().replace(microsecond=0)

    def entry(self) -> Row:
        """At a second of its own."""
        at = self._now - timedelta(seconds=next(self._serial))
        return {"vehicle": self._numbers[self.rng.integers(len(self._numbers))], "date": at.isoformat()}

    def post(self, kind: Kind, items: list[Row]) -> float:
        def write() -> None:
            with changing(self.depot, "bench", Change.Source.API) as batch:
                if refused := summary(write_items(batch, kind, items, ()))["rejected"]:
                    raise RuntimeError(refused[0])

        return _seconds(write)


def _batches(sender: _Sender, name: str, size: int, rounds: int) -> Iterator[Measurement]:
    parameter, rng = Parameter.objects.filter(depot=sender.depot).earliest("pk"), sender.rng
    readings = alerts = 0.0
    for _ in range(rounds):
        measured = {"parameter": parameter.code, "position": 1}
        values = (parameter.nominal * rng.uniform(0.99, 1.01, size)).round(4).tolist()
        readings += sender.post(READINGS, [sender.entry() | measured | {"value": value} for value in values])
        alerts += sender.post(
            ALERTS, [sender.entry() | {"code": _code(n)} for n in rng.integers(WATCHED_CODES, CODES, size)]
        )
    rates = " against ".join(f"{size * rounds / seconds:,.0f}" for seconds in (alerts, readings))
    yield Measurement(
        f"Batches of alerts against readings, {name}",
        f"{readings / alerts:.2f} ({rates} a second)",
        "1 or more",
    )


def _failure_to_plan(sender: _Sender, rounds: int) -> list[float]:
    """To the quick run, and to the full one after it. The sweep's own pause is left out on SQLite."""
    depot = sender.depot
    catch_up(depot.pk)
    equipment, times = EquipmentType.objects.filter(depot=depot).earliest("pk").code, []

    def quick_run() -> None:
        if not replan(depot.pk):
            raise RuntimeError("No quick run was published.")

    for _ in range(rounds + 1):
        now = {"date": timezone.now().isoformat(), "equipment": equipment, "kind": "failure"}
        quick = sender.post(INCIDENTS, [sender.entry() | now]) + _seconds(quick_run)
        times.append((quick, quick + _seconds(lambda: catch_up(depot.pk))))
    return [median(column) for column in zip(*times[1:], strict=True)]


def _code(number: int) -> str:
    return f"{1000 + number}:3"


def _store(depot: Depot, alerts: int) -> None:
    """Four years of codes in bursts, straight into the table, and rules that make a run watch some."""
    rng, now = np.random.default_rng(2), np.datetime64(timezone.now().replace(tzinfo=None), "s")
    vehicles, keys = list(Vehicle.objects.filter(depot=depot).values_list("pk", flat=True)), count()
    columns = [
        "vehicle_id",
        "code",
        "at",
        "key",
        "depot_id",
        "added_revision",
        "revision",
        "external_id",
        "text",
    ]
    for days_ago in np.array_split(np.sort(rng.uniform(2, SPAN_DAYS, alerts // REPEATS))[::-1], 50):
        seconds = (days_ago[:, None] * 86_400 - 600 * np.arange(REPEATS)).astype("timedelta64[s]")
        bursts = zip(
            rng.choice(vehicles, len(days_ago)).tolist(),
            rng.integers(CODES, size=len(days_ago)),
            (now - seconds).tolist(),
            strict=True,
        )
        rows = [
            (vehicle, _code(code), f"{at}+00:00", next(keys), depot.pk, 0, 0, "", "")
            for vehicle, code, moments in bursts
            for at in moments
        ]
        with transaction.atomic():
            bulk.insert(Alert, columns, rows)
    with changing(depot, "bench", Change.Source.COMMAND) as batch:
        for number, kind in enumerate(EquipmentType.objects.filter(depot=depot)[:WATCHED_CODES]):
            save(batch, ALERT_RULES, {"code": _code(number), "equipment": kind.code, "verdict": "foretells"})
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")
