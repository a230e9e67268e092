"""Every page that says how many vehicles are ready gives Today's count."""

import re
from datetime import timedelta

from django.utils.html import strip_tags

from depot.accounts.tokens import issue_token
from depot.operation.recompute import recompute
from fleet.access import Role
from fleet.models import EquipmentType, Vehicle


def test_the_pages_agree_before_and_after_a_run(demo, write, viewer):
    secret = issue_token(demo, "board", Role.VIEWER, "test")

    def counts():
        texts = {
            url: viewer.get(url).text for url in ("/", "/month/", "/availability/", "/availability/states/")
        }
        said = {re.search(r"(\d+) of (\d+) vehicles can go out", text).groups() for text in texts.values()}
        assert len(said) == 1, said
        row = re.search(r'id="ready-by-day">(.*?)</tr>', viewer.get("/plan/").text)[1]
        planned = [int(strip_tags(cell).lstrip("!")) for cell in re.findall(r"<td.*?</td>", row)]
        ready, serving = map(int, said.pop())
        assert planned[0] == ready
        assert planned == [day["ready"] for day in api_days()]
        return ready, serving

    def api_days():
        return viewer.get("/api/v1/availability/", headers={"Authorization": f"Bearer {secret}"}).json()[
            "results"
        ]

    ready, serving = counts()
    broken, away = api_days()[0]["ready_vehicles"][:2]
    incident = {
        "equipment": EquipmentType.objects.earliest("pk").code,
        "kind": "failure",
        "under_repair": True,
    }
    write("incidents", incident | {"vehicle": broken, "date": demo.today - timedelta(1)})
    write("absences", {"vehicle": away, "from": demo.today, "until": demo.today + timedelta(3)})
    assert counts() == (ready - 2, serving - 1)
    recompute(demo)
    assert counts()[1] == Vehicle.objects.count() - 1


def test_availability_takes_the_peak_of_the_busiest_shift(demo, write, viewer):
    write("shifts", {"code": "day", "starts": "06:00", "ends": "18:00", "vehicles_needed": 5})
    assert viewer.get("/availability/").context["study"].needed == 5 != demo.peak_vehicles
