"""Finds what a write or a run means to a control room, inside its transaction."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.utils import timezone, translation

from depot.api.visits.listing import ORDER_KINDS, describe_orders
from depot.operation.deliveries.models import Event, Webhook
from depot.operation.deliveries.outbox import emit, store
from depot.workshop.dispatch import DayAvailability, Standing, availability_by_day
from depot.workshop.models import WorkOrder
from fleet.models import Depot
from fleet.records import Batch
from reliability.models import Run
from reliability.results import latest_run

ORDER_EVENTS = {WorkOrder.Status.RELEASED: Event.ORDER_RELEASED, WorkOrder.Status.CLOSED: Event.ORDER_CLOSED}
# They arrive all day, and can hold or free a vehicle only through the next run.
MEASUREMENTS = {"odometer", "readings"}


def announce_batch(batch: Batch) -> None:
    if batch.counts.keys() - MEASUREMENTS:
        _announce_orders(batch)
        announce_holds(batch.depot)


def announce_run(run: Run) -> None:
    announce_holds(run.depot)
    emit(run.depot, Event.PLAN_PUBLISHED, {"run": run.pk, "revision": run.revision, "as_of": run.as_of})


def announce_holds(depot: Depot) -> None:
    """Tell each receiver how today differs from what it last heard.

    A hold follows from incidents, orders, releases and the run, so only a comparison sees every cause.
    """
    # A run is published without the depot's lock: this one makes it take turns with writers.
    webhooks = list(depot.webhooks.select_for_update(no_key=True))
    if not webhooks:
        return
    depot = Depot.objects.get(pk=depot.pk)
    with _words_of_installation(depot):
        today = availability_by_day(depot, latest_run(depot))[0]
        for webhook in webhooks:
            _tell_of_holds(depot, webhook, today)


def _tell_of_holds(depot: Depot, webhook: Webhook, today: DayAvailability) -> None:
    told, ready = set(webhook.held_vehicles), today.ready_vehicles
    standings = {standing.vehicle_id: standing for standing in today.standings}
    newly_held = {pk for pk, standing in standings.items() if standing.state == "held"} - told
    # One that goes from a hold into the workshop is ready only when it comes out.
    freed = told & ready.keys()
    for pk in sorted(newly_held | freed):
        event = Event.VEHICLE_READY if pk in freed else Event.VEHICLE_HELD
        if webhook.wants(event):
            data = {"vehicle": today.in_service[pk], "date": today.day, **_state(standings.get(pk))}
            store(depot, [webhook], event, data, f"vehicle:{pk}")
    if newly_held or freed:
        webhook.held_vehicles = sorted((told | newly_held) - freed)
        webhook.save(update_fields=["held_vehicles"])


def _state(standing: Standing | None) -> dict[str, Any]:
    if standing is None:
        return {"state": "ready", "reasons": []}
    reasons = [{"cause": each.cause, "since": each.since, "text": each.text} for each in standing.obstacles]
    return {"state": standing.state, "reasons": reasons}


def _announce_orders(batch: Batch) -> None:
    """A released order is announced again when it moves to another day."""
    changed = [
        pk
        for kind in ORDER_KINDS
        for pk, (before, after) in batch.written(kind).items()
        if any(before.get(key) != after.get(key) for key in ("status", "day"))
    ]
    with _words_of_installation(batch.depot):
        for pk, order in describe_orders(batch.depot, changed).items():
            if event := ORDER_EVENTS.get(order["status"]):
                emit(batch.depot, event, order, f"order:{pk}")


@contextmanager
def _words_of_installation(depot: Depot) -> Iterator[None]:
    """A message reads the same whoever caused it."""
    with translation.override(settings.LANGUAGE_CODE), timezone.override(depot.zone):
        yield
