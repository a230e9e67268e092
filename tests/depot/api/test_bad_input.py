import json

import pytest
from django.db import OperationalError

from fleet.models import Change

pytestmark = pytest.mark.usefixtures("catalogue")

GOOD = {"vehicle": "102", "parameter": "R", "date": "2025-03-01", "value": 5}


def with_value(text):
    return json.dumps(GOOD | {"value": "@"}).replace('"@"', text).encode()


def refusal(response, status=400):
    assert (response.status_code, response["Content-Type"]) == (status, "application/problem+json")
    assert response.json()["status"] == status
    assert not Change.objects.filter(source="api").exists()
    return response.json()


BODIES = {
    "line 1, column 13": b'{"vehicle": }',
    "UTF-8": '{"vehicle": "трамвай"}'.encode("cp1251"),
    "no NaN": with_value("NaN"),
    "no -Infinity": with_value("-Infinity"),
    "finite": with_value("1e999"),
    "too many digits": with_value("9" * 5000),
    "Not a number": with_value("9" * 400),
    "too deeply": b"[" * 100_000,
    "single value": with_value("[" * 300 + "]" * 300),
    "twice": with_value('1, "value": 2'),
    "Expected an object": b"null",
    "vehicle: ": b"",
    "\ud800: Not known": b'{"\\ud800": 1}',
}


@pytest.mark.parametrize(("cause", "body"), BODIES.items(), ids=map(ascii, BODIES))
def test_a_bad_body_is_told_its_cause(api, cause, body):
    assert cause in refusal(api.post("readings/", body))["detail"]


def test_a_value_of_the_wrong_type_is_named(api):
    wrong = [
        *(("value", value) for value in (True, "five", "nan", {}, [5], None)),
        *(("vehicle", value) for value in (1.5, False, "a\0b", "\ud800", "1" * 41)),
        *(("date", value) for value in (20250301, "01/03/2025", "0001-01-01T00:00+23:00", "2199-01-01")),
        *(("time", value) for value in (830, "25:00")),
        ("position", 1.5),
        ("confirmed", "perhaps"),
        ("id", 1.5),
    ]
    problem = refusal(api.post("readings/", [GOOD | {field: value} for field, value in wrong]))
    assert [error["field"] for error in problem["errors"]] == [field for field, _value in wrong]


def test_what_is_past_a_limit_is_refused(api):
    assert "10000" in refusal(api.post("readings/", [{}] * 10_001), 413)["detail"]
    # Refused before the parser comes to the missing end.
    refusal(api.post("readings/", b"[" + b"{}," * 200_000), 413)
    assert "16 MB" in refusal(api.post("readings/", b" " * (16 << 20) + b"[]"), 413)["detail"]
    refusal(api.post("readings/", GOOD, key="k" * 256))
    refusal(api.client.generic("POST", "/api/v1/readings/", headers={"Transfer-Encoding": "chunked"}), 411)


def test_a_bad_route_method_or_media_type_is_a_problem_too(api):
    assert "slash" in refusal(api.post("readings", GOOD), 404)["detail"]
    refusal(api.send("GET", "reports/none-such/"), 404)
    refusal(api.send("GET", "readings/a%00b/"), 404)
    refusal(api.send("GET", f"readings/~{'9' * 30}/"), 404)
    refusal(api.send("GET", "readings/a%0Ab/"), 404)
    refusal(api.send("GET", f"readings/?{'a=1&' * 20_000}"))
    assert "ALLOWED_HOSTS" in refusal(api.client.get("/api/v1/", headers={"Host": "other.invalid"}))["detail"]
    refusal(api.send("DELETE", "readings/"), 405)
    refusal(api.post("readings/", b"vehicle=102", content_type="application/x-www-form-urlencoded"), 415)


@pytest.mark.parametrize(
    "query",
    ["vehical=102", "vehicle=1&vehicle=2", "vehicle=%00", "page=0", "page_size=10001", "date=2025-13-01"],
)
def test_a_filter_that_cannot_be_applied_is_not_ignored(api, query):
    assert refusal(api.send("GET", f"readings/?{query}"))["errors"][0]["field"] == query.partition("=")[0]


def test_a_lost_database_asks_for_a_retry(api, monkeypatch):
    def lost(*args):
        raise OperationalError("server closed the connection")

    monkeypatch.setattr("fleet.records.Writer.write", lost)
    response = api.post("readings/", GOOD)
    refusal(response, 503)
    assert response["Retry-After"]
