import json
from pathlib import Path

import pytest
import yaml
from drf_spectacular.validation import validate_schema

COMMITTED = Path(__file__).parents[3] / "docs" / "openapi.yaml"


def test_the_committed_schema_is_the_served_one(client):
    served = client.get("/api/schema/?format=yaml").text
    advice = "The API has changed. If that is meant, run: depot spectacular --file docs/openapi.yaml"
    assert served.splitlines() == COMMITTED.read_text(encoding="utf-8").splitlines(), advice
    document = json.loads(client.get("/api/schema/").text)
    assert document == yaml.load(served, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    validate_schema(document)


def test_the_schemas_examples_are_accepted(client, api):
    paths = client.get("/api/schema/").json()["paths"]
    posts = {path: item["post"] for path, item in paths.items() if "post" in item and "visits" not in path}
    answers = [
        api.post(path, post["requestBody"]["content"]["application/json"]["example"])
        for path, post in posts.items()
    ]
    assert [answer.status_code for answer in answers] == [201] * len(posts)
    assert len(posts) >= 10


@pytest.mark.browser
def test_the_browser_sends_a_request_with_a_token(page, api):
    page.goto("/api/docs/")
    page.get_by_role("button", name="Authorize").click()
    page.locator(".modal-ux input").fill(api.secret)
    page.locator(".modal-ux button.authorize").click()
    page.locator(".modal-ux button.btn-done").click()
    # A click, since headless Chromium can stop drawing on a page opened by a deep link.
    page.locator("#operations-depot-readIndex .opblock-summary-control").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    assert "planner system" in page.locator(".live-responses-table").inner_text()
