"""Every page that links lead to, in both languages, on a desk and on a phone."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe

from depot.benchmarks.scale.pages import find_pages

LEAKS = re.compile(r"\b(nan|NaN|inf|Infinity|undefined|null)\b|\bNone\b(?!\.| [a-z])|%\(\w+\)|\{\{|\{%")


@pytest.fixture
def pages(demo, client_as):
    found = find_pages(client_as("admin"))
    assert {
        "today",
        "plan",
        "vehicle",
        "equipment-type",
        "accuracy",
        "availability",
        "import",
    } <= found.keys()
    return found


def serious_faults(page):
    options = {"resultTypes": ["violations"]}
    violations = Axe().run(page, options=options).response["violations"]
    return [(v["id"], v["nodes"][0]["html"]) for v in violations if v["impact"] in ("serious", "critical")]


@pytest.mark.browser
@pytest.mark.parametrize(("language", "width"), [("en", 1440), ("ru", 390)])
def test_every_page_opens_whole(live_server, pages, page, log_in, language, width):
    log_in("admin")
    page.set_extra_http_headers({"Accept-Language": language})
    page.set_viewport_size({"width": width, "height": 900})
    problems = []
    for url in pages.values():
        assert page.goto(url).status == 200, url
        page.wait_for_function(
            "() => [...document.querySelectorAll('.chart')].every(c => c.querySelector('svg'))"
        )
        if url.startswith("/api/"):
            continue  # Swagger UI's own page, which is in English alone
        assert page.get_attribute("html", "lang") == language
        if leak := LEAKS.search(page.inner_text("main")):
            problems.append((url, leak[0]))
        if page.evaluate("document.documentElement.scrollWidth") > width:
            problems.append((url, "scrolls sideways"))
        if language == "en":
            problems += [(url, fault) for fault in serious_faults(page)]
    assert problems == []


def test_every_page_opens_on_an_empty_depot(client_as):
    admin = client_as("admin")
    statuses = {url: admin.get(url, follow=True).status_code for url in find_pages(admin).values()}
    assert len(statuses) > 20
    assert {url: status for url, status in statuses.items() if status != 200} == {}
