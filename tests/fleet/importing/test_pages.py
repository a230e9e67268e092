import io
import sys
import threading
from datetime import date, timedelta
from uuid import uuid4

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from playwright.sync_api import expect

from fleet import background
from fleet.importing import limits
from fleet.importing.web import jobs, shelves
from fleet.models import Change, Depot, Incident

pytestmark = pytest.mark.django_db(transaction=True)

LOG = """Tram log, March
Car,When,Trouble,Class,Area
4512,2025-03-01,motor hot,stopped,east
4513,2025-03-02,TM,failure,east
4513,2025-03-03,passenger,stopped,east
9999,2025-03-04,TM,fault,east
4512,2025-03-05,TM,fault,west
"""
COLUMNS = {
    "mapped": "yes",
    "column-vehicle": "Car",
    "column-date": "When",
    "column-equipment": "Trouble",
    "column-kind": "Class",
    "only-column": "Area",
    "only-pattern": "east",
}
WORDS = {
    "word-equipment": ["motor hot", "passenger"],
    "means-equipment": ["=TM", "out"],
    "word-kind": "stopped",
    "means-kind": "=failure",
}


@pytest.fixture
def planner(client_as):
    return client_as("planner")


def upload(client, content, kind="incidents"):
    content = content if isinstance(content, bytes) else content.encode()
    reply = client.post("/import/", {"kind": kind, "files": SimpleUploadedFile("log.csv", content)})
    return reply.url.removesuffix("columns/") if reply.status_code == 302 else reply


def finished(client, url):
    for thread in threading.enumerate():
        if thread.name == "run_imports":
            thread.join()
    return client.get(url, follow=True)


def previewed(client, content=LOG):
    url = upload(client, content)
    client.post(f"{url}columns/", COLUMNS)
    client.post(f"{url}words/", WORDS)
    return url, finished(client, url).context["job"]


def test_the_preview_stores_nothing_and_a_double_click_loads_once(fleet, planner, stored):
    url, job = previewed(planner)
    assert [job[key] for key in ("read", "added", "filtered", "refused")] == [5, 2, 2, 1]
    assert not Incident.objects.exists()
    planner.post(url)
    planner.post(url)
    finished(planner, url)
    planner.post(url)
    assert finished(planner, url).context["job"]["added"] == 2
    assert stored("incidents", "vehicle", "equipment", "kind") == [
        ("4512", "TM", "failure"),
        ("4513", "TM", "failure"),
    ]
    assert Change.objects.filter(source="import").count() == 1


def test_next_months_file_finds_its_mapping(fleet, planner):
    url, _ = previewed(planner)
    planner.post(url)
    finished(planner, url)
    url = upload(planner, LOG.replace("2025-03", "2025-04"))
    assert "loaded before" in planner.get(f"{url}columns/").text
    (equipment, kind) = planner.get(f"{url}words/").context["questions"]
    assert [word.answer for word in equipment.words + kind.words] == ["=TM", "out", "=failure"]


def test_refused_rows_download_and_load_once_mended(fleet, planner):
    url, _ = previewed(planner)
    book = openpyxl.load_workbook(io.BytesIO(planner.get(f"{url}refused/").getvalue()))
    assert [cell.value for cell in book.active[2]] == [
        *("9999", "2025-03-04", "TM", "fault", "east"),
        *(6, "Car: No such vehicle in this depot."),
    ]
    book.active["A2"] = "4513"
    book.save(mended := io.BytesIO())
    _, job = previewed(planner, mended.getvalue())
    assert (job["added"], job["refused"]) == (1, 0)


def test_the_preview_shows_what_a_change_replaces(fleet, planner, write):
    write("odometer", {"vehicle": "4512", "date": "2025-03-01", "odometer": 301_464})
    url = upload(planner, "vehicle,date,odometer\n4512,2025-03-01,154754", "odometer")
    planner.get(f"{url}words/")
    assert "154,754\xa0km</strong><small>was 301,464\xa0km" in finished(planner, url).text


def test_dates_that_could_be_either_are_asked_about(fleet, planner, stored):
    url = upload(planner, "vehicle,date,odometer\n4512,03/04/2025,1", "odometer")
    planner.get(f"{url}words/")
    page = finished(planner, url)
    assert page.context["unsettled"] == "date_order"
    assert "--date-order" not in page.text
    planner.post(f"{url}columns/", {"date_order": "mdy"})
    planner.get(f"{url}words/")
    finished(planner, url)
    planner.post(url)
    finished(planner, url)
    assert stored("odometer", "date") == [date(2025, 3, 4)]


def test_an_unclear_code_page_is_asked_about(fleet, planner):
    url = upload(planner, b"number,model\n1,\xe6\xf8 \xe8x", "vehicles")
    assert planner.get(f"{url}columns/").context["unsettled"] == "encoding"
    assert "æø èx" in planner.post(f"{url}columns/", {"encoding": "cp1252"}).context["samples"]["model"]


def test_a_required_field_must_be_given(fleet, planner):
    url = upload(planner, LOG)
    assert (
        "neither a column nor a value" in planner.post(f"{url}columns/", COLUMNS | {"column-kind": ""}).text
    )


def test_a_wrong_or_large_file_gets_a_plain_message(fleet, planner, monkeypatch):
    assert "not a table" in upload(planner, b"%PDF-1.7").text
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    assert "larger than" in upload(planner, LOG).text


