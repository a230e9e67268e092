"""The mechanic's phone, in Chromium."""

import numpy as np
import pytest
import zxingcpp
from playwright.sync_api import expect

from depot.workshop.models import JobReport, WorkOrder
from fleet.models import Incident, Reading, Service
from fleet.records import KINDS, read_rows
from tests.depot.test_every_page import serious_faults

pytestmark = pytest.mark.browser
expect.set_options(timeout=30_000)
PIXELS = """image => {
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0, image.width, image.height);
    return [...context.getImageData(0, 0, image.width, image.height).data].filter((_, at) => at % 4 == 0);
}"""


@pytest.fixture
def phone(page, log_in):
    page.set_viewport_size({"width": 390, "height": 800})

    def hand_to(role):
        page.context.clear_cookies()
        log_in(role)

    return hand_to


def logs(yard):
    return {name: [r | {"revision": 0} for r in read_rows(yard.depot, kind)] for name, kind in KINDS.items()}


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth") <= 390


def job(page, name):
    return page.get_by_role("region", name=name)


def test_from_a_road_failure_through_repair_and_sign_off_to_ready_and_back(yard, page, phone):
    phone("dispatcher")
    page.get_by_label("Vehicle", exact=True).fill("104")
    page.get_by_label("Equipment").fill("Brakes")
    page.get_by_label("Note").fill("Pedal goes soft")
    page.get_by_role("button", name="Log it").click()
    expect(page.locator("#held")).to_contain_text("A planner signs this off.")

    phone("mechanic")
    page.get_by_role("link", name="104").click()
    expect(job(page, "Brakes")).to_contain_text("Pedal goes soft")
    page.get_by_label("Done by").fill("Night fitter")
    page.get_by_label("Minutes it took").fill("40")
    page.get_by_text("Note, other work or a new unit").click()
    page.get_by_label("Work", exact=False).select_option("replacement")
    page.get_by_label("Serial number fitted").fill("V-17")
    page.get_by_role("button", name="Done", exact=True).click()
    expect(page.locator(".verdict")).to_contain_text("Done · Night fitter")
    assert fits(page)
    before = logs(yard)

    phone("planner")
    expect(page.locator("#held")).to_contain_text("Reported as done by Night fitter.")
    page.get_by_role("link", name="Sign off").click()
    page.get_by_label("What makes it safe?").fill("x")
    page.get_by_role("button", name="Sign off").click()
    expect(page.locator("main")).to_contain_text("Say in a few words")
    page.get_by_label("What makes it safe?").fill("New valve, brake test passed")
    page.get_by_role("button", name="Sign off").click()
    expect(page.locator("#ready")).to_contain_text("104")
    assert Incident.objects.values_list("remedy", "repair_minutes").get() == ("replacement", 40)
    assert Service.objects.get(serial="V-17").done_by == "Night fitter"

    page.goto("/work-orders/?status=closed")
    page.get_by_role("link", name="104").click()
    assert fits(page)
    page.once("dialog", lambda question: question.accept())
    page.get_by_role("button", name="Reopen").click()
    expect(page.locator("main")).to_contain_text("Reopened.")
    assert logs(yard) == before
    page.goto("/")
    expect(page.locator("#held")).to_contain_text("Reported as done by Night fitter.")


def test_the_printed_code_opens_a_card_that_takes_one_tap_a_job(yard, page, phone):
    order = yard.release("101", 0)
    phone("mechanic")
    page.goto(f"/work-orders/{order.pk}/sheet/")
    pixels = np.array(page.locator(".job-sheet img").evaluate(PIXELS), np.uint8)
    page.goto(zxingcpp.read_barcode(pixels.reshape(-1, int(len(pixels) ** 0.5))).text)

    assert serious_faults(page) == []
    page.get_by_label("Pad, mm").press("Enter")
    expect(page.locator(".answered, .verdict p")).to_have_count(0)
    for name in ("Brakes", "Door drive"):
        job(page, name).get_by_role("button", name="Done").first.click()
    expect(page.locator("main")).to_contain_text("The order for 101 is closed.")
    written = Service.objects.filter(order=order.pk).values_list("equipment__code", "done_by")
    assert sorted(written) == [("BR", "mechanic-main"), ("DR", "mechanic-main")]


def test_entries_outlast_a_lost_connection_a_reload_and_a_new_login(yard, page, phone):
    order = yard.release("101", 0)
    phone("mechanic")
    page.goto(f"/jobs/{order.pk}/")
    # As a hotspot with no uplink answers. A failed request would count as an error of the page.
    page.route("**/report/", lambda route: route.fulfill(body="No connection"))
    page.get_by_label("Pad, mm").fill("2")
    expect(job(page, "Brakes").get_by_text("Past its limit")).to_be_visible()
    job(page, "Brakes").get_by_role("button", name="Done", exact=True).click()
    expect(page.locator("#waiting")).to_be_visible()
    door = job(page, "Door drive")
    door.get_by_text("Found something").click()
    door.get_by_label("What was wrong").fill("Seal torn")
    page.reload()
    expect(page.get_by_label("Pad, mm")).to_have_value("2")
    door.get_by_role("button", name="A minor fault, deferred").click()
    expect(page.locator("#waiting")).to_contain_text("(2)")
    assert not JobReport.objects.exists()

    page.goto("/jobs/")
    page.context.clear_cookies(name="sessionid")
    page.unroute("**/report/")
    expect(page.locator("#logged-out")).to_be_visible()
    page.get_by_role("link", name="Reload").click()
    phone("mechanic")
    page.wait_for_function("() => !localStorage.length")
    assert Reading.objects.get().value == 2
    found = Incident.objects.values_list("equipment__code", "under_repair", "deferred")
    assert sorted(found) == [("BR", True, False), ("DR", False, True)]


def test_an_entry_that_comes_too_late_stays_on_the_phone_with_the_cause(yard, page, phone):
    order = yard.release("101", 0)
    phone("mechanic")
    page.goto(f"/jobs/{order.pk}/")
    yard.close(order)
    page.get_by_label("Pad, mm").fill("2")
    job(page, "Brakes").get_by_role("button", name="Done", exact=True).click()
    expect(job(page, "Brakes")).to_contain_text("closed this work order")
    page.goto("/jobs/")
    expect(page.locator("#refused")).to_contain_text("PAD: 2")
    page.get_by_role("button", name="Discard the entry").click()
    page.wait_for_function("() => !localStorage.length")
    assert WorkOrder.objects.get().status == "closed"
