import json

import pytest
from django.test import Client

from depot.accounts.tokens import issue_token
from fleet.access import Role


class Api:
    """A client with a token. Paths are relative to /api/v1/; a body that is not bytes is sent as JSON."""

    def __init__(self, secret):
        self.secret = secret
        self.client = Client(headers={"Authorization": f"Bearer {secret}"})

    def send(self, method, path, body=b"", key=None, content_type="application/json"):
        url = path if path.startswith(("/", "http")) else f"/api/v1/{path}"
        data = body if isinstance(body, bytes) else json.dumps(body)
        return self.client.generic(
            method, url, data, content_type, headers={"Idempotency-Key": key} if key else {}
        )

    def post(self, path, body=b"", **options):
        return self.send("POST", path, body, **options)

    def get(self, path):
        response = self.send("GET", path)
        assert response.status_code == 200, response.content
        return response.json()

    def all(self, path):
        results = []
        while path:
            page = self.get(path)
            results += page["results"]
            path = page["next"]
        return results


@pytest.fixture
def api_as(depot):
    return lambda role, of=depot: Api(issue_token(of, f"{role} system", Role(role), "test"))


@pytest.fixture
def api(api_as):
    return api_as("planner")


@pytest.fixture
def catalogue(write):
    write("vehicles", {"number": "0101"}, {"number": "102"})
    write("equipment", {"code": "TM", "name": "Traction motor"}, {"code": "DOOR", "name": "Doors"})
    write("parameters", {"code": "R", "equipment": "TM", "nominal": 10, "lower_limit": 1})
