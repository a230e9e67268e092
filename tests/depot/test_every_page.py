"""Every page that links lead to, in both languages, on a desk and on a phone."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe

from depot.benchmarks.scale.pages import find_pages

LEAKS = re.compile(r"\b(nan|NaN|inf|Infinity|undefined|null)\b|\bNone\b(?!\.| [a-z])|%\(\w+\)|\{\{|\{%")
AXE = Axe().axe_script
# Rules whose faults are always slighter are not run.
SERIOUS_FAULTS = """async () => {
  const serious = ({impact}) => !["minor", "moderate"].includes(impact);
  const rules = Object.fromEntries(
    axe._audit.rules.filter((rule) => !serious(rule)).map((rule) => [rule.id, {enabled: false}]));
  const {violations} = await axe.run({rules, resultTypes: ["violations"], selectors: false});
  return violations.filter(serious).map((fault) => [fault.id, fault.nodes[0].html]);
}"""
# One call, since each costs about as much as the page.
ONCE_DRAWN = """async () => {
  for (let tries = 0; document.querySelector(".chart:not(:has(svg))"); tries++) {
    if (tries > 1000) throw new Error("A chart was not drawn");
    await new Promise((resolve) => setTimeout(resolve, 30));
  }
  const {lang, scrollWidth} = document.documentElement;
  return [lang, scrollWidth, document.querySelector("main").innerText];
}"""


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
    page.evaluate(AXE)
    return [tuple(fault) for fault in page.evaluate(SERIOUS_FAULTS)]


@pytest.mark.browser
@pytest.mark.parametrize(("language", "width"), [("en", 1440), ("ru", 390)])
def test_every_page_opens_whole(live_server, pages, page, log_in, language, width):
    log_in("admin")
    page.set_extra_http_headers({"Accept-Language": language})
    page.set_viewport_size({"width": width, "height": 900})
    problems = []
    for url in pages.values():
        assert page.goto(url).status == 200, url
        if url.startswith("/api/"):
            continue  # Swagger UI's own page, which is in English alone
        shown_in, shown_width, text = page.evaluate(ONCE_DRAWN)
        assert shown_in == language
        if leak := LEAKS.search(text):
            problems.append((url, leak[0]))
        if shown_width > width:
            problems.append((url, "scrolls sideways"))
        if language == "en":
            problems += [(url, fault) for fault in serious_faults(page)]
    assert problems == []
    page.set_content("<html lang=en><title>No label</title><input>")
    assert serious_faults(page) == [("label", "<input>")]


def test_every_page_opens_on_an_empty_depot(client_as):
    admin = client_as("admin")
    statuses = {url: admin.get(url, follow=True).status_code for url in find_pages(admin).values()}
    assert len(statuses) > 20
    assert {url: status for url, status in statuses.items() if status != 200} == {}
