from depot.operation.recompute import recompute
from depot.workshop.views.gain import gain_context, headline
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

    def said(counts, assumed=True, **settings):
        return gain_context(stored(logged(weekly, counts, assumed=assumed), **settings)["plan"][0])[
            "gain_headline"
        ]

    unlike = [(900, 300), (40, 10)]
    assert "fewer failures than under the regulation" in said(unlike)
    assert "more failures than under the regulation" in said(unlike, policy="norms")
    assert "less labour" in said(unlike, policy="norms")
    assert "assumed, not shown" in said(unlike)
    assert "keeps the regulation" in said(unlike, assumed=False)


def test_a_plan_with_more_visits_or_hours_is_never_called_the_same():
    weekly = kinds(*[{"regulation_days": 7, "group": 2}] * 2)
    gain = stored(logged(weekly, [(900, 300), (40, 10)]))["plan"][0]["gain"]
    level = gain | {name: gain[f"regulation_{name}"] for name in ("hours", "visits", "vehicle_days")}
    assert "the same hours" in headline(level, "labour")
    for name, words in {
        "hours": "more labour",
        "visits": "more often",
        "vehicle_days": "Vehicle-days",
    }.items():
        text = headline(level | {name: 1.001 * level[name]}, "labour")
        assert words in text and "the same" not in text
