"""What a client sees of a stored installation, through routes that every release has."""

from django.test import Client

PASSWORD = "the password of a test"
TOKEN = "dp_the-token-of-a-test"
KINDS = (
    *("models", "vehicles", "equipment", "fitments", "parameters"),
    *("incidents", "services", "odometer", "readings"),
)
# Sent once before the release was stored, so that sending it again gets the stored answer.
RETRIED = {"vehicle": "1001", "date": "2025-09-30T23:00", "odometer": 900_000, "id": "retried"}


def call(method, route, body=None, **headers):
    client = Client(headers={"Authorization": f"Bearer {TOKEN}", "Host": "localhost", **headers})
    response = getattr(client, method)(f"/api/v1/{route}", body or {}, content_type="application/json")
    assert response.status_code < 300, (route, response.content)
    return response


def rows(route):
    return call("get", f"{route}{'&' if '?' in route else '?'}page_size=10000").json()["results"]


def records():
    """But for revisions, which an undo raises."""
    return {kind: [_without(row, "revision") for row in rows(f"{kind}/")] for kind in KINDS}


def orders():
    """But for the jobs' reasons, whose wording may change."""
    found = rows("visits/?changed_since=0")
    return [order | {"jobs": [_without(job, "reason") for job in order["jobs"]]} for order in found]


def open_repairs():
    """The holds that follow from the records alone."""
    [today] = rows("availability/?date=2025-10-01")
    return [
        {"vehicle": each["vehicle"], "cause": reason["cause"], "since": reason["since"]}
        for each in today["exceptions"]
        for reason in each["reasons"]
        if reason["cause"] in ("failure", "fault")
    ]


def figures():
    """Those that follow from the records alone. The others may change as the methods improve."""
    keys = {"rates": ("equipment", "faults", "failures", "exposure_years"), "mileage": ("vehicle", "km")}
    return {
        name: [{key: row[key] for key in keys[name]} for row in rows(f"reports/{name}/")] for name in keys
    }


def feed():
    return [_without(entry, "record") for entry in rows("changes/")]


def retry():
    return call("post", "odometer/", RETRIED, **{"Idempotency-Key": "once"})


def _without(row, key):
    return {name: value for name, value in row.items() if name != key}
