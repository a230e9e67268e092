from typing import Any

from django.apps import AppConfig


class DeliveriesConfig(AppConfig):
    name = "depot.operation.deliveries"

    def ready(self) -> None:
        from fleet.records.batch import batch_ending

        batch_ending.connect(_announce)


def _announce(batch: Any, **signal: Any) -> None:
    # Imported late: it loads the planner, which most commands never need.
    if batch.depot.webhooks.exists():
        from depot.operation.deliveries.events import announce_batch

        announce_batch(batch)
