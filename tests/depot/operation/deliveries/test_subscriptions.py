import re
from datetime import UTC, datetime, time
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller
from django.core.exceptions import ImproperlyConfigured
from django.test import Client
from django.utils import timezone
from icalendar import Calendar

from depot import environment
from depot.accounts.models import Membership
from depot.operation.deliveries.digests import next_time, send_digests
from depot.operation.deliveries.models import Digest
from fleet.models import Depot
from tests.depot.operation.processes import free_port

PAGE = "/account/subscriptions/"
WISH = {"action": "subscribe", "address": "me@depot.invalid", "at": "05:00"}


class Mailbox(list):
    answer = "250 OK"

    async def handle_DATA(self, server, session, envelope):
        if self.answer == "250 OK":
            self.append(message_from_bytes(envelope.content, policy=policy.default))
        return self.answer


@pytest.fixture
def mailbox(settings):
    mailbox = Mailbox()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()
    server = Controller(mailbox, "127.0.0.1", settings.EMAIL_PORT, server_hostname="test")
    server.start()
    yield mailbox
    server.stop()


def test_the_digest_comes_once_a_day_to_those_who_chose_it(yard, client_as, member, mailbox, wait):
    yard.set(name="North\nyard", as_of=yard.day(0))
    yard.add_overdue_vehicle()
    member("planner")
    viewer = client_as("viewer")
    viewer.post(PAGE, WISH)
    send_digests()
    assert mailbox == []
    wait(days=3)
    send_digests()
    send_digests()
    (mail,) = mailbox
    assert mail["To"] == "me@depot.invalid"
    assert re.fullmatch(r"North yard, .*: 3 of 5 vehicles can go out", mail["Subject"])
    text = "\n".join(mail.get_content().splitlines())
    assert "Held vehicles: 1\n- 105: Brakes: safety work is overdue." in text
    assert "Overdue work: 1\n- 105: Brakes; Door drive" in text
    viewer.post(PAGE, {"action": "unsubscribe"})
    wait(days=1)
    send_digests()
    assert len(mailbox) == 1


def test_a_refused_digest_is_tried_again_in_the_readers_language(yard, client_as, mailbox, wait):
    yard.set(as_of=yard.day(0))
    viewer, mailbox.answer = client_as("viewer"), "451 Later"
    viewer.post(PAGE, WISH)
    viewer.post(PAGE, {"action": "send"}, headers={"Accept-Language": "ru"})
    send_digests()
    assert "did not take the last digest" in viewer.get(PAGE).text
    mailbox.answer = "250 OK"
    wait(minutes=5)
    send_digests()
    assert re.search("[а-я]", mailbox[0].get_content()) and not Digest.objects.get().failing


def test_a_digest_waits_a_little_for_the_days_plan_and_then_says_that_it_is_old(
    yard, client_as, mailbox, wait
):
    client_as("viewer").post(PAGE, WISH)
    yard.set(as_of=yard.day(5))
    Digest.objects.update(due_at=timezone.now())
    send_digests()
    assert mailbox == []
    wait(minutes=10)
    send_digests()
    assert "The plan is out of date" in mailbox[0].get_content()


def test_the_hour_is_the_depots_across_a_change_of_clocks(monkeypatch):
    monkeypatch.setattr(timezone, "now", lambda: datetime(2026, 10, 31, 9, 0, 1, tzinfo=UTC))
    assert next_time(Depot(time_zone="America/Toronto"), time(5)) == datetime(2026, 11, 1, 10, tzinfo=UTC)


def test_the_page_says_when_no_mail_can_be_sent(client_as):
    answer = client_as("viewer").post(PAGE, WISH | {"address": "nobody"})
    assert "EMAIL_URL" in answer.text and "valid email" in answer.text and not Digest.objects.exists()


def test_the_mail_server_is_named_by_one_variable(monkeypatch):
    monkeypatch.setenv("EMAIL_URL", "smtp+tls://me%40a.invalid:p%2Fw@mail.invalid")
    assert environment.mail() == ("mail.invalid", 587, "me@a.invalid", "p/w", True, False)
    for url in ("mail.invalid", "smtp://me:hush/word@mail.invalid", "smtp://mail.invalid:x"):
        monkeypatch.setenv("EMAIL_URL", url)
        with pytest.raises(ImproperlyConfigured, match="EMAIL_URL must look like") as failure:
            environment.mail()
        assert "hush" not in str(failure.value)


def calendar_address(client):
    return re.search(r'id="secret">(.*?)<', client.post(PAGE, {"action": "calendar"}).text)[1]


def test_a_calendar_follows_the_plan_with_no_login(yard, client_as):
    viewer, program = client_as("viewer"), Client()
    address = calendar_address(viewer)
    first = program.get(address)
    assert {event["STATUS"] for event in Calendar.from_ical(first.content).events} == {"TENTATIVE"}
    seen = {"If-None-Match": first["ETag"]}
    assert program.get(address, headers=seen).status_code == 304
    yard.release("101", 0)
    assert b"STATUS:CONFIRMED" in program.get(address, headers=seen).content
    token = address.partition("=")[2]
    assert token not in viewer.get(PAGE).text and token not in str(Membership.objects.values().get())
    assert program.get("/api/v1/", headers={"Authorization": f"Bearer {token}"}).status_code == 401
    assert program.get("/calendar.ics").status_code == 404


@pytest.mark.parametrize(
    ("role", "action"),
    [("viewer", "revoke"), ("viewer", "calendar"), ("admin", "calendar"), ("admin", "remove")],
)
def test_a_calendar_address_is_revoked_by_its_owner_or_an_admin(client_as, role, action):
    address = calendar_address(client_as("viewer"))
    assert Client().get(address).status_code == 503
    page = PAGE if role == "viewer" else f"/people/{Membership.objects.get().pk}/"
    client_as(role).post(page, {"action": action})
    assert Client().get(address).status_code == 404
