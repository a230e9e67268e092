"""A page whose results are behind shows the new ones unaided, unless that would interrupt its reader."""

import pytest
from playwright.sync_api import expect

from depot.operation.recompute import recompute

pytestmark = pytest.mark.browser


@pytest.fixture
def waiting(depot, write, page, log_in):
    write("vehicles", {"number": "101"})
    log_in("viewer")
    page.goto("/vehicles/")
    expect(page.locator("#freshness")).to_contain_text("being computed")
    return page


def test_it_reloads_when_left_alone(waiting, depot):
    recompute(depot)
    expect(waiting.locator("#freshness")).to_have_count(0)


def test_it_leaves_the_cursor_in_a_field(waiting, depot):
    waiting.keyboard.press("/")
    recompute(depot)
    expect(waiting.get_by_role("link", name="New results are ready")).to_be_visible()
    expect(waiting.locator("#search")).to_be_focused()


def test_it_does_not_cancel_a_slow_link(waiting, depot):
    held = []
    waiting.route("**/plan/", lambda route: held.append(route))
    waiting.get_by_role("link", name="Plan", exact=True).click(no_wait_after=True)
    recompute(depot)
    waiting.wait_for_timeout(2000)  # The page asks every second.
    held[0].continue_()
    expect(waiting).to_have_url("/plan/")
