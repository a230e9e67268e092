import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from playwright.sync_api import expect

from fleet.models import EquipmentType
from tests.fleet.importing.test_pages import finished

NOTES = ("AC NW", "Br.Pr.Leak", "Break pr leak", "A/C not working", "AC NW", "No trouble found")


@pytest.fixture
def planner(client_as):
    return client_as("planner")


@pytest.mark.browser
def test_one_key_sorts_a_group_and_one_takes_it_back(load, write, types, page, log_in):
    load(*NOTES)
    write("equipment", {"code": "HVAC"})
    log_in("planner")
    page.goto("/sorting/")

    def press(key, then):
        with page.expect_navigation():
            page.keyboard.press(key)
        expect(page.locator("#group h2")).to_contain_text(then)

    press("1", "Break pr leak")
    press("u", "AC NW")
    press("1", "Break pr leak")
    press("s", "No trouble found")
    page.check("[name=uninspected]")
    page.keyboard.press("n")
    press("Enter", "Break pr leak")
    page.keyboard.press("n")
    page.keyboard.type("Brakes")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    expect(page.locator(".empty")).to_contain_text("Nothing waits")
    assert types() == ["HVAC", "Brakes", "Brakes", "HVAC", "HVAC", "No trouble found"]
    assert not EquipmentType.objects.get(code="No trouble found").inspected


def test_a_word_gathers_notes_and_the_rest_is_guessed_from_them(load, planner, types):
    load("fit hose", "hoses burst", "<b>hose</b> leak", "hose chafed", "fan")
    page = planner.get("/sorting/", {"word": "hose"})
    assert "<b>" not in page.text
    phrases = [spelling.phrase for spelling in page.context["group"].spellings]
    assert len(phrases) == 4
    phrases.remove("hose chafed")
    planner.post("/sorting/", {"phrase": phrases, "name": "Hoses"})
    planner.post("/sorting/", {"guess": ""})
    assert types() == ["Hoses"] * 3 + ["Hoses?", "unsorted"]
    assert planner.get("/sorting/?guessed=1").context["guess"].code == "Hoses"
    planner.post("/sorting/?guessed=1", {"phrase": "hose chafed", "type": "Hoses"})
    assert types() == ["Hoses"] * 4 + ["unsorted"]


def test_types_that_the_notes_name_are_offered_in_one_step(load, write, planner, types):
    load("wiper torn", "no wipers", "door stuck", "doors slow", "horn mute", "horn stuck on")
    write("equipment", {"code": "DR", "name": "Door"})
    assert sorted(planner.get("/sorting/").context["lacking"]) == [("Horn", 2), ("Wipers", 2)]
    planner.post("/sorting/", {"guess": "", "add": "Wipers"})
    assert types() == ["Wipers?"] * 2 + ["DR?"] * 2 + ["unsorted"] * 2
    planner.post("/sorting/", {"undo": ""})
    assert types() == ["unsorted"] * 6
    assert not EquipmentType.objects.filter(code="Wipers").exists()


def test_a_second_press_or_an_uncarried_type_changes_nothing(catalogue, load, write, planner, types):
    load("hiss", "rattle")
    write("vehicles", {"number": "101", "model": "M"})
    write("fitments", {"model": "M", "equipment": "BR"})
    planner.post("/sorting/", {"phrase": "hiss", "type": "BR"})
    for posted, message in (
        ({"phrase": "hiss", "name": "New"}, "sorted already"),
        ({"phrase": "rattle", "type": "DR"}, "does not carry"),
        ({"type": "BR"}, "Tick at least one"),
    ):
        assert message in planner.post("/sorting/", posted, follow=True).text
    assert types() == ["BR", "unsorted"]
    assert not EquipmentType.objects.filter(code="New").exists()


def test_notes_that_differ_only_in_their_type_both_survive_sorting(catalogue, write, planner, types, load):
    load("hiss")
    write(
        "incidents",
        {"vehicle": "101", "date": "2024-01-01", "kind": "fault", "note": "hiss", "equipment": "BR"},
    )
    planner.post("/sorting/", {"phrase": "hiss", "type": "BR"})
    assert types() == ["BR", "BR"]
    assert load("hiss")["added"] == 0


@pytest.mark.django_db(transaction=True)
def test_the_browser_import_stops_at_free_text_and_then_sorts_it(planner, types):
    log = "Bus,Date,Kind,Equipment\n" + "".join(f"1,2024-01-{n},fault,trouble {n}\n" for n in range(10, 31))
    file = SimpleUploadedFile("log.csv", log.encode())
    url = planner.post("/import/", {"kind": "incidents", "files": file}).url.removesuffix("columns/")
    columns = {f"column-{name.lower()}": name for name in ("Date", "Kind", "Equipment")}
    columns |= {"mapped": "yes", "column-vehicle": "Bus", "create-vehicles": "on"}
    planner.post(f"{url}columns/", columns)
    assert 'name="sort"' in planner.get(f"{url}words/").text
    planner.post(f"{url}words/", {"create": "on"})
    page = finished(planner, url).text
    assert "looks like free text" in page
    assert 'name="sort-equipment"' in page
    planner.post(f"{url}columns/", columns | {"sort-equipment": "on"}, follow=True)
    finished(planner, url)
    planner.post(url)
    assert "Sort them now" in finished(planner, url).text
    assert types() == ["unsorted"] * 21
