from datetime import timedelta

import pytest

from depot.operation.recompute import recompute
from fleet.models import Depot, EquipmentType, Parameter, Reading, Vehicle
from reliability.models import ScoredOrigin
from reliability.views.forecast import accuracy

BENCH = "/test-bench/?vehicle=101"
HTMX = {"HX-Request": "true"}


@pytest.fixture
def field(depot, write):
    """A motor whose insulation falls by 0.05 MΩ a day, and the name of its field on the bench."""
    write("vehicles", {"number": "101"})
    write("equipment", {"code": "TM", "name": "Motor", "group": 2})
    write(
        "parameters",
        {"code": "INS", "name": "<b>Insulation", "equipment": "TM", "nominal": 20, "lower_limit": 3},
    )
    row = {"vehicle": "101", "parameter": "INS"}
    write(
        "readings",
        *(row | {"date": depot.today - timedelta(10 * n), "value": 15 + n / 2} for n in range(1, 9)),
    )
    recompute(depot)
    return f"value_{Parameter.objects.get().pk}_1"


@pytest.fixture
def failures(depot, write):
    write("vehicles", *({"number": number} for number in "12"))
    write("equipment", {"code": "TM"})
    row = {"equipment": "TM", "kind": "failure"}
    write(
        "incidents",
        *(row | {"vehicle": "1112"[n % 4], "date": depot.today - timedelta(n)} for n in range(150)),
    )
    recompute(depot)


def test_a_sound_reading_is_saved_once_despite_a_double_click(client_as, field):
    client = client_as("dispatcher")
    client.post(BENCH, {field: "15"})
    page = client.post(BENCH, {field: "15"}, follow=True).text
    assert Reading.objects.filter(value=15).count() == 1
    assert "in about 24" in page and "confirm it" not in page
    assert "<b>Insulation" not in page


def test_a_reading_past_its_limit_is_questioned_first_and_then_counts(client_as, field):
    client = client_as("dispatcher")
    (question,) = client.post(BENCH, {field: "1.5"}).context["doubts"].asked
    assert "below the limit of 3" in question["text"] and not Reading.objects.filter(value=1.5).exists()
    assert (
        "Work is due now" in client.post(BENCH, {field: "1.5", "checked": question["key"]}, follow=True).text
    )


def test_a_wild_reading_on_record_counts_when_confirmed(client_as, depot, write, field):
    client = client_as("dispatcher")
    write("readings", {"vehicle": "101", "parameter": "INS", "date": depot.today, "value": 1.5})
    assert "Take it again or confirm it" in client.get(BENCH).text
    recompute(depot)
    assert "1.5" in client.get("/test-bench/").text
    wild = Reading.objects.get(value=1.5)
    page = client.post(f"/test-bench/confirm/{wild.pk}/?next={BENCH}", follow=True).text
    assert "Work is due now" in page and "confirm it" not in page


def test_a_second_reading_settles_a_wild_one(client_as, depot, write, field):
    client = client_as("dispatcher")
    write("readings", {"vehicle": "101", "parameter": "INS", "date": depot.today, "value": 1.5})
    page = client.post(BENCH, {field: "15.1"}, follow=True).text
    assert "confirm it" not in page and Reading.objects.count() == 10


@pytest.mark.parametrize(
    ("value", "words"), [("", "at least one"), ("abc", "Not a number"), ("inf", "finite")]
)
def test_the_bench_refuses_what_is_no_reading(client_as, field, value, words):
    assert words in client_as("dispatcher").post(BENCH, {field: value}).text
    assert Reading.objects.count() == 8


def test_the_bench_has_a_field_for_each_position(client_as, write, field):
    write("vehicles", {"number": "101", "model": "Twin"})
    write("fitments", {"model": "Twin", "equipment": "TM", "quantity": 2})
    page = client_as("dispatcher").post(BENCH, {field[:-1] + "2": "19"}, follow=True).text
    assert Reading.objects.get(position=2).value == 19
    assert "Motor 2" in page


def test_viewers_and_outsiders_are_kept_out(client_as, field):
    confirm = f"/test-bench/confirm/{Reading.objects.first().pk}/"
    viewer, outsider = client_as("viewer"), client_as("admin", Depot.objects.create(code="other"))
    assert viewer.post(BENCH, {field: "15"}).status_code == viewer.post(confirm).status_code == 403
    assert outsider.post(confirm).status_code == 404
    assert outsider.get(f"/vehicles/{Vehicle.objects.get().pk}/diagnostics/").status_code == 404
    assert outsider.get(f"/equipment/{EquipmentType.objects.get().pk}/diagnostics/").status_code == 404


def test_the_vehicles_page_and_the_types_agree_with_the_plan(client_as, depot, field):
    client, vehicle = client_as("viewer"), Vehicle.objects.get()
    assert recompute(depot).result("nodes", vehicle.pk)[0]["remaining_days"] == pytest.approx(240, abs=0.6)
    for path in (f"/vehicles/{vehicle.pk}/", f"/equipment/{EquipmentType.objects.get().pk}/"):
        page = client.get(f"{path}diagnostics/").text
        assert "in about 240 days" in page and "<b>Insulation" not in page


@pytest.mark.parametrize("value", [None, 19, 2, 19_000])
def test_pages_open_with_no_reading_or_a_single_one(client_as, depot, write, field, value):
    Reading.objects.all().delete()
    if value:
        write("readings", {"vehicle": "101", "parameter": "INS", "date": depot.today, "value": value})
    recompute(depot)
    client = client_as("planner")
    for path in (f"/vehicles/{Vehicle.objects.get().pk}/", f"/equipment/{EquipmentType.objects.get().pk}/"):
        assert ("too few" if value else "No readings yet") in client.get(f"{path}diagnostics/").text
    assert "nothing to score" in client.get("/accuracy/").text


def test_accuracy_is_scored_in_the_background_and_kept(
    client_as, depot, write, failures, monkeypatch, command
):
    asked = []
    monkeypatch.setattr(accuracy, "ask_for", lambda *wish: asked.append(wish))
    client = client_as("viewer")
    total = client.get("/accuracy/").context["total"]
    assert total > 1 and not ScoredOrigin.objects.exists()
    assert f"0 of {total}" in client.post("/accuracy/", headers=HTMX).text
    ((work, depot_id),) = asked
    work(depot_id)
    assert "HX-Refresh" in client.post("/accuracy/", headers=HTMX) and len(asked) == 1
    assert client.get("/accuracy/").context["verdict"] in command("backtest")

    row = {"vehicle": "2", "equipment": "TM", "kind": "fault"}
    write("incidents", row | {"date": depot.today})
    recompute(depot)
    assert client.get("/accuracy/").context["done"] == total
    write("incidents", row | {"date": depot.today - timedelta(140)})
    recompute(depot)
    assert client.get("/accuracy/").context["done"] == 0


@pytest.mark.browser
def test_the_accuracy_page_fills_itself_in(page, log_in, failures):
    log_in("viewer")
    page.goto("/accuracy/")
    page.locator(".chart .main-svg").first.wait_for()
    assert "Failures expected" in page.inner_text(".lead")
