import logging
import shutil
import ssl
import subprocess
from datetime import timedelta
from itertools import pairwise

import httpx
import pytest
from django.utils import timezone
from standardwebhooks import WebhookVerificationError

from depot.operation.deliveries import posting, webhooks
from depot.operation.deliveries.courier import delivering
from depot.operation.deliveries.models import Delivery, Webhook
from depot.operation.deliveries.outbox import Event, emit
from depot.operation.deliveries.sending import send_due
from depot.operation.deliveries.signing import new_secret
from fleet.errors import Refused
from tests.depot.operation.processes import wait_for


def outcome(webhook):
    webhooks.send_test(webhook)
    send_due(webhook.pk)
    delivery = webhook.deliveries.order_by("pk").first()
    return delivery.failure, delivery.status_code


def test_the_specifications_library_verifies_a_message(depot, webhook, receiver):
    emit(depot, Event.ALERT_FORETELLS, {"vehicle": "Ж-7 \u2028"})
    send_due(webhook.pk)
    send_due(webhook.pk)
    (message,) = receiver.messages
    body = message.verified(webhook.secret)
    assert list(body) == ["type", "timestamp", "data"]
    assert (body["type"], body["data"]) == ("alert.foretells", {"depot": "main", "vehicle": "Ж-7 \u2028"})
    with pytest.raises(WebhookVerificationError):
        message.verified(new_secret())


def test_pauses_grow_under_one_id_until_it_is_given_up_and_it_can_be_resent(webhook, receiver, wait):
    receiver.status, pauses = 503, []
    webhooks.send_test(webhook)
    for _ in range(25):
        send_due(webhook.pk)
        send_due(webhook.pk)
        delivery = Delivery.objects.get()
        pauses.append((delivery.due_at - delivery.tried_at).total_seconds())
        wait(seconds=pauses[-1])
    assert len(receiver.messages) == 25
    assert pauses[0] < 3 and pauses[-1] == 600 and all(b > a or b == 600 for a, b in pairwise(pauses))
    wait(days=7)
    send_due(webhook.pk)
    assert webhooks.with_tallies(webhook.depot).values_list("waiting", "given_up").get() == (0, 1)
    receiver.status = 200
    webhooks.resend(webhooks.undelivered(webhook))
    send_due(webhook.pk)
    assert not webhooks.undelivered(webhook).exists()
    assert {message.id for message in receiver.messages} == {delivery.message_id}


def test_a_vehicles_messages_keep_their_order_and_hold_up_no_others(depot, webhook, receiver):
    receiver.status = 500
    emit(depot, Event.VEHICLE_HELD, {}, "vehicle:1")
    send_due(webhook.pk)
    receiver.status = 204
    emit(depot, Event.ORDER_CLOSED, {}, "order:1")
    emit(depot, Event.VEHICLE_READY, {}, "vehicle:1")
    send_due(webhook.pk)
    assert [message.event for message in receiver.messages[1:]] == [
        "order.closed",
        "vehicle.held",
        "vehicle.ready",
    ]


def test_a_redirect_is_not_followed(webhook, receiver, new_receiver):
    elsewhere = new_receiver().start()
    receiver.status, receiver.headers = 307, {"Location": elsewhere.url}
    assert outcome(webhook) == ("redirect", 307)
    assert elsewhere.messages == []


def test_the_address_is_judged_again_at_delivery(webhook, receiver):
    Webhook.objects.update(loopback_allowed=False)
    assert outcome(webhook) == ("address", None)
    assert receiver.messages == []


def test_a_silent_receiver_times_out(webhook, receiver, monkeypatch):
    monkeypatch.setattr(posting, "TIMEOUT", httpx.Timeout(0.05))
    receiver.may_answer.clear()
    assert outcome(webhook) == ("timeout", None)


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl is not installed")
def test_https_checks_the_certificate_against_the_name(depot, new_receiver, tmp_path, monkeypatch):
    making = "req -x509 -newkey ed25519 -nodes -subj /CN=test -addext subjectAltName=DNS:localhost"
    subprocess.run(["openssl", *making.split(), "-out", "c", "-keyout", "k"], cwd=tmp_path, check=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(tmp_path / "c", tmp_path / "k")
    receiver = new_receiver(tls=tls).start()
    monkeypatch.setattr(posting, "_allowed_addresses", lambda *url: ["127.0.0.1"])

    def sent_to(host, path):
        url = f"https://{host}:{receiver.port}/{path}"
        return outcome(webhooks.add_webhook(depot, url, "test", loopback_allowed=True))

    assert sent_to("localhost", "unknown-issuer") == ("certificate", None)
    monkeypatch.setattr(
        posting, "_trusted_issuers", lambda: ssl.create_default_context(cafile=tmp_path / "c")
    )
    assert sent_to("127.0.0.1", "other-name") == ("certificate", None)
    assert sent_to("localhost", "good") == ("", 204)
    assert [message.headers["host"] for message in receiver.messages] == [f"localhost:{receiver.port}"]


def test_after_a_rotation_both_secrets_work_for_a_day(webhook, receiver, wait):
    old, new = webhook.secret, webhooks.rotate_secret(webhook, "test", "")
    with pytest.raises(Refused, match="after you opened the page"):
        webhooks.rotate_secret(webhook, "test", "")
    outcome(webhook)
    wait(hours=24)
    outcome(webhook)
    first, second = receiver.messages
    assert first.verified(old) == first.verified(new) and second.verified(new)
    with pytest.raises(WebhookVerificationError):
        second.verified(old)


def test_no_log_holds_a_secret_or_a_path(depot, new_receiver, caplog):
    receiver = new_receiver()
    webhook = webhooks.add_webhook(depot, f"{receiver.url}/key-in-path", "test", loopback_allowed=True)
    with caplog.at_level(logging.DEBUG), caplog.at_level(logging.DEBUG, "depot"):
        assert outcome(webhook) == ("connection", None)
        receiver.start()
        assert outcome(webhook) == ("", 204)
    assert "will be tried again" in caplog.text
    assert webhook.secret[6:] not in caplog.text and "key-in-path" not in caplog.text


def test_old_messages_are_forgotten_once_they_no_longer_wait(webhook):
    outcome(webhook)
    old = Delivery.objects.get()
    Delivery.objects.update(queued_at=timezone.now() - timedelta(31))
    outcome(webhook)
    assert Delivery.objects.get() != old


def test_a_hanging_receiver_delays_no_other_and_two_couriers_send_once(transactional_db, depot, new_receiver):
    hanging, sound = new_receiver().start(), new_receiver().start()
    hanging.may_answer.clear()
    for receiver in (hanging, sound):
        webhooks.add_webhook(depot, receiver.url, "test", loopback_allowed=True)
    with delivering(), delivering():
        for number in range(5):
            emit(depot, Event.ORDER_CLOSED, {}, f"order:{number}")
        wait_for(lambda: len(sound.messages) == 5, "the sound receiver's messages")
        assert not Delivery.objects.filter(webhook__url=hanging.url, attempts__gt=0).exists()
        hanging.may_answer.set()
        wait_for(lambda: not Delivery.objects.exclude(due_at=None).exists(), "the rest")
    assert (len(hanging.messages), len(sound.messages)) == (5, 5)
