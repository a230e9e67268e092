from depot.operation.recompute import recompute

FAILURE = {"vehicle": "101", "equipment": "DR", "date": "2025-01-10", "kind": "failure"}


def test_the_guide_moves_on_as_the_depot_fills(depot, write, client_as):
    planner = client_as("planner")
    assert planner.get("/start/").context["current"] == "settings"
    write("vehicles", {"number": "101"})
    write("equipment", {"code": "DR"})
    write("incidents", FAILURE)
    assert planner.get("/start/").context["current"] == "plan"


def test_a_log_of_failures_alone_most_needs_its_services(depot, write, client_as):
    def advice():
        recompute(depot)
        return [gap.title for gap in client_as("planner").get("/start/").context["gaps"]]

    write("vehicles", {"number": "101"})
    write("equipment", {"code": "DR"})
    write("incidents", FAILURE)
    assert advice()[:2] == ["The service log", "Present inspection intervals"]
    write("services", {"vehicle": "101", "date": FAILURE["date"]})
    write("equipment", {"code": "DR", "regulation_days": 7, "safety_related": False})
    assert "The service log" not in advice() and "Faults found in the depot" in advice()[:2]
