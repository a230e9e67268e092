from datetime import date

import pytest
from django.urls import reverse

from depot.operation.recompute import recompute
from fleet.models import Package, Service
from tests.depot.regime.conftest import TODAY, day


def posted(response, **changes):
    """The page's form as a browser would send it."""
    fields = (field for row in response.context["form"].forms for field in row)
    data = {field.html_name: field.value() for field in fields if field.value() not in (None, False)}
    codes = {row.add_prefix("code"): "" for row in response.context["form"].forms}
    return codes | data | {"opened_at": response.wsgi_request.depot.revision} | changes


@pytest.fixture
def planner(fleet, client_as):
    return client_as("planner")


@pytest.mark.parametrize(("example", "count"), [("to", 4), ("abc", 3), ("safety", 2)])
def test_each_example_is_stored_only_when_it_is_saved(planner, example, count):
    page = planner.get("/regime/", {"example": example})
    assert not Package.objects.exists()
    assert planner.post("/regime/", posted(page)).status_code == 302
    assert Package.objects.count() == count
    again = planner.get("/regime/", {"example": example})
    revision = again.wsgi_request.depot.revision
    planner.post("/regime/", posted(again))
    assert planner.get("/regime/").wsgi_request.depot.revision == revision


def test_one_bad_row_stores_nothing_and_keeps_what_was_typed(planner):
    page = planner.get("/regime/", {"example": "abc"})
    answer = planner.post("/regime/", posted(page, **{"new0-includes": "C", "new1-name": "Mine"}))
    assert "one that includes it" in answer.text
    assert 'value="Mine"' in answer.text
    assert not Package.objects.exists()


def test_rows_are_changed_and_removed_together_and_a_second_saver_is_told(planner):
    planner.post("/regime/", posted(planner.get("/regime/", {"example": "abc"})))
    a, b, c = (f"p{package.pk}" for package in Package.objects.order_by("code"))
    page = planner.get("/regime/")
    stale = posted(page, **{f"{a}-every_days": "50"})
    assert (
        "Take it off that list first" in planner.post("/regime/", posted(page, **{f"{b}-remove": "on"})).text
    )
    planner.post(
        "/regime/", posted(page, **{f"{b}-remove": "on", f"{c}-remove": "on", f"{a}-equipment": ["DR"]})
    )
    assert "after you opened it" in planner.post("/regime/", stale).text
    assert list(Package.objects.values_list("code", "equipment", "every_days")) == [("A", "DR", 60)]


def test_services_that_only_note_a_package_can_be_counted_for_it(planner, write, due, command, tmp_path):
    (tmp_path / "log.csv").write_text(f"vehicle,date,note\n101,{day(-3)},to-1\n101,{day(-1)},wash\n")
    command("import", "services", tmp_path / "log.csv")
    write("packages", {"code": "TO-1", "every_days": 7})
    assert "“to-1” (1)" in planner.get("/regime/").text
    planner.post(reverse("count-noted"))
    command("import", "services", tmp_path / "log.csv")
    assert (due("TO-1")["due_on"], Service.objects.count()) == (day(4), 2)


def test_the_year_planner_has_each_package_in_its_weeks(depot, planner, write, done):
    nested = [("A", 42, None), ("B", 126, "A"), ("DAY", 1, None)]
    write("packages", *({"code": c, "every_days": days, "includes": inner} for c, days, inner in nested))
    done("B", -40)
    recompute(depot)
    context = planner.get(reverse("regime-year")).context
    weeks = {week: marks[0].sign for week, marks in enumerate(context["rows"][0][2]) if marks}
    assert weeks == dict(zip(range(0, 53, 6), "AAB" * 3, strict=True))
    assert (context["mondays"][0], context["frequent"]) == (date(2025, 9, 29), ["DAY"])


@pytest.mark.browser
def test_a_planner_enters_a_regime_in_an_empty_depot(depot, page, log_in, settle, write):
    settle(as_of=TODAY)
    log_in("planner")
    page.get_by_role("link", name="Regime", exact=True).click()
    page.get_by_role("link", name="TO-1 and TO-2").click()
    page.get_by_role("group", name="TO-2").get_by_label("Interval, days").fill("35")
    page.get_by_role("button", name="Save").click()
    page.get_by_text("Saved.").wait_for()
    write("vehicles", {"number": "101"})
    write("odometer", *({"vehicle": "101", "date": day(at), "odometer": 600 * (40 + at)} for at in (-30, -1)))
    for package, offset in (("TEST", -370), ("TO-2", -4), ("TO-1", -9), ("DAILY", -1)):
        recompute(depot)
        page.goto(f"/regime/due/?package={package}")
        page.get_by_role("link", name="Log it").click()
        page.get_by_label("Date").fill(day(offset))
        page.get_by_role("button", name="Save", exact=True).click()
        page.get_by_text("Saved.").wait_for()
    recompute(depot)
    page.get_by_role("link", name="What is due").click()
    rows = [" ".join(text.split()) for text in page.locator("tbody tr").all_inner_texts()]
    # At 600 km a day, distance comes first: 3,000 km after five days, 12,000 after twenty.
    assert len(rows) == 3
    assert rows[0].startswith("101 TEST Yearly legal test 26 Sep 2025 Overdue 5 days over")
    assert rows[1].startswith("101 TO-1 First service 2 Oct 2025 24,600 km 600 km 1 day")
    assert rows[2].startswith("101 TO-2 Second service 17 Oct 2025 33,600 km 9,600 km 16 days")
