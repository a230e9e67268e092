"""The Celery tasks. Each may be lost, repeated or killed without harm."""

import time
from typing import Any

from celery import chord
from celery.signals import after_task_publish
from django.conf import settings

from depot.celery import app
from depot.operation import fanout, quick
from depot.operation.broker import send
from depot.operation.deliveries import digests, sending
from depot.operation.sweep import depots_to_sweep
from fleet.importing.web import jobs
from fleet.models import EquipmentType
from reliability import backtests

# A slow receiver then goes to the back of the queue.
DELIVERY_TURN_SECONDS = 5


@app.task
def sweep() -> None:
    for depot_id in depots_to_sweep():
        send("replan", depot_id)
        send("recompute", depot_id)
    for depot_id in jobs.depots_with_silent_imports():
        send("run_imports", depot_id)
    for webhook_id in sending.webhooks_with_due_messages():
        send("deliver", webhook_id)
    if digests.due_digests().exists():
        send("send_digests")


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


@app.task
def run_imports(depot_id: int) -> None:
    jobs.run_imports(depot_id)


@app.task
def run_backtest(depot_id: int) -> None:
    backtests.run_backtest(depot_id)


@app.task
def deliver(webhook_id: int) -> None:
    until = time.monotonic() + DELIVERY_TURN_SECONDS
    sending.send_due(webhook_id, lambda: time.monotonic() > until)
    if time.monotonic() > until:
        send("deliver", webhook_id)


@app.task
def send_digests() -> None:
    digests.send_digests()


@after_task_publish.connect(sender=sweep.name)
def _note_beat(**message: Any) -> None:
    """The health check of beat's container reads this file's age."""
    (settings.DEPOT_HOME / "last-beat").touch()
