"""From an empty installation to a printed schedule, in the browser alone."""

from datetime import date, timedelta

import pytest
from playwright.sync_api import expect

VEHICLES = "Fleet number\n101\n102\n103\n"
PATIENCE = 60_000


def incident_log():
    rows = (
        f"{101 + day % 2};{date.today() - timedelta(day):%d.%m.%Y};Traction motor;{kind}"
        for day, kind in zip(range(5, 300, 7), ["failure", "fault", "fault"] * 20, strict=False)
    )
    return "\n".join(["Vehicle;Date;Equipment;Kind", *rows])


def load(page, link, text):
    page.get_by_role("link", name=link).click()
    page.set_input_files("#files", {"name": "list.csv", "mimeType": "text/csv", "buffer": text.encode()})
    for _ in range(2):
        page.get_by_role("button", name="Continue").click()
    page.get_by_role("button", name="Load the file").click(timeout=PATIENCE)
    page.get_by_role("link", name="What to load next").click(timeout=PATIENCE)


@pytest.mark.browser
def test_a_planner_reaches_a_printed_schedule(depot, page, log_in, sweep):
    log_in("planner")
    page.get_by_role("link", name="Open the settings").click()
    page.get_by_label("Name", exact=True).fill("North depot")
    page.get_by_label("Time zone").fill("Europe/Vilnius")
    page.get_by_role("button", name="Save").click()
    load(page, "Import vehicles", VEHICLES)
    page.get_by_role("button", name="Take the 24 trolleybus equipment types").click()
    load(page, "Import the log", incident_log())
    expect(page.get_by_role("link", name="The service log")).to_be_visible(timeout=PATIENCE)

    page.get_by_role("link", name="Open the plan").click()
    up_to_date = page.locator("main:not(:has(#freshness))")
    expect(up_to_date.get_by_text("What the plan buys")).to_be_visible(timeout=PATIENCE)
    page.wait_for_load_state()
    page.keyboard.press("/")
    page.keyboard.type("102\n")
    page.get_by_role("link", name="Printable schedule").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Maintenance schedule of vehicle 102")
    page.emulate_media(media="print")
    expect(page.get_by_role("navigation")).to_be_hidden()
    expect(page.get_by_role("main")).to_contain_text("North depot")
    expect(page.get_by_role("row").filter(has_text="Traction motor").first).to_contain_text("Inspection")
    assert page.pdf().startswith(b"%PDF")
