from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F
from django.test import Client

from fleet.models import Depot, Vehicle
from tests.conftest import PASSWORD


def attempt(username, password, address="127.0.0.1"):
    return (
        Client(REMOTE_ADDR=address).post("/login/", {"username": username, "password": password}).status_code
    )


def lock_out(username):
    assert [attempt(username, "wrong") for _ in range(5)] == [200, 200, 200, 200, 429]


def test_a_lockout_holds_one_login_at_one_address_for_a_time(member):
    careless, colleague = member("viewer").username, member("planner").username
    lock_out(careless)
    assert attempt(careless, PASSWORD) == 429
    assert attempt(colleague, PASSWORD) == 302
    assert attempt(careless, PASSWORD) == 429
    assert attempt(careless, PASSWORD, address="127.0.0.2") == 302
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert attempt(careless, PASSWORD) == 302


def test_a_reset_ends_the_lockout_the_old_password_and_the_sessions(member, client_as, command):
    name, session = member("viewer").username, client_as("viewer")
    lock_out(name)
    password = command("user", name, "--reset-password").strip()
    assert (attempt(name, PASSWORD), attempt(name, password)) == (200, 302)
    assert session.get("/account/").status_code == 302


@pytest.mark.parametrize("username", ["", "a\0b", "x" * 5000, "nobody"])
def test_an_odd_login_is_only_wrong(db, username):
    assert attempt(username, "wrong") == 200


def test_a_person_changes_their_password_and_stays_logged_in(client_as):
    client, other_device = client_as("viewer"), client_as("viewer")

    def change(old, new):
        fields = {"old_password": old, "new_password1": new, "new_password2": new}
        return client.post("/account/", fields).status_code

    assert (
        change("wrong", "tram and trolley")
        == change(PASSWORD, "short")
        == change(PASSWORD, "qwertyuiop")
        == 200
    )
    assert change(PASSWORD, "tram and trolley") == 302
    assert (client.get("/account/").status_code, other_device.get("/account/").status_code) == (200, 302)
    assert attempt("viewer-main", "tram and trolley") == 302


def test_the_language_follows_the_person_and_not_the_browser(client_as):
    def language(client, browser):
        return client.get("/account/", headers={"Accept-Language": browser})["Content-Language"]

    client = client_as("viewer")
    assert b"model-made" in client.get("/account/").content
    client.post("/account/", {"language": "ru"})
    assert (language(client_as("viewer"), "en"), language(client_as("planner"), "en")) == ("ru", "en")
    assert client.post("/account/", {"language": "xx"}).status_code == 200
    client.post("/account/", {"language": ""})
    assert (language(client, "en"), language(client, "ru")) == ("en", "ru")


def test_the_depot_is_remembered_and_a_form_of_the_last_one_is_not_stored(member, depot):
    user, north = member("planner"), Depot.objects.create(code="north")
    north.memberships.create(user=user, role="admin")
    client = Client(enforce_csrf_checks=True)
    client.force_login(user)
    old_tab = {"csrfmiddlewaretoken": str(client.get("/account/").context["csrf_token"])}
    assert client.post(f"/depots/{north.pk}/switch/", old_tab).status_code == 302
    assert client.post("/records/vehicles/add/", old_tab | {"number": "1"}).status_code == 403
    assert not Vehicle.objects.exists()
    next_day = Client()
    next_day.post("/login/", {"username": user.username, "password": PASSWORD})
    request = next_day.get("/account/").wsgi_request
    assert (request.depot, request.role) == (north, "admin")


def test_a_fragment_reloads_the_page_once_the_session_is_over(client, db):
    assert client.get("/account/", headers={"HX-Request": "true"})["HX-Refresh"] == "true"


@pytest.mark.parametrize(("behind_proxy", "status"), [(False, 429), (True, 302)])
def test_a_forwarded_address_counts_only_behind_the_proxy(member, settings, behind_proxy, status):
    settings.DEPOT_HTTPS = behind_proxy
    login = {"username": member("viewer").username, "password": "wrong"}
    for number in range(5):
        response = Client().post(
            "/login/", login, headers={"X-Forwarded-For": f"127.0.1.{number}, 127.0.0.5"}
        )
    assert response.status_code == 429
    elsewhere = Client().post(
        "/login/", login | {"password": PASSWORD}, headers={"X-Forwarded-For": "127.0.0.6"}
    )
    assert elsewhere.status_code == status
