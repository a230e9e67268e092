import pytest

from depot.operation.recompute import recompute
from fleet.configuration import configure
from fleet.models import EquipmentType


@pytest.fixture
def planner(depot, write, client_as):
    configure(depot, {"records_from": "2025-01-01", "as_of": "2026-01-01"}, "test", "command")
    write("vehicles", {"number": "101"})
    write("equipment", {"code": "ZERO"}, {"code": "ONE"}, {"code": "TWO"})
    failure = {"vehicle": "101", "kind": "failure", "date": "2025-01-11"}
    write("incidents", failure | {"equipment": "ONE"}, failure | {"equipment": "TWO"})
    write("incidents", failure | {"equipment": "TWO", "date": "2025-01-21"})
    recompute(depot)
    return client_as("planner")


def test_with_no_verdict_types_are_ranked_by_failures_and_the_quiet_months_are_named(planner):
    reply = planner.get("/equipment/")
    assert [result.code for result, *_rest in reply.context["rows"]] == ["TWO", "ONE", "ZERO"]
    assert "The quiet months count as trouble-free" in reply.text


def test_a_type_with_few_failures_or_none_says_what_is_not_known(planner):
    for kind in EquipmentType.objects.all():
        page = planner.get(f"/equipment/{kind.pk}/").text
        assert "Nothing shows what inspection achieves" in page
        assert "NaN" not in page


def test_the_safety_question_settles_only_the_types_asked_about(depot, planner):
    keys = dict(EquipmentType.objects.values_list("code", "pk"))
    planner.post("/equipment/safety/", {"asked": [keys["ONE"], keys["TWO"]], "safety": [keys["ONE"]]})
    results = recompute(depot).section("type").values()
    groups = {r["code"]: (r["inspection"]["group"], r["inspection"]["provisional"]) for r in results}
    assert groups == {"ZERO": (3, True), "ONE": (1, False), "TWO": (2, False)}
