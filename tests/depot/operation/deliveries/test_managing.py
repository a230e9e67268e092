import re

import pytest
from django.core.management import CommandError

from depot.operation.deliveries.models import Webhook
from depot.operation.deliveries.sending import send_due


def test_the_command_adds_lists_and_removes(depot, command, receiver):
    assert re.fullmatch(r"whsec_[A-Za-z0-9+/]{43}=\n", command("webhook", "add", receiver.url))
    command("webhook", "add", f"{receiver.url}/2", "--event", "order.closed")
    with pytest.raises(CommandError, match="already"):
        command("webhook", "add", receiver.url)
    lines = [line.split("\t") for line in command("webhook", "list").splitlines()]
    assert [line[1:3] for line in lines] == [[receiver.url, "*"], [f"{receiver.url}/2", "order.closed"]]
    assert "whsec_" not in command.output
    command("webhook", "remove", receiver.url)
    command("webhook", "remove", lines[1][0])
    assert command("webhook", "list") == ""
    for call, status in ((["remove", receiver.url], 1), (["add"], 2), (["list", "x"], 2)):
        with pytest.raises(CommandError) as failure:
            command("webhook", *call)
        assert failure.value.returncode == status


def test_the_page_refuses_the_server_itself(client_as, receiver):
    answer = client_as("admin").post("/webhooks/", {"url": receiver.url, "events": "order.closed"})
    assert "depot webhook add" in answer.text and not Webhook.objects.exists()


def test_a_secret_is_shown_once(client_as):
    admin = client_as("admin")
    answer = admin.post("/webhooks/", {"url": "https://control.invalid/k", "events": "order.closed"})
    webhook = Webhook.objects.get()
    assert webhook.secret in answer.text and not webhook.loopback_allowed
    rotated = admin.post(f"/webhooks/{webhook.pk}/", {"action": "rotate"})
    assert webhook.secret not in rotated.text and Webhook.objects.get().secret in rotated.text
    pages = [admin.get(url).text for url in ("/webhooks/", f"/webhooks/{webhook.pk}/", "/people/")]
    assert all("control.invalid" in page and "whsec_" not in page for page in pages)


def test_an_admin_tests_sees_the_failure_resends_and_removes(client_as, webhook, receiver):
    admin, url = client_as("admin"), f"/webhooks/{webhook.pk}/"
    receiver.status = 401
    admin.post(url, {"action": "test"})
    send_due(webhook.pk)
    assert all(text in admin.get(f"{url}?undelivered").text for text in ("HTTP 401", "Waiting: 1"))
    receiver.status = 200
    admin.post(f"{url}resend/{webhook.deliveries.get().pk}/")
    send_due(webhook.pk)
    assert all(text in admin.get(url).text for text in ("Delivered", "Attempts: 2", receiver.messages[0].id))
    admin.post(url, {"action": "remove"})
    assert admin.get(url).status_code == 404
