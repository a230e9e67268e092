from datetime import date, timedelta

from django.utils import timezone

from fleet.models import Depot, Incident, OdometerReading, Parameter, Reading, Service


def free_day(api, visit):
    taken = {other["date"] for other in api.all(f"visits/?vehicle={visit['vehicle']}")}
    return next(day["date"] for day in api.all("availability/") if day["date"] not in taken)


def test_a_visit_is_released_moved_and_closed_once(demo, api, api_as):
    dispatcher = api_as("dispatcher")
    visits = api.all("visits/?page_size=7")
    scheduled = [job for job in api.all("reports/schedule/?page_size=1000") if job["date"]]
    assert sum(len(visit["jobs"]) for visit in visits) == len(scheduled)
    proposal = max(visits, key=lambda visit: len(visit["jobs"]))
    assert api.get(f"visits/{proposal['id']}/") == proposal
    assert dispatcher.post(f"visits/{proposal['id']}/close/").status_code == 409

    order = api.post(f"visits/{proposal['id']}/release/").json()
    assert (order["status"], order["released_by"]) == ("released", "planner system")
    assert [job | {"id": None} for job in order["jobs"]] == proposal["jobs"]
    assert api.post(f"visits/{proposal['id']}/release/").json() == order
    assert len(api.all("visits/")) == len(visits)

    path, day = f"visits/{order['id']}/", free_day(api, order)
    assert api.post(f"{path}move/", {"date": day, "revision": order["revision"]}).json()["date"] == day
    assert dispatcher.post(f"{path}close/", {"revision": order["revision"]}).status_code == 409

    job, parameter = order["jobs"][0], Parameter.objects.first()
    closing = {
        "jobs": [{"id": job["id"], "action": "adjustment"}],
        "findings": [{"equipment": job["equipment"], "position": job["position"], "note": "loose"}],
        "readings": [{"parameter": parameter.code, "position": 1, "value": parameter.nominal}],
        "odometer": 900_000,
    }
    bad = dispatcher.post(f"{path}close/", closing | {"findings": [{"equipment": "x"}]})
    assert bad.json()["errors"][0]["field"] == "findings.0.equipment"
    closed = dispatcher.post(f"{path}close/", closing, key="c").json()
    assert [job["done"] for job in closed["jobs"][:2]] == ["adjustment", None]
    assert dispatcher.post(f"{path}close/", closing, key="c").json() == closed
    assert [warning["field"] for warning in closed.pop("warnings")] == ["odometer"]
    assert dispatcher.post(f"{path}close/", closing).status_code == 409
    for model in (Service, Incident, Reading, OdometerReading):
        assert model.objects.filter(revision__gt=order["revision"]).count() == 1
    assert (
        api.all(f"visits/?changed_since={order['revision']}") == api.all("visits/?status=closed") == [closed]
    )
    assert closed not in api.all("visits/")


def test_days_are_released_together_and_limits_are_kept_unless_overruled(demo, api):
    last = api.all("visits/")[-1]
    due = api.all(f"visits/?date={last['date']}")
    released = api.post("visits/release/", {"date_from": last["date"]}).json()["results"]
    assert sorted(visit["vehicle"] for visit in released) == sorted(visit["vehicle"] for visit in due)
    assert api.post("visits/release/", {"date_from": last["date"]}).json() == {"results": []}
    assert (
        api.post(f"visits/{released[0]['id']}/cancel/", {"note": "no parts"}).json()["status"] == "cancelled"
    )

    proposal = api.all("visits/?status=proposed")[0]
    path, day = f"visits/{proposal['id']}/move/", free_day(api, proposal)
    Depot.objects.update(holidays=day)
    assert "closed" in api.post(path, {"date": day}).json()["detail"]
    assert api.all("visits/?status=pinned") == []
    assert api.post(path, {"date": day, "despite_limits": True}).json()["status"] == "pinned"
    assert api.send("GET", "visits/1-2025-02-30/").status_code == 404


def test_a_failure_holds_its_vehicle_until_its_downtime_is_known(api, depot, catalogue):
    Depot.objects.update(peak_vehicles=2)
    now = timezone.now().isoformat()
    api.post("incidents/", {"id": "f", "vehicle": "102", "equipment": "TM", "date": now, "kind": "failure"})
    days = api.get("availability/")["results"]
    assert [date.fromisoformat(day["date"]) for day in days] == [
        depot.today + timedelta(n) for n in range(28)
    ]
    assert (days[0]["ready_vehicles"], days[0]["spare"]) == (["0101"], -1)
    (held,) = days[0]["exceptions"]
    assert (held["vehicle"], held["state"], held["reasons"][0]["cause"]) == ("102", "held", "failure")
    api.send("PATCH", "incidents/f/", {"downtime_minutes": 40})
    (tomorrow,) = api.get(f"availability/?date={days[1]['date']}")["results"]
    assert (tomorrow["ready"], tomorrow["exceptions"]) == (2, [])
    assert api.send("GET", "availability/?date=2020-01-01").status_code == 400
