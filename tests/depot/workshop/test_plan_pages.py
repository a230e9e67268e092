from depot.operation.recompute import recompute
from depot.workshop.views.gain import gain_context
from tests.depot.planning.fleets import kinds, logged, stored

URL = "/plan/what-if/"


def test_a_planner_picks_a_point(demo, client_as):
    viewer, planner = client_as("viewer"), client_as("planner")
    page = planner.get(URL)
    point = page.context["points"][2]
    assert (
        f'name="hours" value="{point["hours"]}"' in page.text and 'name="hours"' not in viewer.get(URL).text
    )
    assert viewer.post(URL, {"hours": point["hours"]}).status_code == 403
    for bad in ("-1", "many", "nan"):
        assert planner.post(URL, {"hours": bad}).context["form"].errors
    assert planner.post(URL, {"hours": point["hours"]}).status_code == 302
    plan = recompute(demo).result("plan")
    assert plan["policy"] == "labour" and 0.97 * point["hours"] < plan["gain"]["hours"] <= point["hours"]
    assert "Chosen" in planner.get(URL).text


def test_an_empty_depot_has_no_curve(depot, client_as):
    recompute(depot)
    assert "no curve to show" in client_as("planner").get(URL).text


def test_the_headline_says_what_is_gained_or_lost():
    weekly = kinds(*[{"regulation_days": 7, "group": 2}] * 2)

    def headline(counts, **settings):
        return gain_context(stored(logged(weekly, counts), **settings)["plan"][0])["gain_headline"]

    unlike = [(900, 300), (40, 10)]
    assert "fewer failures than under the regulation" in headline(unlike)
    assert "more failures than under the regulation" in headline(unlike, policy="norms")
    assert "less labour" in headline(unlike, policy="norms")
    assert "No gain is claimed" in headline([(0, 30), (0, 10)])
