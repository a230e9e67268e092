import pytest

from depot.operation.recompute import recompute
from fleet.models import Depot
from reliability.results import start_run

pytestmark = pytest.mark.usefixtures("small_fleet")


def test_before_the_first_run(client_as):
    assert "Nothing has been calculated yet." in client_as("planner").get("/runs/").text


def test_the_shown_run_and_an_interrupted_one(client_as, depot):
    start_run(depot)
    recompute(depot)
    text = client_as("planner").get("/runs/").text
    assert all(words in text for words in ("The results are up to date.", "Shown now", "Interrupted"))


def test_a_failure_shows_its_cause_and_only_admins_see_the_traceback(client_as, depot, broken_planner):
    with pytest.raises(ZeroDivisionError):
        recompute(depot)
    text = client_as("planner").get("/runs/").text
    assert "ZeroDivisionError: no &lt;b&gt;plan&lt;/b&gt; today" in text
    assert "The next try is due" in text
    assert "Traceback" not in text
    assert "Traceback" in client_as("admin").get("/runs/").text
    assert client_as("viewer").get("/freshness/").json() == {"behind": True, "failed": True}
    assert (
        "ZeroDivisionError" not in client_as("admin", Depot.objects.create(code="other")).get("/runs/").text
    )
