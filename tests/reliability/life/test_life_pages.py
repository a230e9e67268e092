import json
import math
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError
from pytest import approx

from depot.operation.recompute import recompute
from fleet.models import EquipmentType, Service

TABS = ("life", "repairs", "breakdown", "rules")
HANDBOOK = (
    "life,failed,count\n"
    + "".join(f"{life},1,1\n" for life in (54, 187, 216, 240, 244, 335, 361, 373, 375, 386))
    + "500,0,10\n"
)


def text(response):
    assert response.status_code == 200
    page = re.sub(r"<script.*?</script>", "", response.content.decode(), flags=re.S)
    words = " ".join(re.sub(r"<[^>]+>", " ", page).split())
    assert not re.search(r"\b(nan|None|inf)\b|%\(", words)
    return words


def tab(code, name):
    return f"/equipment/{EquipmentType.objects.get(code=code).pk}/{name}/"


@pytest.fixture
def small(depot, write, command):
    """Three vehicles with a motor of two parts, doors that failed once and a horn that never did."""
    command("configure", "records_from=2025-01-01", "as_of=2025-12-31")
    write("vehicles", *({"number": n, "model": "T-12", "in_service_from": "2025-01-01"} for n in "123"))
    write("equipment", {"code": "TM"}, {"code": "door"}, {"code": "horn"})
    write("equipment", {"code": "rotor", "parent": "TM"}, {"code": "stator", "parent": "TM"})
    rows = [
        {
            "vehicle": str(month % 3 + 1),
            "equipment": "rotor" if month % 4 else "stator",
            "date": f"2025-{month:02}-{month + 9}",
        }
        | {"kind": "failure", "cause": ["Wear", "wear", "<b>ice</b>", None][month % 4]}
        for month in range(1, 13)
    ]
    write("incidents", *rows, {"vehicle": "1", "equipment": "door", "date": "2025-12-30", "kind": "failure"})
    depot.refresh_from_db()
    recompute(depot)
    return depot


@pytest.fixture
def sheet(tmp_path):
    def sheet(content):
        (path := tmp_path / "lives.csv").write_text(content)
        return path

    return sheet


def test_madison_buses(depot, command, reference_data):
    folder = reference_data / "madison-buses"
    command("import", "vehicles", folder / "buses.csv", "--map", "in_service_from=purchased")
    command("import", "odometer", folder / "odometer.csv")
    command(
        "import",
        "incidents",
        folder / "engine-replacements.csv",
        "--set",
        "equipment=engine",
        "--set",
        "kind=failure",
        "--set",
        "remedy=replacement",
        "--create-missing",
        "equipment",
    )
    for settings in ([], ["records_from=1974-12-01", "as_of=1985-06-01"]):
        command("configure", *settings)
        (row,) = json.loads(command("report", "lives", "--format", "json"))
        assert [row[key] for key in ("law", "unit", "ended", "censored")] == ["lognormal", "km", 124, 166]
        assert (row["weibull_shape"], row["weibull_scale"]) == approx((3.94, 427_600), rel=0.01)
        median = math.exp(row["parameters"]["mu"])
        assert (row["parameters"]["sigma"], median) == approx((0.3227, 372_900), rel=0.01)


def test_every_tab_opens_with_many_incidents_one_or_none(small, client_as):
    client = client_as("viewer")
    pages = {
        (code, name): text(client.get(tab(code, name)))
        for code in ("TM", "rotor", "door", "horn")
        for name in TABS
    }
    assert "A life lasts 1,090 days on average" in pages["door", "life"]
    assert "No life has ended yet" in pages["horn", "life"]
    assert "lives ended 12 lives censored 3" in pages["TM", "life"]
    assert "stator Exponential 1 364 days 3" in pages["TM", "life"]
    assert "Too few lives" in pages["door", "repairs"]
    assert "&lt;b&gt;ice&lt;/b&gt; 3 50%" in pages["rotor", "breakdown"]
    assert "No life has ended yet" in text(client.get(tab("TM", "life"), {"own": 1}))


def test_the_tabs_of_a_simulated_depot(demo, client_as):
    client = client_as("planner")
    pages = [text(client.get(tab("TM", name))) for name in TABS]
    assert "Turnbull" in pages[0]
    assert "Life L, km" in client.get(tab("TM", "life")).content.decode()
    assert "Failures per node and year so far" in pages[3]
    assert "On vehicles now: 6." in text(client.get("/units/"))


def test_months_models_and_causes_add_up_to_the_rates(small, command):
    rows = {
        name: json.loads(command("report", name, "--format", "json"))
        for name in ("rates", "months", "models", "causes")
    }
    rates, months, models, causes = (
        [row for row in table if row["equipment"] == "rotor"] for table in rows.values()
    )
    for key in ("failures", "exposure_years"):
        assert sum(row[key] for row in months) == approx(rates[0][key]) == approx(models[0][key])
    assert months[0]["rate_per_year"] == approx(365.25 / 93)
    assert sum(row["share"] for row in causes) == approx(1)


def test_residual_life_and_bad_questions(small, client_as):
    client, url = client_as("viewer"), tab("door", "life")
    assert "50-percent residual life 757" in text(client.get(url, {"gamma": 50, "age": 300}))
    assert "no life reaches" in text(client.get(url, {"age": 1e9}))
    assert "90-percent life" in text(client.get(url, {"gamma": 100, "age": "nan"}))


def test_only_a_planner_overrides_the_law(small, client_as, write):
    write("vehicles", *({"number": number, "retired_on": "2025-12-01"} for number in "23"))
    url, planner = tab("rotor", "life"), client_as("planner")
    assert client_as("dispatcher").post(url, {"law": "weibull"}).status_code == 403
    assert "Must be one of" in text(planner.post(url, {"law": "gamma"}, follow=True))
    planner.post(url, {"law": "uniform"})
    planner.post(tab("door", "life"), {"law": "weibull"})
    recompute(small)
    assert "Uniform . A planner chose this law." in text(planner.get(url))
    assert "is not in use. No finite estimate" in text(planner.get(tab("door", "life")))


