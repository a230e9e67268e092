from datetime import date

import pytest

from depot.operation.recompute import recompute
from fleet.configuration import configure


@pytest.fixture
def logged(depot, write):
    """Two trams over 100 days. Each has a service of 12 hours; tram 1 also has three failures of 8."""
    settings = {"records_from": date(2025, 1, 1), "as_of": date(2025, 4, 11), "peak_vehicles": 2}
    configure(depot, settings | {"currency": "CAD", "labour_cost_per_hour": 30}, "test", "command")
    write("models", {"name": "A", "load_tonnes": 10, "design_mileage": 500_000}, {"name": "B"})
    write("vehicles", {"number": "1", "model": "A"}, {"number": "2", "model": "B"})
    doors = {"code": "DR", "name": "Doors", "failure_cost": 500, "regulation_days": 10}
    write("equipment", doors | {"inspection_minutes": 40, "access_minutes": 10}, {"code": "TM"})
    failure = {"vehicle": "1", "equipment": "DR", "kind": "failure", "downtime_minutes": 480}
    days = ("2025-01-10", "2025-01-20", "2025-03-20")
    write("incidents", *(failure | {"date": day, "repair_minutes": 120} for day in days))
    write("services", *({"vehicle": n, "date": "2025-02-01", "downtime_minutes": 720} for n in "12"))
    recompute(depot)
    return depot
