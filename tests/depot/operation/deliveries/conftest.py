import json
from datetime import timedelta

import pytest
from django.utils import timezone

from depot.operation.deliveries.webhooks import add_webhook
from tests.depot.operation.deliveries.receiver import Receiver
from tests.depot.workshop.conftest import yard  # noqa: F401


@pytest.fixture
def new_receiver():
    made = []
    yield lambda **options: made.append(Receiver(**options)) or made[-1]
    for receiver in made:
        receiver.close()


@pytest.fixture
def receiver(new_receiver):
    return new_receiver().start()


@pytest.fixture
def webhook(depot, receiver):
    return add_webhook(depot, receiver.url, "test", loopback_allowed=True)


@pytest.fixture
def queued(webhook):
    """The type and data of each message stored since the last call, but for those of new plans."""
    seen = set()

    def queued():
        new = list(webhook.deliveries.exclude(pk__in=seen).exclude(event="plan.published").order_by("pk"))
        seen.update(delivery.pk for delivery in new)
        return [(delivery.event, json.loads(delivery.body)["data"]) for delivery in new]

    return queued


@pytest.fixture
def wait(monkeypatch):
    """wait(hours=1) puts Django's clock forward."""

    def wait(**span):
        now = timezone.now
        monkeypatch.setattr(timezone, "now", lambda: now() + timedelta(**span))

    return wait
