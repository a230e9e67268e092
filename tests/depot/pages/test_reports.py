import json

from depot.reports import all_reports


def test_page_file_and_command_give_the_same_report(demo, client_as, command):
    viewer = client_as("viewer")
    for name in all_reports():
        rows = json.loads(command("report", name, "--format", "json"))
        assert json.loads(viewer.get(f"/reports/{name}/?format=json").getvalue()) == rows
        assert len(viewer.get(f"/reports/{name}/").context["rows"]) == min(len(rows), 50)


def test_a_report_opens_before_the_first_run(client_as):
    viewer = client_as("viewer")
    assert "No data" in viewer.get("/reports/rates/?page=x").text
    assert viewer.get("/reports/nothing/").status_code == 404
