"""The Celery tasks. Each may be lost, repeated or killed without harm."""

from functools import cache, partial
from typing import Any

from celery.signals import after_task_publish, task_prerun, worker_process_init
from django.conf import settings

from depot.celery import app
from depot.operation.broker import send
from depot.operation.deliveries.courier import Courier
from depot.operation.sharing import analyse_shared, join_in
from depot.operation.sweep import catch_up, depots_to_sweep

MOST_HELPERS = 7


@app.task
def sweep() -> None:
    for depot_id in depots_to_sweep():
        send("recompute", depot_id)


@app.task
def recompute(depot_id: int) -> None:
    if catch_up(depot_id, partial(analyse_shared, depot_id=depot_id, invite=_invite)):
        # The messages of writes made meanwhile found the depot locked.
        send("recompute", depot_id)


@app.task
def analyse_types(depot_id: int, offer: str) -> None:
    join_in(depot_id, offer)


def _invite(depot_id: int, offer: str, types: int) -> None:
    for _ in range(min(types - 1, MOST_HELPERS)):
        if not send("analyse_types", depot_id, offer):
            break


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
