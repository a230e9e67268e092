import os
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from types import SimpleNamespace

import pytest
from django.utils import timezone

from depot.accounts.models import Token
from depot.accounts.usage import count_request, last_used


@pytest.mark.parametrize("header", ["", "Bearer", "Bearer dp_wrong", "Bearer é", "Basic {secret}"])
def test_a_request_without_a_good_token_is_refused(api, client_as, header):
    logged_in = client_as("admin")
    response = logged_in.get("/api/v1/", headers={"Authorization": header.format(secret=api.secret)})
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")
    assert response["Content-Type"] == "application/problem+json"


@pytest.mark.parametrize(("column", "word"), [("expires_at", "expired"), ("revoked_at", "revoked")])
def test_a_token_ends(api, column, word):
    assert api.get("")["token"]["role"] == "planner"
    Token.objects.update(**{column: timezone.now()})
    response = api.send("GET", "")
    assert response.status_code == 401 and word in response.json()["detail"]


def test_a_token_outlives_a_change_of_the_secret_key(api, settings):
    settings.SECRET_KEY = "another key altogether"
    assert api.get("")["depot"]["code"] == "main"


def test_the_rate_limit_holds_one_token_until_the_next_minute(api, api_as, settings, monkeypatch):
    assert api.send("GET", "")["RateLimit-Limit"] == "6000"
    settings.API_REQUESTS_PER_MINUTE = 2
    start = (int(timezone.now().timestamp()) // 60 + 5) * 60
    monkeypatch.setattr("depot.api.endpoint.time", SimpleNamespace(time=lambda: start + 45))
    answers = [api.send("GET", "") for _ in range(3)]
    assert [(a.status_code, a["RateLimit-Remaining"]) for a in answers] == [
        (200, "1"),
        (200, "0"),
        (429, "0"),
    ]
    assert answers[2]["Retry-After"] == "15"
    assert api_as("viewer").send("GET", "").status_code == 200
    monkeypatch.setattr("depot.api.endpoint.time", SimpleNamespace(time=lambda: start + 60))
    assert api.send("GET", "").status_code == 200
    assert last_used(Token.objects.get(role="planner")).timestamp() == start + 60


@pytest.mark.skipif(
    not hasattr(os, "fork"), reason="Only gunicorn serves with several processes, and it forks"
)
def test_processes_share_one_count(settings):
    token = Token(digest="0123456789abcdef")
    with ProcessPoolExecutor(4, get_context("fork")) as pool:
        counts = list(pool.map(count_request, [token] * 1000, [7] * 1000, chunksize=50))
    assert sorted(counts) == list(range(1, 1001))
    assert count_request(token, 9) == 1
    assert [path.name for path in (settings.DEPOT_HOME / "requests" / token.digest).iterdir()] == ["9"]