@pytest.mark.parametrize(("deaths", "words", "changes"), [(1, "is loaded", 1), (2, "server stopped", 0)])
def test_a_job_whose_process_died_is_done_again_once(fleet, planner, monkeypatch, deaths, words, changes):
    url, _ = previewed(planner)
    with monkeypatch.context() as patch:
        patch.setattr(background, "runner", lambda *lost: None)
        planner.post(url)
        patch.setattr("fleet.importing.loading._write_chunk", lambda *given: sys.exit())
        for _death in range(deaths):
            with pytest.raises(SystemExit):
                jobs.run_imports(fleet.pk)
    monkeypatch.setattr(jobs, "SILENT_SECONDS", 0)
    assert jobs.depots_with_silent_imports() == {fleet.pk}
    assert planner.get(f"{url}progress/").json()["running"]
    assert words in finished(planner, url).text
    assert fleet.changes.filter(source="import").count() == changes


@pytest.mark.parametrize(
    "shelf", [shelves.FolderShelf(), shelves.DatabaseShelf()], ids=["folder", "database"]
)
def test_a_shelf_gives_back_what_it_took_for_a_week(shelf, monkeypatch):
    monkeypatch.setattr(shelves, "PIECE_BYTES", 7)
    token, content = str(uuid4()), bytes(range(256))
    shelf.put_file(token, "0", io.BytesIO(content))
    for note in ({"a": 1}, ["\0 ж"]):
        shelf.write(token, "note", note)
    shelf.discard_old()
    assert (shelf.path(token, "0").read_bytes(), shelf.read(token, "note")) == (content, note)
    assert shelf.tokens_with("note") == [token]
    monkeypatch.setattr(shelves, "KEPT_FOR", timedelta(seconds=-5))
    shelf.discard_old()
    assert shelf.read(token, "note") is None


def test_only_this_depots_planners_see_an_upload(fleet, planner, client_as):
    url, _ = previewed(planner)
    outsider = client_as("admin", Depot.objects.create(code="other"))
    for page in ("", "columns/", "words/", "progress/", "refused/"):
        assert outsider.get(url + page).status_code == 404
        assert client_as("dispatcher").get(url + page).status_code == 403


def test_a_files_text_stays_text(fleet, planner):
    url = upload(
        planner, "vehicle,date,equipment,kind,<script>\n<script>,2025-01-01,<script>,fault,</script>"
    )
    pages = [planner.get(f"{url}columns/"), planner.get(f"{url}words/")]
    planner.post(f"{url}words/")
    for page in (*pages, finished(planner, url)):
        assert "&lt;script&gt;" in page.text
        assert "<script>" not in page.text


def load_in_browser(page):
    page.get_by_role("button", name="Load without the refused rows").click(timeout=60_000)
    expect(page.get_by_text("The file is loaded.")).to_be_visible(timeout=60_000)
    return {
        count.get_attribute("data-count"): count.inner_text() for count in page.locator("[data-count]").all()
    }


@pytest.mark.browser
def test_a_planner_maps_loads_and_undoes_a_file(fleet, page, log_in, file):
    log_in("planner")
    page.goto("/import/?kind=incidents")
    page.set_input_files("#files", file(LOG))
    page.get_by_role("button", name="Continue").click()
    page.get_by_label("Column for: Equipment", exact=True).select_option("Trouble")
    expect(page.get_by_role("group", name="Equipment")).to_contain_text("TM · motor hot · passenger")
    page.get_by_label("One value in every row for: Kind").select_option("failure")
    page.get_by_role("button", name="Continue").click()
    page.get_by_label("Meaning of: motor hot").select_option(label="TM: Traction motor")
    page.get_by_label("Meaning of: passenger").select_option(label="Leave these rows out")
    page.get_by_role("button", name="Continue").click()
    counts = load_in_browser(page)
    assert (counts["added"], counts["filtered"], counts["refused"]) == ("3", "1", "1")
    assert Incident.objects.count() == 3
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_text("The change has been undone.")).to_be_visible()
    assert not Incident.objects.exists()


@pytest.mark.browser
def test_the_toronto_workbooks_load_in_the_browser(reference_data, depot, page, log_in):
    log_in("planner")
    page.goto("/import/?kind=incidents")
    page.set_input_files("#files", sorted((reference_data / "toronto-trams").glob("*.xlsx")))
    page.get_by_role("button", name="Continue").click()
    page.get_by_label("Column for: Equipment", exact=True).select_option("Incident")
    page.get_by_label("One value in every row for: Kind").select_option("failure")
    page.select_option("[name=only-column]", "Incident")
    page.fill("[name=only-pattern]", "Mechanical")
    page.check("[name=create-vehicles]")
    page.get_by_role("button", name="Continue").click()
    page.check("[name=create]")
    page.get_by_role("button", name="Continue").click()
    counts = {name: int(text.replace(",", "")) for name, text in load_in_browser(page).items()}
    mechanical, with_vehicle, repeats = 7136 + 4987 + 2108, 6968 + 4956 + 2100, 25 + 18 + 8
    assert counts["read"] == 15_612 + 11_882 + 7830 == counts["filtered"] + mechanical
    # A repeat of a vehicle and time is a duplicate, unless another of its cells differs.
    apart = Incident.objects.filter(occurrence__gt=1).count()
    assert apart == 36
    assert (counts["refused"], counts["duplicates"] + apart) == (mechanical - with_vehicle, repeats)
    assert counts["added"] == with_vehicle - repeats + apart == Incident.objects.count()