def test_the_calculator(small, client_as):
    client = client_as("viewer")
    for query, answer in [
        ({"find": "reliability", "interval": 3.5, "life": 20.9}, "= 0.9208 as published: 0.7801"),
        ({"find": "life", "interval": 3.5, "reliability": 0.921, "life": "x"}, "= 20.97"),
        ({"find": "interval", "life": 20.9, "reliability": 0.9208}, "= 3.498"),
        ({"find": "interval", "life": 20.9}, "Needed to find"),
    ]:
        assert answer in text(client.get(tab("horn", "rules"), query))


def test_a_unit_is_fitted_removed_and_traced(small, client_as, write):
    client, unit = client_as("dispatcher"), {"equipment": "TM", "serial": "Д/7 <i>"}
    readings = (("1", "02-01", 1000), ("1", "03-01", 3000), ("2", "04-01", 5000), ("2", "05-01", 6000))
    write("odometer", *({"vehicle": v, "date": f"2025-{day}", "odometer": km} for v, day, km in readings))
    for _click in range(2):
        url = client.post("/units/fit/", unit | {"vehicle": "1", "date": "2025-02-01"}).url
    assert "It is on vehicle 1" in text(client.get(url))
    again = unit | {"serial": "д/7 <I>", "vehicle": "2", "date": "2025-04-01"}
    assert "Record its removal first" in text(client.post("/units/fit/", again))
    assert "must come after" in text(client.post(url, {"date": "2025-01-15"}))
    assert client_as("viewer").post(url, {"date": "2025-03-01"}).status_code == 403
    for _click in range(2):
        assert "It is on no vehicle" in text(client.post(url, {"date": "2025-03-01"}, follow=True))
    client.post("/units/fit/", again)
    assert Service.objects.count() == 3
    recompute(small)
    assert "Distance run 3,000 km" in text(client.get(url))
    assert "Д/7 &lt;i&gt; TM 2" in text(client.get("/units/", {"q": "д/7"}))
    assert "No unit matches" in text(client.get("/units/", {"place": "off"}))
    assert client.get(f"{url}x").status_code == 404


def test_an_uploaded_sheet_is_fitted_and_can_be_fitted_again(depot, client_as):
    client, upload = client_as("viewer"), SimpleUploadedFile("lives.csv", HANDBOOK.encode())
    response = client.post("/life-data/", {"file": upload, "law": "weibull", "gamma": 50, "confidence": 95})
    assert "shape 1.72 0.971–3.05" in text(response)
    assert "50% of lives reach 490" in text(response)
    kept = re.search(r"<textarea[^>]*>(.*?)</textarea>", response.content.decode(), re.S)[1]
    assert "scale 777" in text(client.post("/life-data/", {"text": kept}))


@pytest.mark.parametrize(
    ("pasted", "answer"),
    [
        ("1,5\n2,5\n8", "A life lasts 4 on average"),
        ("3,1\n5,0", "A life lasts 8 on average"),
        ("3\t1\n5\t0", "A life lasts 8 on average"),
        ("life,failed,entry,count\n1.125,1,0,1\n2.875,1,0,1", "A life lasts 2 on average"),
        ("3\n-1", "row 3"),
        ("life,failed\n3,0", "no life has ended"),
        ("a,b\n1,2", "No column of lives was found"),
        ("", "Choose a file"),
    ],
)
def test_pasted_lives(depot, client_as, pasted, answer):
    assert answer in text(client_as("viewer").post("/life-data/", {"text": pasted}))


def test_depot_fit(command, sheet, django_assert_num_queries):
    with django_assert_num_queries(0):
        result = json.loads(command("fit", sheet(HANDBOOK), "--law", "weibull", "--format", "json"))
    assert result["parameters"] == approx({"shape": 1.7208, "scale": 606.528}, rel=1e-5)
    assert result["bounds"]["shape"][0] < 1.72 < result["bounds"]["shape"][1]
    assert command("fit", sheet(HANDBOOK)).startswith("Exponential. No other law fits clearly better")


def test_depot_fit_reads_the_generator_fans(command, reference_data):
    fans = reference_data / "life-data/generator-fans.csv"
    result = json.loads(command("fit", fans, "--map", "life=hours", "--law", "weibull", "--format", "json"))
    assert result["parameters"] == approx({"shape": 1.0584, "scale": 26_296.8}, rel=5e-5)


def test_depot_fit_never_takes_censored_lives_for_failures_in_silence(command, sheet):
    assert (
        json.loads(command("fit", sheet("hours,censored\n4,0\n6,1\n"), "--format", "json"))["censored"] == 1
    )
    command("fit", sheet("hours,ok\n4,0\n6,1\n"))
    assert "all were taken as failed" in command.notes


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("life,failed\n3,1\n-1,1\n", "row 3, column “life”"),
        ("life,failed\n3,1\n,1\n", "row 3, column “life”"),
        ("life,failed\n3,1\ninf,1\n", "row 3, column “life”"),
        ("life,failed\n3,1\n4,2\n", "row 3, column “failed”"),
        ("life,entry\n3,1\n4,5\n", "Row 3"),
        ("life,failed\n3,0\n9,1\n", "No finite estimate"),
        ("life,failed\n", "no lives"),
    ],
)
def test_depot_fit_refuses(command, sheet, content, message):
    with pytest.raises(CommandError, match=message) as refusal:
        command("fit", sheet(content), "--law", "weibull")
    assert refusal.value.returncode == 1
