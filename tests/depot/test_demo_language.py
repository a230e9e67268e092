import re

import pytest

from depot.simulation import fill_depot
from depot.simulation.fleets import DEMO
from fleet.models import Alert, Crew, Depot, EquipmentType, Package, Shift
from tests.conftest import PASSWORD


@pytest.fixture
def simulated(depot):
    Depot.objects.update(simulated=True, name="Simulated depot")
    depot.refresh_from_db()
    fill_depot(depot, vehicles=2, years=0.3, fleet=DEMO, with_alerts=True, regime=True, shifts=True)
    return depot


def names():
    rows = [
        *EquipmentType.objects.values_list("name", "trade", "instructions"),
        *Package.objects.values_list("code", "name"),
        *Shift.objects.values_list("code"),
        *Crew.objects.values_list("trade"),
        *Alert.objects.values_list("text"),
        *Depot.objects.values_list("name"),
    ]
    return sorted({text for row in rows for text in row})


def test_the_demo_speaks_its_visitors_language_and_keeps_what_they_typed(simulated, member, client, write):
    write("equipment", {"code": "BAT", "name": "Our battery"})
    english = names()
    login = {"username": member("admin").username, "password": PASSWORD}
    client.post("/login/", login, headers={"Accept-Language": "ru"})
    assert [name for name in names() if re.search("[A-Za-z]", name)] == ["Our battery"]
    assert EquipmentType.objects.get(code="BRK").name == "Тормоза"
    assert simulated.changes.latest("pk").counts["alerts"]["updated"] > 0
    client.post("/account/", {"language": "en"})
    assert names() == english


@pytest.mark.parametrize(("role", "is_simulated"), [("admin", False), ("viewer", True)])
def test_no_other_depot_or_reader_renames_anything(depot, write, client_as, role, is_simulated):
    Depot.objects.update(simulated=is_simulated)
    write("equipment", {"code": "BRK", "name": "Brakes"})
    client_as(role).post("/account/", {"language": "ru"})
    assert EquipmentType.objects.get().name == "Brakes"
