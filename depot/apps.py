from django.apps import AppConfig
from django.conf import settings
from django.core import checks

from fleet import background


class DepotConfig(AppConfig):
    name = "depot"

    def ready(self) -> None:
        from depot.operation.alerts.waking import note_news
        from depot.operation.checks import check_deployment, check_settings
        from fleet.records.batch import depot_changed
        from fleet.records.stream import alerts_streamed

        alerts_streamed.connect(note_news)
        checks.register(check_settings)
        checks.register(check_deployment, deploy=True)
        if settings.REDIS_URL:
            from depot.operation.broker import as_task, hasten, hasten_delivery
            from depot.operation.deliveries.outbox import message_queued

            background.runner = as_task
            depot_changed.connect(hasten)
            message_queued.connect(hasten_delivery)
