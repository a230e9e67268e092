import pytest
from playwright.sync_api import expect

from fleet.figures import day
from fleet.models import Incident

pytestmark = pytest.mark.browser
expect.set_options(timeout=30_000)


def type_fields(page, first, *others):
    page.keyboard.type(first)
    for text in others:
        page.keyboard.press("Tab")
        page.keyboard.type(text)


def log_failure(page, vehicle, *fields):
    expect(page.locator("#log [name=vehicle]")).to_be_focused()
    type_fields(page, vehicle, *fields)
    page.keyboard.press("Enter")
    expect(page.locator("#held")).to_contain_text(vehicle)


def test_a_failure_logged_by_keyboard_changes_its_vehicles_page(yard, sweep, page, log_in):
    log_in("dispatcher")
    page.goto(f"/vehicles/{yard.pk['104']}/")
    expect(page.locator("main")).not_to_contain_text("Will not shut")
    page.goto("/")
    log_failure(page, "104", "door", "", "Will not shut")

    # The board takes in someone else's entry, and leaves the half-typed one alone.
    expect(page.locator("#log [name=vehicle]")).to_be_focused()
    type_fields(page, "103", "bra")
    yard.write(
        "incidents",
        {"vehicle": "102", "equipment": "BR", "kind": "fault", "date": yard.day(0), "under_repair": True},
    )
    page.evaluate("() => htmx.trigger(document.body, 'logged')")
    expect(page.locator("#held")).to_contain_text("102")
    expect(page.locator("#log [name=equipment]")).to_have_value("bra")
    expect(page.locator("#log [name=equipment]")).to_be_focused()
    page.get_by_role("button", name="Log it").dblclick()
    expect(page.locator("#held")).to_contain_text("103")
    assert Incident.objects.count() == 3

    page.locator("#held").get_by_role("link", name="104").click()
    expect(page.locator("main")).to_contain_text("Will not shut")


def test_from_a_failure_through_plan_release_and_closing_to_the_new_due_date(yard, sweep, page, log_in):
    log_in("planner")
    log_failure(page, "103", "DR")
    expect(page.locator("#board-state")).to_contain_text("Up to date")
    expect(page.locator("#risk li").first).to_contain_text("Door drive")
    page.get_by_role("button", name="Repaired").click()
    expect(page.locator("#held")).to_contain_text("No vehicle is held")
    expect(page.locator("#board-state")).to_contain_text("Up to date")

    page.get_by_role("link", name="Plan", exact=True).click()
    page.locator(".grid tr", has=page.get_by_role("link", name="103")).locator(".proposed").first.click()
    expect(page.locator("tr", has_text="Brakes")).to_contain_text(day(yard.day(2)))
    page.get_by_role("button", name="Issue to the workshop").click()
    page.get_by_role("link", name="Job sheet").click()
    expect(page.locator(".job-sheet")).to_contain_text("Pad, mm")
    page.get_by_role("link", name="Back").click()
    order_url = page.url

    page.get_by_role("link", name="Close the order").click()
    brakes = page.get_by_role("group", name="Brakes")
    for job in page.locator(".closing .done select").all():
        expect(job).to_have_value("")
        job.select_option("inspection")
    brakes.get_by_label("Found").select_option("repair")
    brakes.get_by_label("What was wrong").fill("Worn hose")
    page.get_by_label("Pad, mm").fill("9.5")
    page.get_by_role("button", name="Close the order").click()
    expect(page.locator("main")).to_contain_text("Worn hose")

    page.goto("/")
    expect(page.locator("#board-state")).to_contain_text("Up to date")
    page.goto(order_url)
    expect(page.locator("tr", has_text="Brakes").locator("td").last).to_have_text(day(yard.day(7)))
