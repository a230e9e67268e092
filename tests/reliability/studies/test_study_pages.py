import json

import pytest
from django.urls import reverse

from fleet.models import Depot
from reliability.models import Scenario
from reliability.studies import STUDIES
from reliability.views.studies.frame import route_of

PAGES = [reverse(route_of(kind)) for kind in STUDIES.values()]


def test_on_the_demo_each_study_opens_with_an_answer_a_chart_and_a_report(demo, client_as, command):
    viewer = client_as("viewer")
    for name, url in zip(STUDIES, PAGES, strict=True):
        page = viewer.get(url)
        assert page.context["study"].problem == ""
        assert 'class="lead"' in page.text
        assert 'class="chart' in page.text
        rows = json.loads(command("report", name, "--format", "json"))
        assert len(rows) == len(list(page.context["study"].rows())) > 0
        assert rows[0]["problem"] is None


def test_an_empty_depot_has_no_data(client_as, command):
    viewer = client_as("viewer")
    for name, url in zip(STUDIES, PAGES, strict=True):
        assert "No data" in viewer.get(url).text
        assert viewer.get(f"{url}compare/").status_code == 200
        assert json.loads(command("report", name, "--format", "json"))[0]["problem"].startswith("No data")


def test_a_saving_that_never_pays_back_is_said_to(logged, client_as):
    page = client_as("viewer").get("/economics/improvement/", {"failures_per_year_after": "50"})
    assert "never pays back" in page.text


def test_recalculating_keeps_only_what_was_typed_and_exports_it(logged, client_as):
    viewer = client_as("viewer")
    address = viewer.post("/availability/", {"needed": " 1 ", "target": ""}).url
    assert address == "/availability/?needed=1"
    rows = json.loads(viewer.get(f"{address}&format=json").getvalue())
    assert rows[0]["chance"] == pytest.approx(1 - 0.015 * 0.005)


def test_a_scenario_is_saved_compared_reported_and_deleted(logged, client_as, command):
    planner = client_as("planner")
    posted = {"needed": "1", "availability:A": "0.5", "scenario_name": "<b>Winter", "save": ""}
    planner.post("/availability/", posted)
    page = planner.post("/availability/", posted, follow=True)
    scenario = Scenario.objects.get()
    assert (scenario.format, scenario.inputs) == (1, {"needed": 1, "availability:A": 0.5})
    assert "99.75%" in page.text
    compared = planner.get("/availability/compare/", {"with": scenario.pk}).text
    assert all(text in compared for text in ("98.01%", "99.75%", "&lt;b&gt;Winter"))
    rows = json.loads(command("report", "peak", "--format", "json"))
    assert [row["scenario"] for row in rows] == [None, None, "<b>Winter", "<b>Winter"]
    planner.post(f"/scenarios/{scenario.pk}/delete/")
    assert not Scenario.objects.exists()
    assert json.loads(logged.changes.latest("revision").items.get().before["inputs"]) == scenario.inputs


def test_only_the_opened_scenario_is_replaced(logged, client_as):
    planner, posted = client_as("planner"), {"needed": "1", "scenario_name": "Mine", "save": ""}
    planner.post("/availability/", posted)
    assert "is taken" in planner.post("/availability/", posted | {"needed": "2"}, follow=True).text
    assert Scenario.objects.get().inputs == {"needed": 1}
    planner.post("/availability/", posted | {"needed": "2", "from": Scenario.objects.get().pk})
    assert Scenario.objects.get().inputs == {"needed": 2}


def test_scenarios_belong_to_their_depot_and_its_planners(logged, client_as):
    posted = {"needed": "1", "scenario_name": "Mine", "save": ""}
    assert client_as("dispatcher").post("/availability/", posted).status_code == 403
    pk = logged.scenarios.create(study="peak", name="Mine", inputs={}).pk
    outsider = client_as("admin", Depot.objects.create(code="other"))
    assert outsider.get(f"/availability/?scenario={pk}").status_code == 404
    assert outsider.get(f"/availability/compare/?with={pk}").status_code == 404


def test_a_saved_figure_for_a_model_that_is_gone_is_pointed_out(logged, client_as):
    pk = logged.scenarios.create(study="peak", name="Old", inputs={"vehicles:C": 5}).pk
    assert "were left out: vehicles:C" in client_as("viewer").get(f"/availability/?scenario={pk}").text


def test_typed_figures_follow_the_language_and_the_unit_and_are_stored_without_them(logged, client_as):
    Depot.objects.update(distance_unit="mi")
    posted = {"saved_share": "0,25", "design_km": "100 000", "scenario_name": "Мили", "save": ""}
    client_as("planner").post("/economics/testability/", posted, headers={"Accept-Language": "ru"})
    assert Scenario.objects.get().inputs == pytest.approx({"saved_share": 0.25, "design_km": 160_934.4})


# Every key that format 1 has. A change that stops one from being read needs a migration.
FORMAT_1 = {
    "peak": "needed target vehicles:A availability:A",
    "states": "model vehicle duty_hours failures_per_1000_hours wait_hours repair_hours scheduled_hours",
    "measures": "equipment life_hours repair_hours repair_law repair_spread life_shape standby_hours "
    "buffer_hours renewal_hours restart_hours standby_run_hours",
    "reliability-cost": "equipment units failures_per_year failure_cost price elasticity period_days "
    "discount_rate years",
    "downtime-ratio": "downtime_ratio repair_per_hour upkeep_per_hour price elasticity norm_rate years",
    "improvement": "equipment units investment downtime_cost_per_hour price norm_rate failures_per_year "
    "failures_per_year_after failure_cost failure_cost_after failure_hours failure_hours_after "
    "overhauls_per_year overhauls_per_year_after overhaul_cost overhaul_cost_after overhaul_hours "
    "overhaul_hours_after",
    "before-after": "date equipment counted window_days",
    "testability": "saved_share model load_tonnes design_km equipment other_access_minutes",
}


def test_stored_keys_are_still_read(logged, client_as):
    viewer = client_as("viewer")
    for name, keys in FORMAT_1.items():
        study = viewer.get(reverse(route_of(STUDIES[name]))).context["study"]
        assert set(keys.split()) <= {entry.key for entry in study.inputs}
