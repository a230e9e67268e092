import json

from depot.operation.recompute import recompute
from depot.reports import all_reports


def test_every_report_is_that_of_the_command_line(demo, api, command):
    assert [report["name"] for report in api.get("reports/")["results"]] == sorted(all_reports())
    for name in all_reports():
        assert api.all(f"reports/{name}/?page_size=500") == json.loads(
            command("report", name, "--format", "json")
        )
    assert api.send("GET", "reports/rates/?format=csv").getvalue().decode("utf-8-sig") == command(
        "report", "rates", "--format", "csv"
    )
    jobs = api.all("reports/schedule/?page_size=500")
    vehicle, day = jobs[0]["vehicle"], jobs[0]["date"]
    wanted = [job for job in jobs if (job["vehicle"], job["date"]) == (vehicle, day)]
    assert api.all(f"reports/schedule/?vehicle={vehicle}&date={day}") == wanted


def test_a_report_says_when_it_is_behind_and_its_pages_keep_to_one_run(api, depot, catalogue, write):
    before = api.get("reports/rates/")
    assert (before["behind"], before["computed_at"], before["results"]) == (True, None, [])
    recompute(depot)
    first = api.get("reports/rates/?page_size=1")
    assert (first["behind"], first["count"], first["revision"]) == (False, 2, depot.revision)
    write("equipment", {"code": "AIR"})
    assert api.get("reports/rates/")["behind"]
    recompute(depot)
    second = api.get(first["next"])
    assert (second["run"], second["count"], api.get("reports/rates/")["count"]) == (first["run"], 2, 3)
    for _ in range(2):
        recompute(depot)
    assert api.send("GET", first["next"]).status_code == 410
