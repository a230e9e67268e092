"""The Celery tasks. Each may be lost, repeated or killed without harm."""

from functools import cache
from typing import Any

from celery import chord
from celery.signals import after_task_publish, task_prerun, worker_process_init
from django.conf import settings

from depot.celery import app
from depot.operation import fanout, quick
from depot.operation.broker import send
from depot.operation.deliveries.courier import Courier
from depot.operation.sweep import depots_to_sweep
from fleet.models import EquipmentType


@app.task
def sweep() -> None:
    for depot_id in depots_to_sweep():
        send("replan", depot_id)
        send("recompute", depot_id)


@app.task
def replan(depot_id: int) -> None:
    quick.replan(depot_id)


@app.task
def recompute(depot_id: int) -> None:
    if run := fanout.open_run(depot_id):
        types = EquipmentType.objects.filter(depot=depot_id).values_list("pk", flat=True)
        # The join does without a fit that fails, and so meets the error itself and puts it on the run.
        joining = join_run.si(run.pk, depot_id).on_error(join_run.si(run.pk, depot_id))
        chord(fit_type.si(run.pk, pk) for pk in types)(joining)


@app.task(ignore_result=False)
def fit_type(run_id: int, equipment_id: int) -> None:
    fanout.fit_type(run_id, equipment_id)


@app.task
def join_run(run_id: int, depot_id: int) -> None:
    if fanout.join(run_id, depot_id):
        # The messages of writes made meanwhile found a run under way.
        send("recompute", depot_id)


@worker_process_init.connect
@task_prerun.connect
def _deliver_from_this_process(**signal: Any) -> None:
    """From its start, so that it needs no Redis. A pool of threads has no such signal, but has tasks."""
    _start_courier()


@cache
def _start_courier() -> None:
    Courier().start()


@after_task_publish.connect(sender=sweep.name)
def _note_beat(**message: Any) -> None:
    """The health check of beat's container reads this file's age."""
    (settings.DEPOT_HOME / "last-beat").touch()
