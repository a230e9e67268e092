"""Real logs go from file to schedule: by one import command, and in the browser alone."""

import json
import re

import pytest
from playwright.sync_api import expect

from fleet.models import Incident, Service

PATIENCE = 60_000
FIRE = "cincinnati-fleet/fire.csv"
EXCAVATORS, TORONTO = "excavators/work-orders.csv", "toronto-trams/delays-2018.xlsx"
SORTED = "--word kind:PM0*=replacement --word kind:PM01=failure --word kind:*= "
SORTED += "--equipment-from OriginalShorttext --create-missing equipment"
# A screen is an address, or in an import a step: its progress bar gives way to its result unaided.
COUNT_SCREENS = """addEventListener("DOMContentLoaded", () => {
  const step = document.querySelector(".import-steps [aria-current]")?.textContent ?? "";
  sessionStorage.setItem(`screen ${location.pathname} ${step}`, "");
})"""


@pytest.mark.exhaustive
@pytest.mark.parametrize(
    ("name", "options", "as_of", "rows"),
    [(EXCAVATORS, SORTED, "2011-10-20", 2020 + 133), (TORONTO, "--skip-bad", "2019-01-01", 6968)],
    ids=["excavators", "toronto"],
)
def test_one_import_command(reference_data, depot, command, name, options, as_of, rows):
    printed = command("import", "history", reference_data / name, "--format=json", *options.split())
    assert Service.objects.count() + Incident.objects.count() + json.loads(printed)["duplicates"] == rows
    command("configure", f"as_of={as_of}")
    schedule = json.loads(command("report", "schedule", "--format", "json"))
    assert schedule
    assert all(job["reason"] and job["date"] >= as_of for job in schedule)


@pytest.fixture
def begin(depot, page, log_in, sweep):
    def begin(path):
        log_in("planner")
        page.add_init_script(COUNT_SCREENS)
        page.reload()
        page.get_by_role("link", name="Import the work history").click()
        page.set_input_files("#files", path)
        press(page, "Continue")

    return begin


def press(page, name, role="button"):
    with page.expect_navigation(timeout=PATIENCE):
        page.get_by_role(role, name=name).click(timeout=PATIENCE)


def finish(page, first_day):
    """From the two questions to a plan that can be issued."""
    press(page, "Save")
    expect(page.locator("main:not(:has(#freshness)) h1")).to_contain_text(first_day, timeout=PATIENCE)
    expect(page.get_by_role("button", name=re.compile("^Issue")).first).to_be_visible()
    assert sum(key.startswith("screen ") for key in page.evaluate("Object.keys(sessionStorage)")) <= 10


@pytest.mark.browser
def test_cincinnati_in_the_browser(reference_data, tmp_path, page, begin):
    # The last two years take the same screens as the whole, and as the police's file.
    header, *rows = (reference_data / FIRE).read_text().splitlines()
    (tmp_path / "log.csv").write_text("\n".join([header, *(row for row in rows if row > "2017")]))
    begin(tmp_path / "log.csv")
    press(page, "Continue")
    expect(page.get_by_label("Meaning of: REPAIR / ROAD CALL-TARGET")).to_have_value("=failure")
    page.get_by_label("Meaning of: REPAIR / WARRANTY").select_option(label="Leave these rows out")
    press(page, "Continue")
    press(page, "Load the file")
    press(page, "Go on to the plan", "link")
    assert not Incident.objects.filter(cause__startswith="WARRANTY").exists()
    finish(page, "1 Jan 2019")


@pytest.mark.browser
def test_toronto_in_the_browser(reference_data, page, begin):
    begin(reference_data / TORONTO)
    press(page, "Continue")
    press(page, "Continue")
    press(page, "Load without the refused rows")
    press(page, "Go on to the plan", "link")
    page.get_by_label("Inspected every, days: Whole vehicle").fill("30")
    finish(page, "1 Jan 2019")


@pytest.mark.browser
def test_the_excavators_in_the_browser(reference_data, page, begin):
    begin(reference_data / EXCAVATORS)
    page.get_by_label("Column for: Equipment", exact=True).select_option("OriginalShorttext")
    page.check("[name=sort-equipment]")
    press(page, "Continue")
    page.get_by_label("Meaning of: PM02").select_option(label="A planned replacement")
    page.get_by_role("button", name="Leave out all that are not matched").click()
    press(page, "Continue")
    press(page, "Load the file")
    press(page, "Sort them now", "link")
    press(page, "Add them, and guess")
    press(page, "Go on to the plan", "link")
    page.get_by_label("Inspected every, days", exact=True).fill("14")
    finish(page, "2 Dec 2011")
