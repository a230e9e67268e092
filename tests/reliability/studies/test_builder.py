import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from playwright.sync_api import expect

from reliability.models import Scenario
from reliability.studies.editing import MOVES
from reliability.studies.examples import EXAMPLES

URL = "/availability/systems/"
A, B = {"name": "A", "availability": 0.9}, {"name": "B", "availability": 0.8}
NEW = {"availability": 0.99, "mean_repair_hours": 2}


@pytest.mark.parametrize(
    ("move", "after", "selected"),
    [
        ("add-series", [A, NEW, B], (1,)),
        ("add-parallel", [{"parallel": [A, NEW]}, B], (0, 1)),
        ("duplicate", [A, A, B], (1,)),
        ("up", [A, B], (0,)),
        ("down", [B, A], (1,)),
        ("remove", [B], ()),
    ],
)
def test_moves(move, after, selected):
    diagram = {"name": "Line", "series": [dict(A), dict(B)]}
    assert MOVES[move](diagram, (0,)) == selected
    assert diagram["series"] == after


@pytest.fixture
def post(client_as):
    planner = client_as("planner")

    def post(diagram, selected="1", **fields):
        return planner.post(URL, {"diagram": json.dumps(diagram), "selected": selected, **fields})

    return post


@pytest.mark.parametrize("example", EXAMPLES)
def test_an_example_opens_with_its_assumptions_marked(client_as, example):
    page = client_as("viewer").get(URL, {"example": example})
    assert 0.9 < page.context["study"].diagram.whole.up < 1
    assert "has assumed figures" in page.text


def test_a_block_becomes_a_group_of_its_like_and_the_change_can_be_undone(post):
    draft = post(A, kind="each", k="3", n="5", do="apply").context["draft"]
    assert draft.root == {"k": 3, "n": 5, "each": A}
    assert post(draft.root, previous=draft.previous, do="undo").context["draft"].root == A


def test_a_refused_edit_keeps_the_draft_and_what_was_typed(post):
    page = post({"series": [A, B]}, "1.2", availability="80", do="add-series")
    assert page.context["draft"].root == {"series": [A, B]}
    assert 'value="80"' in page.text
    assert "between 0 and 1" in page.text
    page = post({"k": 2, "of": [A, B]}, "1.2", do="remove")
    assert page.context["draft"].root == {"k": 2, "of": [A, B]}
    assert "cannot need 2 working parts" in page.text


def test_a_downloaded_diagram_opens_again(post):
    hoist = EXAMPLES["hoist"].build()
    file = SimpleUploadedFile("diagram.json", post(hoist, name=hoist["name"], do="json").content)
    assert post(A, do="load", file=file).context["draft"].root == hoist


def test_a_diagram_that_cannot_be_evaluated_can_still_be_mended(post):
    page = post({"series": [A, {"equipment": "GONE"}]}, select="1.2")
    assert "no equipment type with the code “GONE”" in page.text
    assert page.context["selected"] == "1.2"


def test_a_large_diagram_is_drawn_and_listed_in_part(post):
    page = post({"parallel": [A] * 1000}, select="1.500")
    assert "851 more, not drawn" in page.text
    assert [row["block"] for row in page.context["outline"]][::99] == ["1.500", "1.599"]


@pytest.mark.browser
def test_a_planner_builds_and_saves_a_diagram_on_a_phone_by_keyboard(page, log_in):
    def press(name):
        page.get_by_role("button", name=name, exact=True).press("Enter")

    def describe(number, name, availability):
        expect(page.locator("#editor h2")).to_have_text(f"Block {number}")
        page.get_by_label("Name", exact=True).fill(name)
        page.get_by_label("Availability", exact=True).fill(availability)

    page.set_viewport_size({"width": 390, "height": 800})
    log_in("planner")
    page.goto(f"{URL}?new")
    describe("1", "<i>Rectifier", "0.9")
    press("Add in parallel")
    expect(page.locator("#editor h2")).to_be_focused()
    describe("1.2", "Spare", "0.8")
    page.keyboard.press("Enter")
    expect(page.locator(".lead")).to_contain_text("98.00%")
    expect(page.locator(".chart svg").first).to_be_visible()
    page.locator(".drawing .box", has_text="<i>Rectifier").click()
    expect(page.locator("#editor h2")).to_have_text("Block 1.1")
    page.get_by_label("Kind").select_option("each")
    expect(page.get_by_label("Availability", exact=True)).to_be_hidden()
    page.get_by_label("k, how many").fill("2")
    page.get_by_label("n, how many").fill("2")
    page.get_by_label("Scenario name").fill("Substation")
    page.keyboard.press("Enter")
    expect(page.locator(".notice.success")).to_contain_text("Substation")
    expect(page.locator(".lead")).to_contain_text("96.20%")
    assert page.evaluate("() => document.documentElement.scrollWidth") == 390
    assert [part["name"] for part in Scenario.objects.get().inputs["parallel"]] == ["<i>Rectifier", "Spare"]
