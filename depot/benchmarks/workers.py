"""The large depot's full run by one Celery worker and by two, which share no folder."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import NamedTuple

from celery import Celery
from django.db import connection

from depot.benchmarks.tools import (
    LARGE_VEHICLES,
    Measurement,
    call_for_full_run,
    processor_seconds,
    scratch_database,
    simulated_depot,
)
from depot.operation.fanout import FITS
from fleet.models import Depot, EquipmentType
from reliability.models import Result, Run

LONGEST_WAIT_SECONDS, RUNS = 1800, 3
Worker = subprocess.Popen[bytes]


class Seconds(NamedTuple):
    analysis: float
    # The processor time of the worker that used most of it in the analysis.
    busiest: float
    whole: float


def run(quick: bool) -> Iterator[Measurement]:
    if connection.vendor != "postgresql" or not shutil.which("redis-server"):
        yield Measurement("Two workers against one", "not run: it needs PostgreSQL and redis-server")
        return
    with scratch_database() as url, _redis() as redis_url, ExitStack() as running:
        depot = simulated_depot(12 if quick else LARGE_VEHICLES)
        first = running.enter_context(_worker(url, redis_url))
        with _worker(url, redis_url) as second:
            # Workers in use have their libraries loaded, and the depot's logs in memory.
            _full_run(depot, redis_url, [first, second])
            two = _best_run(depot, redis_url, [first, second])
        one = _best_run(depot, redis_url, [first])
    names = ("The types' analysis", "Its busiest worker's processor time", "The whole run, with the plan")
    for name, alone, shared, aim in zip(names, one, two, ("1.5×", "", ""), strict=True):
        yield Measurement(
            f"{name}: one worker, two", f"{alone:.1f} s, {shared:.1f} s: {alone / shared:.2f}×", aim
        )


def _best_run(depot: Depot, redis_url: str, workers: list[Worker]) -> Seconds:
    """One run says little where the machine's speed swings."""
    return min(_full_run(depot, redis_url, workers) for _ in range(RUNS))


def _full_run(depot: Depot, redis_url: str, workers: list[Worker]) -> Seconds:
    call_for_full_run(depot)
    runs = Run.objects.filter(depot=depot, revision=depot.revision)
    fits = Result.objects.filter(run__in=runs, section=FITS)
    types, before = (
        EquipmentType.objects.filter(depot=depot).count(),
        [processor_seconds(w.pid) for w in workers],
    )
    with Celery(broker=redis_url, set_as_current=False) as client:
        client.send_task("depot.operation.tasks.recompute", [depot.pk], queue="slow")
    ended = runs.exclude(status=Run.Status.RUNNING)
    _await(lambda: fits.count() == types or ended.exists())
    busiest = max(processor_seconds(worker.pid) - used for worker, used in zip(workers, before, strict=True))
    _await(ended.exists)
    run = ended.get()
    if run.error or not (run.progress_at and run.finished_at):
        raise RuntimeError(f"The run was not made by a fan-out. {run.error}")
    analysis, whole = (
        (moment - run.started_at).total_seconds() for moment in (run.progress_at, run.finished_at)
    )
    return Seconds(analysis, busiest, whole)


def _await(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + LONGEST_WAIT_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("The workers did not finish")
        time.sleep(0.1)


@contextmanager
def _process(command: list[str], **variables: str) -> Iterator[Worker]:
    with tempfile.TemporaryDirectory(prefix="depot-bench-") as home:
        environment = os.environ | variables | {"DEPOT_HOME": home}
        process = subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL)
        try:
            yield process
        finally:
            process.terminate()
            process.wait()


@contextmanager
def _redis() -> Iterator[str]:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
    with _process(["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]):
        yield f"redis://127.0.0.1:{port}/0"


@contextmanager
def _worker(database_url: str, redis_url: str) -> Iterator[Worker]:
    command = [sys.executable, "-m", "celery", "-A", "depot", "worker", "--queues", "slow", "--pool", "solo"]
    command += ["--hostname", f"bench-{time.monotonic_ns()}", "--without-mingle", "--without-gossip"]
    with _process(command, DATABASE_URL=database_url, REDIS_URL=redis_url) as worker:
        yield worker
