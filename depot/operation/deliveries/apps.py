from typing import Any

from django.apps import AppConfig

from fleet.compiled import of_depot


class DeliveriesConfig(AppConfig):
    name = "depot.operation.deliveries"

    def ready(self) -> None:
        from fleet.records.batch import batch_ending

        batch_ending.connect(_announce)


def _announce(batch: Any, **signal: Any) -> None:
    if of_depot(batch.depot.pk, model=batch.depot.webhooks.model, columns=("pk",)):
        # Imported late: it loads the planner, which most commands never need.
        from depot.operation.deliveries.events import announce_batch

        announce_batch(batch)
